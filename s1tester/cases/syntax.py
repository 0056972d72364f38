"""The shape of a case file. What depends on the ASN.1 schema is checked by the readers."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, WithJsonSchema

from s1tester.cases.violations import VIOLATIONS
from s1tester.codec.containers import CRITICALITIES
from s1tester.codec.pdu import KINDS
from s1tester.files.model import (
    BitRate,
    Duration,
    Model,
    Phrase,
    Several,
    format_version,
    one_of,
    whole_number,
)
from s1tester.profile.model import Access, ActionName, Algorithm, EnbName, Feature, Qci, Release
from s1tester.text import fold

FORMAT = 1
MAX_PACKETS = 1_000_000  # of one flow

# These keep the nodes of the YAML reader, and so their lines.
Scalar = Annotated[Any, WithJsonSchema({"type": ["string", "number"]})]
Keys = Annotated[Any, WithJsonSchema({"type": ["object", "string"]})]
Steps = Annotated[Any, WithJsonSchema({"type": "array", "items": {"title": "step"}})]

Criticality = Annotated[str, one_of(*CRITICALITIES)]
Outcome = Annotated[Literal["fail", "warn", "inconclusive"], one_of("fail", "warn", "inconclusive")]
SameForTwin = Annotated[str, one_of("same")] | None
OppositeForTwin = Annotated[str, one_of("opposite")] | None

# What a case calls a NAS message of the UE: how the names of pycrate's for it begin.
FIRST_NAS_MESSAGES = {
    "attach-request": "EMMAttachRequest",
    "service-request": "EMMServiceRequest",
    "extended-service-request": "EMMExtServiceRequest",
    "control-plane-service-request": "EMMCPServiceRequest",
}
NAS_MESSAGES = {
    **FIRST_NAS_MESSAGES,
    "identity-response": "EMMIdentityResponse",
    "attach-complete": "EMMAttachComplete",
    "tracking-area-update-request": "EMMTrackingAreaUpdateRequest",
    "detach-accept": "EMMDetachAccept",
    "activate-bearer-answer": "ESMActDediEPSBearerCtxt",
    "modify-bearer-answer": "ESMModifyEPSBearerCtxt",
    "deactivate-bearer-answer": "ESMDeactEPSBearerCtxt",
}
NasMessage = Annotated[str, one_of(*NAS_MESSAGES)]


class CellNeeds(Model):
    access: Access | None = None
    allows: Several[Algorithm] = []
    forbids: Several[Algorithm] = []
    declares: Several[Annotated[str, one_of("id", "plmn", "tac", "band", "earfcn")]] = Field(
        [], description="What the profile must say of it, since the eNB's own word proves nothing"
    )


class Requires(Model):
    release: Release = Field(8, description="The first release that has the rule")
    features: Several[Feature] = []
    lacks: Several[Feature] = Field([], description="Features that the eNB must not declare")
    qcis: Several[Qci] = Field([], description="QCIs that the eNB must admit")
    cell: CellNeeds = Field(default_factory=CellNeeds)


class CaseSyntax(Model):
    format: Annotated[int, format_version(FORMAT)] = FORMAT
    id: Phrase
    title: Phrase
    clause: Phrase
    requirement: Phrase = Field("", description="The rule, in your own words")
    keeps: Several[Phrase] = Field(
        [], description="The ids of the rules that judge the case in place of its steps, or all"
    )
    etsi: Several[Phrase] = Field([], description="The ETSI test purposes that it covers")
    requires: Requires = Field(default_factory=Requires)
    parameters: Any = Field(None, description="Rows of values, or lists of values to combine")
    definitions: Any = Field(None, description="A place for YAML anchors; otherwise unread")
    ue: Scalar = Field(None, description="connected, attached, idle, admitted or handing-over")
    ues: Keys = Field(None, description="The state of each of several UEs, by name")
    starts_in: EnbName | None = Field(None, description="The eNB at which the UEs start")
    preamble: Steps = Field(None, description="Steps that only lead up to the rule")
    steps: Steps
    control: Scalar = Field(None, description="A state that another UE must reach after a refusal")
    finally_: Steps = Field(None, description="Steps that undo what the case did")


class AddedIe(Model):
    id: Annotated[int, whole_number(0, 65535)]
    criticality: Criticality
    hex: Scalar = "00"
    position: Annotated[str, one_of("first", "last")] = "last"


class ProcedureDamage(Model):
    code: Annotated[int, whole_number(0, 255)] | None = None
    criticality: Criticality | None = None
    kind: Annotated[str, one_of(*KINDS)] | None = None


class DamageSyntax(Model):
    omit: Several[Any] = []
    repeat: Several[Any] = []
    order: Several[Any] = Field([], description="reversed, or IEs to put first in this order")
    criticality: Keys = None
    hex: Keys = Field(None, description="Octets to send in place of an IE's value")
    add: Several[AddedIe] = []
    procedure: ProcedureDamage = Field(default_factory=ProcedureDamage)
    truncate: Annotated[int, whole_number(0, 2**20)] = Field(0, description="Octets to cut off")
    unchecked: bool = Field(False, description="Allow values that break a constraint")


class ControlSyntax(Model):
    ies: Keys = Field(None, description="What to change so that the message is sound")
    then: Steps = Field(None, description="What must follow; by default, acceptance")


def _control(given: Any) -> Any:
    return {} if isinstance(given, str) and fold(given) == "undamaged" else given


class SendSyntax(Model):
    send: Scalar
    ue: Scalar = None
    enb: EnbName | None = None
    ies: Keys = None
    damage: DamageSyntax | None = None
    breaks: Several[Annotated[str, one_of(*VIOLATIONS)]] = Field(
        [], description="The ways in which the IEs are wrong on purpose"
    )
    hex: Scalar = Field(None, description="With send: raw")
    stream: Annotated[int, whole_number(0, 65535)] | None = None
    control: Annotated[
        ControlSyntax | None,
        BeforeValidator(_control, json_schema_input_type=ControlSyntax | Literal["undamaged"]),
    ] = Field(None, description="The same message less its fault, for a second run")
    twin: SameForTwin = None
    support: Annotated[str, one_of("not-needed")] | None = Field(
        None, description="The case holds also for an eNB that skips the IEs marked ignore"
    )


class ExpectSyntax(Model):
    expect: Scalar
    ue: Scalar = None
    enb: EnbName | None = None
    ies: Keys = None
    prefer: Keys = None
    nas: NasMessage | None = None
    within: Scalar = None
    not_before: Scalar = None
    at: Scalar = Field(None, description="A timer of the eNB, give or take its tolerance")
    since: Scalar = Field(None, description="The message from which the time counts")
    stream: Annotated[str, one_of("ue", "non-ue")] | None = None
    otherwise: Outcome = Field("fail", description="The verdict if the step is not met")
    if_missing: Outcome | None = Field(None, description="The verdict if nothing comes")
    if_refused: Outcome | None = Field(None, description="The verdict if the eNB refuses")
    twin: OppositeForTwin = None


class AwaitSyntax(Model):
    await_: Several[Any] = Field(description="The messages of which one may come; with keeps")
    ue: Scalar = None


class RecallSyntax(Model):
    recall: Scalar = Field(description="S1SetupRequest: the one that opened this association")
    ies: Keys = None
    prefer: Keys = None


class SilenceSyntax(Model):
    silence: Several[Any] = Field(description="The messages that must not come, or any")
    ue: Scalar = None
    enb: EnbName | None = None
    ies: Keys = None
    nas: NasMessage | None = None
    for_: Scalar = None
    beyond: Scalar = Field(None, description="A timer of the eNB, plus its tolerance")
    since: Scalar = None
    otherwise: Outcome = "fail"
    twin: OppositeForTwin = None


class CountSyntax(Model):
    count: Scalar
    ies: Keys = None
    of: Annotated[int, whole_number(1, 10_000)]
    percent: Annotated[int, whole_number(0, 100)]
    confidence: float = Field(99.9, gt=50, lt=100, description="In percent")
    otherwise: Outcome = "fail"


class EitherSyntax(Model):
    either: Annotated[Any, WithJsonSchema({"type": "array", "items": {"title": "steps"}})]


class ActionSyntax(Model):
    action: ActionName
    ue: Scalar = None
    enb: EnbName | None = None
    with_: Keys = None
    twin: SameForTwin = None


def _change(message: str) -> Any:
    return Field(None, alias=message)


class HandoverSyntax(Model):
    handover: EnbName = Field(description="The eNB to which the UE moves")
    ue: Scalar = None
    from_: Scalar = Field(None, description="The message with which this step goes on")
    forwarding: Annotated[str, one_of("as-offered", "indirect")] = "as-offered"
    until: Scalar = Field(None, description="The message after which it stops")
    with_: Keys = Field(None, description="Values for the action move-ue")
    required: Keys = _change("HandoverRequired")
    request: Keys = _change("HandoverRequest")
    acknowledge: Keys = _change("HandoverRequestAcknowledge")
    command: Keys = _change("HandoverCommand")
    enb_status: Keys = _change("ENBStatusTransfer")
    mme_status: Keys = _change("MMEStatusTransfer")
    notify: Keys = _change("HandoverNotify")
    release_command: Keys = _change("UEContextReleaseCommand")
    release_complete: Keys = _change("UEContextReleaseComplete")


# The field for each message.
HANDOVER_MESSAGES = {each.alias: name for name, each in HandoverSyntax.model_fields.items()}


Packets = Annotated[int, whole_number(0, MAX_PACKETS)]
BearerId = Annotated[int, whole_number(0, 15)]
TunnelName = Annotated[str, one_of("current", "old", "forwarding", "unknown", "zero")]
_ANSWERS = "ErrorIndication", "SupportedExtensionHeadersNotification", "EndMarker", "EchoResponse"


class LimitsSyntax(Model):
    received: Packets | None = None
    lost: Packets | None = None
    duplicates: Packets | None = None
    reordered: Packets | None = None
    forwarded: Packets | None = None
    gap: Duration | None = Field(None, description="The longest time in which nothing comes")
    rate: BitRate | None = Field(None, description="Of what comes in the flow's second half")


class UserPlaneSyntax(Model):
    enb: EnbName | None = None
    answer: Annotated[str, one_of(*_ANSWERS, "none")] | None = Field(
        None, description="The GTP-U message that must come, or none: no Error Indication"
    )
    otherwise: Outcome = Field("fail", description="The verdict if the step is not met")
    if_missing: Outcome | None = Field(None, description="The verdict if nothing comes")


class FlowDemandsSyntax(UserPlaneSyntax):
    arrives: Annotated[str, one_of("some", "all", "none", "any")] = "some"
    at_most: LimitsSyntax = Field(default_factory=LimitsSyntax)
    at_least: LimitsSyntax = Field(default_factory=LimitsSyntax)


class ExtensionHeaderSyntax(Model):
    type: Annotated[int, whole_number(1, 255)]
    hex: Scalar = "0000"


class TrafficSyntax(FlowDemandsSyntax):
    traffic: Annotated[Literal["echo", "uplink"], one_of("echo", "uplink")]
    ue: Scalar = None
    bearer: BearerId = 5
    tunnel: TunnelName = "current"
    packets: Annotated[int, whole_number(1, MAX_PACKETS)] | None = None
    for_: Duration | None = Field(None, gt=0)
    size: Annotated[int, whole_number(32, 9000)] = Field(64, description="Of each IP packet")
    interval: Duration | None = Field(None, ge=1e-6)
    rate: BitRate | None = Field(None, ge=100)
    background: Phrase | None = Field(None, description="A name: it goes on until stop-traffic")
    extension_headers: Several[ExtensionHeaderSyntax] = Field([], max_length=16)
    pdcp_number: Annotated[int, whole_number(0, 2**18 - 1)] | None = Field(
        None, description="The PDCP PDU Number of the first packet"
    )


class StopTrafficSyntax(FlowDemandsSyntax):
    stop_traffic: Phrase


class GtpuSyntax(UserPlaneSyntax):
    gtpu: Annotated[str, one_of("EchoRequest", "EndMarker", "ErrorIndication", "raw")]
    ue: Scalar = None
    bearer: BearerId = 5
    tunnel: TunnelName = "current"
    hex: Scalar = Field(None, description="With gtpu: raw")


class WaitSyntax(Model):
    wait: Scalar


class ConnectSyntax(Model):
    connect: Annotated[str, one_of("x2")]


class FailSyntax(Model):
    fail: Phrase


class WarnSyntax(Model):
    warn: Phrase


class InconclusiveSyntax(Model):
    inconclusive: Phrase


# By the key that makes a step what it is.
STEP_SYNTAX: dict[str, type[Model]] = {
    "send": SendSyntax,
    "expect": ExpectSyntax,
    "await": AwaitSyntax,
    "recall": RecallSyntax,
    "silence": SilenceSyntax,
    "count": CountSyntax,
    "either": EitherSyntax,
    "action": ActionSyntax,
    "handover": HandoverSyntax,
    "traffic": TrafficSyntax,
    "stop-traffic": StopTrafficSyntax,
    "gtpu": GtpuSyntax,
    "wait": WaitSyntax,
    "connect": ConnectSyntax,
    "fail": FailSyntax,
    "warn": WarnSyntax,
    "inconclusive": InconclusiveSyntax,
}
