"""The schema, and the conditions under which an IE is due."""

from collections.abc import Iterator
from typing import Any

from s1tester.checks.breach import Path
from s1tester.checks.lookup import dig
from s1tester.checks.stimulus.violation import Violation
from s1tester.checks.syntax import check_syntax
from s1tester.codec import Pdu, Protocol

# By standing check. The others cannot fail without damage, or an IE that the case calls unknown.
_VIOLATION_OF = {
    "presence": "ie-missing",
    "error-content": "ie-missing",
    "procedure": "wrong-sender",
    "container": "undecodable-container",
    "address": "invalid-address",
}
_WITH_FALLBACK = ("InitialContextSetupRequest", "UEContextModificationRequest")
# The bits of Measurements to Activate (9.2.1.81).
_M1 = 0x80
_MEASUREMENTS = {"M3": 0x20, "M4": 0x10, "M5": 0x08, "M6": 0x02, "M7": 0x01}
_MDT = ("TraceActivation", "iE-Extensions", "MDTConfiguration")
_SON = "SONConfigurationTransferMCT"
_SON_REQUESTS = {
    "x2TNLConfigurationInfo": "x2TNL-Configuration-Info",
    "Synchronisation-Information": "activate-Muting",
}

Condition = tuple[Path, bool]  # a conditional IE, and whether it is due


def check_presence(protocol: Protocol, pdu: Pdu) -> Iterator[Violation]:
    for breach in check_syntax(protocol, pdu, "mme" if protocol.name == "s1ap" else "neighbour"):
        if name := _VIOLATION_OF.get(breach.check):
            name = "ie-wrongly-present" if breach.expected == "absent" else name
            # An Error Indication has no default cause: without one, the case left it out.
            path = () if breach.check == "error-content" else breach.path
            yield Violation(name, breach.summary, path)
    for path, due in _conditions(pdu):
        present = dig(pdu, *path) is not None
        if due and not present:
            detail = f"{pdu.name} lacks {path[-1]}, whose condition holds"
            yield Violation("ie-missing", detail, path)
        elif present and not due:
            detail = f"{pdu.name} has {path[-1]}, whose condition does not hold"
            yield Violation("ie-wrongly-present", detail, path)


def _conditions(pdu: Pdu) -> Iterator[Condition]:
    """Those of the IEs that the tester sends. `check_syntax` has those of Handover Type."""
    # With high priority it may be absent too: 8.3.1.2 and 8.3.4.2 say what that means.
    if pdu.name in _WITH_FALLBACK and pdu.get("CSFallbackIndicator") != "cs-fallback-high-priority":
        yield ("AdditionalCSFallbackIndicator",), False
    if transfer := pdu.get(_SON):
        request = dig(transfer, "sONInformation", "sONInformationRequest")
        for name, wanted in _SON_REQUESTS.items():
            yield (_SON, "iE-Extensions", name), request == wanted
    immediate = (*_MDT, "mDTMode", "immediateMDT") if pdu.protocol == "s1ap" else _MDT
    if configuration := dig(pdu, *immediate):
        yield from _mdt_conditions(configuration, immediate)


def _mdt_conditions(configuration: dict[str, Any], at: Path) -> Iterator[Condition]:
    active, trigger = configuration["measurementsToActivate"], configuration["m1reportingTrigger"]
    yield (*at, "m1thresholdeventA2"), bool(active & _M1) and trigger.startswith("a2")
    if active & _M1:  # otherwise the trigger is ignored
        yield (*at, "m1periodicReporting"), trigger.endswith("periodic")
    for name, bit in _MEASUREMENTS.items():
        yield (*at, "iE-Extensions", f"{name}Configuration"), bool(active & bit)
