"""A crash is pinned on its cause, and no verdict depends on the cases before it."""

import json
import shlex

import pytest
from click.testing import CliRunner

from s1tester.api import run
from s1tester.cases.load import load_cases
from s1tester.cli.main import main
from s1tester.jobs.plan import make_plan
from s1tester.resources import TESTCASES
from s1tester.results.store import load_results
from s1tester.runner.crashes import CrashPinning
from tests.runner.scripted import HANDOVER, handovers

MARKED = HANDOVER.replace(
    "- send: HandoverRequest", "- {{send: HandoverRequest, ies: {{Cause: misc/om-intervention}}}}"
)
RESTART = 'actions: {restart-enb: {command: ["true"]}}'


def is_marked(request):
    return request.ies["Cause"] == "misc/om-intervention"


def crash(enb):
    enb.association.abort()
    enb.contexts.clear()
    enb.later(0.05, enb.connect)


def pinned(bench, *cases):
    """The results as they stand at the end of a run."""
    bench.enb.connect()
    (file := bench.folder / "cases.yaml").write_text("---".join(cases))
    pinning = CrashPinning(bench.runner, command=lambda cases: [each.id for each in cases])
    loaded = load_cases([file], bench.lab.protocols).cases
    results = {case.id: pinning.run(case)[-1] for case in loaded}
    pinning.finish()
    return results


def verdicts(results):
    return [each["verdict"] for each in results.values()]


def plain(name):
    return HANDOVER.format(id=name)


def with_restarts(bench, restarted=lambda: None):
    """The scripted eNB is in this process, so its action must be too."""
    calls = []

    def perform(name, values, cancelled):
        calls.append(name)
        restarted()
        crash(bench.enb)
        return bench.actions(name, values, cancelled)

    bench.runner.supervision._perform = perform
    return calls


@pytest.mark.parametrize("delay", [0, 0.0003, 0.02, 0.1])
@pytest.mark.parametrize("position", [0, 2, 4])
def test_the_case_that_brings_it_about_fails_and_no_other(bench, delay, position):
    def admit(request):
        bench.enb.acknowledge(request)
        if is_marked(request):
            bench.enb.later(delay, lambda: crash(bench.enb))

    bench.enb.on["HandoverRequest"] = admit
    cases = [plain(f"H{number}") for number in range(4)]
    cases.insert(position, MARKED.format(id="GUILTY"))
    results = pinned(bench, *cases)
    guilty = results.pop("GUILTY")
    assert verdicts(results) == ["pass"] * 4
    assert guilty["verdict"] == "fail"
    (finding,) = guilty["findings"]
    assert (finding["check"], finding["command"]) == ("crash", ["GUILTY"])
    assert finding["summary"] == "The eNB crashes after HandoverRequest"
    assert guilty["events"][finding["event"]]["name"] == "HandoverRequest"
    assert bench.observations == []


def test_a_crash_that_does_not_repeat_is_listed_once_and_fails_nobody(bench):
    enb = bench.enb
    enb.in_turn("HandoverRequest", enb.acknowledge, lambda _: crash(enb), enb.acknowledge)
    results = pinned(bench, handovers(3))
    assert verdicts(results) == ["pass"] * 3
    (listed,) = bench.runner.session.run_record.findings
    assert (listed["check"], listed["during"], listed["severity"]) == ("crash", "H2", "warn")
    notes = [each["text"] for each in results["H2"]["events"] if each["kind"] == "note"]
    assert any("again, alone" in each for each in notes)


def test_a_crash_that_needs_two_cases_fails_the_run_and_neither_of_them(bench):
    primed = []

    def admit(request):
        if primed and not is_marked(request):
            primed.clear()
            crash(bench.enb)
        else:
            primed[:] = [True] * is_marked(request)
            bench.enb.acknowledge(request)

    bench.enb.on["HandoverRequest"] = admit
    assert verdicts(pinned(bench, MARKED.format(id="A"), plain("B"))) == ["pass", "pass"]
    (listed,) = bench.runner.session.run_record.findings
    assert (listed["command"], listed["fails_run"]) == (["A", "B"], True)


