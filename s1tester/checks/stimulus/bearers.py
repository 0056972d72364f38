"""The lists of E-RABs in a stimulus."""

from collections import Counter
from collections.abc import Iterator

from s1tester.cases.filling import ABSENT
from s1tester.cases.model import Send
from s1tester.checks.bearers import BEARER_LISTS, GBR_QCIS, bearer_ids, bearer_items
from s1tester.checks.breach import Path
from s1tester.checks.containers import X2_CONTEXT
from s1tester.checks.lookup import dig
from s1tester.checks.requests import (
    QOS_FIELDS,
    Item,
    has_both_correlation_ids,
    lacks_gbr_information,
    only_moves_tunnel,
    priority,
    qos,
)
from s1tester.checks.stimulus.violation import Violation
from s1tester.codec import Pdu

_REQUESTED = {lists.requested for lists in BEARER_LISTS.values()}
_X2_LIST = BEARER_LISTS["x2ap", "HandoverRequestAcknowledge"].requested
_OPEN_A_CONTEXT = ("InitialContextSetupRequest", "HandoverRequest")
# In these an id stands once in all the lists together (9.1.3.9, 9.1.5.9).
_ONCE_A_MESSAGE = ("E-RABModificationConfirm", "PathSwitchRequestAcknowledge")
_FORWARDED = "E-RABSubjecttoDataForwardingList"
_DOWNLINK = {"dL-transportLayerAddress", "dL-gTP-TEID"}
_UPLINK = {"uL-TransportLayerAddress", "uL-GTP-TEID"}
_RESERVED_QCIS = (0, 255)  # TS 24.301 9.9.4.3
_DEFAULT_BEARER = 5  # the tester's NAS activates every other as a dedicated one


def list_path(name: str) -> Path:
    return (X2_CONTEXT, name) if name == _X2_LIST else (name,)


def requested_list(pdu: Pdu) -> str:
    """The name of the list of E-RABs that a request is about, or an empty string."""
    return _X2_LIST if X2_CONTEXT in pdu.ies else next(iter(_REQUESTED & pdu.ies.keys()), "")


def check_e_rabs(pdu: Pdu, step: Send) -> Iterator[Violation]:
    yield from _repeated_ids(pdu)
    yield from _forwarding(pdu)
    name = requested_list(pdu)
    items, at = bearer_items(pdu, name), list_path(name)
    for index, item in enumerate(items):
        if qos(item) and not only_moves_tunnel(item):
            yield from _quality(item, (*at, index))
            yield from _correlation(item, (*at, index), step)
    if pdu.name in _OPEN_A_CONTEXT and items and all(qos(e)["qCI"] in GBR_QCIS for e in items):
        yield Violation("no-default-bearer", f"{pdu.name} has only GBR bearers", at)


def _repeated_ids(pdu: Pdu) -> Iterator[Violation]:
    names = [name for name, value in pdu.ies.items() if isinstance(value, list)]
    counts: Counter[int] = Counter()
    for name in [_X2_LIST] if X2_CONTEXT in pdu.ies else names:
        if pdu.name not in _ONCE_A_MESSAGE:
            counts.clear()
        counts.update(listed := bearer_ids(pdu, name))
        for bearer in dict.fromkeys(listed):
            if counts[bearer] > 1:
                detail = f"{pdu.name} names E-RAB {bearer} {counts[bearer]} times"
                yield Violation("repeated-e-rab-id", detail, list_path(name))


def _forwarding(pdu: Pdu) -> Iterator[Violation]:
    """Towards cdma2000 only the downlink is forwarded (8.8.4)."""
    tunnels = (_DOWNLINK, _UPLINK) if pdu.name == "HandoverCommand" else (_DOWNLINK,)
    for index, item in enumerate(bearer_items(pdu, _FORWARDED)):
        if not any(tunnel <= item.keys() for tunnel in tunnels):
            detail = f"E-RAB {item['e-RAB-ID']} is to be forwarded, and has no complete tunnel"
            yield Violation("forwarding-tunnel-missing", detail, (_FORWARDED, index))


def _quality(item: Item, at: Path) -> Iterator[Violation]:
    bearer, given = f"E-RAB {item['e-RAB-ID']}", qos(item)
    in_qos = (*at, next(name for name in QOS_FIELDS if name in item))
    if lacks_gbr_information(item):
        detail = f"{bearer} has the GBR QCI {given['qCI']} and no GBR QoS Information"
        yield Violation("gbr-information-missing", detail, (*in_qos, "qCI"))
    if given["qCI"] in _RESERVED_QCIS:
        yield Violation("reserved-value", f"{bearer} has QCI {given['qCI']}", (*in_qos, "qCI"))
    if priority(item) == 0:
        yield Violation("reserved-value", f"{bearer} has priority level 0", in_qos)
    if item["e-RAB-ID"] not in range(1, 16):
        yield Violation("reserved-value", f"{bearer} is no EPS bearer", (*at, "e-RAB-ID"))
    rates = given.get("gbrQosInformation") if given["qCI"] in GBR_QCIS else None
    for way in ("DL", "UL") if rates else ():
        guaranteed, maximum = (
            dig(rates, "iE-Extensions", f"extended-{name}") or dig(rates, name)
            for name in (f"e-RAB-GuaranteedBitrate{way}", f"e-RAB-MaximumBitrate{way}")
        )
        if guaranteed > maximum:
            detail = f"{bearer} is guaranteed {guaranteed} bit/s {way}, of at most {maximum}"
            yield Violation("guaranteed-above-maximum", detail, (*in_qos, "gbrQosInformation"))


def _correlation(item: Item, at: Path, step: Send) -> Iterator[Violation]:
    bearer, path = item["e-RAB-ID"], (*at, "iE-Extensions")
    if has_both_correlation_ids(item):
        yield Violation("both-correlation-ids", f"E-RAB {bearer} has both correlation ids", path)
    elif any(name.endswith("Correlation-ID") for name in item.get("iE-Extensions", ())):
        # With a NAS message of its own, the case may be opening a second PDN connection.
        own_nas = dig(step.ies, *at, "nAS-PDU") not in (None, ABSENT)
        if qos(item)["qCI"] in GBR_QCIS or not (bearer == _DEFAULT_BEARER or own_nas):
            detail = f"E-RAB {bearer} is a dedicated bearer, and has a correlation id"
            yield Violation("correlation-id-on-dedicated-bearer", detail, path)
