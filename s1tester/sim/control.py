"""A private unix socket over which commands make a running simulator act.

A request is one JSON line, {action, values}; the answer is one too, {done} or {refused}.
"""

import json
import socket
import socketserver
import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from s1tester.sim.registry import ActionRefused, Values

_LONGEST_LINE = 1 << 16
_TIMEOUT_S = 15.0


@contextmanager
def serve(perform: Callable[[str, Values], str]) -> Iterator[Path]:
    """Give the socket's path, in a folder that only this user can enter."""

    class Request(socketserver.StreamRequestHandler):
        timeout = _TIMEOUT_S

        def handle(self) -> None:
            with suppress(OSError):
                answer = _answer(self.rfile.readline(_LONGEST_LINE), perform)
                self.wfile.write(json.dumps(answer).encode() + b"\n")

    with tempfile.TemporaryDirectory(prefix="s1tester-sim-") as folder:
        path = Path(folder, "control")
        with socketserver.ThreadingUnixStreamServer(str(path), Request) as server:
            server.daemon_threads = True
            threading.Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()
            try:
                yield path
            finally:
                server.shutdown()


def _answer(line: bytes, perform: Callable[[str, Values], str]) -> dict[str, str]:
    try:
        request = json.loads(line)
        name, values = str(request["action"]), {k: str(v) for k, v in request["values"].items()}
    except (ValueError, LookupError, TypeError, AttributeError):
        return {"refused": "the request is not a JSON line with action and values"}
    try:
        return {"done": perform(name, values)}
    except ActionRefused as refusal:
        return {"refused": str(refusal)}


def ask(path: Path, action: str, values: Values) -> str:
    try:
        with socket.socket(socket.AF_UNIX) as channel:
            channel.settimeout(_TIMEOUT_S)
            channel.connect(str(path))
            channel.sendall(json.dumps({"action": action, "values": values}).encode() + b"\n")
            with channel.makefile("rb") as lines:
                answer = json.loads(lines.readline(_LONGEST_LINE))
    except (OSError, ValueError) as error:
        raise ActionRefused(f"no simulator answers at {path}: {error}") from None
    if "done" not in answer:
        raise ActionRefused(answer["refused"])
    return str(answer["done"])
