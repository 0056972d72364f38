"""Arguments that several commands share."""

from collections.abc import Collection
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from s1tester.profile.load import Lab, lab_of, load_lab
from s1tester.profile.model import TRANSPORTS, Profile


class _Path(click.Path):
    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if value == "":  # an unset shell variable, which would mean the current folder
            self.fail("the path is empty", param, ctx)
        return super().convert(value, param, ctx)


PATH = _Path(path_type=Path)

paths = click.argument("paths", metavar="PATH...", nargs=-1, required=True, type=PATH)
profile = click.option("--profile", metavar="FILE", type=PATH, help="The lab's profile.")
only = click.option(
    "--only", metavar="ID-GLOB", multiple=True, help="Only the cases with such an id."
)
listen = click.option(
    "--listen", metavar="ADDR[:PORT]", help="Wait here for a real eNB to connect."
)
transport = click.option("--transport", type=click.Choice(TRANSPORTS), help="See s1tester doctor.")
udp_port = click.option(
    "--udp-port",
    metavar="N",
    type=click.IntRange(0, 65535),
    help="The local port of the udp transport [9899].",
)


def _read_capture(path: Path, bands: Collection[int]) -> dict[str, Any]:
    from s1tester.audit.captured_ue import read_captured_ue  # slow to import, and seldom needed

    return read_captured_ue(path, bands)


def lab_from(file: Path | None, **overrides: Any) -> Lab:
    """The profile, or an empty one, with what the command line says in place of its entries."""
    lab = load_lab(file, _read_capture) if file else lab_of(Profile())
    given = {name: value for name, value in overrides.items() if value is not None}
    return replace(lab, profile=lab.profile.model_copy(update=given))
