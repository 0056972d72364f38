"""OpenAirInterface's eNB and UE as child processes. profile.yaml declares the same setting."""

import os
import re
import socket
import subprocess
from pathlib import Path

from common.host import Host
from common.network import enb_environment, mme_address
from common.process import LabError, Program, new_name, preload

_BENCH = Path(__file__).with_name("bench.c")
_UE_ADDRESS = socket.inet_aton("10.45.0.2")  # what the tester gives to its first SIM
_EXAMPLES = "ci-scripts/conf_files"
_BOTH = ["--rfsim", "--log_config.global_log_options", "level,nocolor"]
_IDLE_PACE = ["--rfsimulator.wait_timeout", "4"]  # milliseconds for a subframe without a UE
_UE_RADIO = ["-C", "2680000000", "-r", "25", "--ue-rxgain", "140", "--ue-txgain", "120"]


def _build() -> Path:
    named = os.environ.get("S1TESTER_OAI")
    if not named:
        raise LabError("S1TESTER_OAI must name a finished build of OpenAirInterface")
    for build in (Path(named), Path(named, "build"), Path(named, "cmake_targets/ran_build/build")):
        if (build / "lte-softmodem").is_file():
            return build.resolve()
    raise LabError(f"S1TESTER_OAI: {named} is no finished build, it has no lte-softmodem")


def _source() -> Path:
    cache = _build() / "CMakeCache.txt"
    named = re.findall(r"^CMAKE_HOME_DIRECTORY:\w+=(.*)", cache.read_text(), re.M)
    for folder in (*map(Path, named), *_build().parents):
        if (folder / _EXAMPLES).is_dir():
            return folder
    raise LabError(f"the source of {_build()} is gone, and its example configurations with it")


def _program(name: str) -> Path:
    tools = Path("nas_sim_tools")
    for folder in (_build(), _build() / tools, _source() / "cmake_targets" / tools / "build"):
        if (folder / name).is_file():
            return folder / name
    raise LabError(f"S1TESTER_OAI: {_build()} has no {name}")


def _environment(address: str) -> dict[str, str]:
    libraries = [str(_build()), *filter(None, [os.environ.get("LD_LIBRARY_PATH")])]
    folder = {"PWD": str(Path.cwd())}  # where the UE looks for its SIM
    pages = {"GLIBC_TUNABLES": "glibc.malloc.hugetlb=1"}  # each start fills 300 MB
    return (
        folder | pages | {"LD_LIBRARY_PATH": os.pathsep.join(libraries), "BENCH_ADDRESS": address}
    )


def _enb_configuration(address: str, opens_x2: bool) -> str:
    mme = mme_address()
    neighbours = (
        f'target_enb_x2_ip_address = ({{ipv4 = "{mme}"; ipv6 = ""; preference = "ipv4";}});'
    )
    changes = {
        r'(mme_ip_address[^"]*)"[\d.]+"': rf'\1"{mme}"',
        r"(port\s*=\s*)36412": rf"\g<1>{os.environ['S1TESTER_MME_PORT']}",
        r'(ADDRESS_FOR_S1U\s*=\s*)"[\d.]+"': rf'\1"{address}"',
        r'(ADDRESS_FOR_(?:S1_MME|X2C)\s*=\s*)"[\d.]+"': r'\1"127.0.0.1"',
        r'enable_x2\s*=\s*"no";': f'enable_x2 = "yes"; sctp_req_timer = 1; {neighbours * opens_x2}',
    }
    example = _source() / _EXAMPLES / "enb.band7.25prb.rfsim.conf"
    text = example.read_text()
    for pattern, replacement in changes.items():
        text, count = re.subn(pattern, replacement, text)
        if not count:
            raise LabError(f"{example} is of an unknown version: nothing matches {pattern}")
    return text


class _Softmodem(Program):
    """Both make a TUN device, the eNB for MBMS. A socket stands in for it."""

    def __init__(self, kind: str, command: list[str | Path], environment: dict[str, str]) -> None:
        tun, theirs = socket.socketpair(type=socket.SOCK_SEQPACKET)
        with theirs:
            environment |= {"BENCH_TUN_FD": str(theirs.fileno())}
            super().__init__(new_name(kind), [*command, *_BOTH], environment, (theirs.fileno(),))
        self.host = Host(tun, lambda: _UE_ADDRESS)

    def kill(self) -> None:
        super().kill()
        self.host.close()


class Enb(_Softmodem):
    """It opens X2 only as it starts. Its GTP-U and its radio are on `address`."""

    def __init__(self, address: str, *, opens_x2: bool = False) -> None:
        Path("enb.conf").write_text(_enb_configuration(address, opens_x2))
        environment = _environment(address) | enb_environment(preload(_BENCH))
        super().__init__(
            "oai-enb", [_program("lte-softmodem"), "-O", "enb.conf", *_IDLE_PACE], environment
        )


class Ue(_Softmodem):
    """It has a fresh SIM at each start, and attaches as soon as it finds the cell."""

    def __init__(self, address: str) -> None:
        sim = _source() / _EXAMPLES / "lteue.usim-ci.conf"
        writing = [_program("conf2uedata"), "-c", sim, "-o", "."]
        if subprocess.run(writing, capture_output=True, check=False).returncode:
            raise LabError(f"conf2uedata cannot read {sim}")
        command = [_program("lte-uesoftmodem"), *_UE_RADIO, "--rfsimulator.serveraddr", address]
        super().__init__("oai-ue", command, _environment(address) | {"LD_PRELOAD": preload(_BENCH)})
