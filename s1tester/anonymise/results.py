"""Results with stand-ins, from which every output can be drawn as from any others."""

import hashlib
import itertools
import json
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import PurePath
from typing import Any, cast

from s1tester.anonymise.messages import Messages
from s1tester.anonymise.stand_ins import CELL, CSG, TAC, StandIns
from s1tester.anonymise.text import LEFT_OUT, Scrubber
from s1tester.anonymise.user_plane import rewrite_gtp_u
from s1tester.codec import CodecError, Protocol
from s1tester.profile.model import Cell
from s1tester.results.conclusion import conclude
from s1tester.results.model import Anonymised, Event, MessageEvent, Results, Run
from s1tester.results.outcome import plural
from s1tester.results.user_plane import Datagram

CAPTURE = "capture.pcapng"
_ACTION_OUTPUT = "output of an action"
# The program's own words, and the names by which the parts of the results refer to each other.
_FIXED = {
    *("kind", "phase", "protocol", "sender", "severity", "check", "verdict", "state", "party"),
    *("closed_by", "clause", "rule", "path", "procedure", "etsi", "strength", "tool_version"),
    *("transport", "options", "breaks", "expires", "defect"),
}
_NAMED = {"Name", "Serial number"}
_STANDING_IN = {"--profile": "profile.yaml", "--listen": "ADDRESS"}


