"""An audit from its capture to its results."""

from collections.abc import Iterator

from s1tester import __version__
from s1tester.capture.files import Capture
from s1tester.capture.lost import MOST_LISTED
from s1tester.capture.notes import capture_notes
from s1tester.capture.reader import CaptureReader
from s1tester.capture.traffic import Progress
from s1tester.errors import InputError
from s1tester.jobs.audit_cases import Cases
from s1tester.profile.load import Lab
from s1tester.results.model import FORMAT, Requirement, Results, Run
from s1tester.results.outcome import plural
from s1tester.rules.catalogue import Catalogue
from s1tester.rules.judge import monitor_for

_MOST_LISTED_ENBS = 32


def audit_capture(
    capture: Capture,
    lab: Lab,
    requirements: list[Requirement],
    strict: bool = False,
    progress: Progress | None = None,
) -> Results:
    """Raises InputError if the capture holds neither S1AP nor X2AP."""
    catalogue = Catalogue(requirements)
    reader = CaptureReader(lab.protocols, monitor_for(lab))
    reader.read(capture, progress)
    warnings = list(_warnings(capture, reader))
    network = reader.traffic.network
    if not (reader.pdus.total() or reader.cut_chunks):
        where = capture.path if capture.name == capture.path.name else capture.name
        found = f"{where}: holds no S1AP in its {plural(capture.frames, 'frame')}, and no X2AP."
        raise InputError("\n".join([found, *warnings]))
    tallies = reader.monitor.shared.tallies
    builder = Cases(lab.protocols, catalogue, network.first_time, strict)
    cases = list(builder.of(tallies))
    if lost := reader.lost.findings():
        rest = f" The first {MOST_LISTED} are listed." * (len(lost) > MOST_LISTED)
        warnings.append(f"Warning: {plural(len(lost), 'association', 'was/were')} lost.{rest}")
    run = Run(
        kind="audit",
        state="finished",
        tool_version=__version__,
        started=network.first_time,
        finished=network.last_time,
        simulated=lab.profile.simulated,
        strict=strict,
        transport="",
        lab=dict(lab.profile.lab),
        declared={
            "File": capture.name,
            "Frames": str(capture.frames),
            "S1AP PDUs": str(reader.pdus["s1ap"]),
            "X2AP PDUs": str(reader.pdus["x2ap"]),
        },
        observed=_observed(reader),
        addresses=reader.monitor.addresses if len(reader.monitor.enbs) == 1 else {},
        digests={"capture": capture.digest} | ({"profile": lab.digest} if lab.digest else {}),
        rerun=[],
        planned=len(cases),
        notes=[_summary(capture, reader), *warnings],
        events=[],
        observations=builder.findings(tallies.peers) + lost[:MOST_LISTED],
        statistics=reader.monitor.shared.statistics.rows(),
    )
    return Results(format=FORMAT, run=run, cases=cases, requirements=catalogue.linked(), waivers=[])


def _summary(capture: Capture, reader: CaptureReader) -> str:
    pdus = reader.pdus
    x2 = f" and {plural(pdus['x2ap'], 'X2AP PDU')}" if pdus["x2ap"] else ""
    return (
        f"Found {plural(pdus['s1ap'], 'S1AP PDU')}{x2} in {plural(capture.frames, 'frame')},"
        f" of {plural(max(len(reader.monitor.enbs), 1), 'eNB')}."
    )


def _observed(reader: CaptureReader) -> dict[str, str]:
    enbs = list(reader.monitor.enbs.values())
    if len(enbs) == 1:
        observed = {"Name": enbs[0].given_name, "Global eNB ID": enbs[0].identity}
        return {label: text for label, text in observed.items() if text}
    return {
        f"eNB {number}": ", ".join(filter(None, [enb.given_name, enb.name.removeprefix("eNB ")]))
        for number, enb in enumerate(enbs[:_MOST_LISTED_ENBS], 1)
    }


def _warnings(capture: Capture, reader: CaptureReader) -> Iterator[str]:
    yield from capture_notes(capture, reader)
    if number := reader.monitor.ue_limit.forgotten:
        yield f"{plural(number, 'UE', 'was/were')} forgotten, to bound the memory."
    if number := reader.monitor.shared.tallies.peers.broken.total():
        yield f"The eNB's peers were at fault {plural(number, 'time')}, which no verdict counts."
