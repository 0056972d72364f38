"""Exploring against the simulator, and against scripted eNBs with one odd fault each."""

import json
import os
import signal
from functools import partial

import pytest
from click.testing import CliRunner

from s1tester import api
from s1tester.checks.bearers import GBR_QCIS
from s1tester.cli.main import main
from s1tester.exploration.exchange import Exchange
from s1tester.exploration.explorer import Explorer
from s1tester.exploration.search import Search
from s1tester.exploration.shrinking import Shrinker
from s1tester.exploration.trials import Trials
from s1tester.jobs import explore as explore_job
from s1tester.jobs.stimuli import faults_of_each_message
from tests.runner.conftest import bench, new_bench  # noqa: F401

BEARERS, QOS = "E-RABToBeSetupListHOReq", "e-RABlevelQosParameters"
FAULTS = ["hra-gbr-unchecked", "hra-repeated-id-adjacent-only"]


def command(*words):
    return CliRunner().invoke(main, [*map(str, words)], catch_exceptions=False)


def test_the_sound_simulator_is_not_accused(tmp_path):
    done = command("explore", "--seed", 1, "--count", 60, "--out", tmp_path)
    assert done.exit_code == 0, done.output
    names = {each.name for each in tmp_path.iterdir()}
    assert names == {"results.json", "report.html", "junit.xml", "trace.pcapng", "found"}
    assert not list((tmp_path / "found").iterdir())
    results = json.loads((tmp_path / "results.json").read_text())
    assert not any(case["findings"] for case in results["cases"])
    explored = results["run"]["exploration"]
    kept = {rule["id"] for rule in explored["rules"] if rule["kept"]}
    assert kept >= {"HRA-GBR-WITHOUT-INFO", "HRA-REPEATED-ID", "ICS-BEARERS", "RAB-SETUP-RESULTS"}
    assert explored["ies"]["HandoverRequest"]["HandoverRestrictionList"] > 3
    assert "What was explored" in (tmp_path / "report.html").read_text()
    assert command("report", tmp_path).exit_code == 0


def test_each_defect_gives_one_case_that_fails_only_this_enb(tmp_path):
    results = api.explore(seed=2, count=30, sim_fault=FAULTS, out=tmp_path)
    found = tmp_path / "found"
    assert (results.exit_status, results.counts["fail"]) == (1, 2)
    assert sorted(each.stem for each in found.iterdir()) == [
        "FOUND-HRA-GBR-WITHOUT-INFO",
        "FOUND-HRA-REPEATED-ID",
    ]
    assert [each["severity"] for each in results.data["defects"]] == ["fail", "fail"]
    assert command("lint", "--strict", found).exit_code == 0
    assert (found / "FOUND-HRA-REPEATED-ID.yaml").read_text().count("e-RAB-ID") <= 3
    assert api.run(found, sim_fault=FAULTS).counts["fail"] == 2
    assert api.run(found).counts["pass"] == 2


def test_a_long_exploration_counts_every_exchange(tmp_path, monkeypatch):
    monkeypatch.setattr(explore_job, "_MOST_KEPT", 3)
    done = command("explore", "--seed", 1, "--count", 8, "--out", tmp_path)
    assert "8 of 8 cases passed" in done.output
    cases = json.loads((tmp_path / "results.json").read_text())["cases"]
    assert [bool(case["events"]) for case in cases] == [True] * 3 + [False] * 5


def test_ctrl_c_keeps_what_was_found(tmp_path, request):
    # A process that a shell has put in the background starts with this signal ignored.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, before))
    with pytest.raises(KeyboardInterrupt):
        api.explore(
            seed=2,
            sim_fault=FAULTS,
            out=tmp_path,
            on_result=lambda _: os.kill(os.getpid(), signal.SIGINT),
        )
    results = json.loads((tmp_path / "results.json").read_text())
    (file,) = (tmp_path / "found").iterdir()
    assert results["run"]["state"] == "cut-short"
    assert [case["verdict"] for case in results["cases"] if case["id"] == file.stem] == ["fail"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [(["--count", "0"], "--count takes"), (["--sim-fault", "nothing"], "nothing")],
)
def test_bad_options_send_nothing(tmp_path, words, cause):
    done = command("explore", "--out", tmp_path / "out", *words)
    assert (done.exit_code, cause in done.output) == (2, True)
    assert not (tmp_path / "out").exists()


def handover(ue, *bearers, **ies):
    items = [{"e-RAB-ID": number, QOS: {"qCI": qci}} for number, qci in bearers]
    return {"send": "HandoverRequest", "ue": ue, "ies": {BEARERS: items, **ies}}


CROWDED = Exchange(
    [
        handover("a", (7, 9), SRVCCOperationPossible="possible"),
        handover("b", (9, 8), (12, 7), (6, 6), (11, 9), (8, 5), SRVCCOperationPossible="possible"),
        {"send": "UEContextReleaseCommand", "ue": "a"},
    ]
)


