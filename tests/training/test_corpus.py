import numpy as np
import pytest

from hybrid_diac.dictionary.full_forms import Dictionary, key
from hybrid_diac.text.marks import split
from hybrid_diac.text.token import Kind
from hybrid_diac.training.corpus import FIRST_WORD, Corpus, sample_sentences
from hybrid_diac.training.dictionary_builder import build_dictionary
from hybrid_diac.training.manifest import read_manifest
from hybrid_diac.training.ngram_counts import MASKED
from hybrid_diac.training.word_counts import count_words


def read(*lines, **options):
    corpus = Corpus()
    corpus.add("text", lines, genre=0, **options)
    corpus.drop_helping_vowels()
    return corpus


def words(corpus):
    return [corpus.spellings[i][:2] for i in corpus.texts[0].tokens if i >= FIRST_WORD]


def test_punctuation_and_numbers_become_classes_and_sentences_are_bounded():
    tokens = read("قَرَأَ 5 كُتُبٍ، ثُمَّ نَامَ. قَامَ").texts[0].tokens
    classes = [token if token < FIRST_WORD else "w" for token in tokens]
    assert classes == [0, "w", Kind.FEW, "w", Kind.COMMA, "w", "w", Kind.STOP, 0, "w", 0]


def test_helping_vowels_are_dropped_and_case_endings_are_not():
    corpus = read("مِنْ بَيْتِ زَيْدٍ", "خَرَجَتِ الْبِنْتُ مِنَ الدَّارِ إِلَى بَيْتِ الْجَارِ")
    expected = "مِنْ بَيْتِ زَيْدٍ خَرَجَتْ الْبِنْتُ مِنْ الدَّارِ إِلَى بَيْتِ الْجَارِ"
    assert words(corpus) == [split(word) for word in expected.split()]


def test_held_back_lines_are_not_counted():
    corpus = read(*["نَامَ"] * 25, *["قَامَ"] * 25, hold_back=0.5)
    assert list(count_words(corpus).forms) == ["نام"]
    assert np.count_nonzero(corpus.texts[0].held_back) == 25


def test_a_larger_sample_holds_the_smaller():
    tokens = np.array([0, *(token for word in range(100, 400) for token in (word, 0))], np.int32)
    small, large = (set(sample_sentences(tokens, size).tolist()) for size in (100, 300))
    assert 30 < len(small) < 70
    assert small < large


def test_the_dictionary_counts_full_forms_and_masks_partly_marked_words():
    corpus = read("كَتَبَ كَتَبَ كُتُبٌ كَتب")
    arrays, tokens = build_dictionary(count_words(corpus))
    forms = Dictionary(arrays).forms("كتب")
    counts = {marks: form.counts for marks, form in forms.items()}
    assert counts == {split("كَتَبَ")[1]: (2, 0, 0), split("كُتُبٌ")[1]: (1, 0, 0)}
    assert tokens[corpus.texts[0].tokens[4]] == MASKED
    assert Dictionary(arrays).forms("كبت") == {}


def test_keys_sort_by_length_first_letter_letter_sum_and_word():
    ordered = ["يد", "بتي", "بيت", "بيي", "تبب", "بابا"]
    assert list(map(key, ordered)) == sorted(set(map(key, ordered)))


def test_a_missing_or_altered_source_is_named(tmp_path):
    with pytest.raises(FileNotFoundError, match=r"fath-al-bari.*is missing"):
        read_manifest(tmp_path)
    (tmp_path / "classical").mkdir()
    (tmp_path / "classical" / "fath-al-bari.txt.bz2").write_bytes(b"other")
    with pytest.raises(ValueError, match="checksums differ"):
        read_manifest(tmp_path)
