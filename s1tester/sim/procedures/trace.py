"""Trace (8.10)."""

from s1tester.codec.notation import parse_plmn
from s1tester.sim import config
from s1tester.sim.damage import alters, rewrite
from s1tester.sim.enb import Enb
from s1tester.sim.inbound import SEMANTIC, WRONG_STATE
from s1tester.sim.registry import ActionRefused, Refusal, Values, action, handles, supports
from s1tester.sim.state import Context, Message, extension
from s1tester.sim.switches import Switch, fault, variant

supports("trace")

START_SILENT = fault("trace-start-failure-unreported", "8.10.1.2", "Is silent during a handover")
STOP_SILENT = fault("trace-stop-failure-unreported", "8.10.3.2", "Is silent during a handover")
START_REFUSED = fault("trace-start-refused", "8.10.1.2", "Answers Trace Start with an error")
MDT_REFUSED = fault("trace-mdt-refused", "8.10.1.2", "Answers a Trace Start for MDT with an error")
START_FORGOTTEN = fault("trace-start-forgotten", "8.10.1.2", "Starts no trace")
NEEDS_CONNECTION = fault("trace-needs-connection", "8.10.1.1", "Refuses it as the first message")
STOP_IGNORED = fault("trace-stop-ignored", "8.10.3.2", "Goes on tracing after Deactivate Trace")
STOPS_ANY = fault("trace-stop-any-reference", "8.10.3.2", "Stops a trace of another reference")
ALWAYS_FAILS = fault("trace-always-fails", "8.10.2.1", "Reports a failure with no handover")
WHILE_PREPARING = variant(
    "trace-during-preparation",
    "8.10.1.2",
    "Starts and stops traces until the UE has left, so has no failure to report before that",
    declines=True,
)
alters(
    fault("trace-cell-wrong-cell", "9.1.18", "Cell Traffic Trace names another cell"),
    rewrite("EUTRAN-CGI", lambda _: config.NEIGHBOURS["lte"].cgi),
    "CellTrafficTrace",
)
alters(
    fault("trace-failure-wrong-id", "9.1.11.2", "Trace Failure Indication names another trace"),
    rewrite("E-UTRAN-Trace-ID", lambda trace_id: f"{int(trace_id, 16) ^ 0x10000:016x}"),
    "TraceFailureIndication",
)


def _fails(enb: Enb, context: Context, trace_id: str, silent: Switch) -> bool:
    if not context.leaving and not enb.on(ALWAYS_FAILS):
        return False
    if context.leaving and context.on_air and enb.on(WHILE_PREPARING):
        return False
    if not enb.on(silent):
        cause = context.leaving or "radioNetwork/s1-intra-system-handover-triggered"
        enb.tell(context, "TraceFailureIndication", {"E-UTRAN-Trace-ID": trace_id, "Cause": cause})
    return True


@handles("TraceStart")
def start(enb: Enb, message: Message) -> None:
    if message.first_returned and enb.on(NEEDS_CONNECTION):
        raise Refusal(WRONG_STATE)
    activation = message.ies["TraceActivation"]
    if not _fails(enb, message.context, activation["e-UTRAN-Trace-ID"], START_SILENT):
        if enb.on(MDT_REFUSED if extension(activation, "MDTConfiguration") else START_REFUSED):
            raise Refusal(SEMANTIC)
        if not enb.on(START_FORGOTTEN):
            message.context.stored["TraceActivation"] = activation


@handles("DeactivateTrace")
def deactivate(enb: Enb, message: Message) -> None:
    context, trace_id = message.context, message.ies["E-UTRAN-Trace-ID"]
    running = context.stored.get("TraceActivation", {}).get("e-UTRAN-Trace-ID", "")
    if _fails(enb, context, trace_id, STOP_SILENT) or not running:
        return
    same_reference = running[:12] == trace_id[:12]  # the first six octets
    if not enb.on(STOP_IGNORED) if same_reference else enb.on(STOPS_ANY):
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
        enb.tell(context, "CellTrafficTrace", ies)
    return f"cell {cell.id:#x} is being traced"
