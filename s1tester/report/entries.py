"""The cases in the page's order, each with its link and the command that reruns it."""

import glob
import re
import shlex
from collections import Counter, defaultdict
from typing import NamedTuple

from s1tester.results.model import CaseResult, Results, Waiver
from s1tester.results.outcome import is_evidence
from s1tester.results.waiver_rules import waiver_for

_ACRONYMS = "S1 X2 S1AP X2AP UE MME eNB NAS RRC CSG MDT SCTP PWS IE QoS LPPa SON"
_SPELLINGS = {word.lower(): word for word in _ACRONYMS.split()} | {"erab": "E-RAB"}


class Entry(NamedTuple):
    case: CaseResult
    anchor: str
    name: str  # the id, and the round if there are several
    waiver: Waiver | None
    rerun: str

    @property
    def shown(self) -> str:
        """The verdict, with a waived failure told apart."""
        return "waived" if self.waiver else self.case["verdict"]

    @property
    def hidden_words(self) -> str:
        """What a search finds besides the case's own row and its requirement."""
        case = self.case
        names = dict.fromkeys(e["name"] for e in case["events"] if e["kind"] != "note")
        return " ".join([case["group"], *case["etsi"], *names])


class Group(NamedTuple):
    title: str
    entries: list[Entry]
    tally: Counter[str]


def grouped_entries(results: Results) -> list[Group]:
    """A group for each procedure, in the order of the standard, however the run was shuffled."""
    by_group = defaultdict(list)
    anchors: Counter[str] = Counter()
    for case in sorted(results["cases"], key=lambda c: (natural(c["id"]), c.get("round", 0))):
        name, anchor = case["id"], "case-" + re.sub(r"[^\w.-]", "_", case["id"], flags=re.ASCII)
        if "round" in case:
            name = f"{name}, round {case['round']}"
        anchors[anchor] += 1
        if anchors[anchor] > 1:
            anchor += f"~{anchors[anchor]}"
        entry = Entry(
            case, anchor, name, waiver_for(case, results["waivers"]), _rerun(results, case)
        )
        by_group[case["group"]].append(entry)
    groups = [
        Group(
            _title(name),
            entries,
            Counter(e.shown for e in entries if not is_evidence(results, e.case)),
        )
        for name, entries in by_group.items()
    ]
    return sorted(groups, key=_usual_clause)


def natural(text: str) -> list[tuple[int, str]]:
    """A sort key by which 8.10 follows 8.9."""
    parts = re.split(r"([0-9]+)", text)
    return [(len(part) if index % 2 else 0, part) for index, part in enumerate(parts)]


def _usual_clause(group: Group) -> list[tuple[int, str]]:
    clauses = sorted(natural(entry.case["clause"]) for entry in group.entries)
    return clauses[len(clauses) // 2]


def _rerun(results: Results, case: CaseResult) -> str:
    run = results["run"]
    if run["kind"] == "audit" or not run["rerun"]:
        return ""
    return shlex.join([*run["rerun"], "--only", glob.escape(case["id"])])


def _title(folder: str) -> str:
    words = re.split(r"[-_ ]", re.sub(r"\be-rab\b", "erab", folder or "cases"))
    words[0] = words[0][:1].upper() + words[0][1:]
    return " ".join(_SPELLINGS.get(word.lower(), word) for word in words)
