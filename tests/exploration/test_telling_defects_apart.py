"""One defect gives one case and two give two. Each test hands the explorer its exchanges."""

from functools import partial

import pytest

from s1tester.checks.requests import qos
from s1tester.exploration import explorer as explorer_module
from s1tester.exploration.exchange import THEN, Exchange
from s1tester.exploration.explorer import Explorer
from s1tester.jobs.stimuli import faults_of_each_message
from tests.exploration.handover_target import BEARERS, Faults, HandoverTarget
from tests.exploration.test_exploring import QOS, handover
from tests.runner.conftest import new_bench  # noqa: F401

SRVCC = {"SRVCCOperationPossible": "possible"}
TRACE = {"TraceActivation": {}}


@pytest.fixture
def explore(new_bench, tmp_path, monkeypatch):  # noqa: F811
    """Gives the text of each found case, the results, and the simulated seconds."""

    def run(faults, *moves):
        made = [each if isinstance(each, Exchange) else Exchange([each]) for each in moves]
        monkeypatch.setattr(explorer_module, "examples", lambda *_: iter(made))
        lab, kept = new_bench("timers: {ready: 0s}"), []
        HandoverTarget(lab.enb, faults)
        lab.enb.connect()
        faults_in = partial(faults_of_each_message, lab=lab.lab)
        explorer = Explorer(lab.runner, tmp_path, faults_in, lambda each, _: kept.append(each))
        started = lab.enb.clock.now()
        list(explorer.explore(1, len(made)))
        found = {each.stem: each.read_text() for each in (tmp_path / "found").iterdir()}
        return found, kept, lab.enb.clock.now() - started

    return run


def always(*_):
    return True


def test_one_rule_broken_in_two_circumstances_gives_two_cases(explore):
    faults = Faults(
        skips_gbr_check=lambda request, item: (
            qos(item)["qCI"] == 65 or "TraceActivation" in request.ies
        )
    )
    found, kept, _ = explore(
        faults,
        handover("a", (5, 9), (6, 65), **SRVCC),
        handover("a", (5, 9), (6, 2), **TRACE),
        handover("a", (7, 3), (6, 8), **TRACE),
    )
    first, second = found["FOUND-HRA-GBR-WITHOUT-INFO"], found["FOUND-HRA-GBR-WITHOUT-INFO-2"]
    assert ("qCI: 65" in first, "SRVCC" in first, "TraceActivation" in second) == (
        True,
        False,
        True,
    )
    assert (len(found), kept[-1]["id"]) == (2, "FOUND-HRA-GBR-WITHOUT-INFO-2/exchange-3")


def test_a_defect_that_any_further_ie_shows_gives_one_case(explore):
    def has_more(request, item):
        return len(request.fields) > 8 and item["e-RAB-ID"] == 6

    two = (5, 9), (6, 9)
    found, _, _ = explore(
        Faults(omits_result=has_more),
        handover("a", *two),
        handover("a", *two, **TRACE),
        handover("a", *two, **SRVCC),
    )
    assert [*found] == ["FOUND-HRA-ONE-RESULT"]


def test_a_rule_that_is_broken_in_consequence_gets_a_case_only_when_it_is_broken_alone(explore):
    with_rates = handover("a", (5, 1))
    with_rates["ies"][BEARERS][0][QOS]["gbrQosInformation"] = "default"
    faults = Faults(skips_gbr_check=always, skips_default_check=always)
    found, kept, _ = explore(faults, handover("a", (5, 1)), with_rates)
    assert sorted(found) == ["FOUND-HRA-GBR-WITHOUT-INFO", "FOUND-HRA-NO-NON-GBR"]
    assert "gbrQosInformation" in found["FOUND-HRA-NO-NON-GBR"]
    assert [each["id"] for each in kept][1] == "FOUND-HRA-GBR-WITHOUT-INFO/exchange-1"


def test_several_silences_share_one_wait(explore):
    faults = Faults(is_silent=lambda request: request.ies.keys() & {*SRVCC, *TRACE})
    cancelled = [
        handover("a", (5, 9), **SRVCC) | {THEN: []},
        {"send": "UEContextReleaseCommand", "ue": "a"},
    ]
    found, _, seconds = explore(
        faults, handover("a", (5, 9), **SRVCC), handover("a", (5, 9), **TRACE), Exchange(cancelled)
    )
    assert sorted(found) == ["FOUND-MSG-ANSWER", "FOUND-MSG-ANSWER-2"]
    assert all("nothing in 10.0 s" in " ".join(e.replace("#", "").split()) for e in found.values())
    assert seconds < 22, "the survey and the watch for a crash take 9 s"


def test_a_slow_enb_gets_its_time_and_then_the_exchanges_that_were_set_aside(explore):
    faults = Faults(
        delay=lambda request: 9 * (len(request.get(BEARERS)) > 2), skips_id_check=always
    )
    same_id = {"MME-UE-S1AP-ID": 0}
    found, kept, _ = explore(
        faults,
        handover("a", (5, 9), (6, 9), (7, 9), **same_id),
        handover("a", (8, 9), (9, 9), (8, 9), **same_id),
    )
    assert [*found] == ["FOUND-HRA-REPEATED-ID"]
    assert next(each["verdict"] for each in kept if each["id"] == "EXCHANGE/1") == "pass"


def test_shrinking_does_not_make_the_ue_unknown():
    release = {"send": "UEContextReleaseCommand", "ue": "a"}
    assert Exchange([release]).has_a_stranger()
    assert not Exchange([handover("a", (5, 9)), release]).has_a_stranger()
    assert Exchange([release], {"a": "connected"}).has_a_stranger()
    assert not Exchange([release], {"a": "attached"}).has_a_stranger()
