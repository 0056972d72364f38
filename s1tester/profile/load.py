"""Reads a profile, and the overlays that it names."""

import hashlib
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from s1tester.codec import Protocol
from s1tester.codec.overlays import parse_overlay
from s1tester.errors import InputError, Problem
from s1tester.files.decoding import read_text
from s1tester.files.model import parse_model
from s1tester.files.yaml import Problems, line_of, parse_documents
from s1tester.profile.model import Profile
from s1tester.text import find_name, fold, suggestion


@dataclass(frozen=True)
class Lab:
    """A profile with all that follows from it."""

    profile: Profile
    protocols: dict[str, Protocol]
    folder: Path = Path()  # commands run here
    digest: str = ""
    captured: Mapping[str, Any] = field(default_factory=dict)  # what ue.capture gives


# Takes a capture and the bands of the cells. It is handed in, as captures are read a layer higher.
ReadCapture = Callable[[Path, Collection[int]], Mapping[str, Any]]


def load_lab(path: Path, read_capture: ReadCapture | None = None) -> Lab:
    text = read_text(path)
    profile = parse_model(text, str(path), Profile)
    protocols = protocols_for(profile, path.parent)
    known = [name for protocol in protocols.values() for name in protocol.overlay_ies]
    problems = [
        Problem(
            str(path),
            text.count("\n", 0, text.rfind(name)) + 1,
            f"no overlay has an IE '{name}'{suggestion(name, known)}",
            "enb.ies",
        )
        for name in profile.enb.ies
        if not find_name(name, known)
    ]
    if problems:
        raise InputError.of(problems)
    digest = hashlib.sha256(text.encode()).hexdigest()
    captured: Mapping[str, Any] = {}
    if profile.ue.capture and read_capture:
        bands = [cell.band for cell in profile.enb.cells if cell.band]
        try:
            captured = read_capture(path.parent / profile.ue.capture, bands)
        except InputError as error:
            line = line_of_entry(text, "ue", "capture")
            raise InputError.of([Problem(str(path), line, str(error), "ue.capture")]) from None
    return Lab(profile, protocols, path.parent.resolve(), digest, captured)


def line_of_entry(text: str, *keys: str) -> int:
    node, line = parse_documents(text, Problems(""))[0], 0
    for key in keys:
        typed = next(each for each in node if fold(each) == key)
        node, line = node[typed], line_of(typed)
    return line


def lab_of(profile: Profile) -> Lab:
    """For a profile that comes from no file."""
    return Lab(profile, protocols_for(profile, Path()))


def protocols_for(profile: Profile, folder: Path) -> dict[str, Protocol]:
    paths = [folder / name for name in profile.enb.overlays]
    overlays = [parse_overlay(read_text(path), str(path)) for path in paths]
    return {name: Protocol(name, overlays, profile.enb.ies) for name in ("s1ap", "x2ap")}
