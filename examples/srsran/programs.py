"""srsENB and srsUE as child processes. Their files are in the working directory."""

import os
import re
import socket
from pathlib import Path

import setting
from common.host import Host
from common.network import enb_environment, mme_address
from common.process import LabError, Program, new_name, preload
from mixer import CellRadio, Radio

_BENCH = Path(__file__).with_name("bench.c")
_ATTACHED = re.compile(rb"Network attach successful. IP: ([\d.]+)\n")
_MEMORY = Path(".ctxt")  # where srsUE keeps its GUTI and its keys
_OLD_REGISTRATION = (
    "m_tmsi=1\nmcc=61441\nmnc=65281\nmme_group_id=32769\nmme_code=1\n"
    f"tx_count=0\nrx_count=0\nint_alg=2\nenc_alg=0\nksi=0\nk_asme={'00' * 32}\n"
)


class _Srsran(Program):
    def __init__(
        self,
        kind: str,
        name: str,
        options: dict[str, str],
        environment: dict[str, str],
        sockets: dict[str, socket.socket],  # by the variable in which bench.c finds each
    ) -> None:
        flags = (f"--{key}={value}" for key, value in options.items())
        command = [setting.program(f"srs{kind}"), setting.example(f"srs{kind}", kind), *flags]
        numbers = {variable: each.fileno() for variable, each in sockets.items()}
        environment = environment | {variable: str(fd) for variable, fd in numbers.items()}
        super().__init__(new_name(name), command, environment, tuple(numbers.values()))


class Enb(_Srsran):
    def __init__(self, role: str, layout: setting.Layout, gtp_address: str) -> None:
        addresses = {"enb.mme_addr": mme_address(), "enb.gtp_bind_addr": gtp_address}
        if os.environ["S1TESTER_MME_PORT"] != "36412":
            raise LabError("srsENB connects to SCTP port 36412 only")
        options = setting.ENB_OPTIONS | setting.write_enb_files(role, layout) | addresses
        name = "srsenb" if len(layout.cells) == 1 else f"srsenb-{role}"
        self.radio = CellRadio()
        sockets = {"BENCH_RADIO_FD": self.radio.theirs}
        super().__init__("enb", name, options, enb_environment(preload(_BENCH)), sockets)


class Ue(_Srsran):
    """It attaches as soon as it finds the cell. `s_tmsi` gives it one from some earlier life."""

    def __init__(self, options: dict[str, str], *, s_tmsi: bool) -> None:
        _MEMORY.write_text(_OLD_REGISTRATION if s_tmsi else "")
        tun, theirs = socket.socketpair(type=socket.SOCK_SEQPACKET)
        self._detaching = False
        self.radio = Radio()
        environment = {"LD_PRELOAD": preload(_BENCH)}
        sockets = {"BENCH_RADIO_FD": self.radio.theirs, "BENCH_TUN_FD": theirs}
        with theirs:
            super().__init__("ue", "srsue", setting.UE_OPTIONS | options, environment, sockets)
        self.host = Host(tun, self.address)

    @property
    def idle(self) -> bool:
        printed = self.printed
        return printed.rfind(b"RRC IDLE") > printed.rfind(b"RRC Connected")

    @property
    def crashed(self) -> bool:
        return not (self.running or self._detaching)

    def address(self) -> bytes | None:
        """The one that it got when it last attached."""
        addresses = _ATTACHED.findall(self.printed)
        return socket.inet_aton(addresses[-1].decode()) if addresses else None

    def detach(self) -> None:
        """srsUE detaches when it is told to end."""
        self._detaching = True
        self.terminate()

    def kill(self) -> None:
        super().kill()
        self.host.close()
