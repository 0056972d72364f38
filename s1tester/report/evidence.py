"""What happened in one case: the chart, then each event with its IEs and octets."""

from collections.abc import Callable

from s1tester.report.chart import chart
from s1tester.report.markup import badge, text
from s1tester.report.render import duration, moment
from s1tester.report.sequence import Sequence, Step
from s1tester.report.tree import marks, tree
from s1tester.results.model import Finding, MessageEvent
from s1tester.results.outcome import plural

_MOST_OCTETS = 4096

DrawTree = Callable[[MessageEvent, list[Finding]], str]


def evidence(flow: Sequence, anchor: str, draw_tree: DrawTree = tree) -> str:
    parts = [f'<div class="scroll">{chart(flow, anchor)}</div>']
    if flow.left_out:
        parts.append(
            f'<p class="quiet">{plural(flow.left_out, "more event", "is/are")} not shown here.'
            " results.json holds all of them.</p>"
        )
    parts.append('<div class="events">')
    for step in flow.steps:
        is_open = bool(step.findings) and step.event["kind"] == "message"
        parts.append(
            f'<details class="event {step.severity}" id="{anchor}:{step.number}"'
            f"{' open' * is_open}>{_event(step, draw_tree)}</details>"
        )
    return "".join(parts) + "</div>"


def _event(step: Step, draw_tree: DrawTree) -> str:
    event = step.event
    if event["kind"] == "message":
        return _message(step, event, draw_tree(event, step.findings))
    if event["kind"] == "note":
        return (
            f"<summary>{text(event['text'])} <span>note · {event['phase']}</span></summary>"
            f'{marks(step.findings)}<p class="wire">{moment(event["time"])}</p>'
        )
    values = "".join(f"<p>{text(k)} <b>{text(v)}</b></p>" for k, v in event["values"].items())
    output = f'<code class="output">{text(event["output"])}</code>'
    return (
        f"<summary><b>{text(event['name'])}</b> <span>action,"
        f" {'done' if event['succeeded'] else 'failed'} · {event['phase']}</span></summary>"
        f'{marks(step.findings)}<div class="tree">{values}</div>'
        + (output if event["output"] else '<p class="wire">No output.</p>')
    )


def _message(step: Step, message: MessageEvent, ies: str) -> str:
    about = f"{text(step.sender)} → {text(step.receiver)} · {message['phase']}"
    if "ue" in message:
        about += f" · {text(message['ue'])}"
    if step.frame:
        about += f" · frame {step.frame}"
    remark = f" <em>* {text(message['remark'])}</em>" if "remark" in message else ""
    data = bytes.fromhex(message["hex"])
    wire = (
        f"{message['protocol'].upper()} · stream {message['stream']} · PPID {message['ppid']}"
        f"{' (wrong)' * step.wrong_ppid} · {plural(len(data), 'octet')}"
    )
    if len(data) > _MOST_OCTETS:
        wire += f", the first {_MOST_OCTETS} shown"
    if "blanked" in message:
        wire += f" · left out: {text(', '.join(message['blanked']))}"
    if "response_time" in message:
        wire += f" · answered in {duration(message['response_time'])}"
    sign, unplaced = (
        (f"{badge(step.severity)} ", marks(step.unplaced)) if step.findings else ("", "")
    )
    return (
        f"<summary><b>{text(message['name'])}</b> {sign}<span>{about}</span>{remark}</summary>"
        f'{unplaced}<div class="tree">{ies}</div><p class="wire">{wire}</p>'
        f'<code class="hex">{data[:_MOST_OCTETS].hex()}</code>'
    )