def test_a_crash_that_comes_only_at_times_is_not_put_on_a_pair(bench):
    turns = iter([True, False, True, True])

    def admit(request):
        crash(bench.enb) if is_marked(request) and next(turns) else bench.enb.acknowledge(request)

    bench.enb.on["HandoverRequest"] = admit
    assert verdicts(pinned(bench, plain("A"), MARKED.format(id="B"))) == ["pass", "fail"]
    assert bench.observations == []


def test_an_enb_that_dies_by_itself_fails_no_case(bench):
    bench.enb.on["S1SetupResponse"] = lambda _: bench.enb.later(0.1, lambda: crash(bench.enb))
    results = pinned(bench, handovers(1).replace("steps:", "steps:\n  - wait: 200ms"))
    assert verdicts(results) == ["inconclusive"]
    assert "without any case" in bench.runner.session.run_record.findings[0]["actual"]


def test_an_enb_that_never_returns_keeps_its_failure(bench):
    bench.enb.on["HandoverRequest"] = lambda _: bench.enb.association.abort()
    assert verdicts(pinned(bench, handovers(2))) == ["fail", "inconclusive"]


def test_an_ignored_release_is_reported_once_and_brings_a_restart(new_bench):
    bench = new_bench(RESTART)
    calls, held = with_restarts(bench), []
    bench.enb.on["UEContextReleaseCommand"] = lambda _: held.append(len(bench.enb.contexts))
    assert verdicts(pinned(bench, handovers(3))) == ["pass"] * 3
    assert (held, calls) == ([1, 1, 1], ["restart-enb"] * 2)
    assert bench.observations == ["UEContextReleaseCommand is never answered"]


def leaking(bench, room):
    """It confirms each release, and frees nothing."""
    taken = []

    def admit(request):
        taken.append(request)
        (bench.enb.acknowledge if len(taken) <= room else bench.enb.refuse)(request)

    bench.enb.on["HandoverRequest"] = admit
    return taken


def test_an_enb_that_runs_out_is_restarted_and_then_in_time(new_bench):
    bench = new_bench(RESTART)
    with_restarts(bench, leaking(bench, 10).clear)
    results = pinned(bench, handovers(40))
    assert verdicts(results) == ["pass"] * 40
    assert bench.observations == ["The eNB leaks the contexts of released S1 handovers"]
    refused = [name for name, each in results.items() if "HandoverFailure" in str(each["events"])]
    assert refused == ["H11"]


def test_without_a_restart_the_leak_is_still_named(bench):
    taken = leaking(bench, 2)
    assert verdicts(pinned(bench, handovers(5))) == ["pass"] * 2 + ["inconclusive"] * 3
    assert "restart-enb" in bench.runner.session.run_record.findings[0]["actual"]
    assert len(taken) == 5 + 2


def test_a_refusal_that_a_restart_does_not_cure_is_no_leak(new_bench):
    bench = new_bench(RESTART)
    calls = with_restarts(bench)
    leaking(bench, 2)
    assert verdicts(pinned(bench, handovers(5))) == ["pass"] * 2 + ["inconclusive"] * 3
    assert (bench.observations, len(calls)) == ([], 1)


def on_the_simulator(folder, *only, **switches):
    results = run([TESTCASES / folder], only=list(only), **switches)
    return {case.id: case.verdict for case in results.cases}


@pytest.mark.parametrize(
    "variant", ["x2-opened-by-restart", "x2-slow-to-notice-shutdown", "x2-reuses-ids", "cell-0"]
)
def test_a_lawful_x2_passes(variant):
    found = on_the_simulator("x2-handover", "X2-00*", "X2-01*", "X2-06[12]", sim_variant=[variant])
    assert set(found.values()) == {"pass"}


