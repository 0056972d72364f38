"""The lab that a job works with: a profile, and the options that replace its entries."""

from collections.abc import Collection
from dataclasses import replace
from pathlib import Path
from typing import Any

from s1tester.profile.load import Lab, lab_of, load_lab
from s1tester.profile.model import Profile


def lab_from(file: Path | None, **overrides: Any) -> Lab:
    """Without a file the profile is empty. An override of None replaces nothing."""
    lab = load_lab(file, _read_capture) if file else lab_of(Profile())
    given = {name: value for name, value in overrides.items() if value is not None}
    return replace(lab, profile=lab.profile.model_copy(update=given))


def _read_capture(path: Path, bands: Collection[int]) -> dict[str, Any]:
    from s1tester.capture.captured_ue import read_captured_ue  # slow to import, and seldom needed

    return read_captured_ue(path, bands)
