"""Lawful eNBs that lack procedures or have few streams, and faults that show in every message."""

import pytest

from s1tester.gtpu.echo import echo_response
from tests.runner.scripted import handovers

RESET = (
    "id: R\ntitle: Reset\nclause: 8.7.1\nsteps: [{send: Reset}, {expect: ResetAcknowledge}]\n---\n"
)
KILL = "id: K\ntitle: K\nclause: 8.12\nsteps: \n- send: KillRequest\n- expect: KillResponse\n---\n"
UPDATE = """
id: {id}
title: Update
clause: 8.7.5
steps:
  - {{send: MMEConfigurationUpdate, {damage}}}
  - expect: MMEConfigurationUpdateAcknowledge
---"""
ABOUT_IT = """
id: {id}
title: The PPID and the streams
clause: TS 36.412 7
steps: [{{send: HandoverRequest}}, {{expect: HandoverRequestAcknowledge, stream: ue}}]
---"""


def answer_reset(enb):
    enb.on["Reset"] = lambda _: enb.tell("ResetAcknowledge", stream=0)


def answer_on_the_same_stream(enb):
    send = enb.send
    enb.send = lambda message, stream=1: send(message, stream and enb.received[-1][1].stream)


def failures_of_the_run(bench):
    return [each for each in bench.runner.session.run_record.findings if each.get("fails_run")]


def test_an_enb_that_lacks_both_probes_is_not_dead(new_bench):
    bench = new_bench("enb: {}")
    bench.enb.on.clear()
    answer_reset(bench.enb)
    results = bench.run(KILL + handovers(2) + "---\n" + RESET)
    verdicts = [each["verdict"] for each in results]
    assert verdicts == ["fail", "inconclusive", "inconclusive", "pass"], results[1]["reason"]
    assert not any("silent" in each["reason"] for each in results)
    assert bench.enb.names().count("MMEConfigurationUpdate") == 1
    update, handover = bench.runner.session.notes
    assert "does not answer MME Configuration Update" in update
    assert "answered no ordinary handover" in handover


def test_a_procedure_that_is_declared_unsupported_is_never_sent(new_bench):
    bench = new_bench("enb: {unsupported: [MMEConfigurationUpdate, HandoverRequest]}")
    answer_reset(bench.enb)
    assert bench.verdicts(KILL + RESET) == ["fail", "pass"]
    assert bench.enb.names() == ["S1SetupResponse", "KillRequest", "Reset"]


def test_a_hang_is_noticed_by_whatever_the_enb_has_answered(bench):
    bench.enb.on.clear()
    answer_reset(bench.enb)
    bench.enb.on["KillRequest"] = lambda _: bench.enb.on.clear()
    first, second, third = bench.run(RESET + KILL + handovers(1))
    assert (first["verdict"], second["verdict"]) == ("pass", "fail")
    assert "fallen silent" in second["reason"]
    assert "had fallen silent, and did not come back" in third["reason"]


def test_a_lacking_procedure_fails_only_the_case_that_is_about_it(bench):
    del bench.enb.on["MMEConfigurationUpdate"]
    plain = UPDATE.format(id="A", damage="")
    as_a_means = UPDATE.format(id="B", damage="damage: {add: {id: 9999, criticality: ignore}}")
    assert bench.verdicts(plain + as_a_means) == ["fail", "inconclusive"]


def test_only_streams_that_exist_both_ways_are_used(new_bench):
    bench = new_bench(streams=(10, 16))
    answer_on_the_same_stream(bench.enb)
    assert set(bench.verdicts(handovers(20))) == {"pass"}
    assert {event.stream for _, event in bench.enb.received} == set(range(10))


def single_stream(new_bench):
    bench = new_bench(streams=(1, 1))
    answer_on_the_same_stream(bench.enb)
    return bench, "stream"


def wrong_ppid(new_bench):
    bench = new_bench()
    bench.enb.ppid = 0x12000000
    return bench, "ppid"


