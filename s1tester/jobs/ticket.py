"""Writes a defect out as a folder: its text, its capture, and its case with the command."""

import contextlib
import glob
import itertools
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

import yaml

from s1tester.cases.extract import case_as_yaml
from s1tester.errors import InputError
from s1tester.report.ticket import CAPTURE, TEXT, Exchange, Repeat, exchange_of, ticket
from s1tester.resources import TESTCASES
from s1tester.results.defects import ids_of
from s1tester.results.model import CaseResult, Defect, Results
from s1tester.results.output import replace_file
from s1tester.results.store import load_results, results_file
from s1tester.results.waiver_rules import base_id
from s1tester.text import find_name, suggestion

CASE, TABLE = "case.yaml", "requirements.yaml"
_WITH_ITS_OWN = " Another lab gives its own `--profile` or `--listen`."


class Written(NamedTuple):
    text: Path
    remark: str  # what the ticket lacks


def write_tickets(
    source: Path, name: str | None, out: Path | None, anonymise: bool = False
) -> list[Written]:
    """Of the defect with that id, or of every one. Raises InputError."""
    file = results_file(source)
    results = load_results(file)
    case_text: Callable[[str], str] = str
    if anonymise or "anonymised" in results["run"]:
        results, case_text = _anonymised(results)
    parent = out or file.parent / ("anonymised-tickets" if anonymise else "tickets")
    if name is None:
        chosen = [(defect, parent / defect["id"]) for defect in results["defects"]]
    else:
        defect = _named(name, results, file)
        chosen = [(defect, out or parent / defect["id"])]
    for _, folder in chosen:
        _check_vacant(folder)
    # The paths in the results are relative to where the run was started.
    origins = [Path.cwd(), *file.resolve().parents]
    return [write_ticket(defect, results, folder, origins, case_text) for defect, folder in chosen]


def _anonymised(original: Results) -> tuple[Results, Callable[[str], str]]:
    from s1tester.anonymise.cases import rewrite_case
    from s1tester.jobs.anonymising import anonymised, anonymiser_for

    anonymiser = anonymiser_for(original)
    results = anonymised(original, anonymiser)
    for case, before in zip(results["cases"], original["cases"], strict=True):
        case["file"] = before["file"]  # to find it by; a ticket does not show it
    return results, partial(rewrite_case, anonymiser)


def _named(name: str, results: Results, file: Path) -> Defect:
    by_id = {each: defect for defect in results["defects"] for each in ids_of(defect)}
    if found := find_name(name, by_id):
        return by_id[found]
    hint = suggestion(name, [defect["id"] for defect in results["defects"]])
    hint = hint or ("; the report lists them" if by_id else ", and no other")
    raise InputError(f"{file}: has no defect {name}{hint}")


def _check_vacant(folder: Path) -> None:
    names = TEXT, CAPTURE, CASE, TABLE
    with contextlib.suppress(OSError):  # writing will tell what is wrong
        if taken := [name for name in names if (folder / name).exists()]:
            raise InputError(f"{folder}: already holds {', '.join(taken)}; choose another --out")


def write_ticket(
    defect: Defect,
    results: Results,
    folder: Path,
    origins: list[Path],
    case_text: Callable[[str], str] = str,
) -> Written:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: cannot write the ticket here: {error.strerror}") from None
    exchange = exchange_of(defect, results)
    replace_file(folder / CAPTURE, exchange.trace.pcapng())
    repeat: Repeat | None
    if results["run"]["kind"] == "audit":
        repeat, remark = _by_audit(defect, results, folder / CAPTURE), ""
    else:
        repeat, remark = _by_run(_cases_for(exchange, results), results, folder, origins, case_text)
    replace_file(folder / TEXT, [ticket(defect, results, exchange, repeat).encode()])
    return Written(folder / TEXT, remark)


