"""The table of first releases, the script that makes it, and lint's use of it."""

import json

import pytest
from click.testing import CliRunner

from s1tester.codec.generate.releases import main
from s1tester.codec.releases import origins
from tests.cases.support import HEAD
from tests.cli.support import invoke

# A protocol of one message, whose names are not those of the shipped schema.
OLD = """
page S1AP-ELEMENTARY-PROCEDURE ::= { INITIATING MESSAGE Page PROCEDURE CODE id-Page }
Page ::= SEQUENCE { protocolIEs ProtocolIE-Container { {PageIEs} }, ... }
PageIEs S1AP-PROTOCOL-IES ::= {
    { ID id-Cycle CRITICALITY ignore TYPE Cycle PRESENCE optional } %s,
    -- { ID id-Rank CRITICALITY ignore TYPE Rank PRESENCE optional }
    ... }
Cycle ::= ENUMERATED { short, medium, long, ... %s }
Rank ::= ENUMERATED { first }
id-Page ProcedureCode ::= 10
id-Cycle ProtocolIE-ID ::= 44
id-Rank ProtocolIE-ID ::= 151
"""
RANK = "| { ID id-Rank CRITICALITY ignore TYPE Rank PRESENCE optional }"
SRVCC = "{send: UEContextModificationRequest, ies: {SRVCCOperationPossible: possible}}"
FAILURE = "{expect: HandoverFailure, %s: {Cause: %s}}"


def generate(folder):
    return CliRunner().invoke(main, [str(folder), "--out", str(folder / "table.json")])


def test_the_script_dates_by_ids_and_positions_in_the_last_version_of_a_release(tmp_path):
    for name, additions in {
        "x2ap-8.9.0.asn": ("", ""),
        "s1ap-8.10.0.asn": ("", ""),
        "s1ap-9.2.0.asn": ("", ""),
        "s1ap-9.10.0.asn1": ("", ", longest"),
        "s1ap-11.0.0.asn": (RANK, ", longest"),
    }.items():
        (tmp_path / name).write_text(OLD % additions)
    assert generate(tmp_path).exit_code == 0
    table = json.loads((tmp_path / "table.json").read_text())["s1ap"]
    assert table["versions"] == ["8.10.0", "9.10.0", "11.0.0"]
    assert table["first"]["PagingDRX.v256"] == 9
    assert table["first"]["Paging.PagingPriority"] == 11
    assert not {"Paging", "Paging.pagingDRX", "PagingPriority.priolevel1"} & table["first"].keys()


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("s1ap-9.0.0.asn", OLD, "no file is named like s1ap-8"),
        ("s1ap-8.0.0.asn", "prose", "s1ap-8.0.0.asn: it defines no elementary procedure"),
        ("s1ap-8.0.0.asn", OLD.replace("::= 10", "::="), "s1ap-8.0.0.asn: id-Page has no value"),
    ],
)
def test_the_script_says_what_is_wrong_with_its_input(tmp_path, name, text, cause):
    (tmp_path / name).write_text(text)
    done = generate(tmp_path)
    assert (done.exit_code, cause in done.output) == (2, True)
    assert not (tmp_path / "table.json").exists()


@pytest.mark.parametrize(
    ("protocol", "place", "releases"),
    [
        ("s1ap", "KillRequest", (9, 9)),
        ("s1ap", "DownlinkNASTransport.SRVCCOperationPossible", (12, 12)),
        ("s1ap", "RRC-Establishment-Cause.mo-VoiceCall", (12, 12)),
        ("s1ap", "PathSwitchRequestAcknowledge.HandoverRestrictionList", (15, 15)),
        ("x2ap", "HandoverRequest.CHOinformation-REQ", (16, 17)),
    ],
)
def test_the_shipped_table(protocol, place, releases):
    assert origins(protocol)[place][:2] == releases


def lint(folder, step, release=8, rule=None):
    steps = f"steps:\n  - {step}\n  - expect: ErrorIndication\n"
    (folder / "case.yaml").write_text(f"{HEAD}requires: {{release: {release}}}\n{steps}")
    if rule:
        common = "id: R, clause: 8, rule: Text, strength: shall, cases: [T]"
        (folder / "requirements.yaml").write_text(f"rules:\n  - {{{common}, {rule}}}\n")
    assert invoke("lint", folder).exit_code == 0
    return invoke("lint", "--strict", folder).stderr


@pytest.mark.parametrize(
    ("step", "release"),
    [
        (SRVCC, 13),
        ("send: KillRequest", 9),
        ("{send: X2 HandoverRequest, ies: {MobilityInformation: 1}}", 11),
        ("{action: connect-ue, with: {cause: mo-VoiceCall}}", 12),
        ("{expect: UEContextReleaseComplete, ies: {UserLocationInformation: present}}", 12),
        (FAILURE % ("ies", "{one-of: [release-due-to-pre-emption, invalid-CSG-Id]}"), 9),
        ("either: [{expect: KillResponse}, {expect: PWSFailureIndication}]", 9),
        (
            "{expect: HandoverRequired, ies: {Source-ToTarget-TransparentContainer:"
            " {iE-Extensions: {MobilityInformation: present}}}}",
            11,
        ),
    ],
)
def test_a_case_applies_to_no_release_before_what_it_sends_or_demands(tmp_path, step, release):
    assert f"add 'requires: {{release: {release}}}'" in lint(tmp_path, step, release - 1)
    assert lint(tmp_path, step, release) == ""


@pytest.mark.parametrize(
    "step",
    [
        "silence: KillResponse",
        "{send: Paging, ies: {PagingCause: voice}, support: not-needed}",
        "{expect: UEContextReleaseComplete, ies: {UserLocationInformation: absent}}",
        "{expect: UEContextReleaseComplete, ies: {UserLocationInformation: {not: present}}}",
        FAILURE % ("ies", "{not: invalid-CSG-Id}"),
        FAILURE % ("prefer", "invalid-CSG-Id"),
    ],
)
def test_what_is_not_demanded_needs_no_release(tmp_path, step):
    assert lint(tmp_path, step) == ""


@pytest.mark.parametrize(
    ("release", "rule", "cause"),
    [
        (13, "release: 12", "requirements.yaml:2: R: it says Release 12, but"),
        (14, "release: 14", "SRVCCOperationPossible came with Release 13"),
        (14, "release: 13", "case.yaml:1: T: it requires Release 14, but its rule is older"),
        (14, "release: 14, dated-by: V15.1.0", "is dated by V15.1.0"),
        (13, "release: 13, dated-by: KillRequest", "KillRequest came with Release 9"),
        (13, "release: 9, dated-by: KilRequest", "KillRequest"),
    ],
)
def test_a_release_that_does_not_fit_what_dates_it(tmp_path, release, rule, cause):
    assert cause in lint(tmp_path, SRVCC, release, rule)


@pytest.mark.parametrize(
    "rule",
    [
        "release: 14, dated-by: V14.2.0",
        "release: 14, dated-by: estimate",
        "release: 14, dated-by: X2 HandoverRequest.V2XServicesAuthorized",
    ],
)
def test_a_rule_that_names_what_dates_it(tmp_path, rule):
    assert lint(tmp_path, SRVCC, 14, rule) == ""
