"""Names as people type them, and foreign text made safe to show."""

import difflib
import re
from collections.abc import Collection, Iterable
from functools import lru_cache

# Control characters, direction overrides, lone surrogates and what XML forbids.
_UNPRINTABLE = re.compile(
    "[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)
_FORGIVEN = str.maketrans("", "", "-_ \u00a0\u2010\u2011\u2013")


def printable(text: str) -> str:
    """Spell out the characters that could steer a terminal or break a document."""
    return _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], text)


@lru_cache(maxsize=8192)
def fold(name: str) -> str:
    """The form in which names compare: letter case, hyphens, underscores and spaces forgiven."""
    return name.translate(_FORGIVEN).lower()


def find_name(typed: str, names: Iterable[str]) -> str | None:
    """The one of `names` that was meant. An exact spelling wins over a forgiven one."""
    names = names if isinstance(names, Collection) else list(names)
    if typed in names:
        return typed
    folded = fold(typed)
    return next((name for name in names if fold(name) == folded), None)


def show_rate(bits_a_second: float) -> str:
    if bits_a_second >= 1e6:
        return f"{bits_a_second / 1e6:,.4g} Mbit/s"
    return f"{bits_a_second / 1e3:.4g} kbit/s"


def suggestion(typed: str, names: Iterable[str]) -> str:
    """The end of an error message: the nearest valid name, or all of them if they are few."""
    by_fold = {fold(name): name for name in names}
    if nearest := difflib.get_close_matches(fold(typed), by_fold, n=1, cutoff=0.6):
        return f"; did you mean {by_fold[nearest[0]]}?"
    if 0 < len(by_fold) <= 16:
        return f"; choose from {', '.join(by_fold.values())}"
    return ""
