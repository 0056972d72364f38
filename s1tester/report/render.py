"""The template engine. Whatever a template prints is made printable and then escaped."""

import contextlib
import shlex
import time
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemBytecodeCache, FileSystemLoader, StrictUndefined
from jinja2.bccache import Bucket
from markupsafe import Markup

from s1tester.report.markup import SIGNS, badge
from s1tester.results.outcome import plural
from s1tester.text import printable

TEMPLATES = Path(__file__).parent / "templates"


def render(template: str, **values: Any) -> Iterator[bytes]:
    stream = _environment().get_template(template).stream(values)
    stream.enable_buffering(256)
    return (piece.encode() for piece in stream)


def moment(seconds: float, layout: str = "%Y-%m-%d %H:%M:%S UTC") -> str:
    """In UTC, so that a report is the same wherever it is drawn."""
    return time.strftime(layout, time.gmtime(seconds))


def duration(seconds: float) -> str:
    if seconds < 0.9995:
        return f"{seconds * 1000:.{1 if seconds < 0.01 else 0}f} ms"
    if seconds < 60:
        return f"{seconds:.1f} s"
    minutes, rest = divmod(round(seconds), 60)
    return f"{minutes} min {rest} s" if minutes < 60 else f"{minutes // 60} h {minutes % 60} min"


class _CompiledTemplates(FileSystemBytecodeCache):
    """Compiling takes longer than drawing a small report. A full disk only loses that saving."""

    def dump_bytecode(self, bucket: Bucket) -> None:
        with contextlib.suppress(OSError):
            super().dump_bytecode(bucket)


def _finalize(value: object) -> object:
    # Markup is what a macro has already put through here.
    return printable(value) if isinstance(value, str) and type(value) is not Markup else value


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(TEMPLATES),
        autoescape=True,
        finalize=_finalize,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    with contextlib.suppress(OSError, RuntimeError):  # no private temporary folder is to be had
        environment.bytecode_cache = _CompiledTemplates(pattern="s1tester-%s.cache")
    environment.filters.update(moment=moment, duration=duration, plural=plural, shell=shlex.join)
    environment.globals.update(SIGNS=SIGNS, badge=lambda *given: Markup(badge(*given)))
    return environment
