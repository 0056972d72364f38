"""The data radio bearers of a UE."""

from collections.abc import Mapping, Sequence
from typing import Any

Fields = dict[str, Any]

# Conversational and real-time traffic (TS 23.203 table 6.1.7) cannot wait for a retransmission.
UNACKNOWLEDGED_QCIS = frozenset({1, 2, 3, 65, 66, 67, 75})
USUAL_DRBS = 8
_EXTENDED_DRBS = 15
_FIRST_EXTENDED_CHANNEL = 32


def radio_bearer(eps_bearer: int, drb: int, qci: int = 9) -> Fields:
    if qci in UNACKNOWLEDGED_QCIS:
        pdcp = {"discardTimer": "ms150", "rlc-UM": {"pdcp-SN-Size": "len12bits"}}
        rlc: Fields = {
            "um-Bi-Directional": {
                "ul-UM-RLC": {"sn-FieldLength": "size10"},
                "dl-UM-RLC": {"sn-FieldLength": "size10", "t-Reordering": "ms50"},
            }
        }
        priority, group = 5, 1
    else:
        pdcp = {"discardTimer": "infinity", "rlc-AM": {"statusReportRequired": True}}
        rlc = {
            "am": {
                "ul-AM-RLC": {
                    "t-PollRetransmit": "ms80",
                    "pollPDU": "p128",
                    "pollByte": "kB125",
                    "maxRetxThreshold": "t8",
                },
                "dl-AM-RLC": {"t-Reordering": "ms35", "t-StatusProhibit": "ms40"},
            }
        }
        priority, group = 12, 3
    bearer = {
        "eps-BearerIdentity": eps_bearer,
        "drb-Identity": drb,
        "pdcp-Config": pdcp | {"headerCompression": {"notUsed": None}},
        "rlc-Config": rlc,
        "logicalChannelIdentity": min(drb, USUAL_DRBS) + 2,
        "logicalChannelConfig": {
            "ul-SpecificParameters": {
                "priority": priority,
                "prioritisedBitRate": "kBps8",
                "bucketSizeDuration": "ms300",
                "logicalChannelGroup": group,
            }
        },
    }
    if drb > USUAL_DRBS:  # it overrides the identity above
        bearer["logicalChannelIdentity-r15"] = _FIRST_EXTENDED_CHANNEL + drb - USUAL_DRBS - 1
    return bearer


def radio_bearers(
    eps_bearers: Sequence[int], qcis: Mapping[int, int] | None = None, most: int = USUAL_DRBS
) -> list[Fields]:
    """One DRB for each distinct bearer that RRC can name, up to the eight that a UE has.

    `qcis` is by EPS bearer. Without one, a bearer is on RLC AM.
    """
    distinct = [bearer for bearer in dict.fromkeys(eps_bearers) if bearer in range(16)][:most]
    qcis = qcis or {}
    return [radio_bearer(each, drb, qcis.get(each, 9)) for drb, each in enumerate(distinct, 1)]


def bearer_lists(eps_bearers: Sequence[int], qcis: Mapping[int, int] | None = None) -> Fields:
    """The lists of RadioResourceConfigDedicated. That of Release 15 overrides the other."""
    drbs = radio_bearers(eps_bearers, qcis, _EXTENDED_DRBS)
    lists = {"drb-ToAddModList": drbs[:USUAL_DRBS]} if drbs else {}
    return lists | ({"drb-ToAddModList-r15": drbs} if len(drbs) > USUAL_DRBS else {})


def exceeds_release_8(qcis: Mapping[int, int]) -> bool:
    """Feature group 20 gives a UE eight AM bearers, or five AM and three UM (table B.1-1)."""
    unacknowledged = sum(qci in UNACKNOWLEDGED_QCIS for qci in qcis.values())
    acknowledged = len(qcis) - unacknowledged
    return unacknowledged > 3 or acknowledged > (5 if unacknowledged else USUAL_DRBS)
