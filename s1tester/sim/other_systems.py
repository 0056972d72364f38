"""The target ids and transparent containers of a handover to UTRAN, GERAN or NR."""

from s1tester.codec.bits import Writer
from s1tester.codec.notation import parse_plmn
from s1tester.sim import config
from s1tester.sim.enb import protocol
from s1tester.sim.state import Ies, present

_LAI = {"pLMNidentity": config.PLMN, "lAC": config.LAC}
_GNB_ID = 0x19F
# TS 48.018 11.3.79: an MS Radio Access Capability for GSM E, power class 4.
BSS_TO_BSS = "138411f34200"
# TS 48.008 3.2.2.58: the field element "extra information".
OLD_BSS_TO_NEW_BSS = "010100"
CLASSMARKS = {"MSClassmark2": "5758a6", "MSClassmark3": "60140400"}


def rnc_id() -> Ies:
    return {"targetRNC-ID": {"lAI": _LAI, "rAC": config.RAC, "rNC-ID": config.RNC_ID}}


def geran_cell(*, packet_domain: bool) -> Ies:
    rac = config.RAC if packet_domain else None
    return {"cGI": present(_LAI | {"cI": config.GERAN_CELL, "rAC": rac})}


def gnb_id() -> Ies:
    gnb = {"pLMN-Identity": config.PLMN, "gNB-ID": {"gNB-ID": f"{_GNB_ID:06x}"}}
    return {
        "targetgNgRanNode-ID": {
            "global-RAN-NODE-ID": {"gNB": {"global-gNB-ID": gnb}},
            "selected-TAI": {"pLMNidentity": config.PLMN, "fiveGSTAC": config.TAC},
        }
    }


def rnc_container(history: list[Ies]) -> str:
    """Source RNC to Target RNC Transparent Container (TS 25.413 9.2.1.28)."""
    writer = Writer()
    writer.write(0b0_0000000_10 << 1 | bool(history), 11)  # a target cell, and maybe extensions
    writer.write_open(bytes.fromhex("000800"))  # TS 25.331: an empty InterRATHandoverInfo
    writer.write(0b0_01_11, 5)  # one Iu instance; the UE is involved; a cell id of four octets
    writer.align()
    writer.write(config.RNC_ID << 16 | 1, 32)
    if history:
        writer.write(0x0000_00C8_40, 40)  # one extension: UE History Information, ignore
        inner = Writer()
        inner.write_open(_encode("UE-HistoryInformation", history))
        writer.write_open(inner.finish())
    return writer.finish().hex()


def ng_ran_container(visit: Ies) -> str:
    """Source NG-RAN Node to Target NG-RAN Node Transparent Container (TS 38.413 9.3.1.29)."""
    writer = Writer()
    writer.write(0, 5)  # nothing optional
    writer.write_open(bytes(2))  # TS 38.331: a HandoverPreparationInformation without content
    writer.write(0, 8)  # an NR cell
    writer.write(int.from_bytes(parse_plmn(config.PLMN)), 24)
    writer.write(_GNB_ID << 12 | 1, 36)
    writer.write(0b0000_00_001, 9)  # one visited cell, of E-UTRAN
    writer.write_open(_encode("LastVisitedEUTRANCellInformation", visit["e-UTRAN-Cell"]))
    return writer.finish().hex()


def _encode(type_name: str, value: object) -> bytes:
    writer = Writer()
    protocol("s1ap").module.type(type_name).encode(value, writer)
    return writer.finish()
