"""The waiver file: known failures that do not stand in the way of acceptance, for a time."""

import contextlib
import re
from datetime import date
from pathlib import Path
from typing import Annotated

from pydantic import BeforeValidator, Field

from s1tester.files.model import Model, Phrase, load_model
from s1tester.results.model import Results, Waiver
from s1tester.results.waiver_rules import assess


def _parse_date(given: object) -> date:
    # Left to itself, pydantic would take 20270331 for seconds since 1970.
    if re.fullmatch(r"\d{4}-\d\d-\d\d", text := str(given).strip()):
        with contextlib.suppress(ValueError):
            return date.fromisoformat(text)
    raise ValueError(f"'{given}' is not a date: write year-month-day, as in 2027-03-31")


class WaiverEntry(Model):
    case: Phrase = Field(description="A case id, which covers its rows, or a glob of ids.")
    reason: Phrase = Field(description="Why the failure is let through. The report shows it.")
    expires: Annotated[date, BeforeValidator(_parse_date)] = Field(
        description="The last day on which the waiver holds."
    )


class WaiverFile(Model):
    """Known failures that are let through the exit status."""

    # The key alone is what remains when the last waiver has been deleted.
    waivers: Annotated[list[WaiverEntry], BeforeValidator(lambda given: given or [])]


def load_waivers(path: Path) -> list[WaiverEntry]:
    return load_model(path, WaiverFile).waivers


def apply_waivers(results: Results, waivers: list[WaiverEntry], today: date) -> None:
    """Set results["waivers"], each with its state. The verdicts stay as they are."""
    results["waivers"] = [assess(_record(entry, today), results["cases"]) for entry in waivers]


def _record(entry: WaiverEntry, today: date) -> Waiver:
    return {
        "case": entry.case,
        "reason": entry.reason,
        "expires": entry.expires.isoformat(),
        "state": "expired" if entry.expires < today else "unmatched",
    }
