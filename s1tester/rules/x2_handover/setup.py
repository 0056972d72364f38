"""What the eNB says of itself in X2 Setup, and to an update (TS 36.423 8.3.3, 8.3.5)."""

from collections.abc import Iterator

from s1tester.checks.lookup import dig_typed
from s1tester.monitor.procedures.configuration import X2_SETUP, served_cells
from s1tester.monitor.state import Judgement
from s1tester.monitor.step import Step
from s1tester.rules.declaring import declare, demand, judges

_X2_SETUP_CELLS = declare("X2-SETUP-CELLS")
_X2_SETUP_CSG = declare("X2-SETUP-CSG")
_X2_SETUP_GROUPS = declare("X2-SETUP-GROUPS")
_X2_UPDATE_ANSWERED = declare("X2-UPDATE-ANSWERED")


@judges("X2 ENBConfigurationUpdateAcknowledge", "X2 ENBConfigurationUpdateFailure")
def _empty_update(step: Step) -> Iterator[Judgement]:
    if step.asked and not step.asked.ies and step.context.operational:
        due, summary = "ENBConfigurationUpdateAcknowledge", "An update without IEs is refused"
        yield demand(_X2_UPDATE_ANSWERED, step.pdu.name == due, summary, due, step.pdu.name)


@judges(*X2_SETUP)
def _cells_against_the_profile(step: Step) -> Iterator[Judgement]:
    site, path = step.site, ("ServedCells",)
    served = served_cells(dig_typed(list, step.pdu, *path))
    for cell in site.declared.cells if served else ():
        name, listed = f"cell 0x{cell.id:X}", served.get(cell.id)
        yield demand(
            _X2_SETUP_CELLS, listed, "X2 Setup lacks a declared cell", name, None, path, "warn"
        )
        if listed and cell.tac is not None:
            summary = "X2 Setup gives a cell another tracking area than the profile"
            yield demand(
                _X2_SETUP_CELLS, listed.tac == cell.tac, summary, cell.tac, listed.tac, path
            )
        if listed and cell.csg_id is not None and site.is_of_release(10):
            summary = "X2 Setup does not give a cell its CSG Id"
            yield demand(
                _X2_SETUP_CSG, listed.csg == cell.csg_id, summary, cell.csg_id, listed.csg, path
            )
    if site.has_an_mme and step.seen.sender.judged:
        name, summary = "GUGroupIDList", "X2 Setup does not list the eNB's MME pools"
        yield demand(
            _X2_SETUP_GROUPS, name in step.pdu.ies, summary, "present", None, (name,), "warn"
        )
