"""s1tester compare."""

from pathlib import Path

import click

from s1tester.results.compare import Kind
from s1tester.results.compare import compare as compare_results
from s1tester.results.store import load_results
from s1tester.text import printable

_HEADINGS: dict[Kind, tuple[str, str | None]] = {
    "regressed": ("Regressed", "red"),
    "lost": ("No longer judged", "yellow"),
    "new failure": ("Failing, and not judged before", "red"),
    "still failing": ("Still failing", None),
    "fixed": ("Fixed", "green"),
    "gained": ("Passing, and not judged before", None),
}


@click.command()
@click.argument("old", metavar="OLD.json", type=click.Path(path_type=Path))
@click.argument("new", metavar="NEW.json", type=click.Path(path_type=Path))
def compare(old: Path, new: Path) -> None:
    """Show what regressed and what was fixed between two runs.

    Each is a results.json or its folder. The exit status is 1 if a verdict got worse, and 3 if
    none did but a case that was judged in OLD is skipped, inconclusive or missing in NEW.
    """
    comparison = compare_results(load_results(old), load_results(new))
    for kind, (heading, colour) in _HEADINGS.items():
        if changes := [change for change in comparison.changes if change.kind == kind]:
            click.secho(f"{heading} ({len(changes)})", fg=colour, bold=True)
            for change in changes:
                _line(f"  {change.id}  {change.old} -> {change.new}  {change.title}")
                if change.reason and kind not in ("fixed", "gained"):
                    _line(f"      {change.reason}")
            click.echo()
    for caution in comparison.cautions:
        click.echo(f"Note: {caution}")
    kinds = [change.kind for change in comparison.changes]
    regressed, fixed, lost = kinds.count("regressed"), kinds.count("fixed"), kinds.count("lost")
    others = len(kinds) - regressed - fixed - lost
    click.echo(f"{regressed} regressed, {fixed} fixed, {lost} no longer judged, {others} other.")
    raise SystemExit(comparison.exit_status)


def _line(text: str) -> None:
    click.echo(printable(text).replace("\n", " "))
