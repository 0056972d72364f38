"""`--anonymise` for each command that takes it. It is imported only when asked for."""

import itertools
import os
import tempfile
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path

from s1tester.anonymise.capture import CaptureRewriter, KeptCapture
from s1tester.anonymise.cases import rewrite_case
from s1tester.anonymise.results import CAPTURE, Anonymiser
from s1tester.capture.traffic import Progress
from s1tester.errors import InputError
from s1tester.jobs.audit import audit_file, write_audit
from s1tester.jobs.rig import simulator_lab
from s1tester.jobs.simulated_cells import cells_of
from s1tester.report.trace import about_the_source, section_block
from s1tester.results.model import FOUND, Results
from s1tester.results.output import replace_file
from s1tester.results.store import prepare_output


def anonymiser_for(results: Results) -> Anonymiser:
    """The simulator's draft IEs are known. In a vendor's, any number might be an identity."""
    return Anonymiser(results, simulator_lab().protocols if results["run"]["simulated"] else None)


def anonymised(results: Results, anonymiser: Anonymiser | None = None) -> Results:
    """Results that have stand-ins already keep them."""
    run = results["run"]
    if "anonymised" in run:
        return results
    cells = cells_of(simulator_lab()) if run["simulated"] else []
    return (anonymiser or anonymiser_for(results)).results(cells)


def anonymised_run(results: Results, folder: Path, out: Path | None) -> Results:
    """The cases that an exploration wrote under `folder` go to `out`, with the same stand-ins."""
    anonymiser = anonymiser_for(results)
    new = anonymised(results, anonymiser)
    if out and "exploration" in results["run"]:
        old, shared = str(folder / FOUND), out / FOUND
        for file in sorted((folder / FOUND).glob("*.yaml")):
            text = rewrite_case(anonymiser, file.read_text("utf-8"))
            replace_file(prepare_output(shared) / file.name, [text.encode()])
        for case, before in zip(new["cases"], results["cases"], strict=True):
            case["file"] = case["file"] and str(shared / Path(before["file"]).name)
        words = zip(new["run"]["rerun"], results["run"]["rerun"], strict=True)
        new["run"]["rerun"] = [str(shared) if before == old else word for word, before in words]
    return new


def audit_anonymised(
    files: Sequence[Path],
    out: Path | None,
    strict: bool,
    waivers: Path | None,
    profile: Path | None,
    progress: Progress | None = None,
    keep_files: bool = True,
) -> tuple[Results, Path | None]:
    """An audit's trace holds only its examples, so the whole capture is written beside it."""
    if out and os.path.lexists(out / CAPTURE):
        raise InputError(f"{out}: already holds {CAPTURE}; choose another --out folder")
    with ExitStack() as stack:
        kept, blocks = (stack.enter_context(tempfile.TemporaryFile()) for _ in range(2))
        opened: list[KeptCapture] = []

        def open_capture(*paths: Path) -> KeptCapture:
            opened.append(KeptCapture(kept, *paths))
            return opened[0]

        results = audit_file(files, out, strict, waivers, profile, progress, open_capture)
        anonymiser = anonymiser_for(results)
        rewriter = CaptureRewriter(anonymiser, opened[0])
        blocks.writelines(rewriter.blocks())
        anonymiser.left_out = rewriter.left_out  # the examples are among these
        anonymiser.names += [file.name for file in files]
        results = anonymised(results, anonymiser)
        if not keep_files:
            return results, None
        results["run"]["notes"].append(
            f"{CAPTURE} holds the S1, X2 and GTP-U of the capture. Frame numbers here are those of"
            " the original, which each packet has as its comment."
        )
        folder = write_audit(results, out)
        blocks.seek(0)
        section = section_block(about_the_source(results["run"]), results["run"])
        rest = iter(lambda: blocks.read(1 << 20), b"")
        replace_file(folder / CAPTURE, itertools.chain([section], rest))
    return results, folder
