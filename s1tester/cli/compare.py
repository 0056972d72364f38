"""s1tester compare."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import click

from s1tester.cli import options
from s1tester.cli.console import Screen
from s1tester.results.compare import Change, Kind
from s1tester.results.compare import compare as compare_results
from s1tester.results.compare_defects import DefectChange, Fate
from s1tester.results.store import load_results

_MOST_CASES = 20  # of each kind
_HEADINGS: dict[Kind, tuple[str, str]] = {
    "regressed": ("Regressed", "bold red"),
    "lost": ("No longer judged", "bold yellow"),
    "new failure": ("Failing, and not judged before", "bold red"),
    "still failing": ("Still failing", "bold"),
    "fixed": ("Fixed", "bold green"),
    "gained": ("Passing, and not judged before", "bold"),
}
_FATES: dict[Fate, tuple[str, str]] = {
    "new": ("New defects", "bold red"),
    "not tested before": ("Defects that the old run could not show", "bold red"),
    "still there": ("Defects still there", "bold"),
    "not tested again": ("Defects that the new run could not show", "bold yellow"),
    "mended": ("Mended defects", "bold green"),
}


@click.command()
@click.argument("old", metavar="OLD.json", type=options.PATH)
@click.argument("new", metavar="NEW.json", type=options.PATH)
@options.verbose("List every case that changed, with its reason.")
def compare(old: Path, new: Path, verbose: bool) -> None:
    """Show which defects are new, mended and still there, and the cases whose verdict changed.

    Each is a results.json or its folder. The exit status is 1 if a verdict got worse, and 3 if
    none did but a case that was judged in OLD is skipped, inconclusive or missing in NEW.
    """
    comparison, screen = compare_results(load_results(old), load_results(new)), Screen()
    for fate, (heading, style) in _FATES.items():
        lines = [_defect(each) for each in comparison.defects if each.fate == fate]
        _list(screen, f"{heading} ({len(lines)})", style, lines)
    for kind, (heading, style) in _HEADINGS.items():
        changes = [change for change in comparison.changes if change.kind == kind]
        shown = changes if verbose else changes[:_MOST_CASES]
        lines = [line for change in shown for line in _case(change, verbose)]
        lines += [f"and {len(changes) - len(shown)} more: see -v"] * (shown != changes)
        _list(screen, f"{heading} ({len(changes)})", style, lines)
    for caution in comparison.cautions:
        screen.say(f"Note: {caution}")
    fates = Counter(each.fate for each in comparison.defects)
    unsure = "".join(f", {fates[each]} {each}" for each in _FATES if "not" in each and fates[each])
    screen.say(
        f"Defects: {fates['new']} new, {fates['mended']} mended,"
        f" {fates['still there']} still there{unsure}."
    )
    kinds = [change.kind for change in comparison.changes]
    regressed, fixed, lost = kinds.count("regressed"), kinds.count("fixed"), kinds.count("lost")
    others = len(kinds) - regressed - fixed - lost
    screen.say(f"{regressed} regressed, {fixed} fixed, {lost} no longer judged, {others} other.")
    raise SystemExit(comparison.exit_status)


def _defect(change: DefectChange) -> str:
    defect, was = change.defect, change.was or change.defect
    severity = " -> ".join(dict.fromkeys([was["severity"], defect["severity"]]))
    earlier = f", was {was['id']}" * (was["id"] != defect["id"])
    return f"{defect['id']}  {severity}  {defect['title']} [{defect['rule']}{earlier}]"


def _case(change: Change, verbose: bool) -> Iterator[str]:
    yield f"{change.id}  {change.old} -> {change.new}  {change.title}"
    is_news = change.kind in ("regressed", "lost") or verbose
    if change.reason and is_news and change.kind not in ("fixed", "gained"):
        yield f"    {change.reason}"


def _list(screen: Screen, heading: str, style: str, lines: list[str]) -> None:
    if lines:
        screen.say(heading, style)
        for line in lines:
            screen.say("  " + line.replace("\n", " "))
        screen.say("")
