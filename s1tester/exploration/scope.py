"""What can be explored in a lab: what the profile allows, and what the eNB answers at all."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from s1tester.cases.applicability import reason_unsupported
from s1tester.codec.roles import ERROR_INDICATION
from s1tester.exploration.exchange import THEN, Exchange, Tree, message_of
from s1tester.profile.model import Profile
from s1tester.results.model import CaseResult, MessageEvent

HANDOVER, X2_HANDOVER = "HandoverRequest", "X2 HandoverRequest"
UNKNOWN_UE, FAULTY = "for an unknown UE", "with an unknown IE"
ON_A_CONTEXT = (
    "E-RABSetupRequest",
    "E-RABModifyRequest",
    "E-RABReleaseCommand",
    "UEContextModificationRequest",
)


@dataclass
class Scope:
    profile: Profile
    answered: set[str] = field(default_factory=set)  # the names of plain forms
    access: str = "open"  # of the cell that was found, where the profile declares none

    def supports(self, message: str) -> bool:
        return not reason_unsupported({message_of({"send": message})}, self.profile.enb)

    def choices(self, action: str, key: str, wanted: tuple[str, ...]) -> list[str]:
        """Those of these values with which the lab can do the action."""
        if (given := self.profile.actions.get(action)) is None:
            return []
        possible = {each.lower() for each in given.only.get(key, wanted)}
        return [each for each in wanted if each.lower() in possible]

    @property
    def has_a_ue(self) -> bool:
        """Nobody would follow hundreds of prompts, so a command must connect it."""
        action = self.profile.actions.get("connect-ue")
        automatic = action is not None and (bool(action.command) or self.profile.simulated)
        return automatic and bool(self.profile.sims)


class PlainForm(NamedTuple):
    """The simplest exchange of a kind. Only if the eNB answers it are others of that kind tried."""

    name: str
    move: Tree
    state: str = "new"


def _plain_forms() -> list[PlainForm]:
    stranger = {"mME-UE-S1AP-ID": "$unused.mme-id"}
    unknown_ie = {"add": [{"id": 9999, "criticality": "reject"}]}
    error = {THEN: [ERROR_INDICATION]}
    moves: dict[str, Tree] = {
        HANDOVER: {},
        X2_HANDOVER: {},
        "Reset": {"ies": {"ResetType": {"partOfS1-Interface": [stranger]}}},
        "MMEConfigurationUpdate": {},
        f"E-RABSetupRequest {UNKNOWN_UE}": error,
        f"DownlinkNASTransport {UNKNOWN_UE}": error,
        f"Paging {FAULTY}": {"damage": unknown_ie},
    }
    sent = {name: name.removesuffix(UNKNOWN_UE).removesuffix(FAULTY).strip() for name in moves}
    return [
        *(PlainForm(name, {"send": sent[name], "ue": "a", **moves[name]}) for name in moves),
        *(PlainForm(name, {"send": name, "ue": "a"}, "admitted") for name in ON_A_CONTEXT),
    ]


PLAIN_FORMS = _plain_forms()


def survey(profile: Profile, run: Callable[[Exchange], CaseResult]) -> tuple[Scope, list[str]]:
    """Also gives the plain forms that were tried in vain."""
    scope, in_vain = Scope(profile), []
    for name, move, state in PLAIN_FORMS:
        lacks_context = state == "admitted" and HANDOVER not in scope.answered
        lacks_x2 = name == X2_HANDOVER and profile.enb.x2 is None
        if lacks_context or lacks_x2 or not scope.supports(move["send"]):
            continue
        result = run(Exchange([move], {"a": state}))
        if result["verdict"] == "inconclusive" and state == "admitted":  # an eNB may refuse one
            result = run(Exchange([move], {"a": state}))
        sent = [e for e in result["events"] if e["kind"] == "message" and e["phase"] == "test"]
        if any(_answers(name, each) for each in sent if each["sender"] == "enb"):
            scope.answered.add(name)
        else:
            in_vain.append(name)
    return scope, in_vain


def _answers(form: str, event: MessageEvent) -> bool:
    if event["name"] != ERROR_INDICATION:
        return "response_time" in event
    # An eNB that lacks the procedure reports that, and names neither the ids nor the IE.
    if form.endswith(UNKNOWN_UE):
        return "-ue-s1ap-id" in str(event["ies"].get("Cause"))
    return form.endswith(FAULTY) and "iEsCriticalityDiagnostics" in str(event["ies"])
