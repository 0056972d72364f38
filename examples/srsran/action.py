"""The command of every action in profile.yaml. It passes the action on to supervisor.py."""

import json
import os
import socket
import subprocess
import sys
from pathlib import Path

_SUPERVISOR = Path(__file__).resolve().with_name("supervisor.py")
_SOCKET = "supervisor.socket"  # relative, because the path of a socket must be short
_LOG = Path("supervisor.log")


def start_supervisor() -> None:
    """It stays in this action's process group, which the tester stops at the end of the run."""
    Path(_SOCKET).unlink(missing_ok=True)
    with socket.socket(socket.AF_UNIX) as listener, _LOG.open("ab") as log:
        listener.bind(_SOCKET)
        listener.listen()
        subprocess.Popen(
            [sys.executable, "-B", _SUPERVISOR, str(listener.fileno()), str(os.getppid())],
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            pass_fds=[listener.fileno()],
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        )


def ask(values: dict[str, str]) -> tuple[bool, str]:
    try:
        with socket.socket(socket.AF_UNIX) as link, link.makefile() as answer:
            link.connect(_SOCKET)
            link.sendall(json.dumps(values).encode() + b"\n")
            done, output = json.load(answer)
    except (OSError, ValueError):
        last_words = _LOG.read_text(errors="replace") if _LOG.exists() else ""
        return False, f"The lab's supervisor is not running.\n{last_words}"
    return done, output


def main() -> int:
    names = ("action", "cause", "request", "identity", "target")
    values = {name: os.environ.get(f"S1TESTER_{name.upper()}", "any") for name in names}
    if "S1TESTER_SCRATCH" not in os.environ:
        sys.exit("This is for s1tester to call: s1tester run --profile profile.yaml ...")
    folder = Path(os.environ["S1TESTER_SCRATCH"], "srsran")
    folder.mkdir(exist_ok=True)
    os.chdir(folder)
    if values["action"] == "start-enb":
        start_supervisor()
    done, output = ask(values)
    print(output, end="")
    return 0 if done else 1


if __name__ == "__main__":
    sys.exit(main())
