"""The keys that an eNB has been given for a UE: KeNB, a next hop, or KeNB* over X2."""

from typing import NamedTuple

from s1tester.checks.containers import X2_CONTEXT
from s1tester.checks.lookup import dig, dig_all
from s1tester.monitor.state import Seen, Ue
from s1tester.monitor.step import Step, follows

_MOST_KEYS = 4


class GivenKey(NamedTuple):
    key: bytes
    source: Seen
    is_refused: bool = False


def keys_of(ue: Ue) -> list[GivenKey]:
    """The one in force is the last."""
    fact = ue.facts.get("keys")
    return fact.value if fact else []


@follows(
    "InitialContextSetupRequest",
    "UEContextModificationRequest",
    "HandoverRequest",
    "X2 HandoverRequest",
    "PathSwitchRequestAcknowledge",
    "UEContextResumeResponse",
    "UEContextSuspendResponse",
)
def _take(step: Step) -> None:
    get = step.pdu.get
    holders = get("SecurityContext"), dig(step.pdu, X2_CONTEXT, "aS-SecurityInformation")
    key = get("SecurityKey") or next(dig_all([*holders], "nextHopParameter", "key-eNodeB-star"), "")
    if key:
        earlier = keys_of(step.ue)[-_MOST_KEYS:]
        step.remember("keys", [*earlier, GivenKey(bytes.fromhex(key), step.seen)])


@follows("UEContextModificationFailure")
def _refuse(step: Step) -> None:
    keys, request = keys_of(step.ue), step.likeliest_request
    if keys and request and keys[-1].source is request.seen:
        step.remember("keys", [keys[-1]._replace(is_refused=True), *keys[:-1]])
