"""A lawful eNB that refuses whatever it may, and is strict about what it is sent."""

from s1tester.sim.admission import VAGUE_CAUSES
from s1tester.sim.enb import Enb
from s1tester.sim.inbound import SEMANTIC
from s1tester.sim.registry import Refusal, incoming, outgoing
from s1tester.sim.state import Message, Outgoing
from s1tester.sim.switches import variant

variant(
    "choosy",
    "8",
    "Uses every freedom to refuse, and is strict about what it is sent",
    "few-qcis",
    "no-room-for-gbr",
    "vague-causes",
    "skips-undeclared-ies",
    "strict-*",
    declines=True,
)
FRESH_KEYS = variant(
    "strict-fresh-key",
    "8.3.4.2",
    "Refuses a new Security Key that is the one in use",
    declines=True,
)
IMEISV_MASK = variant(
    "strict-imeisv-mask", "9.2.3.38", "Refuses a Masked IMEISV with other digits masked"
)

_REFUSALS = {
    "HandoverFailure",
    "HandoverPreparationFailure",
    "InitialContextSetupFailure",
    "UEContextModificationFailure",
    "MMEConfigurationUpdateFailure",
}
_SERIAL_END = slice(10, 14)  # the last four digits of the serial number (TS 23.003 6.2.2)


@incoming
def check_values(enb: Enb, request: Message) -> None:
    ies, context = request.ies, request.found
    if "Masked-IMEISV" in ies:
        digits = _digits(ies["Masked-IMEISV"])
        masked = digits[_SERIAL_END] == "ffff" and sum(not d.isdigit() for d in digits) == 4
        if not masked and enb.on(IMEISV_MASK):
            raise Refusal(SEMANTIC)
    stale = context and context.established and ies.get("SecurityKey", "") == context.key
    if stale and request.pdu.name == "UEContextModificationRequest" and enb.on(FRESH_KEYS):
        raise Refusal(SEMANTIC)


def _digits(value: str | int) -> str:
    return f"{value:016x}" if isinstance(value, int) else value


@outgoing
def blur_cause(enb: Enb, out: Outgoing) -> None:
    """Clause 10.3 prescribes the causes of abstract syntax errors, so those stay."""
    for item in out.pdu.fields if out.pdu.name in _REFUSALS else ():
        if item.name == "Cause" and "abstract-syntax" not in item.value and enb.on(VAGUE_CAUSES):
            item.value = "radioNetwork/unspecified"
