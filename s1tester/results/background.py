"""What the whole of a run shows of the eNB, in the cases that passed too."""

import re
from collections import Counter, defaultdict
from functools import cached_property

from s1tester.results.model import CaseResult, MessageEvent, Results
from s1tester.results.symptoms import ERROR_INDICATION, name_of

_SETUP = re.compile(r"(S1|X2)Setup")
_ASSERTION = re.compile(r"Assertion.{0,200}? failed")
_OFTEN = 1 / 3  # a hang that comes late is not noticed in every case


def kind_of(request: MessageEvent) -> tuple[str, str]:
    lists = (each for each in request["ies"].values() if isinstance(each, list))
    return name_of(request), "several items" * any(len(each) > 1 for each in lists)


class Background:
    def __init__(self, results: Results) -> None:
        self._results = results

    @cached_property
    def _messages(self) -> dict[tuple[bool, str], list[MessageEvent]]:
        """Of the eNB under test, by whether it sent them and by name."""
        messages = defaultdict(list)
        for holder in (self._results["run"], *self._results["cases"]):
            for event in holder["events"]:
                if event["kind"] == "message" and "enb" not in event:
                    messages[event["sender"] == "enb", name_of(event)].append(event)
        return dict(messages)

    def has_sent(self, name: str) -> bool:
        return (True, name) in self._messages

    @cached_property
    def has_objected(self) -> bool:
        """Whether the eNB ever told of a protocol error, in any message."""
        own = (e for (is_own, _), same in self._messages.items() if is_own for e in same)
        return self.has_sent(ERROR_INDICATION) or any(
            str(each["ies"].get("Cause")).startswith("protocol/")
            or "CriticalityDiagnostics" in each["ies"]
            for each in own
        )

    @cached_property
    def fatal(self) -> set[tuple[str, str]]:
        """The kinds of request after which the eNB often went down. A restart brings a setup."""
        sent_in: Counter[tuple[str, str]] = Counter()
        down_in: Counter[tuple[str, str]] = Counter()
        for case in self._results["cases"]:
            own = (e for e in case["events"] if e["phase"] in ("preamble", "test"))
            sent = (e for e in own if e["kind"] == "message" and e["sender"] != "enb")
            kinds = {kind_of(e) for e in sent if "enb" not in e and not _SETUP.match(e["name"])}
            sent_in.update(kinds)
            if any(each["check"] == "crash" for each in case["findings"]):
                down_in.update(kinds)
        return {kind for kind, count in down_in.items() if count >= _OFTEN * sent_in[kind]}

    def assertion_after(self, case: CaseResult) -> str:
        """The failed assertion in what the next restart printed, if the lab passes that on."""
        actions = (e for e in self._results["run"]["events"] if e["kind"] == "action")
        later = (e for e in actions if e["name"] == "restart-enb" and e["time"] >= case["started"])
        found = _ASSERTION.search(next((each["output"] for each in later), ""))
        return found[0] if found else ""

    def unusual_ies(self, request: MessageEvent) -> list[str]:
        """Those to which most requests of this name give one value, and this request another."""
        alike = self._messages.get((False, name_of(request)), [])
        unusual = []
        for name, value in request["ies"].items():
            values = Counter(repr(each["ies"].get(name)) for each in alike)
            usual, count = max(values.items(), key=lambda item: item[1], default=("", 0))
            if 2 * count > len(alike) and usual not in ("None", repr(value)):
                unusual.append(name)
        return unusual
