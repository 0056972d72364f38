"""An audit from its capture to its results."""

from collections.abc import Iterator

from s1tester import __version__
from s1tester.audit.auditor import Auditor
from s1tester.audit.capture import Capture
from s1tester.audit.cases import Cases
from s1tester.audit.context import Limits
from s1tester.audit.rules import linked
from s1tester.errors import InputError
from s1tester.profile.load import Lab
from s1tester.results.model import FORMAT, Requirement, Results, Run
from s1tester.results.outcome import plural

_MOST_LISTED_ENBS = 32


def limits_of(lab: Lab) -> Limits:
    timers = lab.profile.timers
    return Limits(
        patience=timers.response + timers.late,
        response=timers.response,
        # The simulator has no radio on which a UE could be on its way.
        on_their_way=0.0 if lab.profile.simulated else timers.silence,
        tolerance=timers.tolerance,
    )


def audit_capture(
    capture: Capture, lab: Lab, requirements: list[Requirement], strict: bool = False
) -> Results:
    """Raises InputError if the capture holds no S1AP."""
    auditor = Auditor(lab.protocols, limits_of(lab), lab.profile.enb)
    auditor.read(capture)
    warnings = list(_warnings(capture, auditor))
    if not auditor.pdus["s1ap"]:
        x2 = f", only {plural(auditor.pdus['x2ap'], 'X2AP PDU')}" if auditor.pdus["x2ap"] else ""
        found = f"{capture.path}: holds no S1AP in its {plural(capture.frames, 'frame')}{x2}."
        raise InputError("\n".join([found, *warnings]))
    ledger = auditor.shared.ledger
    builder = Cases(lab.protocols, requirements, auditor.first_time, strict)
    cases = list(builder.of(ledger))
    run = Run(
        kind="audit",
        state="finished",
        tool_version=__version__,
        started=auditor.first_time,
        finished=auditor.last_time,
        simulated=lab.profile.simulated,
        strict=strict,
        transport="",
        lab=dict(lab.profile.lab),
        declared={
            "File": capture.path.name,
            "Frames": str(capture.frames),
            "S1AP PDUs": str(auditor.pdus["s1ap"]),
            "X2AP PDUs": str(auditor.pdus["x2ap"]),
        },
        observed=_observed(auditor),
        addresses=auditor.addresses if len(auditor.enbs) == 1 else {},
        digests={"capture": capture.digest} | ({"profile": lab.digest} if lab.digest else {}),
        rerun=[],
        planned=len(cases),
        notes=[_summary(capture, auditor), *warnings],
        events=[],
        observations=builder.findings(ledger.peers),
        statistics=auditor.shared.statistics.rows(),
    )
    return Results(
        format=FORMAT, run=run, cases=cases, requirements=linked(requirements), waivers=[]
    )


def _summary(capture: Capture, auditor: Auditor) -> str:
    pdus = auditor.pdus
    x2 = f" and {plural(pdus['x2ap'], 'X2AP PDU')}" if pdus["x2ap"] else ""
    return (
        f"Found {plural(pdus['s1ap'], 'S1AP PDU')}{x2} in {plural(capture.frames, 'frame')},"
        f" of {plural(max(len(auditor.enbs), 1), 'eNB')}."
    )


def _observed(auditor: Auditor) -> dict[str, str]:
    enbs = list(auditor.enbs.values())
    if len(enbs) == 1:
        observed = {"Name": enbs[0].given_name, "Global eNB ID": enbs[0].identity}
        return {label: text for label, text in observed.items() if text}
    return {
        f"eNB {number}": ", ".join(filter(None, [enb.given_name, enb.name.removeprefix("eNB ")]))
        for number, enb in enumerate(enbs[:_MOST_LISTED_ENBS], 1)
    }


def _warnings(capture: Capture, auditor: Auditor) -> Iterator[str]:
    network = auditor.network
    if capture.damage:
        yield f"Warning: {capture.damage}"
    if types := network.unknown_link_types:
        numbers = ", ".join(map(str, sorted(types)[:8]))
        yield f"Warning: {plural(types.total(), 'frame')} of link type {numbers} cannot be read."
    if network.encrypted:
        yield f"Warning: {plural(network.encrypted, 'packet', 'is/are')} encrypted by IPsec."
    if number := auditor.links.cut_chunks:
        yield f"Warning: {plural(number, 'chunk', 'was/were')} cut by the snapshot length."
    if auditor.losses:
        gaps = plural(auditor.losses, "gap")
        yield f"Warning: the capture lost packets: SCTP's sequence numbers have {gaps}."
    if auditor.bare:
        yield "The PDUs are bare: there is no PPID or stream, and their kind tells who sent them."
    if auditor.mixed:
        yield "Warning: the bare PDUs are of several eNBs. From the second on, each stands alone."
    if number := auditor.unattributed:
        yield f"Warning: {plural(number, 'PDU', 'is/are')} not judged: the sender is unclear."
    if number := auditor.shared.roster.forgotten:
        yield f"{plural(number, 'UE', 'was/were')} forgotten, to bound the memory."
    if number := auditor.shared.ledger.peers.broken.total():
        yield f"The eNB's peers were at fault {plural(number, 'time')}, which no verdict counts."
