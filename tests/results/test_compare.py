import pytest
from click.testing import CliRunner

from s1tester.cli.main import main
from s1tester.results.compare import compare
from s1tester.results.store import save_results
from tests.results.samples import HOSTILE, case, cause_warning, results, waiver


def rounds(verdicts, **changes):
    return results(*(case("A", verdict) for verdict in verdicts.split()), case("B"), **changes)


@pytest.mark.parametrize(
    ("old", "new", "kind", "status"),
    [
        ("pass", "pass", "same", 0),
        ("pass", "fail", "regressed", 1),
        ("pass", "warn", "regressed", 1),
        ("warn", "fail", "regressed", 1),
        ("fail", "pass", "fixed", 0),
        ("fail", "warn", "fixed", 0),
        ("fail", "fail", "still failing", 0),
        ("pass", "skipped", "lost", 3),
        ("pass", "inconclusive", "lost", 3),
        ("pass", "", "lost", 3),
        ("fail", "error", "lost", 3),
        ("skipped", "fail", "new failure", 0),
        ("", "pass", "gained", 0),
        ("skipped", "inconclusive", "same", 0),
        ("pass pass", "pass fail pass", "regressed", 1),
        ("pass inconclusive", "fail", "regressed", 1),
        ("fail fail", "pass fail", "still failing", 0),
        ("pass pass", "pass inconclusive", "lost", 3),
    ],
)
def test_each_change(old, new, kind, status):
    comparison = compare(rounds(old), rounds(new))
    assert {change.id: change.kind for change in comparison.changes} == {"A": kind, "B": "same"}
    assert comparison.exit_status == status


def test_strictness_alone_is_no_regression():
    strict = results(case("A", "fail", findings=[cause_warning()]), case("B"), strict=True)
    assert compare(rounds("warn"), strict).exit_status == 0
    assert compare(rounds("pass"), strict).exit_status == 1


def test_a_waiver_does_not_hide_a_regression():
    comparison = compare(rounds("pass"), rounds("fail", waivers=[waiver("A")]))
    assert (comparison.exit_status, comparison.changes[0].new) == (1, "fail (waived)")


def test_runs_with_nothing_in_common_do_not_pass():
    comparison = compare(results(simulated=True, digests={}), rounds("pass"))
    assert comparison.exit_status == 3
    assert all(word in str(comparison.cautions) for word in ("simulator", "same cases", "nothing"))


def test_the_command(tmp_path):
    old, new = str(tmp_path / "old.json"), str(tmp_path / "new.json")
    save_results(results(case("A"), case("B", "fail")), tmp_path / "old.json")
    save_results(results(case("A", "fail", title=HOSTILE), case("B")), tmp_path / "new.json")
    done = CliRunner().invoke(main, ["compare", old, new], color=True)
    assert done.exit_code == 1
    assert "A  pass -> fail" in done.output
    assert "B  fail -> pass" in done.output
    assert r"[red]\x1b[2J" in done.output
    assert CliRunner().invoke(main, ["compare", old, old]).exit_code == 0
    assert CliRunner().invoke(main, ["compare", old, old + "x"]).exit_code == 2
