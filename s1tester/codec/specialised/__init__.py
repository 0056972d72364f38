"""Decoders and encoders that are written, as Python, for one type each while the program runs.

They take only what is flawless, and raise one of `DECLINED` for anything else. The types' own
`decode` and `encode` then start afresh, so every error, path and offset comes from those alone.

Writing one costs as much as some dozens of uses save, so only what is used often gets one.
"""

from collections import Counter

USES_BEFORE_SPECIALISING = 50
# They hold the encoding as one number, on which each step takes longer the longer it is.
MOST_OCTETS = 8192
DECLINED = ValueError, LookupError, TypeError, OverflowError, RecursionError


class Uses(Counter[object]):
    def are_many(self, key: object) -> bool:
        """Counts one more."""
        self[key] += 1
        return self[key] > USES_BEFORE_SPECIALISING
