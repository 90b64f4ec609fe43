import pytest

from hybrid_diac.evaluation.references import read_output, read_reference

# "The boy went to school", "The team won", and the heading "sport".
SCHOOL, MATCH, SPORT = "ذَهَبَ الْوَلَدُ إِلَى الْمَدْرَسَةِ", "فَازَ الْفَرِيقُ", "رِيَاضَةٌ"


def write(path, text, encoding="utf-8"):
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(text.encode(encoding))
    return path


def domains(reference):
    return [reference.domain(n) for n, _ in enumerate(reference.text.splitlines(), 1)]


def test_headings_open_domains(tmp_path):
    lines = [SCHOOL, f"# {SPORT}", MATCH, f"#tag {MATCH}", "#news", SCHOOL, "#", SCHOOL]
    reference = read_reference(write(tmp_path / "set.txt", "\n".join(lines)))
    assert domains(reference) == ["set", SPORT, SPORT, SPORT, "news", "news", "line 7", "line 7"]


def test_each_text_file_of_a_folder_is_a_domain(tmp_path):
    write(tmp_path / "b.txt", f"\n{MATCH}\n\n")
    write(tmp_path / "a.TXT", f"{SCHOOL}\r\n{SCHOOL}", "utf-16")
    write(tmp_path / "README.md", "notes")
    write(tmp_path / "._a.txt", "\0")
    reference = read_reference(tmp_path)
    assert reference.text == f"{SCHOOL}\n{SCHOOL}\n{MATCH}\n"
    assert domains(reference) == ["a", "a", "b"]


def test_an_output_folder_is_read_in_the_order_of_the_set(tmp_path):
    for folder in "set", "out":
        write(tmp_path / folder / "b.txt", MATCH + "\n")
        write(tmp_path / folder / "a.txt", SCHOOL + "\n\n")
    assert read_output(tmp_path / "out", read_reference(tmp_path / "set")) == f"{SCHOOL}\n{MATCH}"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "windows-1256", "iso-8859-6"])
def test_other_encodings_give_the_same_text(tmp_path, encoding):
    text = f"{SCHOOL}\n{MATCH}\n"
    assert read_reference(write(tmp_path / "set.txt", text, encoding)).text == text


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (" \n", "is empty"),
        ("hello\n", "holds no Arabic word"),
        ("ذهب الولد سريعًا", "is not vocalized: 1 of its 3 words"),
    ],
)
def test_a_bad_reference_is_refused_by_name_and_cause(tmp_path, text, cause):
    write(tmp_path / "good.txt", SCHOOL)
    for path in write(tmp_path / "bad.txt", text), tmp_path:
        with pytest.raises(ValueError, match=f"bad.txt {cause}"):
            read_reference(path)


def test_a_folder_with_no_text_is_refused(tmp_path):
    with pytest.raises(ValueError, match=r"no \.txt file"):
        read_reference(tmp_path)


def test_a_heading_cannot_carry_control_characters(tmp_path):
    reference = read_reference(write(tmp_path / "set.txt", f"# a\x1b[2Jb\n{SCHOOL}"))
    assert reference.domain(2) == "a [2Jb"
