"""Counts the frames that could not be read, by the reason."""

from collections import Counter
from dataclasses import dataclass, field

MOST_HEADERS = 64  # in one frame, from its link layer down to SCTP


@dataclass
class Unread:
    link_types: Counter[int] = field(default_factory=Counter)
    encrypted: int = 0
    too_deep: int = 0
    cut_in_headers: int = 0
