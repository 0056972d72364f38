"""Trace (8.10)."""

from s1tester.codec.notation import parse_plmn
from s1tester.sim import config
from s1tester.sim.damage import alters, rewrite
from s1tester.sim.enb import Enb
from s1tester.sim.inbound import SEMANTIC
from s1tester.sim.registry import ActionRefused, Refusal, Values, action, handles, supports
from s1tester.sim.state import Context, Message
from s1tester.sim.switches import Switch, fault

supports("trace")

START_SILENT = fault("trace-start-failure-unreported", "8.10.1.2", "Is silent during a handover")
STOP_SILENT = fault("trace-stop-failure-unreported", "8.10.3.2", "Is silent during a handover")
START_REFUSED = fault("trace-start-refused", "8.10.1.2", "Answers Trace Start with an error")
CELL_SILENT = fault("trace-cell-unreported", "8.10.4.2", "Sends no Cell Traffic Trace")
alters(
    fault("trace-failure-wrong-id", "9.1.11.2", "Trace Failure Indication names another trace"),
    rewrite("E-UTRAN-Trace-ID", lambda trace_id: f"{int(trace_id, 16) ^ 0x10000:016x}"),
    "TraceFailureIndication",
)


def _fails(enb: Enb, context: Context, trace_id: str, silent: Switch) -> bool:
    if context.leaving and not enb.on(silent):
        ies = {"E-UTRAN-Trace-ID": trace_id, "Cause": context.leaving}
        enb.tell(context, "TraceFailureIndication", ies)
    return bool(context.leaving)


@handles("TraceStart")
def start(enb: Enb, message: Message) -> None:
    activation = message.ies["TraceActivation"]
    if not _fails(enb, message.context, activation["e-UTRAN-Trace-ID"], START_SILENT):
        if enb.on(START_REFUSED):
            raise Refusal(SEMANTIC)
        message.context.stored["TraceActivation"] = activation


@handles("DeactivateTrace")
def deactivate(enb: Enb, message: Message) -> None:
    context, trace_id = message.context, message.ies["E-UTRAN-Trace-ID"]
    running = context.stored.get("TraceActivation", {}).get("e-UTRAN-Trace-ID", "")
    # The trace reference is the first six octets.
    if not _fails(enb, context, trace_id, STOP_SILENT) and running[:12] == trace_id[:12]:
        del context.stored["TraceActivation"]


@action("trace-cell")
def trace_cell(enb: Enb, values: Values) -> str:
    cell = enb.cell_of(values)
    traced = [
        context
        for context in enb.contexts.values()
        if context.cell == cell and context.on_air and context.mme_id is not None
    ]
    if not traced:
        raise ActionRefused("no UE is connected in the cell")
    for session, context in enumerate(traced, 1):
        ies = {
            "E-UTRAN-Trace-ID": f"{parse_plmn(config.PLMN).hex()}000001{session:04x}",
            "EUTRAN-CGI": cell.cgi,
            "TraceCollectionEntityIPAddress": config.IPV4,
        }
        if not enb.on(CELL_SILENT):
            enb.tell(context, "CellTrafficTrace", ies)
    return f"cell {cell.id:#x} is being traced"