@pytest.mark.parametrize("faulty", [single_stream, wrong_ppid])
def test_a_fault_in_every_message_fails_the_run_once(new_bench, faulty):
    bench, check = faulty(new_bench)
    assert bench.verdicts(handovers(3)) == ["pass"] * 3
    assert [each["check"] for each in failures_of_the_run(bench)] == [check]
    assert len(bench.observations) == 1


@pytest.mark.parametrize("faulty", [single_stream, wrong_ppid])
def test_or_else_the_first_case_that_is_about_it(new_bench, faulty):
    bench, check = faulty(new_bench)
    cases = handovers(1) + "---" + ABOUT_IT.format(id="A") + ABOUT_IT.format(id="B")
    results = bench.run(cases)
    assert [each["verdict"] for each in results] == ["pass", "fail", "inconclusive"]
    assert [f["check"] for each in results for f in each["findings"]] == [check]
    assert bench.observations == []


@pytest.mark.parametrize(
    ("request_", "answer", "expected", "verdict"),
    [
        ("", "refuse", "HandoverRequestAcknowledge", "inconclusive"),
        (
            "damage: {add: {id: 9999, criticality: ignore}}",
            "acknowledge",
            "HandoverRequestAcknowledge",
            "pass",
        ),
        ("", "report", "ErrorIndication, ies: {Cause: protocol/semantic-error}", "pass"),
    ],
)
def test_such_an_error_does_not_stand_in_for_the_answer(bench, request_, answer, expected, verdict):
    enb = bench.enb
    enb.report = lambda _: enb.tell(
        "ErrorIndication", {"Cause": "protocol/semantic-error"}, stream=0
    )
    enb.on["HandoverRequest"] = lambda request: (
        enb.tell("ErrorIndication", {"Cause": "misc/unspecified"}, stream=0),
        enb.later(0.02, lambda: getattr(enb, answer)(request)),
    )
    steps = f"[{{send: HandoverRequest, {request_}}}, {{expect: {expected}}}]"
    assert bench.verdicts(f"id: E\ntitle: E\nclause: 8.4.2\nsteps: {steps}") == [verdict]


@pytest.mark.parametrize(
    "error",
    [
        {
            "MME-UE-S1AP-ID": 7,
            "eNB-UE-S1AP-ID": 7000,
            "Cause": "radioNetwork/unknown-pair-ue-s1ap-id",
        },
        {"CriticalityDiagnostics": {"procedureCode": 10}},
        {"Cause": "transport/unspecified"},
    ],
    ids=["another-ue", "another-procedure", "nothing-named"],
)
def test_an_error_about_other_traffic_is_no_finding(bench, error):
    enb = bench.enb

    def after_the_error(answer):
        return lambda request: (
            enb.tell("ErrorIndication", error, stream=int("eNB-UE-S1AP-ID" in error)),
            enb.later(0.05, lambda: answer(request)),
        )

    answer_reset(enb)
    enb.on = {name: after_the_error(answer) for name, answer in enb.on.items()}
    assert bench.verdicts(RESET + handovers(2)) == ["pass"] * 3
    assert bench.observations == []


@pytest.mark.parametrize(
    ("request_", "response"),
    [
        ("32 01 0004 00000000 0001 0000", "32 02 0006 00000000 0001 0000 0e00"),
        ("32 01 0009 00000000 beef 0000 ff00020001", "32 02 0006 00000000 beef 0000 0e00"),
        ("30 01 0000 00000000", "32 02 0006 00000000 0000 0000 0e00"),
        ("32 02 0006 00000000 0001 0000 0e00", None),
        ("30 ff 0001 00000001 45", None),
        ("40 01 0004 00000100", None),
        ("32 01", None),
    ],
)
def test_only_an_echo_request_is_answered(request_, response):
    assert echo_response(bytes.fromhex(request_)) == (response and bytes.fromhex(response))


def test_a_taken_gateway_port_is_told_of_once_and_the_run_goes_on(bench):
    gateway = bench.runner.session.gateway
    gateway.close()
    gateway.port = bench.datagrams.bind(("127.0.0.1", 0), print).local[1]
    assert bench.verdicts(handovers(2)) == ["pass", "pass"]
    (note,) = bench.runner.session.notes
    assert "another program holds it" in note
