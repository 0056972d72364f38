"""An audit from its capture to its results."""

from collections.abc import Iterator

from s1tester import __version__
from s1tester.capture.files import Capture
from s1tester.capture.reader import CaptureReader
from s1tester.errors import InputError
from s1tester.jobs.audit_cases import Cases
from s1tester.profile.load import Lab
from s1tester.results.model import FORMAT, Requirement, Results, Run
from s1tester.results.outcome import plural
from s1tester.rules.catalogue import Catalogue
from s1tester.rules.judge import monitor_for

_MOST_LISTED_ENBS = 32


def audit_capture(
    capture: Capture, lab: Lab, requirements: list[Requirement], strict: bool = False
) -> Results:
    """Raises InputError if the capture holds no S1AP."""
    catalogue = Catalogue(requirements)
    reader = CaptureReader(lab.protocols, monitor_for(lab))
    reader.read(capture)
    warnings = list(_warnings(capture, reader))
    if not reader.pdus["s1ap"]:
        x2 = f", only {plural(reader.pdus['x2ap'], 'X2AP PDU')}" if reader.pdus["x2ap"] else ""
        found = f"{capture.path}: holds no S1AP in its {plural(capture.frames, 'frame')}{x2}."
        raise InputError("\n".join([found, *warnings]))
    tallies = reader.monitor.shared.tallies
    builder = Cases(lab.protocols, catalogue, reader.first_time, strict)
    cases = list(builder.of(tallies))
    run = Run(
        kind="audit",
        state="finished",
        tool_version=__version__,
        started=reader.first_time,
        finished=reader.last_time,
        simulated=lab.profile.simulated,
        strict=strict,
        transport="",
        lab=dict(lab.profile.lab),
        declared={
            "File": capture.path.name,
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
        observations=builder.findings(tallies.peers),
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
    network = reader.network
    if capture.damage:
        yield f"Warning: {capture.damage}"
    if types := network.unknown_link_types:
        numbers = ", ".join(map(str, sorted(types)[:8]))
        yield f"Warning: {plural(types.total(), 'frame')} of link type {numbers} cannot be read."
    if network.encrypted:
        yield f"Warning: {plural(network.encrypted, 'packet', 'is/are')} encrypted by IPsec."
    if number := reader.links.cut_chunks:
        yield f"Warning: {plural(number, 'chunk', 'was/were')} cut by the snapshot length."
    if reader.losses:
        gaps = plural(reader.losses, "gap")
        yield f"Warning: the capture lost packets: SCTP's sequence numbers have {gaps}."
    if reader.bare:
        yield "The PDUs are bare: there is no PPID or stream, and their kind tells who sent them."
    if reader.mixed:
        yield "Warning: the bare PDUs are of several eNBs. From the second on, each stands alone."
    if number := reader.unattributed:
        yield f"Warning: {plural(number, 'PDU', 'is/are')} not judged: the sender is unclear."
    if number := reader.monitor.shared.ue_limit.forgotten:
        yield f"{plural(number, 'UE', 'was/were')} forgotten, to bound the memory."
    if number := reader.monitor.shared.tallies.peers.broken.total():
        yield f"The eNB's peers were at fault {plural(number, 'time')}, which no verdict counts."
