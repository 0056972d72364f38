"""The cell, the tracking area and the CSG in which the eNB says that a UE is."""

from collections.abc import Iterator

from s1tester.audit.state import Judgement
from s1tester.audit.step import EVERY_MESSAGE, Step, demand, follows, judges
from s1tester.checks.identities import cell_of, enb_id, plmn_of
from s1tester.checks.lookup import dig

_LOCATION = "UserLocationInformation"
# Message: the release from which it has the UE's location, if the eNB supports that.
_LOCATED = {
    "UEContextReleaseComplete": 12,
    "E-RABReleaseResponse": 12,
    "E-RABReleaseIndication": 12,
    "E-RABSetupResponse": 17,
    "E-RABModifyResponse": 17,
}


def cell_in(step: Step) -> int | None:
    return cell_of(step.pdu.get("EUTRAN-CGI") or dig(step.pdu, _LOCATION, "eutran-cgi"))


@judges(EVERY_MESSAGE)
def _place(step: Step) -> Iterator[Judgement]:
    enb, site = step.seen.sender, step.site
    if not enb.audited or (cell := cell_in(step)) is None:
        return
    path = (_LOCATION if _LOCATION in step.pdu.ies else "EUTRAN-CGI",)
    if site.id:
        yield demand(
            "CELL",
            not site.lacks_cell(cell),
            f"{step.pdu.name} names a cell that the eNB does not have",
            f"a cell of {site.id}",
            f"0x{cell:X}",
            path,
            "warn" if site.id.owns(cell) else site.severity_for_cells,
        ).citing(enb.configured)
    declared = site.cell(cell)
    tai = step.pdu.get("TAI") or dig(step.pdu, _LOCATION, "tai")
    if tai and "areas" in enb.setup and "LTE-NTN-TAI-Information" not in step.pdu.ies:
        yield demand(
            "TRACKING-AREA",
            (plmn_of(tai), tai["tAC"]) in enb.setup["areas"],
            f"{step.pdu.name} names a tracking area that the eNB has not announced",
            "one of Supported TAs",
            f"TAC {tai['tAC']} ({plmn_of(tai)})",
            ("TAI" if "TAI" in step.pdu.ies else _LOCATION,),
            # A new area is taken into use before the update tells of it (8.7.4.2).
            "fail" if declared and declared.tac not in (None, tai["tAC"]) else "warn",
        ).citing(enb.configured)


@judges("InitialUEMessage", "PathSwitchRequest")
def _csg(step: Step) -> Iterator[Judgement]:
    first, cell = step.pdu.name == "InitialUEMessage", step.site.cell(cell_in(step))
    if cell and (first or step.site.is_of_release(11)):
        expected = cell.csg_id, "hybrid" if cell.access == "hybrid" else None
        actual = step.pdu.get("CSG-Id"), step.pdu.get("CellAccessMode")
        yield demand(
            "NAS-CSG" if first else "SWITCH-CSG",
            actual == expected,
            f"{step.pdu.name} does not tell the cell's CSG as the profile declares it",
            _described(*expected),
            _described(*actual),
            ("CSG-Id",),
            "warn" if cell.access == "open" else "fail",
        )


def _described(csg: int | None, mode: str | None) -> str:
    return ("no CSG Id" if csg is None else f"CSG Id {csg}") + (f", {mode}" if mode else "")


@follows("InitialUEMessage")
def _note_access(step: Step) -> None:
    if "CSG-Id" in step.pdu.ies:
        step.remember("access", step.pdu.get("CellAccessMode") or "closed")
    if step.pdu.get("RRC-Establishment-Cause") == "emergency":
        step.remember("emergency", True)


@judges(*_LOCATED)
def _location_is_given(step: Step) -> Iterator[Judgement]:
    site = step.site
    supported = site.has("user-location") and site.is_of_release(_LOCATED[step.pdu.name])
    if supported and step.known("cell") and step.ue.secured and not step.ue.departure:
        summary = f"{step.pdu.name} lacks the location, which the profile declares"
        yield demand(
            "USER-LOCATION",
            _LOCATION in step.pdu.ies,
            summary,
            "present",
            None,
            (_LOCATION,),
            "warn",
        )


@judges("PWSRestartIndication", "PWSFailureIndication")
def _own_id(step: Step) -> Iterator[Judgement]:
    own, given = step.site.id, enb_id(step.pdu.get("Global-ENB-ID"))
    if own and given:
        rule = "PWS-RESTART" if step.pdu.name == "PWSRestartIndication" else "PWS-FAILURE"
        summary, severity = f"{step.pdu.name} names another eNB", step.site.severity_for_cells
        yield demand(
            rule, own == given, summary, str(own), str(given), ("Global-ENB-ID",), severity
        )
