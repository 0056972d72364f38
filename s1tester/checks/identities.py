"""An eNB's id, which begins the identity of each of its cells (9.2.1.37, 9.2.1.38)."""

from typing import Any, NamedTuple

CELL_BITS = 28
# As S1AP and X2AP spell the kinds.
ENB_ID_BITS = {
    **dict.fromkeys(("macroENB-ID", "macro-eNB-ID"), 20),
    **dict.fromkeys(("homeENB-ID", "home-eNB-ID"), 28),
    **dict.fromkeys(("short-macroENB-ID", "short-Macro-eNB-ID"), 18),
    **dict.fromkeys(("long-macroENB-ID", "long-Macro-eNB-ID"), 21),
}


class EnbId(NamedTuple):
    plmn: str
    number: int
    bits: int

    def __str__(self) -> str:
        return f"0x{self.number:X} ({self.plmn})"

    def owns(self, cell: int) -> bool:
        return cell >> CELL_BITS - self.bits == self.number


def enb_id(global_id: dict[str, Any] | None) -> EnbId | None:
    """None if it is absent, or of a kind from a later release."""
    if not global_id:
        return None
    ((kind, number),) = global_id["eNB-ID"].items()
    return EnbId(plmn_of(global_id), number, ENB_ID_BITS[kind]) if kind in ENB_ID_BITS else None


def plmn_of(identity: dict[str, Any]) -> str:
    return str(identity.get("pLMNidentity") or identity.get("pLMN-Identity"))


def cell_of(cgi: dict[str, Any] | None) -> int | None:
    """The cell identity in an E-UTRAN CGI of either protocol."""
    number: int | None = cgi.get("cell-ID", cgi.get("eUTRANcellIdentifier")) if cgi else None
    return number


def downlink_earfcn(mode: dict[str, Any]) -> int | None:
    """An extension takes the place of the plain value (TS 36.423 9.2.8)."""
    info = mode.get("fDD") or mode.get("tDD")
    if not isinstance(info, dict):
        return None
    extended = info.get("iE-Extensions", {})
    values = (
        extended.get("DL-EARFCNExtension"),
        extended.get("eARFCNExtension"),
        info.get("dL-EARFCN"),
        info.get("eARFCN"),
    )
    return next((each for each in values if isinstance(each, int)), None)
