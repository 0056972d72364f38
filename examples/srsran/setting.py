"""How srsENB and srsUE are set up, and where they are found. The profiles declare the same."""

import os
import re
import shutil
from pathlib import Path
from typing import NamedTuple

from common.process import LabError

PRBS = 15
SAMPLE_RATE = 3_840_000
BEACON_PCI = 6


class Cell(NamedTuple):
    enb_id: int
    pci: int
    tac: int


class Layout(NamedTuple):
    cells: dict[str, Cell]  # by the profile's name for the eNB
    beacon: Cell
    margin_db: float  # the UE reports a cell that is better than its own by this much
    copied_qcis: dict[int, int]  # each is set up like the example's QCI that it names


# Between two real cells the margin is positive, or the UE would be handed straight back. They share
# a tracking area, because srsUE cannot update one. Their PCIs keep their reference signals apart.
LAYOUTS = {
    "one-enb": Layout({"dut": Cell(0x19B, 1, 7)}, Cell(0x19C, BEACON_PCI, 8), -6, {}),
    "two-enbs": Layout(
        {"dut": Cell(0x19B, 1, 7), "peer": Cell(0x19C, 2, 7)},
        Cell(0x19D, BEACON_PCI, 8),
        1.5,
        {1: 7, 8: 9},
    ),
}

_BOTH = {
    "rf.device_name": "zmq",
    "rf.device_args": f"tx_port=bench,rx_port=bench,base_srate={SAMPLE_RATE}",  # see bench.c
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

# The UE reports the beacon once it is within 6 dB, when the serving cell is still clear.
_BEACON_MARGIN_DB = -6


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


def write_enb_files(name: str, layout: Layout) -> dict[str, str]:
    """Into the working directory. Returns the options that make srsENB this eNB."""
    options = {"enb.enb_id": f"0x{layout.cells[name].enb_id:X}"}
    changes = {"sib": {}, "rb": _qci_changes(layout), "rr": _cell_changes(name, layout)}
    for kind, replacements in changes.items():
        source = example("srsenb", kind)
        text = source.read_text()
        for pattern, replacement in replacements.items():
            text, count = re.subn(pattern, replacement, text, count=1, flags=re.S)
            if not count:
                raise LabError(f"{source} is of an unknown version: nothing matches {pattern}")
        options[f"enb_files.{kind}_config"] = f"{name}-{kind}.conf"
        Path(f"{name}-{kind}.conf").write_text(text)
    return options


def _qci_changes(layout: Layout) -> dict[str, str]:
    return {
        rf"(\n\{{\s*qci = ){model}(;.*?\n\}})": rf"\g<1>{qci}\g<2>,\g<0>"
        for qci, model in layout.copied_qcis.items()
    }


def _cell_changes(name: str, layout: Layout) -> dict[str, str]:
    own = layout.cells[name]
    offsets = {cell: 0 for cell in layout.cells.values() if cell != own}
    offsets[layout.beacon] = round(layout.margin_db - _BEACON_MARGIN_DB)
    neighbours = ", ".join(
        f"{{eci = 0x{cell.enb_id:X}01; tac = {cell.tac}; dl_earfcn = 3350; pci = {cell.pci};"
        f" cell_individual_offset = {offset};}}"
        for cell, offset in offsets.items()
    )
    # With a root sequence of its own, a cell does not answer random access to the other one.
    identity = f"tac = {own.tac}; pci = {own.pci}; root_seq_idx = {128 * own.pci};"
    return {
        r"tac\s*=\s*\w+;\s*pci\s*=\s*\d+;": identity,
        r"ho_active\s*=\s*false": "ho_active = true",
        r"meas_cell_list\s*=\s*\(.*?\n\s*\);": f"meas_cell_list = ({neighbours});",
        r"a3_offset\s*=\s*\d+": f"a3_offset = {round(2 * layout.margin_db)}",
        r"time_to_trigger\s*=\s*\d+": "time_to_trigger = 0",
        r"rsrp_config\s*=\s*\d+": "rsrp_config = 0",
    }
