"""What the tester sends is held to the standard: through `lint`, which builds each message."""

import pytest

from s1tester.api import run
from s1tester.cases.violations import VIOLATIONS
from s1tester.codec import standard
from s1tester.codec.roles import senders
from s1tester.resources import ASN1
from s1tester.runner import defaults
from tests.cases.support import HEAD, LAB_001
from tests.cli.support import invoke

HO, X2, ICS = "HandoverRequest", "X2 HandoverRequest", "InitialContextSetupRequest"
MODIFY = "UEContextModificationRequest"
RRC = "Source-ToTarget-TransparentContainer: {rRC-Container: %s}"
QOS = "E-RABToBeSetupListHOReq: [{}, {e-RAB-ID: 6, e-RABlevelQosParameters: {%s}}]"
EXTENDED = "E-RABToBeSetupListCtxtSUReq: [{e-RAB-ID: %d, iE-Extensions: {%s}}]"
LIPA = "Correlation-ID: 00000001"
MDT = "TraceActivation: {iE-Extensions: {MDTConfiguration: {mDTMode: {immediateMDT: {%s}}}}}"
FORBIDDEN = "HandoverRestrictionList: {forbiddenTAs: [{forbiddenTACs: [%s]}]}"
DRBS = (
    RRC % "{as-Config: {sourceRadioResourceConfig: {drb-ToAddModList: [{eps-BearerIdentity: %d}]}}}"
)
CIPHER = RRC % "{as-Config: {sourceSecurityAlgorithmConfig: {cipheringAlgorithm: %s}}}"
EIA7 = "UESecurityCapabilities: {integrityProtectionAlgorithms: [EIA2, EIA7]}, " + (
    RRC
    % "{ue-RadioAccessCapabilityInfo: [{ueCapabilityRAT-Container: {accessStratumRelease: %s}}]}"
)
COMMAND = (
    "E-RABtoReleaseListHOCmd: [{e-RAB-ID: 6}], Target-ToSource-TransparentContainer: "
    "{rRC-Container: {radioResourceConfigDedicated: {drb-ToReleaseList: %s}}}"
)
FORWARD = "E-RABSubjecttoDataForwardingList: [{dL-gTP-TEID: default, %s: default}]"
WARNING = "WarningMessageContents: 0102, NumberofBroadcastRequest: %d, RepetitionPeriod: 0"

