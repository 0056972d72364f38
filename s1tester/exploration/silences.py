"""Waits out the answers that short trials have missed, with the lab's timers and all together."""

from s1tester.exploration.defects import Defect
from s1tester.exploration.exchange import AT_ONCE, Exchange, leaves, renamed
from s1tester.exploration.trials import Trials, is_absence, symptom_of
from s1tester.results.model import NoteEvent


def wait_out(suspects: list[Defect], trials: Trials) -> None:
    """Marks those whose answer does not come in that time either."""
    together = _able_to_share(suspects)
    if len(together) > 1:
        _wait_together(together, trials)
    for defect in (each for each in suspects if not each.is_waited_out):
        result = trials.run_exchange(defect.exchange, patient=True)
        shown = [e for e in result["findings"] if symptom_of(e) == defect.symptom] if result else []
        if result and shown:
            defect.finding, defect.result, defect.is_waited_out = shown[0], result, True


def _able_to_share(suspects: list[Defect]) -> list[Defect]:
    """Those that miss the answer to their last message, and touch no UE of another."""
    chosen, ids = [], set[object]()
    for defect in suspects:
        moves, events = defect.exchange.moves, defect.result["events"]
        own_ids = {e for key, e in leaves(moves) if "UE-S1AP-ID" in key and isinstance(e, int)}
        later = events[defect.finding["event"] + 1 :]
        is_last = not any(e["phase"] == "test" and e.get("sender") == "mme" for e in later)
        is_local = all("ue" in move or "ResetType" in move.get("ies", {}) for move in moves)
        if is_last and is_local and not (defect.exchange.cell or own_ids & ids):
            chosen.append(defect)
            ids |= own_ids
    return chosen


def _wait_together(suspects: list[Defect], trials: Trials) -> None:
    """If any answer comes, none is marked: the others may only have queued behind it."""
    parts = [
        renamed(each.exchange.moves, {ue: f"{ue}-{number}" for ue in each.exchange.ues()})
        for number, each in enumerate(suspects)
    ]
    leading = [move for part in parts for move in part[:-1]]
    exchange = Exchange([*leading, *(part[-1] | {AT_ONCE: True} for part in parts)])
    if (result := trials.run_exchange(exchange, patient=True)) is None:
        return
    missed = {symptom_of(e): e for e in result["findings"] if is_absence(e, result)}
    tested = (e for e in result["events"] if e["kind"] == "message" and e["phase"] == "test")
    senders = [each["sender"] for each in tested]
    if senders.count("mme") != len(exchange.moves) or "enb" in senders[-len(parts) :]:
        return
    if missed.keys() != {each.symptom for each in suspects}:
        return
    for defect in suspects:
        defect.is_waited_out = True
        actual = defect.finding["actual"] = missed[defect.symptom]["actual"]
        text = f"This was sent again beside other UEs' messages, with the lab's timers: {actual}."
        note = NoteEvent(kind="note", time=result["started"], phase="cleanup", text=text)
        defect.result["events"].append(note)
