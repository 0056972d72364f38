"""With no profile, the tester finds the cell and its band out, and no guess fails the eNB."""

import pytest

from s1tester.codec import rrc
from s1tester.codec.bands import BANDS
from s1tester.runner.candidates import BAND_SETS
from tests.runner.pycrate_enb import ENB_ID, PycrateEnb
from tests.runner.scripted import S1AP, handovers, setup_ies

PATIENT = "enb: {}\ntimers: {ready: 0s, response: 10s, silence: 100ms}"
UNKNOWN_CELL = """
id: U
title: An unknown cell is refused
clause: 8.4.2.3
steps:
  - send: HandoverRequest
    ies: {Source-ToTarget-TransparentContainer: {targetCell-ID: {cell-ID: $cell.unknown-id}}}
  - expect: HandoverFailure
---
"""
RESET = (
    "id: R\ntitle: Reset\nclause: 8.7.1\nsteps: [{send: Reset}, {expect: ResetAcknowledge}]\n---\n"
)
CONTAINER = "Source-ToTarget-TransparentContainer"


def with_pycrate_enb(bench, **traits):
    bench.enb = enb = PycrateEnb(bench.enb.transport, **traits)
    enb.connect(bench.runner.supervision.endpoint, bench.udp_port)
    return enb


def learnt(bench):
    return [(c.id, c.band, c.earfcn) for c in bench.runner.session.cells.cells.values()]


def target_of(request):
    return request.ies[CONTAINER]["targetCell-ID"]["cell-ID"]


def test_the_three_ues_have_every_band_between_them():
    assert {band for each in BAND_SETS for band in each} == set(BANDS)


@pytest.mark.parametrize(
    ("cell", "band", "vague"),
    [
        (1, 7, False),
        (0, 41, True),
        (10, 38, False),
        (160, 48, True),
        (0, 66, True),
        (255, 71, False),
    ],
)
def test_a_choosy_enb_is_judged_as_cell_1_on_band_7_is(new_bench, cell, band, vague):
    bench = new_bench(PATIENT)
    gateway = bench.runner.session.gateway
    enb = with_pycrate_enb(
        bench, cell=cell, band=band, vague=vague, supervises=lambda: gateway.port
    )
    assert bench.verdicts(UNKNOWN_CELL + handovers(2)) == ["pass"] * 3
    assert learnt(bench) == [(ENB_ID << 8 | cell, band, None)]
    assert (enb.admitted, enb.contexts) == (2 + 2, {})
    assert len(bench.runner.session.run_record.events) < 100


def test_precise_causes_spare_the_other_bands_of_a_cell_that_is_not_there(new_bench):
    bench = new_bench(PATIENT)
    enb = with_pycrate_enb(bench, cell=3, band=1)
    assert bench.verdicts(handovers(1)) == ["pass"]
    assert enb.requests == 4 + 1 + 1


def test_an_enb_that_takes_any_band_admits_two_ues_however_late_its_cell_is_tried(new_bench):
    bench = new_bench("enb: {}")
    enb, targets = bench.enb, []

    def answer(request):
        targets.append(target_of(request))
        (enb.acknowledge if targets[-1] == 0x19BA0 else enb.refuse)(request)

    enb.on["HandoverRequest"] = answer
    assert bench.verdicts(handovers(1)) == ["pass"]
    assert targets.count(0x19BA0) == 2 + 1


def test_a_declared_cell_is_the_only_one_tried(new_bench):
    bench = new_bench(PATIENT.replace("{}", f"{{cells: [{{id: {ENB_ID << 8 | 9}}}]}}"))
    enb = with_pycrate_enb(bench, cell=1)
    assert bench.verdicts(handovers(2)) == ["inconclusive"] * 2
    assert enb.requests == len(BAND_SETS)


def test_with_room_for_one_ue_the_cell_is_still_learnt(new_bench):
    bench = new_bench(PATIENT)
    with_pycrate_enb(bench, cell=0, band=41, room=1)
    bench.run(handovers(1))
    assert learnt(bench) == [(ENB_ID << 8, None, None)]
    assert 41 in bench.runner.session.base_setting.ue_bands


def test_the_handover_command_tells_the_carrier(new_bench):
    bench = new_bench("enb: {}")
    command = rrc.handover_command(pci=1)
    command["mobilityControlInfo"]["carrierFreq"] = {"dl-CarrierFreq": 40620}
    answer = {"Target-ToSource-TransparentContainer": {"rRC-Container": command}}
    bench.enb.on["HandoverRequest"] = lambda r: bench.enb.send(
        bench.enb.acknowledgement(r, **answer)
    )
    assert bench.verdicts(handovers(1)) == ["pass"]
    assert learnt(bench) == [(0x19B01, 41, 40620)]


