"""The streams that a node uses for each UE, and for what is about no UE (TS 36.412 7)."""

from typing import Literal

from s1tester.codec.roles import ERROR_INDICATION
from s1tester.monitor.context import Context
from s1tester.monitor.state import Seen, Ue

# "names-common": the message shows which stream its sender keeps for non-UE signalling.
StreamUse = Literal["names-common", "is-judged"]

_SETUP = {"S1SetupRequest", "S1SetupResponse", "X2SetupRequest", "X2SetupResponse"}
_EITHER_STREAM = {ERROR_INDICATION, "PrivateMessage"}


def stream_use(context: Context, seen: Seen, is_of_a_ue: bool) -> StreamUse | None:
    """None unless the sender chose the message's stream, and a rule says which to choose."""
    if context.link.bare or context.link.stream_limits[seen.sender is context.nodes[1]] < 2:
        return None
    if is_of_a_ue:
        return "is-judged"
    if seen.name in _EITHER_STREAM:
        return None
    first = seen.name in _SETUP or seen.sender.common_stream is None
    return "names-common" if first else "is-judged"


def note_stream(seen: Seen, use: StreamUse | None, ue: Ue) -> None:
    if use == "names-common":
        seen.sender.common_stream = seen.stream
    elif use and seen.stream != seen.sender.common_stream and seen.name not in _EITHER_STREAM:
        ue.streams.setdefault(seen.sender, seen.stream)
