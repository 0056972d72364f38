"""What a reader of the report must know of how the capture was read."""

from collections.abc import Iterator

from s1tester.capture.files import Capture
from s1tester.capture.reader import CaptureReader
from s1tester.capture.unread import MOST_HEADERS, Unread
from s1tester.results.outcome import plural

_MOST_LISTED = 8


def capture_notes(capture: Capture, reader: CaptureReader) -> Iterator[str]:
    if len(capture.first_frames) > 1:
        listed = [f"{name} from {frame:,}" for name, frame in capture.first_frames[:_MOST_LISTED]]
        listed += ["and so on"] * (len(capture.first_frames) > _MOST_LISTED)
        yield f"Frames are numbered through the files, by time: {', '.join(listed)}."
    if capture.damage:
        yield f"Warning: {capture.damage}"
    yield from _unread(reader.traffic.network.unread)
    if number := reader.cut_chunks:
        yield f"Warning: {plural(number, 'chunk', 'was/were')} cut by the snapshot length."
    if reader.losses:
        gaps = plural(reader.losses, "gap")
        yield f"Warning: the capture lost packets: SCTP's sequence numbers have {gaps}."
    yield from _doubts(reader)


def _unread(unread: Unread) -> Iterator[str]:
    if types := unread.link_types:
        numbers = ", ".join(map(str, sorted(types)[:_MOST_LISTED]))
        yield f"Warning: {plural(types.total(), 'frame')} of link type {numbers} cannot be read."
    if unread.encrypted:
        yield f"Warning: {plural(unread.encrypted, 'packet', 'is/are')} encrypted by IPsec."
    if unread.too_deep:
        frames = plural(unread.too_deep, "frame", "is/are")
        yield f"Warning: {frames} nested too deeply: the limit is {MOST_HEADERS} headers."
    if unread.cut_in_headers:
        frames = plural(unread.cut_in_headers, "frame", "was/were")
        yield f"Warning: {frames} cut by the snapshot length before any SCTP chunk."


def _doubts(reader: CaptureReader) -> Iterator[str]:
    survey = reader.traffic.survey
    if survey.skew:
        yield (
            "Warning: answers were recorded before their requests, as by two clocks."
            f" The times of one direction were moved by up to {survey.skew * 1000:,.1f} ms."
        )
    if survey.steps:
        yield f"Warning: the clock was set back {plural(survey.steps, 'time')}, which was undone."
    if reader.by_kind:
        yield "The PDUs are bare: there is no PPID or stream, and their kind tells who sent them."
    elif reader.bare:
        yield "The PDUs have no SCTP of their own: PPIDs and streams are not judged."
    if reader.bare and survey.untimed:
        yield "The times are made up, so no timer is judged."
    if reader.mixed:
        yield "Warning: the bare PDUs are of several eNBs. From the second on, each stands alone."
    if number := reader.unattributed:
        yield f"Warning: {plural(number, 'PDU', 'is/are')} not judged: the sender is unclear."