def test_no_cancel_passes_without_a_sign_that_the_context_is_gone():
    faults = ["x2-cancel-needs-timer-cause", "x2-reused-id-accepted"]
    found = on_the_simulator(
        "x2-handover", "X2-06[12]", sim_fault=faults, sim_variant=["x2-reuses-ids"]
    )
    assert found == {"X2-061": "inconclusive", "X2-062": "pass"}


def command_line(out, *words):
    CliRunner().invoke(main, [*words, "--out", str(out)], catch_exceptions=False)
    return json.loads((out / "results.json").read_text())


@pytest.mark.parametrize(
    ("fault", "leaks"), [("x2-cancel-needs-timer-cause", 0), ("x2-cancel-ignored", 1)]
)
def test_leaked_x2_ids_are_a_finding_of_their_own(tmp_path, fault, leaks):
    words = ["run", str(TESTCASES / "x2-handover"), "--only", "X2-02[0-3]*"]
    results = command_line(
        tmp_path, *words, "--sim-fault", fault, "--sim-fault", "crashes-when-full"
    )
    assert {each["verdict"] for each in results["cases"]} == {"pass"}
    assert [each["check"] for each in results["run"]["observations"]] == ["leak"] * leaks


@pytest.mark.parametrize(
    ("fault", "folder", "guilty", "bystanders"),
    [
        ("erab-modify-crashes-after-release", "e-rab-management", "RAB-018", "RAB-00[12]"),
        ("erab-release-hangs-later", "e-rab-management", "RAB-032", "RAB-00[12]"),
        ("x2-hangs-after-status", "x2-handover", "X2-064", "X2-01[67]"),
        ("ics-crashes-after-answer", "initial-context-setup", "ICS-005/3", "ICS-001"),
    ],
)
def test_the_command_of_a_crash_repeats_it(tmp_path, fault, folder, guilty, bystanders):
    words = ["run", str(TESTCASES / folder), "--sim-fault", fault, "--shuffle", "1"]
    results = command_line(tmp_path / "all", *words, "--only", guilty, "--only", bystanders)
    failed = [each for each in results["cases"] if each["verdict"] != "pass"]
    assert [each["id"] for each in failed] == [guilty]
    command = failed[0]["findings"][0]["command"]
    assert failed[0]["reason"].endswith(shlex.join(command))
    (again,) = command_line(tmp_path / "alone", *command[1:])["cases"]
    assert (again["id"], again["reason"][:30]) == (guilty, failed[0]["reason"][:30])


def test_a_revised_verdict_outlives_the_death_of_the_run(tmp_path, monkeypatch):
    monkeypatch.setattr("s1tester.results.store.Journal.finish", lambda *_: None)
    words = [
        "run",
        str(TESTCASES / "e-rab-management"),
        "--only",
        "RAB-032",
        "--only",
        "RAB-04[01]",
    ]
    command_line(tmp_path, *words, "--sim-fault", "erab-release-hangs-later")
    assert load_results(tmp_path)["cases"][0]["verdict"] == "fail"


def test_a_command_keeps_the_order_of_its_cases(bench):
    (file := bench.folder / "cases.yaml").write_text(handovers(3))
    first, _, last = cases = load_cases([file], bench.lab.protocols).cases
    assert make_plan(cases).options_for([first, last]) == ["--only", "H1", "--only", "H3"]
    seed = int(make_plan(cases).options_for([last, first])[-1])
    assert [case for case, _ in make_plan([first, last], 1, seed).turns] == [last, first]


def test_an_enb_that_refuses_x2_handovers_and_acknowledges_none_does_not_hang():
    ran = run(TESTCASES / "x2-handover", only=["X2-051", "X2-016"], sim_fault="x2-no-answer")
    assert {each.id: each.verdict for each in ran.cases} == {
        "X2-016": "fail",
        "X2-051": "inconclusive",
    }
    assert [each["crash"] for each in ran.defects] == [False]
