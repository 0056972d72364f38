"""Keeps a large page light: most cases' evidence is compressed, and page.js unpacks it on demand.

A pack is gzip in base64. It holds a line of JSON for each case: the HTML of its evidence, and the
IEs of the messages whose trees are left empty in that HTML, in their order. Its last line lists
the decoded NAS and RRC, each once. Where one belongs, the IEs have {"@": its place in that list}.
"""

import base64
import json
import zlib

from markupsafe import Markup

from s1tester.report.evidence import evidence
from s1tester.report.payloads import Payload, with_payloads
from s1tester.report.sequence import Sequence
from s1tester.report.tree import tree
from s1tester.results.model import Finding, MessageEvent

_PACK_SIZE = 1 << 21  # characters before compression; a browser unpacks that many in some 20 ms
_GZIP, _LEVEL = 31, 6


class Packs:
    def __init__(self, room: float) -> None:
        self._room = room  # characters left for evidence that is not packed
        self._packs: list[Markup] = []
        self._lines: list[str] = []
        self._size = 0
        self._payloads: dict[Payload, int] = {}
        encoder = json.JSONEncoder(separators=(",", ":"), check_circular=False, default=self._refer)
        self._to_json = encoder.encode

    def add(self, flow: Sequence, anchor: str, plain: bool) -> Markup:
        """Gives the element that page.js replaces, or if `plain` and there is room the evidence."""
        if plain and len(html := evidence(flow, anchor)) <= self._room:
            self._room -= len(html)
            return Markup(html)
        undrawn = []

        def draw_tree(message: MessageEvent, findings: list[Finding]) -> str:
            if findings:
                return tree(message, findings)
            undrawn.append((with_payloads(message["ies"]), message["criticalities"]))
            return "<template></template>"

        place = f'data-pack="{len(self._packs)}" data-line="{len(self._lines)}"'
        self._lines.append(self._to_json([evidence(flow, anchor, draw_tree), undrawn]))
        self._size += len(self._lines[-1])
        if self._size > _PACK_SIZE:
            self._close_pack()
        return Markup(f'<p class="packed" {place}></p>')

    def finish(self) -> list[Markup]:
        if self._lines:
            self._close_pack()
        return self._packs

    def _refer(self, payload: Payload) -> dict[str, int]:
        return {"@": self._payloads.setdefault(payload, len(self._payloads))}

    def _close_pack(self) -> None:
        listed: list[str] = []
        while waiting := [*self._payloads][len(listed) :]:  # one can refer to another
            listed += [self._to_json(payload.fields) for payload in waiting]
        self._lines.append(f"[{','.join(listed)}]")
        packed = zlib.compress("\n".join(self._lines).encode(), _LEVEL, _GZIP)
        self._packs.append(Markup(base64.b64encode(packed).decode()))
        self._lines, self._size, self._payloads = [], 0, {}
