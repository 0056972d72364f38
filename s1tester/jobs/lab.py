"""The lab that a job works with: a profile, and the options that replace its entries."""

from collections.abc import Collection
from dataclasses import replace
from pathlib import Path
from typing import Any

from s1tester.errors import InputError, Problem
from s1tester.files.decoding import read_text
from s1tester.profile.load import Lab, lab_of, line_of_entry, load_lab
from s1tester.profile.model import Profile
from s1tester.transport import parse_endpoint

SIMULATOR_NAME = "s1tester sim"


def lab_from(file: Path | None, **overrides: Any) -> Lab:
    """Without a file the profile is empty. An override of None replaces nothing."""
    lab = load_lab(file, _read_capture) if file else lab_of(Profile())
    given = {name: value for name, value in overrides.items() if value is not None}
    profile = lab.profile.model_copy(update=given)
    return replace(lab, profile=profile)


def check_listen(file: Path, lab: Lab) -> None:
    """For the profile's own `listen`. Only commands that would use it need it to be right."""
    try:
        if lab.profile.listen is not None:
            parse_endpoint(lab.profile.listen, 0)
    except InputError as error:
        line = line_of_entry(read_text(file), "listen")
        raise InputError.of([Problem(str(file), line, str(error), "listen")]) from None


def _read_capture(path: Path, bands: Collection[int]) -> dict[str, Any]:
    from s1tester.capture.captured_ue import read_captured_ue  # slow to import, and seldom needed

    return read_captured_ue(path, bands)
