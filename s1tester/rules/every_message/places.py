"""The cell, the tracking area and the CSG in which the eNB says that a UE is."""

from collections.abc import Iterator

from s1tester.checks.identities import plmn_of
from s1tester.checks.lookup import dig
from s1tester.monitor.procedures.location import USER_LOCATION, WITH_A_CELL, cell_in
from s1tester.monitor.state import Judgement
from s1tester.monitor.step import Step
from s1tester.rules.declaring import declare, demand, judges, kept

_MSG_CELL = declare("MSG-CELL")
_SET_DATA_ANNOUNCED = declare("SET-DATA/announced")
_NAS_CSG = declare("NAS-CSG")
_X2_PATH_SWITCH_CSG = declare("X2-PATH-SWITCH-CSG")
_CTX_RELEASE_LOCATION = declare("CTX-RELEASE-LOCATION")

# Message: the release from which it has the UE's location, if the eNB supports that.
_LOCATED = {
    "UEContextReleaseComplete": 12,
    "E-RABReleaseResponse": 12,
    "E-RABReleaseIndication": 12,
    "E-RABSetupResponse": 17,
    "E-RABModifyResponse": 17,
}


@judges(*WITH_A_CELL)
def _place(step: Step) -> Iterator[Judgement]:
    enb, site, pdu = step.seen.sender, step.site, step.pdu
    if not enb.judged or (cell := cell_in(step)) is None:
        return
    if site.id and not site.lacks_cell(cell):
        yield kept(_MSG_CELL)
    elif site.id:
        summary = f"{pdu.name} names a cell that the eNB does not have"
        path = (USER_LOCATION if USER_LOCATION in pdu.ies else "EUTRAN-CGI",)
        severity = "warn" if site.id.owns(cell) else site.severity_for_cells
        expected, actual = f"a cell of {site.id}", f"0x{cell:X}"
        yield demand(_MSG_CELL, False, summary, expected, actual, path, severity).citing(
            enb.configured
        )
    tai = pdu.get("TAI") or dig(pdu, USER_LOCATION, "tai")
    if not tai or "areas" not in enb.setup or "LTE-NTN-TAI-Information" in pdu.ies:
        return
    if (plmn_of(tai), tai["tAC"]) in enb.setup["areas"]:
        yield kept(_SET_DATA_ANNOUNCED)
        return
    declared = site.cell(cell)
    yield demand(
        _SET_DATA_ANNOUNCED,
        False,
        f"{pdu.name} names a tracking area that the eNB has not announced",
        "one of Supported TAs",
        f"TAC {tai['tAC']} ({plmn_of(tai)})",
        ("TAI" if "TAI" in pdu.ies else USER_LOCATION,),
        # A new area is taken into use before the update tells of it (8.7.4.2).
        "fail" if declared and declared.tac not in (None, tai["tAC"]) else "warn",
    ).citing(enb.configured)


@judges("InitialUEMessage", "PathSwitchRequest")
def _csg(step: Step) -> Iterator[Judgement]:
    first = step.pdu.name == "InitialUEMessage"
    cell = step.site.cell(cell_in(step)) if step.site.declared.cells else None
    if cell and (first or step.site.is_of_release(11)):
        expected = cell.csg_id, "hybrid" if cell.access == "hybrid" else None
        actual = step.pdu.get("CSG-Id"), step.pdu.get("CellAccessMode")
        yield demand(
            _NAS_CSG if first else _X2_PATH_SWITCH_CSG,
            actual == expected,
            f"{step.pdu.name} does not tell the cell's CSG as the profile declares it",
            _described(*expected),
            _described(*actual),
            ("CSG-Id",),
            "warn" if cell.access == "open" else "fail",
        )


def _described(csg: int | None, mode: str | None) -> str:
    return ("no CSG Id" if csg is None else f"CSG Id {csg}") + (f", {mode}" if mode else "")


@judges(*_LOCATED)
def _location_is_given(step: Step) -> Iterator[Judgement]:
    site = step.site
    supported = site.has("user-location") and site.is_of_release(_LOCATED[step.pdu.name])
    if supported and step.known("cell") and step.ue.secured and not step.ue.departure:
        summary = f"{step.pdu.name} lacks the location, which the profile declares"
        yield demand(
            _CTX_RELEASE_LOCATION,
            USER_LOCATION in step.pdu.ies,
            summary,
            "present",
            None,
            (USER_LOCATION,),
            "warn",
        )