# The violation, the message, IEs that have it, and the nearest that do not.
PAIRS = [
    ("ie-missing", HO, "SecurityContext: absent", ""),
    ("ie-missing", "ErrorIndication", "", "Cause: misc/unspecified"),
    (
        "ie-missing",
        ICS,
        MDT % "m1reportingTrigger: a2eventtriggered, m1thresholdeventA2: absent",
        MDT % "m1reportingTrigger: a2eventtriggered, m1thresholdeventA2: {}",
    ),
    (
        "ie-wrongly-present",
        MODIFY,
        "AdditionalCSFallbackIndicator: restriction",
        "AdditionalCSFallbackIndicator: default, CSFallbackIndicator: cs-fallback-high-priority",
    ),
    ("ie-wrongly-present", HO, "NASSecurityParameterstoE-UTRAN: 00", "HandoverType: utrantolte"),
    ("undecodable-container", HO, RRC % "0f", ""),
    ("undecodable-container", HO, "Source-ToTarget-TransparentContainer: 0020ff", ""),
    (
        "invalid-address",
        HO,
        "E-RABToBeSetupListHOReq: [{transportLayerAddress: 7f00/16}]",
        "E-RABToBeSetupListHOReq: [{transportLayerAddress: '2001:db8::1'}]",
    ),
    (
        "repeated-e-rab-id",
        X2,
        "UE-ContextInformation: {e-RABs-ToBeSetup-List: [{}, {}]}",
        "UE-ContextInformation: {e-RABs-ToBeSetup-List: [{}, {e-RAB-ID: 6}]}",
    ),
    (
        "repeated-e-rab-id",
        "PathSwitchRequestAcknowledge",
        "E-RABToBeSwitchedULList: [{}], E-RABToBeReleasedList: [{}]",
        "E-RABToBeSwitchedULList: [{}], E-RABToBeReleasedList: [{e-RAB-ID: 6}]",
    ),
    ("reserved-value", HO, QOS % "qCI: 255", QOS % "qCI: 254"),
    ("gbr-information-missing", HO, QOS % "qCI: 65", QOS % "qCI: 65, gbrQosInformation: {}"),
    (
        "guaranteed-above-maximum",
        HO,
        QOS % "qCI: 1, gbrQosInformation: {e-RAB-GuaranteedBitrateUL: 64001}",
        QOS % "qCI: 1, gbrQosInformation: {e-RAB-GuaranteedBitrateUL: 64000}",
    ),
    (
        "no-default-bearer",
        HO,
        "E-RABToBeSetupListHOReq: [{e-RABlevelQosParameters: {qCI: 1, gbrQosInformation: {}}}]",
        QOS % "qCI: 1, gbrQosInformation: {}",
    ),
    ("both-correlation-ids", ICS, EXTENDED % (5, f"{LIPA}, SIPTO-{LIPA}"), EXTENDED % (5, LIPA)),
    ("correlation-id-on-dedicated-bearer", ICS, EXTENDED % (6, LIPA), EXTENDED % (5, LIPA)),
    (
        "forwarding-tunnel-missing",
        "HandoverCommand",
        FORWARD % "uL-TransportLayerAddress",
        FORWARD % "dL-transportLayerAddress",
    ),
    (
        "zero-ambr",
        MODIFY,
        "uEaggregateMaximumBitrate: {uEaggregateMaximumBitRateDL: 0,"
        " uEaggregateMaximumBitRateUL: 0}",
        "uEaggregateMaximumBitrate: {uEaggregateMaximumBitRateDL: 0}",
    ),
    ("imeisv-not-masked", HO, "Masked-IMEISV: 35209900ffff6101", "Masked-IMEISV: 3520990017ffff01"),
    (
        "fallback-with-security",
        MODIFY,
        "CSFallbackIndicator: cs-fallback-required, SecurityKey: default",
        "CSFallbackIndicator: cs-fallback-required",
    ),
    (
        "srvcc-contradiction",
        MODIFY,
        "SRVCCOperationPossible: possible, SRVCCOperationNotPossible: notPossible",
        "SRVCCOperationNotPossible: notPossible",
    ),
    ("membership-missing", ICS, "CSGMembershipStatus: absent", ""),
    ("csg-id-missing", HO, "CSG-Id: absent", "CSG-Id: absent, CSGMembershipStatus: absent"),
    ("serving-area-forbidden", HO, FORBIDDEN % "$cell.tac", FORBIDDEN % "$enb.foreign-tac"),
    ("wrong-handover-type", HO, "HandoverType: ltetoutran", "HandoverType: gerantolte"),
    ("as-config-missing", HO, RRC % "{as-Config: absent}", ""),
    ("as-context-missing", X2, "UE-ContextInformation: {rRC-Context: {as-Context: absent}}", ""),
    ("capability-missing", HO, RRC % "{ue-RadioAccessCapabilityInfo: []}", ""),
    (
        "algorithms-disagree",
        HO,
        CIPHER % "eea1" + ", UESecurityCapabilities: {encryptionAlgorithms: [EEA2]}",
        CIPHER % "eea0" + ", UESecurityCapabilities: {encryptionAlgorithms: [EEA2]}",
    ),
    ("bearers-disagree", HO, DRBS % 6, DRBS % 5),
    ("capability-disagrees", HO, EIA7 % "rel8", EIA7 % "rel17"),
    ("released-bearer-kept", "HandoverCommand", COMMAND % "absent", COMMAND % "[2]"),
    (
        "ue-id-pair-missing",
        "UEContextReleaseCommand",
        "UE-S1AP-IDs: {mME-UE-S1AP-ID: $ue.mme-id}",
        "UE-S1AP-IDs: {mME-UE-S1AP-ID: $unused.mme-id}",
    ),
    (
        "empty-reset-item",
        "Reset",
        "ResetType: {partOfS1-Interface: [{}]}",
        "ResetType: {partOfS1-Interface: [{mME-UE-S1AP-ID: 1}]}",
    ),
    ("invalid-broadcast-schedule", "WriteReplaceWarningRequest", WARNING % 2, WARNING % 1),
]


def lint(folder, *steps, strict=True):
    head = f"{HEAD}requires: {{release: 18, cell: {{access: hybrid}}}}\nue: connected\nsteps:\n"
    lines = "".join(f"  - {step}\n" for step in (*steps, "expect: ErrorIndication"))
    (folder / "case.yaml").write_text(head + lines)
    return invoke("lint", *["--strict"] * strict, folder)


def test_each_violation_is_tried():
    assert {pair[0] for pair in PAIRS} | {"wrong-sender"} == VIOLATIONS.keys()


@pytest.mark.parametrize(("name", "message", "wrong", "right"), PAIRS, ids=[p[0] for p in PAIRS])
def test_a_violation_must_be_declared_where_it_is_and_only_there(
    tmp_path, name, message, wrong, right
):
    def send(ies, breaks="[]"):
        return lint(tmp_path, f"{{send: {message}, breaks: {breaks}, ies: {{{ies}}}}}")

    assert "case.yaml:7: T: " in (undeclared := send(wrong)).stderr
    assert f"'breaks: {name}'" in undeclared.stderr
    assert undeclared.exit_code == 2
    assert send(wrong, name).stderr == ""
    assert send(right).stderr == ""
    assert f"'breaks' has {name}, but" in send(right, name).stderr


