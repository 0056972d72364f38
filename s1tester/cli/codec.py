"""decode and encode."""

import io
import json
import sys
from collections.abc import Callable, Iterable, Iterator
from itertools import count
from pathlib import Path
from typing import Any, TypeVar, cast

import click

from s1tester.capture.pasted.hints import decodes, hint, is_sound
from s1tester.capture.pasted.reader import Pasted, PastedReader
from s1tester.codec import CodecError, Field, Pdu, Protocol, standard
from s1tester.codec.protocol import PORTS
from s1tester.errors import InputError
from s1tester.files.decoding import decode_text, is_wide
from s1tester.text import printable

_BLOCK_BYTES = 1 << 16
Item = TypeVar("Item")

_x2ap = click.option("--x2ap", is_flag=True, help="X2AP in place of S1AP.")
_profile = click.option(
    "--profile", type=click.Path(path_type=Path), help="Know the draft and vendor IEs of this lab."
)


@click.command()
@click.argument("hex_", metavar="[HEX]", nargs=-1)
@_x2ap
@click.option("--json", "as_json", is_flag=True, help="One JSON line a PDU, as encode reads it.")
@_profile
def decode(hex_: tuple[str, ...], x2ap: bool, as_json: bool, profile: Path | None) -> None:
    """Decode PDUs in hex, from the argument or from standard input.

    The hex may be a PDU a line, wrapped, a dump with offsets, part of a log, or source code.
    A PDU that does not decode is named on standard error and makes the exit status 2.
    With --json it still gives a line, with "error".
    """
    protocols, name = _protocols(profile), "x2ap" if x2ap else "s1ap"
    protocol = protocols(name)
    to_json = json.JSONEncoder(default=Field.to_json, check_circular=False).encode

    def convert(data: bytes | CodecError, place: Callable[[], str]) -> str:
        if isinstance(data, CodecError):
            raise data
        try:
            pdu = protocol.decode(data)
        except CodecError as error:
            told = f"{error}, at offset {error.offset or 0} of {len(data)} octets"
            likely = hint(data, error, name, protocols)
            raise CodecError(f"{told}; {likely}" if likely else told) from None
        if not is_sound(pdu) and (likely := hint(data, pdu, name, protocols)):
            click.echo(f"{place()}: {likely}", err=True)
        return to_json(pdu.to_json()) if as_json else printable("\n".join(_tree(pdu)))

    def refused(error: str) -> str:
        return to_json({"error": error}) + "\n" if as_json else ""

    reader = PastedReader(lambda data: any(decodes(protocols(e), data) for e in (name, *PORTS)))
    _convert(_pasted(reader, " ".join(hex_) if hex_ else None), convert, refused, bool(hex_))


def _pasted(reader: PastedReader, argument: str | None) -> Iterator[list[Pasted]]:
    if argument is not None:
        found = [each for line in argument.splitlines() for each in reader.take(line)]
        yield [*found, *reader.end()] or [Pasted(1, b"")]
        return
    for lines in _standard_input():
        yield [each for line in lines for each in reader.take(line)]
    yield reader.end()


@click.command()
@_x2ap
@_profile
def encode(x2ap: bool, profile: Path | None) -> None:
    """Encode the JSON lines of `decode --json` from standard input, and write hex.

    Edit the lines to make wrong messages: IEs go out in the order and with the criticalities
    given, and "hex" on an IE is sent in place of its value.
    """
    protocols = _protocols(profile)

    def convert(line: str, place: Callable[[], str]) -> str:
        try:
            written = json.loads(line, object_pairs_hook=_without_repeats)
        except CodecError:
            raise
        except (ValueError, RecursionError) as error:
            raise CodecError(f"not JSON: {error}") from None
        says_x2ap = isinstance(written, dict) and written.get("protocol") == "x2ap"
        protocol = protocols("x2ap" if x2ap or says_x2ap else "s1ap")
        return protocol.encode(protocol.from_json(written), unchecked=True).hex()

    _convert(_numbered_lines(), convert, lambda error: "")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """json would keep the last, and an IE that was meant to be repeated would go out once."""
    written: dict[str, Any] = {}
    for key, value in pairs:
        if key in written:
            raise CodecError(f"'{key}' is given twice; to repeat an IE, write the IEs as a list")
        written[key] = value
    return written


def _protocols(profile: Path | None) -> Callable[[str], Protocol]:
    if profile is None:
        return standard
    from s1tester.profile.load import load_lab

    return load_lab(profile).protocols.__getitem__


def _convert(
    batches: Iterable[Iterable[tuple[int, Item]]],
    convert: Callable[[Item, Callable[[], str]], str],
    refused: Callable[[str], str],
    from_argument: bool = False,
) -> None:
    """Each item comes with its line. `refused` gives what to write, if anything, for a bad one."""
    failed, number = False, 0

    def place() -> str:
        return "HEX" if from_argument else f"standard input:{number}"

    for batch in batches:
        results = []
        for number, item in batch:  # noqa: B007
            try:
                results.append(convert(item, place) + "\n")
            except CodecError as error:
                failed = True
                results.append(refused(str(error)))
                click.echo(printable(f"{place()}: {error}"), err=True)
        sys.stdout.write("".join(results))
        sys.stdout.flush()
    if failed:
        sys.exit(2)


def _numbered_lines() -> Iterator[list[tuple[int, str]]]:
    numbers = count(1)
    for lines in _standard_input():
        yield [(number, line) for line, number in zip(lines, numbers, strict=False) if line.strip()]


def _standard_input() -> Iterator[list[str]]:
    """The lines that have come so far, so that a pipe is answered as it is fed."""
    stream = cast(io.BufferedReader, sys.stdin.buffer)
    while block := stream.read1(_BLOCK_BYTES):
        if is_wide(block):  # as PowerShell writes it; it cannot be split into lines as bytes
            block += stream.read()
        elif not block.endswith(b"\n"):
            block += stream.readline()
        try:
            yield decode_text(block, "standard input").removesuffix("\n").split("\n")
        except InputError:  # let the lines that are not text be refused one by one
            yield [line.decode("utf-8-sig", "replace") for line in block.splitlines()]


def _tree(pdu: Pdu) -> Iterator[str]:
    yield f"{pdu.name} ({pdu.kind}, procedure {pdu.code}, {pdu.criticality})"
    if pdu.problem:
        yield f"  ! {pdu.problem}"
    if not pdu.body and pdu.raw is not None:
        yield f"  {pdu.raw.hex()}"
    yield from _branches(pdu.fields, "  ")
    yield from _branches({key: v for key, v in pdu.body.items() if key != "protocolIEs"}, "  ")


def _branches(value: Any, indent: str) -> Iterator[str]:
    if isinstance(value, Field):
        value = [value]
    for key, child in value.items() if isinstance(value, dict) else enumerate(value):
        label, problem = f"[{key}]" if isinstance(key, int) else key, ""
        if isinstance(child, Field) and isinstance(key, int):
            label, problem = f"{child.name} (id {child.id}, {child.criticality})", child.problem
            if problem and child.offset is not None:
                problem += f", at offset {child.offset}"
            child = child.value if child.readable else (child.raw or b"").hex()
        nested = isinstance(child, dict | Field) or (
            isinstance(child, list) and any(isinstance(c, dict | list | Field) for c in child)
        )
        shown = "" if nested else f": {child if isinstance(child, str) else json.dumps(child)}"
        yield f"{indent}{label}{shown}".replace("\n", "\\n")
        if problem:
            yield f"{indent}  ! {problem}"
        if nested:
            yield from _branches(child, indent + "  ")