def test_shrinking_leaves_only_what_matters():
    def shows(exchange):
        lists = (move.get("ies", {}).get(BEARERS, []) for move in exchange.moves)
        return any(len(each) > 1 and each[-1].get(QOS) == {"qCI": 5} for each in lists)

    (move,) = Shrinker(CROWDED, shows).shrink().moves
    assert move["ies"] == {BEARERS: [{"e-RAB-ID": 5}, {"e-RAB-ID": 6, QOS: {"qCI": 5}}]}


def follow_up(bench, exchange, rule, before=None):  # noqa: F811
    """Runs the exchange as an exploration would, and follows that rule's breach up."""
    bench.enb.connect()
    trials = Trials(bench.runner)
    search = Search(trials, lambda each: faults_of_each_message(trials.case(each), bench.lab))
    search.plain = Exchange([handover("a", (5, 9))])
    trials.run(trials.case(before or search.plain))
    result = trials.run_in_turn(trials.case(exchange))[-1]
    finding = next(each for each in result["findings"] if each["rule"] == rule)
    return search, search.follow_up(exchange, before, finding, result)


def test_a_silence_is_shrunk_quickly_then_waited_out_and_not_provoked_again(new_bench):  # noqa: F811
    lab = new_bench("timers: {ready: 0s}")
    enb = lab.enb
    enb.on["HandoverRequest"] = lambda pdu: len(pdu.get(BEARERS)) > 2 or enb.acknowledge(pdu)
    started = enb.clock.now()
    search, defect = follow_up(lab, CROWDED, "MSG-ANSWER")
    assert not defect.is_waited_out
    assert search.wait_out_silences() == [defect]
    assert defect.is_waited_out
    assert [len(move["ies"][BEARERS]) for move in defect.exchange.moves] == [3]
    assert 10 < enb.clock.now() - started < 14, "timers.response and .late pass just once"
    assert search.triggers.foreseen(Exchange([handover("a", (5, 9), (6, 9))])) is None
    clear = search.triggers.steered_clear(CROWDED)
    assert [len(move["ies"][BEARERS]) for move in clear.moves[:2]] == [1, 2]
    assert clear.moves[1]["ies"]["SRVCCOperationPossible"] == "possible"


def explorer_on(lab, folder, kept):
    faults_in = partial(faults_of_each_message, lab=lab.lab)
    return Explorer(lab.runner, folder, faults_in, lambda result, _: kept.append(result))


def test_an_enb_that_refuses_every_handover_has_not_passed(bench, tmp_path):  # noqa: F811
    bench.enb.on["HandoverRequest"], kept = bench.enb.refuse, []
    bench.enb.connect()
    assert list(explorer_on(bench, tmp_path, kept).explore(seed=1, count=2)) == [1, 2]
    assert (kept[-1]["id"], kept[-1]["verdict"]) == ("SURVEY/1", "inconclusive")


def test_an_enb_that_dies_for_good_gets_its_last_exchange_as_the_case(bench, tmp_path):  # noqa: F811
    enb, kept = bench.enb, []
    enb.on["HandoverRequest"] = lambda pdu: (
        enb.association.abort() if len(pdu.get(BEARERS)) > 1 else enb.acknowledge(pdu)
    )
    enb.connect()
    explorer = explorer_on(bench, tmp_path, kept)
    assert len(list(explorer.explore(seed=1, count=50))) < 50
    assert "did not come back" in explorer.stopped
    (file,) = (tmp_path / "found").iterdir()
    assert "keeps: MSG-STAYS-UP" in file.read_text()
    assert "neither repeated nor shrunk" in " ".join(file.read_text().replace("#", "").split())
    assert [each["verdict"] for each in kept if each["id"] == file.stem] == ["fail"]
    assert command("lint", "--strict", file).exit_code == 0


def test_a_slow_answer_is_no_defect(new_bench):  # noqa: F811
    lab = new_bench("timers: {ready: 0s}")
    enb = lab.enb
    enb.on["HandoverRequest"] = lambda pdu: enb.later(
        3 * (len(pdu.get(BEARERS)) > 2), lambda: enb.acknowledge(pdu)
    )
    search, _ = follow_up(lab, CROWDED, "MSG-ANSWER")
    search.wait_out_silences()
    assert not search.defects


def test_a_defect_that_needs_the_exchange_before_is_found_with_it(bench):  # noqa: F811
    enb, qcis = bench.enb, [9]

    def answer(request):
        """After a request with a GBR bearer, it gives the next no result for its last bearer."""
        ack = enb.acknowledgement(request)
        admitted = ack.ies["E-RABAdmittedList"]
        if qcis[-1] in GBR_QCIS and len(admitted) > 1:
            ack = enb.acknowledgement(request, **{"E-RABAdmittedList": admitted[:-1]})
        qcis.append(min(each[QOS]["qCI"] for each in request.get(BEARERS)))
        enb.send(ack)

    enb.on["HandoverRequest"] = answer
    before, then = Exchange([handover("a", (5, 9), (6, 2))]), Exchange(CROWDED.moves[1:2])
    _, defect = follow_up(bench, then, "HRA-ONE-RESULT", before)
    assert [move["send"] for move in defect.exchange.moves] == ["HandoverRequest"] * 2
