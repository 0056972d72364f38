"""The KeNB* of an X2 Handover Request must not follow from an old key (TS 33.401 7.2.8.4).

That it follows from the right one cannot be shown, since handovers within the eNB derive further
keys unseen.
"""

from collections.abc import Iterator

from s1tester.checks.containers import X2_CONTEXT, target_cgi
from s1tester.checks.identities import cell_of
from s1tester.checks.lookup import dig
from s1tester.monitor.procedures.keys import GivenKey, keys_of
from s1tester.monitor.state import Judgement
from s1tester.monitor.step import Step
from s1tester.nas.keys import derive_kenb_star
from s1tester.rules.declaring import declare, demand, judges
from s1tester.rules.initial_context_setup.passed_on import KEY_ROWS, leaving_ue

_HRA_SECURITY_KEYS = declare("HRA-SECURITY-KEYS", provable=False)
_ROWS = KEY_ROWS | {"InitialContextSetupRequest": "ICS-KEY"}


@judges("X2 HandoverRequest")
def _from_the_key_in_force(step: Step) -> Iterator[Judgement]:
    cells = step.context.peer(step.seen.sender).setup.get("cells", {})
    ue, cell = leaving_ue(step), cells.get(cell_of(target_cgi(step.pdu)))
    if not (ue and cell and cell.earfcn is not None and keys_of(ue)) or ue.requests:
        return
    *earlier, latest = keys_of(ue)
    if not step.has_reached(latest.source):
        return
    passed_on = dig(step.pdu, X2_CONTEXT, "aS-SecurityInformation", "key-eNodeB-star")
    for old in [*earlier, GivenKey(bytes(32), latest.source)]:
        derived = derive_kenb_star(old.key, cell.pci, cell.earfcn)
        if old.key != latest.key and derived.hex() == passed_on:
            summary = "KeNB* follows from a key that is not in force"
            actual = f"that of another {old.source.name}" if any(old.key) else "a key of zeros"
            found = demand(_HRA_SECURITY_KEYS, False, summary, "the latest key", actual)
            row = "CTX-CSFB-WITH-SECURITY" if old.is_refused else _ROWS.get(latest.source.name, "")
            yield found.citing(old.source, latest.source).under(row)
