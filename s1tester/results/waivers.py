"""The waiver file: known failures that do not stand in the way of acceptance, for a time."""

import contextlib
import re
from datetime import date
from pathlib import Path
from typing import Annotated, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from s1tester.files.model import Model, Phrase, load_model
from s1tester.results.conclusion import conclude
from s1tester.results.model import Results, Waiver


def _parse_date(given: object) -> date:
    # Left to itself, pydantic would take 20270331 for seconds since 1970.
    if re.fullmatch(r"\d{4}-\d\d-\d\d", text := str(given).strip()):
        with contextlib.suppress(ValueError):
            return date.fromisoformat(text)
    raise ValueError(f"'{given}' is not a date: write year-month-day, as in 2027-03-31")


def _defect_id(text: str) -> str:
    if not re.fullmatch(r"(?i)D-[0-9A-F]{6}", text):
        raise ValueError(f"'{text}' is not the id of a defect, such as D-1A2B3C")
    return text.upper()


class WaiverEntry(Model):
    case: Phrase | None = Field(None, description="A case id, with its rows, or a glob of ids.")
    defect: Annotated[Phrase, AfterValidator(_defect_id)] | None = Field(
        None, description="The id of a defect, as the report gives it."
    )
    rule: Phrase | None = Field(None, description="The id of a rule, or a glob of ids.")
    reason: Phrase = Field(description="Why the failure is let through. The report shows it.")
    expires: Annotated[date, BeforeValidator(_parse_date)] = Field(
        description="The last day on which the waiver holds."
    )

    @model_validator(mode="after")
    def _names_one_thing(self) -> Self:
        if [self.case, self.defect, self.rule].count(None) != 2:
            raise ValueError("a waiver names one of case, defect and rule")
        return self


class WaiverFile(Model):
    """Known failures that are let through the exit status."""

    # The key alone is what remains when the last waiver has been deleted.
    waivers: Annotated[list[WaiverEntry], BeforeValidator(lambda given: given or [])]


def load_waivers(path: Path) -> list[WaiverEntry]:
    return load_model(path, WaiverFile).waivers


def apply_waivers(results: Results, waivers: list[WaiverEntry], today: date) -> None:
    """Set results["waivers"], each with its state, and the defects that they may name."""
    results["waivers"] = [_record(entry, today) for entry in waivers]
    conclude(results)


def _record(entry: WaiverEntry, today: date) -> Waiver:
    waiver = Waiver(
        case=entry.case or "",
        reason=entry.reason,
        expires=entry.expires.isoformat(),
        state="expired" if entry.expires < today else "unmatched",
    )
    if entry.defect:
        waiver["defect"] = entry.defect
    if entry.rule:
        waiver["rule"] = entry.rule
    return waiver
