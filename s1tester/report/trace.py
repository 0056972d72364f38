"""trace.pcapng: every message of a run in time order, and the frame number that each gets."""

import heapq
import json
import struct
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from s1tester.report.packets import Wire, last_frames, padded, udp_packet, written_ppid
from s1tester.results.model import CaseResult, Event, MessageEvent, Results, Run
from s1tester.results.user_plane import Datagram
from s1tester.text import printable

_SECTION, _INTERFACE, _PACKET = 0x0A0D0D0A, 1, 6
_BYTE_ORDER = 0x1A2B3C4D
RAW_IP = 101
_COMMENT, _APPLICATION = 1, 4
_LONGEST_OPTION = 2000

SIMULATED = "The eNB was the built-in simulator."
SIMULATED_CELLS = "Its cells, each with its TAC and CSG id: "


class _Entry(NamedTuple):
    copies: list[MessageEvent]  # several cases may hold the same message
    owners: list[str]
    patchy: bool  # messages around it may be missing


class _UserPacket(NamedTuple):
    time: float
    datagram: Datagram
    port: int  # that stood for GTP-U's
    case: str


class Trace:
    def __init__(self, results: Results) -> None:
        self._run = results["run"]
        self._entries = _entries(results)
        self._frames: dict[int, int] = {}
        self._user_packets = _user_packets(results)
        times = [each.time for each in self._user_packets]
        for entry, frame in zip(self._entries, last_frames(self.messages()), strict=True):
            frame += bisect_left(times, entry.copies[0]["time"])
            self._frames.update((id(copy), frame) for copy in entry.copies)

    def messages(self) -> Iterator[MessageEvent]:
        """Each message once."""
        return (entry.copies[0] for entry in self._entries)

    def frame(self, message: MessageEvent) -> int | None:
        """Where a reader finds the message: in this trace, or in the capture that was audited."""
        return message.get("frame") if self._run["kind"] == "audit" else self._frames[id(message)]

    def pcapng(self) -> Iterator[bytes]:
        about = "The messages are as recorded. The IP and SCTP headers are reconstructed."
        if self._user_packets:
            about += " Of GTP-U it holds only the first packets of each flow in each tunnel."
        yield section_block(f"{about} {about_the_source(self._run)}".rstrip(), self._run)
        yield interface_block(RAW_IP)
        blocks = heapq.merge(self._signalling(), self._user_plane(), key=lambda each: each[0])
        yield from (block for _, block in blocks)

    def _user_plane(self) -> Iterator[tuple[float, bytes]]:
        for time, datagram, port, case in self._user_packets:
            comment = "; ".join(filter(None, [case, datagram.get("remark")]))
            yield time, packet_block(time, *udp_packet(datagram, port), comment)

    def _signalling(self) -> Iterator[tuple[float, bytes]]:
        wire = Wire(self._run["addresses"], self._run.get("other_enbs", ()))
        patchy = False
        for entry in self._entries:
            after_a_gap, patchy = patchy or entry.patchy, entry.patchy
            time = entry.copies[0]["time"]
            for packet in wire.packets(entry.copies[0], after_a_gap):
                yield time, packet_block(time, packet, len(packet), _comment(entry))


def _entries(results: Results) -> list[_Entry]:
    excerpt = results["run"]["kind"] == "audit"
    owners: list[tuple[str, list[Event], bool]] = [("", results["run"]["events"], excerpt)]
    for case in results["cases"]:
        name = f"{case['id']} round {case['round']}" if "round" in case else case["id"]
        owners.append((name, case["events"], excerpt or _is_patchy(case)))
    entries: dict[object, _Entry] = {}
    for owner, events, patchy in owners:
        repeats: Counter[object] = Counter()  # within one case, equal messages are separate ones
        for event in events:
            if event["kind"] == "message":
                sender = event["sender"], event.get("enb")
                key = (event["time"], sender, event["hex"], event.get("frame"))
                # A case may recall the setup request that it has already recorded.
                repeats[key] = 1 if event["name"] == "S1SetupRequest" else repeats[key] + 1
                entry = entries.setdefault((key, repeats[key]), _Entry([], [], patchy))
                entry.copies.append(event)
                if owner and (label := f"{owner} ({event['phase']})") not in entry.owners[-1:]:
                    entry.owners.append(label)
    return sorted(entries.values(), key=lambda entry: entry.copies[0]["time"])


def _user_packets(results: Results) -> list[_UserPacket]:
    packets = (
        _UserPacket(datagram["time"], datagram, case["user_plane"]["port"], case["id"])
        for case in results["cases"]
        if "user_plane" in case
        for datagram in case["user_plane"]["packets"]
    )
    return sorted(packets, key=lambda each: each.time)


def _is_patchy(case: CaseResult) -> bool:
    """Of an earlier run only some cases are carried over."""
    return bool(case.get("carried_over") or case.get("left_out"))


def _comment(entry: _Entry) -> str:
    message = entry.copies[0]
    parts = [", ".join(entry.owners) or "outside any case"]
    if "enb" in message:
        parts.append(f"eNB {message['enb']}")
    if "frame" in message:
        parts.append(f"frame {message['frame']} of the capture")
    if written_ppid(message) != message["ppid"]:
        parts.append(f"sent with PPID {message['ppid']}, written here as 0")
    if "remark" in message:
        parts.append(message["remark"])
    if "blanked" in message:
        parts.append(f"left out: {', '.join(message['blanked'])}")
    return "; ".join(parts)


def about_the_source(run: Run) -> str:
    """What an audit of the file must know."""
    sentences = [SIMULATED] * run["simulated"]
    if anonymised := run.get("anonymised"):
        sentences.append("Identities, addresses, names and keys are stand-ins.")
        sentences += [f"{SIMULATED_CELLS}{json.dumps(anonymised['cells'])}."] * run["simulated"]
    return " ".join(sentences)


def section_block(comment: str, run: Run) -> bytes:
    options = {_COMMENT: comment, _APPLICATION: f"s1tester {run['tool_version']}"}
    return _block(_SECTION, struct.pack("<IHHq", _BYTE_ORDER, 1, 0, -1), options)


def interface_block(link_type: int) -> bytes:
    return _block(_INTERFACE, struct.pack("<HHI", link_type, 0, 0), {})


def packet_block(
    time: float, packet: bytes, length: int, comment: str, interface: int = 0
) -> bytes:
    header = struct.pack("<5I", interface, *divmod(round(time * 1e6), 2**32), len(packet), length)
    return _block(_PACKET, header + padded(packet), {_COMMENT: comment})


def _block(kind: int, body: bytes, options: dict[int, str]) -> bytes:
    for code, text in options.items():
        value = printable(text)[:_LONGEST_OPTION].encode()
        body += struct.pack("<HH", code, len(value)) + padded(value)
    if options:
        body += bytes(4)
    length = struct.pack("<I", len(body) + 12)
    return struct.pack("<I", kind) + length + body + length
