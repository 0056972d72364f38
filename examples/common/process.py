"""A lab's programs as child processes. Their files are in the working directory."""

import itertools
import os
import re
import subprocess
from collections.abc import Sequence
from pathlib import Path

_SHOWN_LINES = 60
_FOLDERS = re.compile(r"(?<![\w:/])(?:/[\w.+-]+)+/")  # a report need not show where things are
_numbers = itertools.count(1)


class LabError(Exception):
    """An action cannot be carried out. The message says why."""


def new_name(kind: str) -> str:
    """Such as srsue-7: each start of a program has its own, and its own log."""
    return f"{kind}-{next(_numbers)}"


class Program:
    """Its standard input stays open. `shared` are the descriptors that it inherits."""

    def __init__(
        self,
        name: str,
        command: Sequence[str | Path],
        environment: dict[str, str],
        shared: tuple[int, ...] = (),
    ) -> None:
        self.name = name
        self._log = Path(f"{name}.log")
        self._shown = 0
        with self._log.open("wb") as log:
            self._process = subprocess.Popen(
                command,
                stdin=subprocess.PIPE,
                stdout=log,
                stderr=log,
                pass_fds=shared,
                env=os.environ | {"HOME": str(Path.cwd())} | environment,
            )

    @property
    def pid(self) -> int:
        return self._process.pid

    @property
    def running(self) -> bool:
        return self._process.poll() is None

    @property
    def printed(self) -> bytes:
        return self._log.read_bytes()

    def said(self, words: str) -> int:
        """How often it has printed these words."""
        return self.printed.count(words.encode())

    def require_running(self) -> None:
        if not self.running:
            raise LabError(f"{self.name} ended with status {self._process.returncode}")

    def news(self) -> str:
        """The end of what it has printed since the last call."""
        printed = self.printed
        lines = _FOLDERS.sub("", printed[self._shown :].decode(errors="replace")).splitlines()
        self._shown = len(printed)
        return "".join(f"{self.name}: {line}\n" for line in lines[-_SHOWN_LINES:] if line.strip())

    def terminate(self) -> None:
        self._process.terminate()

    def kill(self) -> None:
        self._process.kill()
        self._process.communicate()


def preload(source: Path, *libraries: str) -> str:
    """Compile a C file into the working directory, and give its name for LD_PRELOAD."""
    target = f"./{source.stem}.so"  # relative, because LD_PRELOAD cannot hold a path with a space
    if not Path(target).exists():
        command = ["cc", "-shared", "-fPIC", "-O1", "-pthread", "-o", target, str(source), "-ldl"]
        done = subprocess.run([*command, *libraries], capture_output=True, text=True, check=False)
        if done.returncode:
            raise LabError(f"{source} does not compile:\n{done.stderr}")
    return target
