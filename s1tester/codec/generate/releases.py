"""Writes asn1/releases.json: python -m s1tester.codec.generate.releases FOLDER...

The shipped schema is compared with that of each earlier release by what is on the wire: procedure
codes, IE ids and the positions of fields and values. Names have changed between releases.
"""

import json
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TextIO

import click

from s1tester.codec import Protocol, standard
from s1tester.codec.containers import IeContainer, SingleContainer
from s1tester.codec.generate.outline import Outline
from s1tester.codec.releases import FIRST_RELEASE, SCHEMA_RELEASE, TABLE, place_in, type_names
from s1tester.codec.scalars import Enumerated, Type
from s1tester.codec.structures import Cause, Choice, Embedded, Sequence, SequenceOf

Version = tuple[int, ...]

_FILE_NAME = re.compile(r"(s1ap|x2ap)-(\d+\.\d+\.\d+)\.asn1?")


class _Comparison:
    """Finds the places of the shipped schema that an outline has. With None, it finds them all."""

    def __init__(self, protocol: Protocol, outline: Outline | None) -> None:
        self._outline = outline
        self._names = type_names(protocol)
        self.places: set[str] = set()
        self.types: set[str] = set()
        for name, procedure in protocol.procedure_of.items():
            key = procedure.code, procedure.messages.index(name)
            if outline is None or key in outline.messages:
                self.places.add(name)
                body = "".join(outline.parts(outline.messages[key])[:1]) if outline else ""
                self._compare(IeContainer(protocol.ie_table(name), 0), body, name)

    def _compare(self, kind: Type, text: str, place: str) -> None:
        outline = self._outline
        if isinstance(kind, Embedded) and kind.aligned:
            kind = kind.content
            text = self._names[kind]
        if kind in self._names:
            place = self._names[kind]
            self.types.add(place)
        kind = kind.choice if isinstance(kind, Cause) else kind
        if isinstance(kind, IeContainer | SingleContainer):
            ies = outline.ies(text) if outline else dict.fromkeys(kind.table.by_id, "")
            for spec in (kind.table.by_id[number] for number in ies.keys() & kind.table.by_id):
                self.places.add(inner := place_in(place, spec.name))
                self._compare(spec.type, ies[spec.id or 0], inner)
        elif isinstance(kind, SequenceOf):
            self._compare(kind.item, outline.item(text) if outline else "", place)
        elif isinstance(kind, Enumerated | Sequence | Choice):
            names = kind.names if isinstance(kind, Enumerated) else list(kind.members)
            parts = outline.parts(text) if outline else [""] * len(names)
            for name, part in zip(names, parts, strict=False):
                if (inner := place_in(place, name)) != place:
                    self.places.add(inner)
                if not isinstance(kind, Enumerated):
                    self._compare(kind.members[name].type, part, inner)


def _first_releases(by_release: dict[int, _Comparison]) -> dict[str, int]:
    """Of each place that came later than what holds it."""
    first: dict[str, int] = {}
    of_types: dict[str, int] = {}
    for release in sorted(by_release, reverse=True):
        found = by_release[release]
        first |= dict.fromkeys(found.places, release)
        of_types |= dict.fromkeys(found.types, release)
    holders = first | of_types
    return {
        place: release
        for place, release in sorted(first.items())
        if release > holders.get(place.rpartition(".")[0], FIRST_RELEASE)
    }


def _compared(protocol: str, file: Path) -> _Comparison:
    try:
        outline = Outline(file.read_text("utf-8", errors="replace"))
        if not outline.messages:
            raise ValueError("it defines no elementary procedure")
        return _Comparison(standard(protocol), outline)
    except (OSError, ValueError) as error:
        raise click.UsageError(f"{file}: {error}") from None


def _latest_versions(folders: Iterable[Path], protocol: str) -> Iterator[tuple[Version, Path]]:
    """One file for each release before that of the shipped schema."""
    files = (file for folder in folders for file in folder.rglob("*"))
    named = ((_FILE_NAME.fullmatch(file.name), file) for file in files)
    versions = sorted(
        (tuple(map(int, name[2].split("."))), file)
        for name, file in named
        if name and name[1] == protocol
    )
    latest = {version[0]: (version, file) for version, file in versions}
    return (each for release, each in latest.items() if release < SCHEMA_RELEASE)


@click.command()
@click.argument(
    "folders", nargs=-1, required=True, type=click.Path(True, file_okay=False, path_type=Path)
)
@click.option("--out", type=click.File("w"), default=TABLE, help="In place of asn1/releases.json.")
def main(folders: tuple[Path, ...], out: TextIO) -> None:
    """Date the schema by the ASN.1 under FOLDERS, in files named like s1ap-12.7.0.asn."""
    table = {}
    for name in ("s1ap", "x2ap"):
        files = dict(_latest_versions(folders, name))
        if FIRST_RELEASE not in (version[0] for version in files):
            raise click.UsageError(f"no file is named like {name}-{FIRST_RELEASE}.10.0.asn")
        earlier = {version[0]: _compared(name, file) for version, file in files.items()}
        first = _first_releases(earlier | {SCHEMA_RELEASE: _Comparison(standard(name), None)})
        table[name] = {"versions": [".".join(map(str, each)) for each in files], "first": first}
    out.write(json.dumps(table, indent=1) + "\n")


if __name__ == "__main__":
    main()
