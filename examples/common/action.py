"""Passes an action on to the lab's supervisor, which the first `start-enb` starts."""

import json
import os
import socket
import subprocess
import sys
from pathlib import Path

_PREFIX = "S1TESTER_"
_SOCKET = "supervisor.socket"  # relative, because the path of a socket must be short
_LOG = Path("supervisor.log")


def _start(supervisor: Path, arguments: list[str]) -> None:
    """It stays in this action's process group, which the tester stops at the end of the run."""
    Path(_SOCKET).unlink(missing_ok=True)
    search = [str(Path(__file__).resolve().parents[1]), os.environ.get("PYTHONPATH")]
    environment = {"OPENBLAS_NUM_THREADS": "1", "PYTHONPATH": os.pathsep.join(filter(None, search))}
    with socket.socket(socket.AF_UNIX) as listener, _LOG.open("ab") as log:
        listener.bind(_SOCKET)
        listener.listen()
        known = [str(listener.fileno()), str(os.getppid())]
        subprocess.Popen(
            [sys.executable, "-B", supervisor, *known, *arguments],
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            pass_fds=[listener.fileno()],
            env=os.environ | environment,
        )


def _ask(values: dict[str, str]) -> tuple[bool, str] | None:
    try:
        with socket.socket(socket.AF_UNIX) as link, link.makefile() as answer:
            link.connect(_SOCKET)
            link.sendall(json.dumps(values).encode() + b"\n")
            done, output = json.load(answer)
    except (OSError, ValueError):
        return None
    return done, output


def main(supervisor: Path, arguments: list[str]) -> int:
    """The supervisor works in a folder of the run's scratch folder, and gets `arguments`."""
    values = {
        name.removeprefix(_PREFIX).lower().replace("_", "-"): value
        for name, value in os.environ.items()
        if name.startswith(_PREFIX)
    }
    if not {"action", "scratch"} <= values.keys():
        sys.exit("This is for s1tester to call: s1tester run --profile profile.yaml ...")
    folder = Path(values["scratch"], supervisor.parent.name)
    folder.mkdir(exist_ok=True)
    os.chdir(folder)
    answer = _ask(values)
    if not answer and values["action"] == "start-enb":
        _start(supervisor, arguments)
        answer = _ask(values)
    last_words = _LOG.read_text(errors="replace") if not answer and _LOG.exists() else ""
    done, output = answer or (False, f"The lab's supervisor is not running.\n{last_words}")
    print(output, end="")
    return 0 if done else 1
