"""srsENB and srsUE as child processes. Their files are in the working directory."""

import ipaddress
import itertools
import os
import re
import socket
import struct
import subprocess
from contextlib import suppress
from pathlib import Path

import setting
from mixer import Radio
from setting import LabError

_GTP_PORT = 2152
_SHOWN_LINES = 60
_FOLDERS = re.compile(r"(?<![\w:/])(?:/[\w.+-]+)+/")  # a report need not show where things are
_MEMORY = Path(".ctxt")  # where srsUE keeps its GUTI and its keys
_OLD_REGISTRATION = (
    "m_tmsi=1\nmcc=61441\nmnc=65281\nmme_group_id=32769\nmme_code=1\n"
    f"tx_count=0\nrx_count=0\nint_alg=2\nenc_alg=0\nksi=0\nk_asme={'00' * 32}\n"
)
_numbers = itertools.count(1)


class Program:
    def __init__(
        self,
        kind: str,
        options: dict[str, str],
        environment: dict[str, str],
        shared: tuple[int, ...] = (),
    ) -> None:
        self.name = f"srs{kind}-{next(_numbers)}"
        self._log = Path(f"{self.name}.log")
        self._shown = 0
        options = options | {"rf.device_args": Radio.arguments(self.name)}
        command = [setting.program(f"srs{kind}"), setting.example(f"srs{kind}", kind)]
        with self._log.open("wb") as log:
            self._process = subprocess.Popen(
                [*command, *(f"--{key}={value}" for key, value in options.items())],
                stdin=subprocess.PIPE,
                stdout=log,
                stderr=log,
                pass_fds=shared,
                env=os.environ | {"HOME": str(Path.cwd())} | environment,
            )

    @property
    def running(self) -> bool:
        return self._process.poll() is None

    def said(self, words: str) -> int:
        """How often it has printed these words."""
        return self._log.read_bytes().count(words.encode())

    def require_running(self) -> None:
        if not self.running:
            raise LabError(f"{self.name} ended with status {self._process.returncode}")

    def news(self) -> str:
        """The end of what it has printed since the last call."""
        printed = self._log.read_bytes()
        lines = _FOLDERS.sub("", printed[self._shown :].decode(errors="replace")).splitlines()
        self._shown = len(printed)
        return "".join(f"{self.name}: {line}\n" for line in lines[-_SHOWN_LINES:] if line.strip())

    def kill(self) -> None:
        self._process.kill()
        self._process.communicate()


class Enb(Program):
    def __init__(self, gtp_address: str) -> None:
        mme = os.environ["S1TESTER_MME_ADDRESS"]
        if not ipaddress.ip_address(mme).is_loopback or ":" in mme:
            raise LabError(f"this lab stays on IPv4 loopback, but the tester listens on {mme}")
        if os.environ["S1TESTER_MME_PORT"] != "36412":
            raise LabError("srsENB connects to SCTP port 36412 only")
        environment = {"LD_PRELOAD": setting.preload("bench")}
        if udp_port := os.environ.get("S1TESTER_UDP_PORT"):
            environment["LD_PRELOAD"] += ":" + setting.preload("sctp_tunnel", "-lusrsctp")
            environment["TUNNEL_UDP_PORT"] = udp_port
        setting.write_enb_files(Path())
        addresses = {"enb.mme_addr": mme, "enb.gtp_bind_addr": gtp_address}
        super().__init__("enb", setting.ENB_OPTIONS | addresses, environment)


class Ue(Program):
    """It attaches as soon as it finds the cell. `s_tmsi` gives it one from some earlier life."""

    def __init__(self, options: dict[str, str], *, s_tmsi: bool) -> None:
        _MEMORY.write_text(_OLD_REGISTRATION if s_tmsi else "")
        self._tun, theirs = socket.socketpair(type=socket.SOCK_SEQPACKET)
        environment = {"LD_PRELOAD": setting.preload("bench"), "BENCH_TUN_FD": str(theirs.fileno())}
        with theirs:
            super().__init__("ue", setting.UE_OPTIONS | options, environment, (theirs.fileno(),))

    @property
    def idle(self) -> bool:
        printed = self._log.read_bytes()
        return printed.rfind(b"RRC IDLE") > printed.rfind(b"RRC Connected")

    def detach(self) -> None:
        """srsUE detaches when it is told to end."""
        self._process.terminate()

    def send_data(self) -> None:
        """An empty UDP packet from and to loopback, for which an idle UE asks for service."""
        loopback = socket.inet_aton("127.0.0.1")
        header = struct.pack("!BxH4xBB2x4s4s", 0x45, 28, 1, socket.IPPROTO_UDP, loopback, loopback)
        self._tun.send(header + struct.pack("!HHH2x", 9, 9, 8))

    def kill(self) -> None:
        super().kill()
        self._tun.close()


def claim_gtp_address() -> socket.socket:
    """srsENB's GTP port is fixed, so each lab holds a loopback address by the port after it.

    A socket on such an address cannot send off this machine, whatever gateway a case names.
    """
    claim = socket.socket(type=socket.SOCK_DGRAM)
    for host in range(1, 255):
        with suppress(OSError), socket.socket(type=socket.SOCK_DGRAM) as trial:
            trial.bind((f"127.0.36.{host}", _GTP_PORT))
            claim.bind((f"127.0.36.{host}", _GTP_PORT + 1))
            return claim
    raise LabError(f"UDP port {_GTP_PORT} is taken on every address; stop what holds it")