class Anonymiser:
    """The same results always get the same stand-ins, so a report and its tickets agree."""

    def __init__(self, results: Results, protocols: dict[str, Protocol] | None = None) -> None:
        self._original = results
        self.stand_ins = StandIns(_key_of(results))
        self.messages = Messages(self.stand_ins, protocols)
        self.left_out: Counter[str] = Counter()  # in how many messages, packets or actions
        self.names = list(_names(results["run"]))  # that no message holds
        self._rewritten: dict[int, object] = {}  # by the id of the original
        for event in _events(results):
            if event["kind"] == "message":
                self._rewritten[id(event)] = self._message(event)
        for case in results["cases"]:
            for packet in case["user_plane"]["packets"] if "user_plane" in case else ():
                self._rewritten[id(packet)] = self._packet(packet)
        run = results["run"]
        for declared in _declarations(run):
            for cell in re.findall("0x[0-9A-F]+", declared.get("Cells", "")):
                self.stand_ins.number(CELL, int(cell, 16))
        for address in [
            *run["addresses"].values(),
            *(e["address"] for e in run.get("other_enbs", ())),
        ]:
            with suppress(ValueError):
                self.stand_ins.address_text(address)
        self.text = Scrubber(self.stand_ins)

    def results(self, simulated_cells: Iterable[Cell] = ()) -> Results:
        """The original is not changed. Rewrite a whole capture first, so that its ids are known."""
        original = self._original["run"]
        self.text = Scrubber(self.stand_ins, self.names)
        body = {key: part for key, part in self._original.items() if key != "defects"}
        results = cast(Results, self._copy(body))
        run = results["run"]
        for case in results["cases"]:
            if case["file"].startswith(("..", "~")):
                case["file"] = PurePath(case["file"]).name
        # A name may be too short to be looked for in text, but here it stands alone.
        run["lab"] = {label: self.text.name(text) for label, text in original["lab"].items()}
        for old, new in zip(_declarations(original), _declarations(run), strict=True):
            new |= {label: self.text.name(old[label]) for label in old.keys() & _NAMED}
        if "File" in run["declared"]:
            run["declared"]["File"] = CAPTURE
        # With a digest, anyone who has a guess at the file could confirm it.
        run["digests"] = {
            k: v if k == "cases" else LEFT_OUT for k, v in original["digests"].items()
        }
        cells = list(map(self._cell, simulated_cells))
        run["anonymised"] = Anonymised(left_out=dict(self.left_out.most_common()), cells=cells)
        run["notes"].append(_note(self.left_out))
        conclude(results)
        return results

    def _message(self, event: MessageEvent) -> MessageEvent:
        data, left_out = self.messages.rewrite(event["protocol"], bytes.fromhex(event["hex"]))
        new = event.copy()
        new["hex"], new["ies"] = data.hex(), {}
        with suppress(CodecError):
            new["ies"] = self.messages.protocols[event["protocol"]].decode(data, to_read=True).ies
        if left_out:
            new["blanked"] = sorted(left_out)
            self.left_out.update(left_out)
        return new

    def _packet(self, packet: Datagram) -> Datagram:
        self.stand_ins.left_out = set()
        new = packet.copy()
        data = bytes.fromhex(packet["hex"])
        new["hex"] = self.stand_ins.noted(data, rewrite_gtp_u(self.stand_ins, data)).hex()
        new["source"] = self.stand_ins.address_text(packet["source"])
        new["destination"] = self.stand_ins.address_text(packet["destination"])
        self.left_out.update(self.stand_ins.left_out)
        return new

    def _copy(self, part: Any, key: str = "") -> Any:
        """Every string is scrubbed unless it is known to need none, so a new field is too."""
        if key in _FIXED and not isinstance(part, dict):
            return part
        if isinstance(part, str):
            return self.text.scrub(part)
        if isinstance(part, list):
            return self._command(part) if key in ("rerun", "command") else [*map(self._copy, part)]
        if not isinstance(part, dict):
            return part
        if done := cast(dict[str, Any], self._rewritten.get(id(part))):
            return done | {
                k: self.text.scrub(done[k]) for k in ("remark", "enb", "ue") if k in done
            }
        new = {self._key(k): self._copy(v, k) for k, v in part.items() if k != "output"}
        if part.get("kind") == "action":
            # A device's log may name anything, in any form.
            new["output"] = LEFT_OUT * bool(part["output"])
            self.left_out.update([_ACTION_OUTPUT] * bool(part["output"]))
            new["values"] = {k: self.text.value_of(k, v) for k, v in part["values"].items()}
        elif fields := [step for step in part.get("path", ()) if isinstance(step, str)]:
            new |= {k: self.text.value_of(fields[-1], part[k]) for k in ("expected", "actual")}
        return new

    def _key(self, key: str) -> str:
        """Some keys are labels, such as "Cell 0x101", or addresses."""
        return key if key.isidentifier() and key.islower() else self.text.scrub(key)

    def _command(self, words: list[str]) -> list[str]:
        return [
            _STANDING_IN.get(before) or self.text.scrub(word)
            for before, word in itertools.pairwise(["", *words])
        ]

    def _cell(self, cell: Cell) -> list[int | None]:
        numbers = (CELL, cell.id), (TAC, cell.tac), (CSG, cell.csg_id)
        return [None if n is None else self.stand_ins.number(kind, n) for kind, n in numbers]


def _declarations(run: Run) -> list[dict[str, str]]:
    others = run.get("other_enbs", ())
    return [
        run["declared"],
        run["observed"],
        *(o[k] for o in others for k in ("declared", "observed")),
    ]


def _names(run: Run) -> Iterator[str]:
    yield from run["lab"].values()
    for declared in _declarations(run):
        yield from (declared[label] for label in declared.keys() & {*_NAMED, "File"})


def _events(results: Results) -> Iterator[Event]:
    yield from results["run"]["events"]
    for case in results["cases"]:
        yield from case["events"]


def _key_of(results: Results) -> bytes:
    """From all that is hidden. Only someone who has the originals can work it out."""
    run = results["run"]
    key = hashlib.sha256(json.dumps([run["digests"], run["addresses"]], sort_keys=True).encode())
    for event in _events(results):
        if event["kind"] == "message":
            key.update(event["hex"].encode())
    return key.digest()


def _note(left_out: Counter[str]) -> str:
    note = "Anonymised: identities, addresses, names and keys are stand-ins."
    kinds = ", ".join(f"{kind} ({plural(n, 'time')})" for kind, n in left_out.most_common())
    return f"{note} Left out, since it could not be parsed: {kinds}." if kinds else note
