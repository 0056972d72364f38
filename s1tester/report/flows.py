"""A case's user plane: a table of its flows, and a plot of the packets of each over time."""

from collections.abc import Iterator

from s1tester.report.markup import text
from s1tester.report.render import duration
from s1tester.results.model import CaseResult, Event
from s1tester.results.outcome import plural
from s1tester.results.user_plane import FlowResult, Timeline, UserPlaneResult
from s1tester.text import show_rate

_MOST_PLOTS = 8
_LEFT, _WIDTH, _RIGHT = 110, 720, 70
_LANE, _BAR, _LABEL_ROW = 36, 28, 13
_LABEL_WIDTH = 150
_TICKS = 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 60, 600, 3600
_MARKED = {
    *("HandoverRequired", "HandoverCommand", "HandoverNotify", "HandoverCancel"),
    *("PathSwitchRequest", "E-RABModifyResponse", "E-RABReleaseResponse"),
}
_HEADINGS = "Flow", "Sent", "Received", "Lost", "Twice", "Out of order", "Forwarded", "Rate", "Gap"


def user_plane(case: CaseResult) -> str:
    if (result := case.get("user_plane")) is None:
        return ""
    parts = []
    if flows := result["flows"]:
        headings = "".join(f"<th>{each}</th>" for each in _HEADINGS)
        rows = "".join(_row(number, flow) for number, flow in enumerate(flows, 1))
        parts.append(
            f'<div class="scroll"><table class="flows"><tr>{headings}</tr>{rows}</table></div>'
        )
    plotted = [(number, flow) for number, flow in enumerate(flows, 1) if "timeline" in flow]
    plotted.sort(key=lambda each: "handover_gap" not in each[1])
    parts += [_plot(number, flow, case["events"]) for number, flow in plotted[:_MOST_PLOTS]]
    return "".join(parts) + _what_is_kept(result)


def _name(number: int, flow: FlowResult) -> str:
    tunnel = "" if flow["tunnel"] == "current" else f", {flow['tunnel']} tunnel"
    return text(f"{number}. {flow['kind']}, {flow['ue']}, bearer {flow['bearer']}{tunnel}")


def _row(number: int, flow: FlowResult) -> str:
    counts = flow["sent"], flow["received"], flow["lost"], flow["duplicates"], flow["reordered"]
    cells = [f"{count:,}" for count in (*counts, flow["forwarded"])]
    measured = "timeline" in flow and flow["received"]  # a handful of packets has no rate
    cells += [show_rate(flow["rate"]), duration(flow["gap"])] if measured else ["", ""]
    name = f'{_name(number, flow)} <span class="quiet">{text(flow["phase"])}</span>'
    return "<tr>" + "".join(f"<td>{cell}</td>" for cell in (name, *cells)) + "</tr>"


def _what_is_kept(result: UserPlaneResult) -> str:
    kept = f"trace.pcapng holds {plural(len(result['packets']), 'GTP-U packet')} of this case"
    kept += f", and leaves out {result['left_out']:,}." if result["left_out"] else "."
    dropped = ", ".join(f"{count:,} {reason}" for reason, count in result["dropped"].items())
    return f'<p class="wire">{kept}{text(f" The gateway dropped: {dropped}.") * bool(dropped)}</p>'


def _lanes(timeline: Timeline) -> Iterator[tuple[str, str, list[int]]]:
    if any(timeline["sent"]):
        yield "sent", "sent", timeline["sent"]
    if any(timeline["forwarded"]):
        yield "forwarded", "forwarded", timeline["forwarded"]
    for enb, counts in timeline["received"].items():
        yield f"from {enb}", "dut" if enb == "dut" else "other", counts


def _plot(number: int, flow: FlowResult, events: list[Event]) -> str:
    timeline = flow["timeline"]
    lanes = list(_lanes(timeline))
    bins = max(1, len(timeline["sent"]))
    span = bins * timeline["bin"]
    highest = max([1, *(count for _, _, counts in lanes for count in counts)])
    marks = list(_marks(events, timeline["start"], span))
    top = 6 + _LABEL_ROW * max((row + 1 for _, _, row in marks), default=0)
    bottom = top + _LANE * len(lanes)
    parts = []
    for position, (label, style, counts) in enumerate(lanes, 1):
        base = top + position * _LANE
        parts.append(
            f'<path class="{style}" d="M{_LEFT} {base}{_outline(counts, base, highest, bins)}z"/>'
            f'<path class="axis" d="M{_LEFT} {base}h{_WIDTH}"/>'
            f'<text class="lane" x="{_LEFT - 8}" y="{base - 9}">{text(label[:18])}</text>'
            f'<text class="fine" x="{_LEFT + _WIDTH + 8}" y="{base - 9}">{sum(counts):,}</text>'
        )
    for name, x, row in marks:
        y = (row + 1) * _LABEL_ROW
        turned = x > _LEFT + _WIDTH + _RIGHT - _LABEL_WIDTH
        parts.append(
            f'<path class="mark" d="M{x:.1f} {y - 9}V{bottom}"/><text class="fine{" end" * turned}"'
            f' x="{x + (-4 if turned else 4):.1f}" y="{y}">{text(name)}</text>'
        )
    parts += _time_axis(span, bottom)
    caption = (
        f"{_name(number, flow)}: packets in each {duration(timeline['bin'])}, at most {highest:,}."
    )
    if "handover_gap" in flow:
        caption += f" <b>Handover gap: {duration(flow['handover_gap'])}.</b>"
    width, height = _LEFT + _WIDTH + _RIGHT, bottom + 22
    return (
        f'<figure class="packets"><figcaption>{caption}</figcaption><svg role="img"'
        f' aria-label="Packets over time" width="{width}" viewBox="0 0 {width} {height}">'
        f"{''.join(parts)}</svg></figure>"
    )


def _outline(counts: list[int], base: int, highest: int, bins: int) -> str:
    """The top of the bars, with one segment for each run of equal counts."""
    segments = []
    for position, count in enumerate(counts, 1):
        if counts[position : position + 1] != [count]:
            y, x = base - _BAR * count / highest, _LEFT + _WIDTH * position / bins
            segments.append(f"V{y:.4g}H{x:.4g}")
    return "".join(segments) + f"V{base}"


def _marks(events: list[Event], start: float, span: float) -> Iterator[tuple[str, float, int]]:
    """Each with its place, and the row in which its label clears the earlier ones."""
    ends: list[float] = []
    for event in events:
        if event["kind"] == "message" and event["name"] in _MARKED:
            x = _LEFT + _WIDTH * (event["time"] - start) / span
            if _LEFT <= x <= _LEFT + _WIDTH:
                row = next((n for n, end in enumerate(ends) if end < x), len(ends))
                ends[row : row + 1] = [x + _LABEL_WIDTH]
                yield event["name"], x, row


def _time_axis(span: float, y: int) -> Iterator[str]:
    step = next((each for each in _TICKS if span / each <= 10), span / 10)
    for tick in range(int(span / step) + 1):
        x = _LEFT + _WIDTH * tick * step / span
        yield (
            f'<path class="axis" d="M{x:.1f} {y}v4"/>'
            f'<text class="fine middle" x="{x:.1f}" y="{y + 16}">{tick * step:.4g} s</text>'
        )
