"""Text as HTML, for the parts of the page that are too many to go through a template."""

from functools import lru_cache
from html import escape

from s1tester.text import printable

SIGNS = {
    "pass": "✓",
    "warn": "!",
    "fail": "✕",
    "waived": "✕",
    "inconclusive": "?",
    "error": "‼",
    "skipped": "–",  # noqa: RUF001
    "observed": "i",
}


@lru_cache(maxsize=4096)
def text(words: str) -> str:
    """Safe in an element and in a quoted attribute. Every string from results goes through it."""
    return escape(printable(words))


def badge(kind: str, word: str = "") -> str:
    """A verdict always has a sign and a word, not just a colour."""
    sign = f'<i aria-hidden="true">{SIGNS[kind]}</i>'
    return f'<span class="badge {kind}">{sign}{text(word or kind)}</span>'
