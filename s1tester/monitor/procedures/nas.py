"""The NAS requests that a UE may still answer, and those that the eNB had to keep from it."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

from s1tester.checks.requests import Item, only_moves_tunnel
from s1tester.codec import Pdu
from s1tester.codec.roles import ERROR_INDICATION, named_procedure
from s1tester.monitor.procedures.bearers import exchange_of
from s1tester.monitor.step import Step, follows

_IDENTITY_REQUEST, _IDENTITY_RESPONSE = 0x55, 0x56
# TS 24.301 9.8: the type of each answer that a UE gives only when asked, and that of the request.
_ASKED_BY = {_IDENTITY_RESPONSE: _IDENTITY_REQUEST, 0xC2: 0xC1, 0xC6: 0xC5, 0xCA: 0xC9}
_REQUESTS = {*_ASKED_BY.values()}
_EMM, _ESM, _PROTECTED_HEADER = 7, 2, 6
Kind = tuple[int, int]  # the first octet, which for ESM has the bearer, and the message type
WITHHOLDING_OUTCOMES = (
    "InitialContextSetupResponse",
    "InitialContextSetupFailure",
    "E-RABSetupResponse",
    "E-RABModifyResponse",
    ERROR_INDICATION,
)


def nas_in(pdu: Pdu) -> Iterator[str]:
    """The message's own NAS-PDU, and those of its E-RABs."""
    for name, value in pdu.ies.items():
        if name == "NAS-PDU":
            yield value
        elif type(value) is list:
            yield from (e["nAS-PDU"] for e in value if type(e) is dict and "nAS-PDU" in e)


def _kind(nas: Any) -> Kind | None:
    try:
        octets = bytes.fromhex(nas[:20])
    except (TypeError, ValueError):
        return None
    if octets and octets[0] & 0xF == _EMM and octets[0] >> 4 in range(1, 5):
        octets = octets[_PROTECTED_HEADER:]
    if len(octets) > 1 and octets[0] == _EMM:
        return octets[0], octets[1]
    return (octets[0], octets[2]) if len(octets) > 2 and octets[0] & 0xF == _ESM else None


def open_nas_requests(step: Step) -> Counter[Kind | None]:
    """How many of each kind the UE may still answer."""
    fact = step.ue.facts.get("nas-requests")
    return fact.value if fact else Counter()


def _requests_in(nas_pdus: Iterable[Any]) -> list[Kind]:
    return [kind for kind in map(_kind, nas_pdus) if kind and kind[1] in _REQUESTS]


@follows(
    "DownlinkNASTransport",
    "InitialContextSetupRequest",
    "E-RABSetupRequest",
    "E-RABModifyRequest",
    "E-RABReleaseCommand",
)
def _send(step: Step) -> None:
    if kinds := _requests_in(nas_in(step.pdu)):
        open_ones = open_nas_requests(step)
        open_ones.update(kinds)
        step.remember("nas-requests", open_ones)


def withheld_by(step: Step) -> list[Kind]:
    """The requests that this outcome shows to be withheld.

    A failure on the radio may come after the UE has had its messages.
    """
    if step.pdu.name == ERROR_INDICATION:
        rejected = step.pdu.get("Cause") == "protocol/abstract-syntax-error-reject"
        transport = step.context.protocol.procedure_of["DownlinkNASTransport"].code
        rejected &= named_procedure(step.pdu) == transport
        before = step.ue.history[-2:-1]
        if not (rejected and before and before[0].name == "DownlinkNASTransport"):
            return []
        return _requests_in(nas_in(step.context.protocol.decode(before[0].data)))
    exchange = exchange_of(step)
    if not exchange or not (
        exchange.causes or "Cause" in step.pdu.ies or exchange.procedure == "ERAB-MODIFY"
    ):
        return []

    def is_kept_back(item: Item) -> bool:
        cause = str(exchange.causes.get(item["e-RAB-ID"], step.pdu.get("Cause")))
        return only_moves_tunnel(item) or cause.lower().endswith(("qci-value", "qos-combination"))

    return _requests_in(
        e["nAS-PDU"] for e in exchange.requested if "nAS-PDU" in e and is_kept_back(e)
    )


@follows(*WITHHOLDING_OUTCOMES)
def _withhold(step: Step) -> None:
    if step.seen.sender.judged and (kinds := withheld_by(step)):
        step.remember("nas-withheld", kinds)
        open_ones = open_nas_requests(step)
        open_ones.subtract(kinds)
        step.remember("nas-requests", open_ones)


def nas_answer_in(step: Step) -> Kind | None:
    kind = _kind(step.pdu.get("NAS-PDU"))
    return (kind[0], _ASKED_BY[kind[1]]) if kind and kind[1] in _ASKED_BY else None


@follows("UplinkNASTransport")
def _answer(step: Step) -> None:
    if (kind := nas_answer_in(step)) and open_nas_requests(step)[kind] > 0:
        open_nas_requests(step)[kind] -= 1
