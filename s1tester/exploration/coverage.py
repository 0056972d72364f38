"""How often the exchanges tried each rule, and how often they held each message and IE."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

from s1tester.results.model import CaseResult, Exploration, Requirement, RuleExercised


class Coverage:
    def __init__(self) -> None:
        self._kept: Counter[str] = Counter()
        self._broken: Counter[str] = Counter()
        self._messages: Counter[str] = Counter()
        self._ies: dict[str, Counter[str]] = defaultdict(Counter)

    def add(self, result: CaseResult) -> None:
        self._kept.update(result.get("rules_kept", {}))
        self._broken.update({each.get("rule", "") for each in result["findings"]})
        for event in result["events"]:
            if event["kind"] == "message" and event["sender"] != "enb" and event["phase"] == "test":
                name = "X2 " * (event["protocol"] == "x2ap") + event["name"]
                self._messages[name] += 1
                self._ies[name].update({_named(each) for each in _ies_in(event["ies"], True)})

    def describe(
        self, seed: int, exchanges: int, repeats: int, rules: list[Requirement]
    ) -> Exploration:
        return Exploration(
            seed=seed,
            exchanges=exchanges,
            repeats=repeats,
            rules=[
                RuleExercised(
                    id=row["id"],
                    clause=row["clause"],
                    rule=row["rule"],
                    kept=self._kept[row["id"]],
                    broken=self._broken[row["id"]],
                )
                for row in rules
            ],
            messages=dict(self._messages.most_common()),
            ies={name: dict(sorted(self._ies[name].items())) for name in self._messages},
        )


def _named(name: str) -> str:
    return "an unknown IE" if name.startswith("id-") else name.partition("#")[0].strip()


def _ies_in(value: Any, holds_ies: bool) -> Iterator[str]:
    """Those of the message, and the extensions at any depth."""
    if isinstance(value, dict):
        for name, each in value.items():
            if holds_ies or name == "gbrQosInformation":
                yield name
            yield from _ies_in(each, name == "iE-Extensions")
    elif isinstance(value, list):
        for each in value:
            yield from _ies_in(each, False)