def test_an_enb_that_admits_nothing_is_told_of_once_and_judged_on_the_rest(new_bench):
    bench = new_bench("enb: {}")
    enb = bench.enb
    enb.on["HandoverRequest"] = lambda r: enb.refuse(r, "misc/om-intervention")
    enb.on["Reset"] = lambda _: enb.tell("ResetAcknowledge", stream=0)
    bench.enb.connect(S1AP.build("S1SetupRequest", setup_ies({"homeENB-ID": 5})))
    verdicts = bench.verdicts(UNKNOWN_CELL + RESET + handovers(1))
    assert verdicts == ["inconclusive", "pass", "inconclusive"]
    (note,) = bench.runner.session.notes
    assert "misc/om-intervention (3)" in note
    assert "enb.cells" in note


def test_a_refusal_with_a_temporary_cause_is_tried_again(new_bench):
    bench = new_bench(PATIENT)
    enb, causes = bench.enb, ["transport/transport-resource-unavailable"] * len(BAND_SETS)

    def answer(request):
        if target_of(request) != 0x19B02:
            enb.refuse(request, "radioNetwork/cell-not-available")
        elif causes:
            enb.refuse(request, causes.pop())
        else:
            enb.acknowledge(request)

    enb.on["HandoverRequest"] = answer
    assert bench.verdicts(handovers(1)) == ["pass"]


def test_an_enb_that_refuses_until_it_has_checked_the_path_is_asked_again(new_bench):
    bench = new_bench(PATIENT)
    enb, asked = bench.enb, []

    def answer(request):
        if target_of(request) == 0x19B02:
            asked.append(request)
            if len(asked) > len(BAND_SETS):
                return enb.acknowledge(request)
            gateway = "127.0.0.1", bench.runner.session.gateway.port
            assert bench.datagrams.ask(gateway, bytes.fromhex("32 01 0004 00000000 0001 0000"), 1)
        return enb.refuse(request, "radioNetwork/unspecified")

    enb.on["HandoverRequest"] = answer
    assert bench.verdicts(handovers(1)) == ["pass"]
    assert learnt(bench)[0][0] == 0x19B02


def test_a_closed_cell_is_asked_for_a_member(new_bench):
    bench = new_bench("enb: {}")
    enb = bench.enb

    def admit_members(request):
        fits = request.get("CSG-Id") == 17 and target_of(request) == 5
        (enb.acknowledge if fits else enb.refuse)(request)

    enb.on["HandoverRequest"] = admit_members
    setup = setup_ies({"homeENB-ID": 5}) | {"CSG-IdList": [{"cSG-Id": 17}]}
    enb.connect(S1AP.build("S1SetupRequest", setup))
    assert bench.verdicts(handovers(1)) == ["pass"]


def test_a_case_for_an_open_cell_is_not_judged_in_a_csg_cell(new_bench):
    bench = new_bench("enb: {}")
    ies = setup_ies({"homeENB-ID": 5}) | {"CSG-IdList": [{"cSG-Id": 77}]}
    bench.enb.connect(S1AP.build("S1SetupRequest", ies))
    case = RESET.replace("steps:", "requires: {cell: {access: open}}\nsteps:")
    (result,) = bench.run(case)
    assert result["verdict"] == "inconclusive"
    assert "needs an open cell" in result["reason"]


def test_the_cell_of_a_passing_ue_is_tried_first(new_bench):
    bench = new_bench("enb: {}\ntimers: {ready: 300ms}")
    enb = bench.enb
    place = {
        "TAI": {"pLMNidentity": "001-01", "tAC": 7},
        "EUTRAN-CGI": {"pLMNidentity": "001-01", "cell-ID": 0x19BC8},
    }
    first = {"eNB-UE-S1AP-ID": 900, "NAS-PDU": "0761", "RRC-Establishment-Cause": "mo-Data"}
    enb.on["S1SetupResponse"] = lambda _: enb.tell("InitialUEMessage", first | place)
    assert bench.verdicts(handovers(1)) == ["pass"]
    assert target_of(enb.first("HandoverRequest")) == 0x19BC8


def test_a_case_that_needs_the_cell_is_not_run_on_a_guess(new_bench):
    bench = new_bench("enb: {unsupported: HandoverRequest}")
    result = bench.steps("""
  - send: KillRequest
    ies: {WarningAreaList: {cellIDList: [$cell.ecgi]}}
  - expect: KillResponse""")
    assert (result["verdict"], "enb.cells" in result["reason"]) == ("inconclusive", True)
    assert "KillRequest" not in bench.enb.names()
