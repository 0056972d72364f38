import pytest

from s1tester.results.coverage import rule_coverage
from s1tester.results.outcome import acceptance, counts, exit_status, varying
from tests.report.scenes import audit
from tests.results.samples import case, results, rule, waiver


def run_of(verdicts, **changes):
    return results(*(case(f"C-{n}", v) for n, v in enumerate(verdicts.split())), **changes)


@pytest.mark.parametrize(
    ("verdicts", "changes", "status", "word"),
    [
        ("pass warn skipped", {}, 0, "accepted"),
        ("pass fail inconclusive", {}, 1, "not accepted"),
        ("fail", {"state": "cut-short"}, 1, "not accepted"),
        ("pass inconclusive", {}, 3, "incomplete"),
        ("pass error", {}, 3, "incomplete"),
        ("skipped skipped", {}, 3, "incomplete"),
        ("", {}, 3, "incomplete"),
        ("pass", {"state": "cut-short"}, 3, "incomplete"),
        ("pass", {"state": "running"}, 3, "incomplete"),
        ("pass", {"planned": 2}, 3, "incomplete"),
        ("pass", {"simulated": True}, 0, "simulation only"),
        ("fail pass", {"waivers": [waiver("C-0")]}, 0, "accepted"),
        ("fail fail", {"waivers": [waiver("C-0")]}, 1, "not accepted"),
        ("fail", {"waivers": [waiver("C-0", "expired")]}, 1, "not accepted"),
        ("fail inconclusive", {"waivers": [waiver("C-*")]}, 3, "incomplete"),
    ],
)
def test_exit_status_and_acceptance(verdicts, changes, status, word):
    run = run_of(verdicts, **changes)
    assert (exit_status(run), acceptance(run).status) == (status, word)


def test_an_acceptance_says_what_it_leaves_out():
    rules = [rule("a", "C-0"), rule("b", "C-1"), rule("c", unobservable="internal")]
    outcome = acceptance(run_of("pass skipped fail", requirements=rules, waivers=[waiver("C-2")]))
    assert outcome.headline == "Accepted with waivers"
    assert outcome.limits == [
        "1 known failure is let through by a waiver.",
        "1 case was skipped, and so not tested.",
        "Of 2 testable rules: 1 not tested.",
    ]


def test_an_audit_does_not_blame_the_enb_for_the_mme():
    outcome = acceptance(audit())
    assert outcome.headline == "Faults found"
    assert "not the eNB's" in outcome.reasons[1]


def test_rounds_that_disagree_are_named():
    verdicts = [("A", "pass"), ("B", "fail"), ("A", "inconclusive"), ("B", "fail")]
    run = results(*(case(*pair) for pair in verdicts))
    assert varying(run) == {"A": {"pass": 1, "inconclusive": 1}}
    assert list(counts(run).values()) == [1, 0, 2, 1, 0, 0]


@pytest.mark.parametrize(
    ("ran", "standing"),
    [
        ({"A/1": "pass", "A/2": "pass", "B": "pass"}, "kept"),
        ({"A": "warn", "B": "pass"}, "warned"),
        ({"A/1": "pass", "A/2": "fail"}, "failed"),
        ({"A": "pass"}, "partly"),
        ({"A/1": "pass", "A/2": "skipped", "B": "pass"}, "partly"),
        ({"A": "inconclusive", "B": "skipped"}, "untested"),
        ({"AB": "pass"}, "untested"),
    ],
)
def test_a_rule_is_kept_only_if_all_its_cases_passed(ran, standing):
    run = results(*(case(*pair) for pair in ran.items()), requirements=[rule("r", "A", "B")])
    assert rule_coverage(run)[0].standing == standing