def _cases_for(exchange: Exchange, results: Results) -> list[CaseResult]:
    """A crash may need an earlier case too. What shows outside the cases shows with any."""
    command = exchange.finding.get("command", [])
    named = {name for flag, name in itertools.pairwise(command) if flag == "--only"}
    by_id = {case["id"]: case for case in results["cases"]}
    if cases := [case for name, case in by_id.items() if named & {name, glob.escape(name)}]:
        return cases
    ran = sorted(
        (case for case in by_id.values() if case["events"]), key=lambda c: len(c["events"])
    )
    return [exchange.case] if exchange.case else ran[:1]


def _by_run(
    cases: list[CaseResult],
    results: Results,
    folder: Path,
    origins: list[Path],
    case_text: Callable[[str], str],
) -> tuple[Repeat | None, str]:
    words = results["run"]["rerun"]
    if not (words and cases):
        return None, "No case is known that repeats it."
    only = [word for case in cases for word in ("--only", glob.escape(case["id"]))]
    texts = {base_id(case["id"]): _source_of(case, origins) for case in cases}
    if not all(texts.values()):
        how = "Run this where the tests were run."
        missing = f"{cases[0]['file']} was not found, or has changed, so there is no {CASE}."
        return Repeat(how, [*words, *only]), missing
    replace_file(
        folder / CASE, ["---\n".join(map(case_text, filter(None, texts.values()))).encode()]
    )
    if table := _table_for(list(texts), results):
        replace_file(folder / TABLE, [table.encode()])
    flags = list(itertools.dropwhile(lambda word: not word.startswith("--"), words))
    for at, flag in enumerate(flags[:-1]):
        if flag == "--profile" and "anonymised" not in results["run"]:
            flags[at + 1] = str(next(_existing(flags[at + 1], origins), flags[at + 1]))
    how = f"The case is [{CASE}]({CASE}). Run this in the folder of this ticket."
    how += _WITH_ITS_OWN * bool({"--profile", "--listen"} & {*flags})
    return Repeat(how, ["s1tester", "run", CASE, *flags, *only]), ""


def _existing(name: str, origins: list[Path]) -> Iterator[Path]:
    for origin in origins:
        with contextlib.suppress(OSError, ValueError):
            if (origin / name).is_file():
                yield (origin / name).resolve()


def _source_of(case: CaseResult, origins: list[Path]) -> str | None:
    shipped = (TESTCASES / Path(*Path(case["file"]).parts[-2:])).as_posix()
    for file in (*_existing(case["file"], origins), *_existing(shipped, origins[:1])):
        with contextlib.suppress(InputError):
            if text := case_as_yaml(file, base_id(case["id"])):
                return text
    return None


def _table_for(case_ids: list[str], results: Results) -> str:
    """Beside the case, it gives a finding the same rule, and so the defect the same id."""
    rows = [
        {key: value for key, value in row.items() if key != "watched"} | {"cases": own}
        for row in results["requirements"]
        if (own := [name for name in row["cases"] if name in case_ids])
    ]
    return yaml.safe_dump({"rules": rows}, sort_keys=False, width=100) if rows else ""


def _by_audit(defect: Defect, results: Results, capture: Path) -> Repeat:
    """Some rules rest on more of the traffic than the exchange holds, so that is tried."""
    from s1tester.jobs.audit import audit_file  # slow to import, and a run's ticket does without

    run = results["run"]
    strict = ["--strict"] * run["strict"]
    with contextlib.suppress(InputError):
        again = audit_file([capture], None, run["strict"], None, None)["defects"]
        known = set[str]().union(*map(ids_of, results["defects"]))
        is_fair = all(ids_of(each) & known for each in again)  # nothing comes of what is left out
        if is_fair and any(defect["id"] in ids_of(each) for each in again):
            how = "Run this in the folder of this ticket."
            return Repeat(how, ["s1tester", "audit", CAPTURE, *strict])
    how = "The exchange alone does not prove it. Run this on the whole capture"
    how += ", with the same `--profile`." if "profile" in run["digests"] else "."
    return Repeat(how, ["s1tester", "audit", run["declared"].get("File", "CAPTURE"), *strict])
