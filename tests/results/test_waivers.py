from datetime import date

import pytest

from s1tester.errors import InputError
from s1tester.results.outcome import failures
from s1tester.results.waivers import apply_waivers, load_waivers
from tests.results.samples import case, results

VERDICTS = {
    "A/1": "fail",
    "A/2": "pass",
    "A-1": "fail",
    "B": "pass",
    "C/1": "pass",
    "C/2": "inconclusive",
    "D[1]": "fail",
}


def load(folder, text, encoding="utf-8"):
    (folder / "waivers.yaml").write_text(text, encoding=encoding)
    return load_waivers(folder / "waivers.yaml")


@pytest.mark.parametrize(
    ("pattern", "expires", "state", "let_through"),
    [
        ("A", "2027-03-31", "applied", {"A/1"}),
        ("A/1", "2027-03-31", "applied", {"A/1"}),
        ("A*", "2027-03-31", "applied", {"A/1", "A-1"}),
        ("D[1]", "2027-03-31", "applied", {"D[1]"}),
        ("A", "2027-03-30", "expired", set()),
        ("A/2", "2027-03-31", "unneeded", set()),
        ("B", "2027-03-31", "unneeded", set()),
        ("C", "2027-03-31", "unmatched", set()),
        ("Z", "2027-03-31", "unmatched", set()),
    ],
)
def test_what_a_waiver_lets_through(tmp_path, pattern, expires, state, let_through):
    run = results(*(case(*pair) for pair in VERDICTS.items()))
    text = f"waivers:\n- case: '{pattern}'\n  reason: known\n  expires: {expires}\n"
    apply_waivers(run, load(tmp_path, text), date(2027, 3, 31))
    assert run["waivers"] == [
        {"case": pattern, "reason": "known", "expires": expires, "state": state}
    ]
    assert {each["id"] for each in failures(run)} == {"A/1", "A-1", "D[1]"} - let_through
    assert {each["id"]: each["verdict"] for each in run["cases"]} == VERDICTS


def test_a_file_from_windows(tmp_path):
    text = "Waivers:\r\n- Case: 010\r\n  Reason: Störung\r\n  Expires: 2027-03-31\r\n"
    (entry,) = load(tmp_path, text, "utf-16")
    assert (entry.case, entry.reason, entry.expires) == ("010", "Störung", date(2027, 3, 31))


@pytest.mark.parametrize("text", ["waivers:\n", "waivers: []\n"])
def test_a_file_may_have_no_waivers_left(tmp_path, text):
    assert load(tmp_path, text) == []


def test_every_mistake_is_told_with_its_line(tmp_path):
    text = (
        "waivers:\n"
        "- {case: A, reason: known}\n"
        "- {case: A, reason: '', expires: 2027-03-31}\n"
        "- {case: A, reason: known, expires: 20270331}\n"
        "- {case: A, reason: known, expires: 2027-02-30}\n"
        "- {case: A, reason: known, expires: 2027-03-31, by: me}\n"
    )
    with pytest.raises(InputError) as caught:
        load(tmp_path, text)
    assert [problem.line for problem in caught.value.problems] == [2, 3, 4, 5, 6]