def test_a_message_of_the_enb_is_not_for_the_tester(tmp_path):
    assert "'breaks: wrong-sender'" in lint(tmp_path, "send: HandoverNotify").stderr


def test_without_strict_a_case_that_declares_nothing_only_gets_a_warning(tmp_path):
    (tmp_path / "case.yaml").write_text(LAB_001)
    done = invoke("lint", tmp_path)
    assert done.exit_code == 0
    assert "case.yaml:6: warning: LAB-001: E-RAB 6 has the GBR QCI 1 and no GBR" in done.output
    assert "No errors and 1 warning in 1 case" in done.output


def test_an_unknown_name_is_an_error(tmp_path):
    done = lint(tmp_path, "{send: Reset, breaks: zero-abmr}", strict=False)
    assert done.exit_code == 2
    assert "zero-ambr" in done.stderr


def test_damage_and_unknown_ies_declare_themselves(tmp_path):
    done = lint(
        tmp_path,
        "{send: HandoverRequest, damage: {omit: SecurityContext, order: reversed}}",
        "{send: HandoverRequest, ies: {id-9999: {criticality: reject}}}",
        "{send: HandoverRequest, ies: {Masked-IMEISV: default},"
        " damage: {hex: {Masked-IMEISV: ff}}}",
    )
    assert done.stderr == ""


def test_it_tells_what_the_case_wrote_from_what_a_default_made(tmp_path, monkeypatch):
    step = "{send: InitialContextSetupRequest, ies: {%s}}"
    m3 = "measurementsToActivate: 0x20, iE-Extensions: {MDT-Location-Info: 128%s}"
    assert "if that is the point" in lint(tmp_path, step % MDT % m3 % "").stderr
    written = lint(tmp_path, step % MDT % m3 % ", M3Configuration: absent")
    assert "if that is the point" in written.stderr
    named = lint(tmp_path, step % "AdditionalCSFallbackIndicator: default")
    assert "if that is the point" in named.stderr
    usual = defaults.field_defaults
    monkeypatch.setattr(defaults, "field_defaults", lambda each: usual(each) | {"prioritylevel": 0})
    assert "the default does not fit" in lint(tmp_path, f"{{send: {HO}}}").stderr
    (tmp_path / "case.yaml").write_text(
        f"{HEAD}steps: [{{send: {HO}}}, {{expect: HandoverFailure}}]"
    )
    (case,) = run(tmp_path / "case.yaml").cases
    assert (case.verdict, "defaults do not fit" in case.reason) == ("inconclusive", True)


def test_a_container_given_as_hex_is_looked_into(tmp_path):
    kind = standard("s1ap").module.type("Source-ToTarget-TransparentContainer")
    empty = kind.content.blank() | {"rRC-Container": {"ue-RadioAccessCapabilityInfo": []}}
    ies = f"Source-ToTarget-TransparentContainer: {kind.pack(empty).hex()}"
    assert "as-config-missing" in lint(tmp_path, f"{{send: {HO}, ies: {{{ies}}}}}").stderr


def test_a_value_saved_from_the_enb_is_not_guessed(tmp_path):
    done = lint(
        tmp_path,
        "{expect: E-RABReleaseIndication, ies: {E-RABReleasedList: [{e-RAB-ID: {save: gone}}]}}",
        "{send: E-RABSetupRequest, ies: {E-RABToBeSetupListBearerSUReq: [{}, {e-RAB-ID: $gone}]}}",
    )
    assert done.stderr == ""


@pytest.mark.parametrize("name", ["s1ap", "x2ap"])
def test_the_checks_stand_any_ie_present_or_absent(tmp_path, name):
    protocol, prefix = standard(name), "X2 " * (name == "x2ap")
    steps = [
        f"{{send: {prefix}{message}, ies: {{{ie}: {value}}}}}"
        for message in protocol.procedure_of
        if {"mme", "neighbour"} & {*senders(protocol, message)} and "gNB" not in message
        for ie in protocol.ie_table(message).by_name
        for value in ("default", "absent")
    ]
    done = lint(tmp_path, *steps, strict=False)
    assert done.exit_code == 0
    assert "lacks the mandatory" in done.output


def test_the_manual_has_every_name():
    manual = (ASN1.parent / "docs/stimuli.md").read_text()
    assert [name for name in VIOLATIONS if f"`{name}`" not in manual] == []
