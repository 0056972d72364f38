"""Finds case files, reads them all, and tells every problem in one pass."""

import hashlib
import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

from s1tester.cases.model import Case
from s1tester.cases.parameters import expand, within_bounds
from s1tester.cases.read_case import read_case
from s1tester.cases.requirements import SUFFIXES, is_table
from s1tester.codec import Protocol
from s1tester.errors import InputError, Problem
from s1tester.files.decoding import read_text
from s1tester.files.yaml import Problems, line_of, parse_documents
from s1tester.resources import TESTCASES
from s1tester.text import find_name, suggestion

_FIRST_FOLDER = "handover-resource-allocation"


@dataclass
class Catalogue:
    cases: list[Case] = field(default_factory=list)
    files: list[Path] = field(default_factory=list)
    digest: str = ""


def load_cases(paths: Iterable[Path], protocols: dict[str, Protocol]) -> Catalogue:
    catalogue, digest = Catalogue(), hashlib.sha256()
    found: list[Problem] = []
    seen: set[Path] = set()
    position: dict[str, int] = {}  # of the path that a file came by
    places: dict[str, str] = {}  # of each id
    for number, path in enumerate(paths):
        for file in case_files(locate(path)):
            if file.resolve() not in seen:
                seen.add(file.resolve())
                catalogue.files.append(file)
                position[str(file)] = number
    for file in catalogue.files:
        problems = Problems(str(file))
        try:
            text = read_text(file)
        except InputError as error:
            found += error.problems
            continue
        digest.update(hashlib.sha256(text.encode()).digest())
        catalogue.cases += _read_file(text, protocols, places, problems)
        found += problems.found
    if found:
        raise InputError.of(found)
    # Some eNBs have room for few UEs in a run, and this core folder needs that room most.
    catalogue.cases.sort(key=lambda case: (position[case.file], case.group != _FIRST_FOLDER))
    catalogue.digest = digest.hexdigest()
    return catalogue


def locate(path: Path) -> Path:
    """`testcases/...` means the shipped cases where there is no such folder."""
    if (
        not os.path.lexists(path)
        and path.parts[:1] == ("testcases",)
        and not Path("testcases").exists()
    ):
        path = TESTCASES.joinpath(*path.parts[1:])
    if not os.path.lexists(path):
        beside = os.listdir(path.parent) if os.path.isdir(path.parent) else []  # noqa: PTH112, PTH208
        raise InputError(f"{path}: no such file or folder{suggestion(path.name, beside)}")
    return path


def case_files(path: Path) -> list[Path]:
    files = [each for each in yaml_files(path) if not is_table(each)]
    if not files and path.is_dir():
        raise InputError(f"{path}: holds no .yaml or .yml cases")
    return files


def yaml_files(path: Path) -> list[Path]:
    """Those of cases, and the requirements tables."""
    if not path.is_dir():
        return [path]
    files = []
    for folder, folders, names in os.walk(path, onerror=_unreadable, followlinks=True):
        here = Path(folder)
        looping = {
            name for name in folders if here.resolve().is_relative_to((here / name).resolve())
        }
        folders[:] = sorted(name for name in folders if name[0] != "." and name not in looping)
        # Editors and macOS leave hidden twins of files behind.
        visible = (here / name for name in sorted(names) if not name.startswith((".", "~$")))
        files += [f for f in visible if f.suffix.lower() in SUFFIXES]
    return files


def _unreadable(error: OSError) -> None:
    raise InputError(f"{error.filename}: {error.strerror}")


def _read_file(
    text: str, protocols: dict[str, Protocol], places: dict[str, str], problems: Problems
) -> Iterator[Case]:
    documents = parse_documents(text, problems)
    nodes = [each for node in documents for each in (node if isinstance(node, list) else [node])]
    if not nodes and not problems.found:
        problems.add(1, "the file holds no case")
    if not within_bounds(nodes, problems):
        return
    for node in nodes:
        _claim_id(node, places, problems)
        for row, filled in expand(node, problems):
            if problems.full:
                return
            if case := read_case(filled, row, protocols, problems):
                yield case


def _claim_id(node: Any, places: dict[str, str], problems: Problems) -> None:
    key = find_name("id", node) if isinstance(node, dict) else None
    if key is None or not isinstance(node[key], str):
        return
    name = node[key].strip().lower()
    if name in places:
        problems.add(
            node[key], f"{node[key]} is already the id of the case at {places[name]}", "id"
        )
    places.setdefault(name, f"{problems.file}:{line_of(node[key])}")


def select(cases: list[Case], globs: Iterable[str]) -> list[Case]:
    """The cases whose id, with or without its /row, fits one of the globs."""
    chosen: set[str] = set()
    for glob in globs:
        wanted = glob.lower()
        fitting = {
            case.id
            for case in cases
            for name in (case.id.lower(), case.base_id.lower())
            if name == wanted or fnmatchcase(name, wanted)
        }
        if not fitting:
            hint = suggestion(glob, {case.base_id for case in cases})
            raise InputError(f"--only {glob}: no case has such an id{hint}")
        chosen |= fitting
    return [case for case in cases if case.id in chosen] if chosen else cases
