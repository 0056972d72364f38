"""A laid-out sequence as an SVG chart."""

from s1tester.report.markup import SIGNS, text
from s1tester.report.sequence import Sequence, Step

_UE_LETTERS = 16


def chart(flow: Sequence, anchor: str) -> str:
    """Each step links to ANCHOR:NUMBER. Tab skips these links: the list below has the same."""
    parts = [
        f'<svg class="chart" viewBox="0 0 {flow.width} {flow.height}" width="{flow.width}"'
        f' style="min-width:{flow.width * 2 // 3}px" role="group"'
        ' aria-label="Message sequence chart">'
    ]
    parts += [
        f'<rect class="band {band.phase}" x=".5" y="{band.y}.5" width="{flow.width - 1}"'
        f' height="{band.height}"/><text class="phase" x="8" y="{band.y + 14}">{band.phase}</text>'
        for band in flow.bands
    ]
    parts += [
        f'<g class="lane" transform="translate({lane.x})"><path d="M0 38V{flow.height}"/>'
        f'<rect x="-58" y="1" width="116" height="37" rx="3"/><text y="17">{text(lane.name)}</text>'
        f'<text class="fine" y="31">{text(lane.role)}</text></g>'
        for lane in flow.lanes
    ]
    for step in flow.steps:
        kind = step.event["kind"]
        shape, beside = _arrow(flow, step) if kind == "message" else (_box(step), "")
        parts.append(
            f'<g class="{kind} {step.event["phase"]} {step.severity}"'
            f' transform="translate(0 {step.y})"><text class="time" x="8" y="3">'
            f'{step.seconds:.3f} s</text><a href="#{anchor}:{step.number}" tabindex="-1">'
            f"{shape}</a>{beside}</g>"
        )
    return "".join(parts) + "</svg>"


def _arrow(flow: Sequence, step: Step) -> tuple[str, str]:
    """The arrow with its label, and the fine print to the right of the chart."""
    event, start, end = step.event, step.start, step.end
    assert event["kind"] == "message"
    neck = end + (9 if end < start else -9)
    sign = f"{SIGNS[step.severity]} " if step.severity else ""
    arrow = (
        f'<path d="M{start} 0H{neck}"/><polygon points="{end},0 {neck},-4 {neck},4"/>'
        f'<text x="{(start + end) // 2}" y="-6">{sign}{text(step.label)}'
        f"{' *' if 'remark' in event else ''}</text>"
    )
    where = f"frame {step.frame}" if step.frame else ""
    if flow.several_ues and (ue := event.get("ue")):
        where += f" · {text(ue if len(ue) <= _UE_LETTERS else ue[: _UE_LETTERS - 1] + '…')}"
    fine = f'<text class="fine side" x="{flow.lanes[-1].x + 10}"'
    return arrow, f'{fine} y="-2">stream {event["stream"]}</text>{fine} y="9">{where}</text>'


def _box(step: Step) -> str:
    left, right = step.start + 12, step.end - 12
    is_action = step.event["kind"] == "action"
    sign = f"{SIGNS[step.severity]} " if step.severity else "▸ " * is_action
    return (
        f'<rect x="{left}" y="-14" width="{right - left}" height="22" rx="{11 * is_action}"/>'
        f'<text x="{(left + right) // 2}" y="1">{sign}{text(step.label)}</text>'
    )
