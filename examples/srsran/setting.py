"""How srsENB and srsUE are set up, and where they are found. profile.yaml declares the same."""

import os
import re
import shutil
from pathlib import Path

from common.process import LabError

PRBS = 15
SAMPLE_RATE = 3_840_000
NEIGHBOUR_PCI = 6

_BOTH = {
    "rf.device_name": "zmq",
    "expert.lte_sample_rates": "true",
    "log.filename": "stdout",
    "log.all_level": os.environ.get("S1TESTER_SRSRAN_LOG", "warning"),
}
ENB_OPTIONS = _BOTH | {
    "enb.n_prb": str(PRBS),
    "rf.tx_gain": "80",
    "enb.s1c_bind_addr": "127.0.0.1",
    "expert.nof_phy_threads": "1",
    "expert.nof_prach_threads": "0",  # in step with the samples, however busy the machine is
    "expert.ts1_reloc_prep_timeout": "3000",
    "expert.ts1_reloc_overall_timeout": "3000",
    # srsENB fills a list of fewer than four with the null algorithm.
    "expert.eea_pref_list": "EEA2,EEA1,EEA1,EEA1",
    "expert.eia_pref_list": "EIA2,EIA1,EIA1,EIA1",
    "expert.s1_connect_timer": "1",
    "expert.rrc_inactivity_timer": "120000",  # longer than any case, since no user data flows
    "scheduler.pdsch_max_mcs": "6",  # robust enough to ignore the neighbour
}
UE_OPTIONS = _BOTH | {"phy.nof_phy_threads": "1"}

# The UE reports the neighbour once it is within 6 dB, when the serving cell is still clear.
_RR_CHANGES = {
    r"ho_active\s*=\s*false": "ho_active = true",
    r"meas_cell_list\s*=\s*\(.*?\n\s*\);": (
        f"meas_cell_list = ({{eci = 0x19C01; tac = 8; dl_earfcn = 3350; pci = {NEIGHBOUR_PCI};}});"
    ),
    r"a3_offset\s*=\s*\d+": "a3_offset = -12",
    r"time_to_trigger\s*=\s*\d+": "time_to_trigger = 0",
    r"rsrp_config\s*=\s*\d+": "rsrp_config = 0",
}


def program(name: str) -> Path:
    """From the build that $S1TESTER_SRSRAN names, or else from the PATH."""
    if named := os.environ.get("S1TESTER_SRSRAN"):
        for build in (Path(named), Path(named, "build")):
            if (path := build / name / "src" / name).is_file():
                return path.resolve()
        raise LabError(f"S1TESTER_SRSRAN: {named} is no finished build, it has no {name}")
    if found := shutil.which(name):
        return Path(found).resolve()
    raise LabError(f"{name} is not on the PATH, and S1TESTER_SRSRAN names no build")


def example(owner: str, name: str) -> Path:
    """One of the example configuration files that came with a program."""
    binary = program(owner)
    folders = [binary.parent.parent / "share/srsran"]
    for cache in (folder / "CMakeCache.txt" for folder in binary.parents[2:3]):
        if cache.is_file():
            sources = re.findall(r"^CMAKE_HOME_DIRECTORY:\w+=(.*)", cache.read_text(), re.M)
            folders = [Path(source, owner) for source in (*sources, cache.parent.parent)]
    for folder in folders:
        if (path := folder / f"{name}.conf.example").is_file():
            return path
    raise LabError(f"{name}.conf.example is not in {' or '.join(map(str, folders))}")


def write_enb_files(folder: Path) -> None:
    for name in ("sib", "rb"):
        shutil.copyfile(example("srsenb", name), folder / f"{name}.conf")
    source = example("srsenb", "rr")
    text = source.read_text()
    for pattern, replacement in _RR_CHANGES.items():
        text, count = re.subn(pattern, replacement, text, flags=re.S)
        if not count:
            raise LabError(f"{source} is of an unknown version: nothing matches {pattern}")
    (folder / "rr.conf").write_text(text)
