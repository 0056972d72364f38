"""A defect as an ordinary case, in YAML that a person would write."""

import textwrap
from typing import Any

import yaml

from s1tester.exploration.defects import Defect
from s1tester.exploration.exchange import Exchange, Tree, renamed
from s1tester.text import printable

_WIDTH = 100
_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth")
_KEYS_OF_A_STEP = ("send", "await", "expect", "action", "wait", "ue", "breaks")
# An eNB that lets no UE in at all would keep an overload's rule too.
_A_UE_GETS_THROUGH: list[Tree] = [
    {"send": "OverloadStop"},
    {"wait": "$enb.timers.reject-wait"},
    {"action": "connect-ue"},
    {"expect": "InitialUEMessage", "otherwise": "inconclusive"},
]


def found_case(defect: Defect, breaks: list[set[str]], origin: str) -> str:
    """`breaks` has an entry for each message that the tester sends."""
    finding, exchange = defect.finding, defect.exchange
    names = dict(zip(exchange.ues(), _ORDINALS, strict=False))
    moves, declared = renamed(exchange.moves, names), iter(breaks)
    for move in moves:
        if "send" in move and (wrong := sorted(next(declared))):
            move["breaks"] = wrong[0] if len(wrong) == 1 else wrong
    states = {names.get(name, name): state for name, state in exchange.states.items()}
    head = {
        "id": defect.name,
        "title": f"Must not happen: {finding['summary']}",
        "clause": finding["clause"],
        "requirement": finding["requirement"],
        "keeps": finding["rule"],
    }
    document = Exchange(moves, states, exchange.cell).document(head)
    if finding["rule"].startswith("OVL-"):
        document["steps"] += _A_UE_GETS_THROUGH
    document["steps"] = [
        {key: step[key] for key in _KEYS_OF_A_STEP if key in step} | step
        for step in document["steps"]
    ]
    expected = " or ".join(finding["expected"].splitlines())
    place = "".join(f" in {e}" for e in finding.get("path", ())[-1:] if isinstance(e, str))
    said = f"{origin} Expected{place}: {expected}. The eNB: {finding['actual']}."
    if not defect.is_repeated:
        said += " It did not come back, so this was neither repeated nor shrunk."
    if not defect.is_waited_out:
        said += " The run ended before the lab's timers could be given to it."
    comment = textwrap.wrap(printable(" ".join(said.split())), _WIDTH - 2, break_on_hyphens=False)[
        :8
    ]
    return "".join(f"# {line}\n" for line in comment) + "\n".join(_lines(document, 0)) + "\n"


def _flow(value: Any) -> str:
    return yaml.safe_dump([value], default_flow_style=True, sort_keys=False, width=2**20)[1:-2]


def _lines(value: Any, indent: int) -> list[str]:
    """A part stands on one line if it fits there. A step always begins with a line of its own."""
    lines = []
    for key, each in value.items() if isinstance(value, dict) else (("", e) for e in value):
        lead = f"{key}:" if key else "-"
        is_nested = isinstance(each, dict | list) and each
        text = _flow(each) if isinstance(each, dict | list) else _scalar(each)
        is_a_step = key == "steps" or (not key and indent == 2)
        if not is_nested or (indent + len(lead) + len(text) < _WIDTH and not is_a_step):
            lines.append(f"{lead} {text}")
        elif key:
            lines += [lead, *(f"  {line}" for line in _lines(each, indent + 2))]
        else:
            first, *rest = _lines(each, indent + 2)
            lines += [f"- {first}", *(f"  {line}" for line in rest)]
    return lines


def _scalar(value: Any) -> str:
    return yaml.safe_dump({"k": value}, width=2**20).removeprefix("k: ").strip()
