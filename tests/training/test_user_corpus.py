from pathlib import Path

import pytest

from hybrid_diac.text.marks import join
from hybrid_diac.training.corpus import FIRST_WORD
from hybrid_diac.training.user_corpus import (
    drop_helping_vowels,
    find_files,
    read_files,
    word_totals,
)

SENTENCE = "ذَهَبَ الْوَلَدُ إِلَى الْمَدْرَسَةِ"  # the boy went to school


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def read(content):
    Path("a.txt").write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_files([Path("a.txt")])


def words(corpus):
    return [
        join(*corpus.spellings[i][:2]) for t in corpus.texts for i in t.tokens if i >= FIRST_WORD
    ]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1256", "iso8859-6"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_every_encoding_and_line_end_gives_the_same_sentences(encoding, line_end):
    corpus, skipped = read(line_end.join([SENTENCE] * 3).encode(encoding))
    assert (words(corpus), skipped) == (SENTENCE.split() * 3, [])
    assert corpus.texts[0].tokens.tolist().count(0) == 4


def test_no_word_is_cut_where_a_long_line_spans_the_readers_blocks():
    corpus, _ = read(f"{SENTENCE} " * 3000)
    assert words(corpus) == SENTENCE.split() * 3000


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        ("", "a.txt holds no Arabic word"),
        ("ذهب الولدُ إلى المدرسة", "a.txt is not vocalized: 1 of its 4 words have a mark"),
        ("ذَهَب الْوَلَد", "a.txt has no word that is fully marked, ending included"),
        (bytes(range(32)) * 9, "a.txt is a binary file"),
        (f"{SENTENCE}\n".encode() * 2000 + b"\xff", "a.txt, line 2001: byte 0xff is not valid"),
    ],
    ids=["empty", "plain", "no endings", "binary", "damaged"],
)
def test_a_file_that_teaches_nothing_is_left_out_whole_with_the_reason(content, reason):
    corpus, (skipped,) = read(content)
    assert skipped.startswith(reason)
    assert corpus.texts == []


def test_folders_are_searched_for_text_files_and_none_is_read_twice():
    for name in ("d/b.TXT", "d/sub/a.txt", "d/scan.pdf", "d/.git/x.txt", "notes.md"):
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).touch()
    files, skipped = find_files([Path("d"), Path("notes.md"), Path("d/sub/a.txt")])
    assert files == [Path("d/b.TXT"), Path("d/sub/a.txt"), Path("notes.md")]
    assert skipped == [
        f"{Path('d/scan.pdf')} is not a .txt file; name it to have it read",
        f"{Path('d/sub/a.txt')} was given twice",
    ]


def test_words_that_are_not_counted_are_totalled_by_reason():
    corpus, _ = read(f"{SENTENCE} كتب كتب كِتَاب كٌتُبُ")  # "books", bare, with no ending, misprinted
    counted, skipped = word_totals(corpus)
    assert counted == 4
    assert skipped == [
        ("no marks", 2, ["كتب"]),
        ("a letter or the ending left unmarked", 1, ["كِتَاب"]),
        ("a misplaced mark or a lost hamza", 1, ["كٌتُبُ"]),
    ]


def test_the_dictionary_tells_a_helping_vowel_from_a_words_own(shipped):
    # "The judge rules on the case": each word before the article is seen there alone.
    corpus, _ = read("يَحْكُمُ الْقَاضِي عَنِ الْقَضِيَّةِ")
    drop_helping_vowels(corpus, shipped.dictionary)
    assert words(corpus) == ["يَحْكُمُ", "الْقَاضِي", "عَنْ", "الْقَضِيَّةِ"]
