"""Finding a value in a message of which any part may be absent or garbled."""

from collections.abc import Iterator
from typing import Any

from s1tester.codec import Pdu


def dig(value: Any, *path: str | int) -> Any:
    """What lies at that path, or None."""
    for key in path:
        if value is None:
            break
        if isinstance(value, dict):
            value = value.get(key)
        elif isinstance(value, Pdu):
            value = value.get(str(key))
        elif isinstance(value, list) and isinstance(key, int) and key < len(value):
            value = value[key]
        else:
            return None
    return value


def dig_typed(kind: type, value: Any, *path: str | int) -> Any:
    """An empty one of that kind, if something else is there."""
    found = dig(value, *path)
    return found if isinstance(found, kind) else kind()


def dig_all(value: Any, *names: str) -> Iterator[Any]:
    """Each value under one of these names, at any depth."""
    if isinstance(value, dict):
        for name, part in value.items():
            yield from [part] if name in names else dig_all(part, *names)
    elif isinstance(value, list):
        for part in value:
            yield from dig_all(part, *names)
