"""What a control sends: the message of the case, less its one fault."""

import re
from typing import Any

from s1tester.codec import Field

_LATER_VALUE = re.compile(r"(.*/)?extension-\d+")  # how a case writes a value of a later release


def mended(given: Any, changes: Any) -> Any:
    """`changes` laid over `given`. Items go by position, and a shorter list drops the rest."""
    if isinstance(given, dict) and isinstance(changes, dict):
        return given | {name: mended(given.get(name), each) for name, each in changes.items()}
    if isinstance(given, list) and isinstance(changes, list):
        return [
            mended(given[i] if i < len(given) else None, each) for i, each in enumerate(changes)
        ]
    return changes


def without_unknown(given: Any) -> Any:
    """Less the IEs and values that no release defines, and the containers that held only those."""
    if isinstance(given, list):
        return [without_unknown(each) for each in given]
    if not isinstance(given, dict):
        return given
    known = {name: without_unknown(each) for name, each in given.items() if not _is_unknown(each)}
    return {name: each for name, each in known.items() if each != {} or given[name] == {}}


def _is_unknown(value: Any) -> bool:
    return isinstance(value, Field) or (isinstance(value, str) and bool(_LATER_VALUE.match(value)))
