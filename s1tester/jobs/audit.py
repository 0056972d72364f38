"""An audit from its options to its reports, for the command and for the Python interface."""

import contextlib
import logging
from collections.abc import Callable, Sequence
from datetime import date
from pathlib import Path

from s1tester.capture.files import Capture
from s1tester.capture.traffic import Progress
from s1tester.errors import InputError
from s1tester.jobs.audit_results import audit_capture
from s1tester.jobs.lab import SIMULATOR_NAME, lab_from
from s1tester.jobs.simulated_cells import with_stand_ins
from s1tester.profile.load import Lab
from s1tester.report import write_reports
from s1tester.report.trace import SIMULATED, SIMULATED_CELLS
from s1tester.results.model import Results
from s1tester.results.output import RESULTS
from s1tester.results.store import prepare_output, save_results
from s1tester.results.waivers import apply_waivers, load_waivers
from s1tester.rules.tables import shipped_requirements

_log = logging.getLogger(__name__)


def audit_file(
    files: Sequence[Path],
    out: Path | None,
    strict: bool,
    waivers: Path | None,
    profile: Path | None,
    progress: Progress | None = None,
    open_capture: Callable[..., Capture] = Capture,
) -> Results:
    """It writes nothing. `out` is only checked, before a long capture is read and not after."""
    entries = load_waivers(waivers) if waivers else []
    with contextlib.closing(open_capture(*files)) as capture:
        of_the_simulator = SIMULATED in capture.comment
        lab = _simulator_lab() if of_the_simulator and not profile else lab_from(profile)
        if of_the_simulator and not profile and SIMULATED_CELLS in capture.comment:
            lab = with_stand_ins(lab, capture.comment.partition(SIMULATED_CELLS)[2])
        if out and out.exists():
            prepare_output(out)
            for file in files:
                if file.name.endswith(".partial") and out.samefile(file.parent):
                    raise InputError(f"{file}: is named as a scratch file of the report; rename it")
        _log.debug("Reading %s; of the simulator: %s", capture.name, of_the_simulator)
        results = audit_capture(capture, lab, shipped_requirements(), strict, progress)
    run = results["run"]
    named = any(text.startswith(SIMULATOR_NAME) for text in run["observed"].values())
    run["simulated"] |= of_the_simulator or named
    apply_waivers(results, entries, date.today())
    return results


def _simulator_lab() -> Lab:
    from s1tester.jobs.rig import simulator_lab  # it brings the runner, which is slow to import

    return simulator_lab()


def write_audit(results: Results, out: Path | None) -> Path:
    folder = prepare_output(out)
    save_results(results, folder / RESULTS)
    write_reports(results, folder)
    return folder
