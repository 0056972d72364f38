"""YAML however it was saved, what is wrong with it, and the limits."""

import pytest

from s1tester.errors import InputError
from s1tester.files.decoding import MAX_FILE_BYTES, decode_text, read_text
from s1tester.files.yaml import MAX_DEPTH, MAX_PROBLEMS, Problems, line_of, parse_documents

TEXT = "title: Caf\u00e9 \u2013 \u201clab\u201d\nsteps:\n  - mnc: 010\n    on: true\n  - 8.10\n"
READ = {
    "title": "Caf\u00e9 \u2013 \u201clab\u201d",
    "steps": [{"mnc": "010", "on": "true"}, "8.10"],
}


def parsed(text):
    problems = Problems("case.yaml")
    documents = parse_documents(text, problems)
    return documents, [(each.line, each.cause) for each in sorted(problems.found)]


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r", " \t\n"])
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        *(("", name) for name in ("utf-8", "cp1252", "utf-16-le", "utf-16-be")),
        *(("\ufeff", name) for name in ("utf-8", "utf-16-le", "utf-16-be", "utf-32-le")),
    ],
)
def test_every_way_of_saving_gives_the_same_text_and_lines(tmp_path, mark, encoding, newline):
    path = tmp_path / "case.yaml"
    path.write_bytes((mark + TEXT.replace("\n", newline)).encode(encoding))
    documents, problems = parsed(read_text(path))
    assert (documents, problems) == ([READ], [])
    assert line_of(documents[0]["steps"][1]) == 5


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"a: 1\nb: \x81\n", ":2: this is not text"),
        ("\u010a\n".encode("utf-16") + b"a", ":2: this is not text"),
        (b"#" * (MAX_FILE_BYTES + 1), "larger than 8 MiB"),
    ],
    ids=["binary", "half a character", "too large"],
)
def test_a_file_that_is_not_read(tmp_path, data, message):
    (tmp_path / "case.yaml").write_bytes(data)
    with pytest.raises(InputError, match=message):
        read_text(tmp_path / "case.yaml")


@pytest.mark.parametrize("name", ["missing.yaml", ".", "a\0b"])
def test_a_path_that_is_no_file(tmp_path, name):
    with pytest.raises(InputError, match=tmp_path.name):
        read_text(tmp_path / name)


def test_anchors_merge_keys_and_several_documents():
    text = "a: &a {x: 1, y: 1}\nb: &b {y: 2, z: 2}\nc: {x: 3, <<: [*a, *b]}\nd: *b\n---\n---\n- e\n"
    (first, second), problems = parsed(text)
    assert (first["c"], first["d"]) == ({"x": "3", "y": "1", "z": "2"}, {"y": "2", "z": "2"})
    assert (second, problems) == (["e"], [])


def test_all_problems_come_in_one_pass():
    _, problems = parsed("a: 1\nb:\n\tc: 1\na: 2\nd: !run x\ne: {<<: 1}\n[f]: 1\ng:\n\u00a0 h: 1\n")
    causes = ["a tab", "'a' is given twice; first on line 1", "tags", "merged", "key", "no-break"]
    assert [line for line, _ in problems] == [3, 4, 5, 6, 7, 9]
    assert all(cause in told for cause, (_, told) in zip(causes, problems, strict=True))


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("a: 1\nb: c: d\n", 2, "in quotes"),
        ("- id:\u00a0A\n  title: B\n", 1, "a no-break space after the colon"),
        ("a: 1\nb:\u00a02\nc: 3\n", 2, "a no-break space after the colon"),
        ("a: 1\nb: *c\n", 2, "*c has no &c"),
        ("a: &a [*a]\n", 1, "*a has no &a"),
        ("a: 1\nb: \x07\n", 2, "not a text file"),
        ("a: !!python/name:os.getcwd\n", 1, "tags"),
    ],
)
def test_bad_yaml(text, line, cause):
    ((told_line, told),) = parsed(text)[1]
    assert told_line == line
    assert cause in told


def chain(first, link, length):
    links = (f"k{n + 1}: &k{n + 1} {link.replace('*', f'*k{n}')}\n" for n in range(length))
    return f"k0: &k0 {first}\n" + "".join(links)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (chain("x", "[*, *, *, *, *, *, *, *, *]", 40), "with aliases expanded"),
        (chain("{a: b}", "{<<: [*, *, *, *]}", 25), "with aliases expanded"),
        (chain("x" * 1_000_000, "[*, *, *, *, *, *, *, *, *]", 3), "with aliases expanded"),
        (chain("x", "[*]", 100), "nest"),
        ("[" * 1_000_000, "nest"),
        ("- " * 1_000_000 + "x", "nest"),
    ],
    ids=["aliases", "merges", "long text", "deep aliases", "brackets", "dashes"],
)
def test_limits(text, cause):
    documents, ((_, told),) = parsed(text)
    assert documents == []
    assert cause in told


def test_the_deepest_nesting_is_read():
    documents, problems = parsed("[" * MAX_DEPTH + "]" * MAX_DEPTH)
    assert (len(documents), problems) == (1, [])


def test_a_long_run_of_spaces_is_read():
    assert parsed("a:" + " " * 2_000_000 + "b") == ([{"a": "b"}], [])


@pytest.mark.parametrize("line", ["a: 1\n", "\ta: 1\n"])
def test_a_flood_of_problems_is_cut_short(line):
    _, problems = parsed(line * 5000)
    assert len(problems) == MAX_PROBLEMS + 1
    assert "the rest are not shown" in problems[-1][1]


@pytest.mark.parametrize(
    "data", ["Ниве Бирере".encode("cp1251"), "规窘舵累".encode("gbk"), "Vödé".encode() + b"\xeb"]
)
def test_another_code_page_is_refused_rather_than_misread(data):
    with pytest.raises(InputError, match=r"f:2: .*save the file as UTF-8"):
        decode_text(b"id: A\ntitle: " + data, "f")
