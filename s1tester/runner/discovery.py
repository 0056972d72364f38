"""Finds a Handover Request that the eNB admits, where the profile lacks the cell or its band.

It goes by admission alone, since a refusal need not give a precise cause. On an eNB with one cell
it has two UEs admitted: one with many bands, which shows the cell, and one with that cell's band.
"""

import contextlib
from collections import Counter
from collections.abc import Iterable

from s1tester.cases import model as m
from s1tester.cases.applicability import reason_unsupported
from s1tester.checks.containers import command_in
from s1tester.codec import rrc
from s1tester.profile.model import Cell
from s1tester.profile.vocabulary import DUT
from s1tester.runner.candidates import Candidate, first_candidates, single_bands
from s1tester.runner.endings import NotReachedError
from s1tester.runner.refusals import TEMPORARY_CAUSES
from s1tester.runner.supervision import Supervision
from s1tester.runner.trial_handovers import HANDOVER_REQUEST, Trial, try_handovers

_ONE_AT_A_TIME = 6  # the likeliest trials go singly, and are kept in the record
_AT_ONCE = 6
_MOST_SILENCES = 2  # rounds with a missing answer, after which the search ends
_PROGRESS_INTERVAL = 3.0
_NO_SUCH_CELL = ("radioNetwork/cell-not-available", "radioNetwork/unknown-targetID")
_MOST_TEMPORARY = 18  # that are tried again: a full eNB may give such a cause for every cell
_NO_ANSWER = "no answer"
_CELL_VARIABLES = {"cell.id", "cell.ecgi"}

NO_HANDOVER = "It needs an ordinary handover, and the eNB admitted none: see the run's notes."
_NO_CELL = "It needs the identity of a cell, which could not be found out: declare enb.cells."


class Discovery:
    def __init__(self, supervision: Supervision) -> None:
        self._supervision = supervision
        self._session = supervision.session
        self._admits: dict[int | None, bool] = {}  # by the declared cell's id

    def prepare_for(self, case: m.Case, declared: Cell | None) -> None:
        """Raises NotReachedError if the case would have to guess the cell, or needs another."""
        session = self._session
        # A UE that connects, or X2 Setup, tells the cell in the course of the case.
        told = case.sim_ues or any(each.protocol == "x2ap" for each in case.messages())
        needs_cell = declared is None and not told and bool(_CELL_VARIABLES & case.variables)
        if HANDOVER_REQUEST in case.messages() or (needs_cell and not session.cells.cells):
            self.find(declared)
        if needs_cell and not session.cells.cells and not needs_admission(case):
            raise NotReachedError(_NO_CELL)
        access = session.setting_in(declared).cell.access
        if case.requires.cell.access == "open" and access != "open":
            raise NotReachedError(
                f"It needs an open cell, and the one that was found is {access}: declare enb.cells."
            )

    def admits(self, declared: Cell | None) -> bool:
        """True also where the profile left nothing to find out."""
        return self._admits.get(declared.id if declared else None, True)

    def find(self, declared: Cell | None) -> None:
        session, key = self._session, declared.id if declared else None
        if key in self._admits or (declared and (declared.band or declared.earfcn is not None)):
            return
        x2 = session.profile.enb.x2
        if x2 and x2.address:
            with contextlib.suppress(NotReachedError):
                self._supervision.ensure_x2()
        if reason_unsupported({HANDOVER_REQUEST}, session.profile.enb):
            return
        self._admits[key] = _Search(self._supervision, declared).run()
        self._supervision.ensure_s1()


def needs_admission(case: m.Case) -> bool:
    """Whether its verdict means anything only if the eNB admits an ordinary handover."""
    steps = list(case.all_steps())
    return any(
        isinstance(step, m.Send)
        and (step.message, step.enb, step.relay) == (HANDOVER_REQUEST, DUT, None)
        and not _either_outcome_will_do(following)
        for step, following in zip(steps, [*steps[1:], None], strict=True)
    )


def _either_outcome_will_do(step: m.Step | None) -> bool:
    if isinstance(step, m.Either):
        firsts = (branch[0] for branch in step.branches if len(branch) == 1)
        bare = {s.message.name for s in firsts if isinstance(s, m.Expect) and not s.ies.demands}
        return bare >= {"HandoverRequestAcknowledge", "HandoverFailure"}
    return isinstance(step, m.Expect) and step.message.name == "ErrorIndication"


def _take_for_distinct_cells(queue: list[Candidate], most: int) -> list[Candidate]:
    """Two for one cell could both be admitted, and an eNB may have room for few UEs."""
    positions: dict[int, int] = {}
    for position, candidate in enumerate(queue):
        if len(positions) == most:
            break
        positions.setdefault(candidate.cell.id, position)
    return [queue.pop(each) for each in sorted(positions.values(), reverse=True)][::-1]


class _Search:
    def __init__(self, supervision: Supervision, declared: Cell | None) -> None:
        self._supervision = supervision
        self._session = supervision.session
        self._declared = declared
        self._outcomes: Counter[str] = Counter()  # the cause of each refusal
        self._temporarily_refused: list[Candidate] = []
        self._before_echo: list[Candidate] = []  # tried before the eNB had checked its GTP-U path
        self._tried = 0
        self._silences = 0
        self._garbled = False
        self._told_at = self._session.clock.now()

    def run(self) -> bool:
        session, declared = self._session, self._declared
        assert session.device
        wanted = f"the band of cell 0x{declared.id:X}" if declared else "the eNB's cell and band"
        session.notify(f"Finding out {wanted} by ordinary handovers, which are released again.")
        completed = session.setting_in(declared).cell if declared else None
        heard_of = list(session.cells.cells.values())
        captured = rrc.bands_of(session.lab.captured.get("ue-RadioAccessCapabilityInfo", []))
        candidates = first_candidates(session.device, completed, heard_of, captured)
        admitted = self._first_admitted(candidates) or self._try_again()
        if admitted:
            self._learn(admitted)
        elif not self._garbled:
            session.tell(self._advice())
            if set(self._outcomes) == {_NO_ANSWER}:
                session.unanswered.add(HANDOVER_REQUEST)
        # An answer that does not decode is a fault whatever the guess, which the cases may judge.
        return bool(admitted) or self._garbled

    def _first_admitted(self, candidates: Iterable[Candidate]) -> Trial | None:
        """A cell that the eNB says it does not have gets its other bands only at the end."""
        waiting, postponed = list(candidates), list[Candidate]()
        while (waiting or postponed) and self._silences < _MOST_SILENCES and not self._garbled:
            early = self._tried < _ONE_AT_A_TIME
            size = 1 if early and not self._silences else _AT_ONCE
            trials = self._try(_take_for_distinct_cells(waiting or postponed, size), early)
            if admitted := next((each for each in trials if each.acknowledge), None):
                return admitted
            absent = {each.candidate.cell.id for each in trials if each.refusal in _NO_SUCH_CELL}
            postponed += [each for each in waiting if each.cell.id in absent]
            waiting = [each for each in waiting if each.cell.id not in absent]
        return None

    def _try_again(self) -> Trial | None:
        """An eNB may learn the gateway from a request, and refuse until it has had an echo."""
        session = self._session
        if self._silences >= _MOST_SILENCES or self._garbled:
            return None
        if self._temporarily_refused or self._before_echo:
            session.wait_for(lambda: not session.s1.ready, session.profile.timers.silence)
        again = self._temporarily_refused[:_MOST_TEMPORARY]
        if session.gateway.asked.is_set():
            again += [each for each in reversed(self._before_echo) if each not in again]
        return self._first_admitted(again)

    def _try(self, candidates: list[Candidate], recorded: bool) -> list[Trial]:
        session = self._session
        self._supervision.ensure_s1()
        if not session.gateway.asked.is_set():
            self._before_echo += candidates
        trials = try_handovers(session, candidates, recorded)
        self._temporarily_refused += [t.candidate for t in trials if t.refusal in TEMPORARY_CAUSES]
        self._tried += len(trials)
        lost = "" if session.s1.ready else "the association was lost"
        self._outcomes.update(
            each.refusal or lost or _NO_ANSWER for each in trials if not each.acknowledge
        )
        self._garbled = any(each.garbled for each in trials)
        if not all(each.answered for each in trials):
            self._silences += 1
            self._supervision.unanswered_since = self._session.clock.now()
        if self._session.clock.now() > self._told_at + _PROGRESS_INTERVAL:
            self._told_at = self._session.clock.now()
            session.notify(
                f"{self._tried} tried so far, last in cell 0x{candidates[-1].cell.id:X}."
            )
        return trials

    def _learn(self, admitted: Trial) -> None:
        session, cell = self._session, admitted.candidate.cell
        how = f"from an ordinary handover that it admitted, at try {self._tried}"
        assert admitted.acknowledge
        csg_id = admitted.acknowledge.get("CSG-Id")
        if cell.csg_id is None and csg_id is not None:  # it has a CSG, yet admitted a non-member
            cell = cell.model_copy(update={"access": "hybrid", "csg_id": csg_id})
            admitted.candidate = admitted.candidate._replace(cell=cell)
        session.cells.overrule(cell.id, how, access=cell.access, csg_id=cell.csg_id)
        if not self._declared:
            session.cells.put_first(cell.id)
        if not cell.band:
            self._learn_band(admitted)
        session.refresh_settings()
        for label, facts in session.cells.describe(session.profile.enb.cells).items():
            session.notify(f"{label}: learnt {facts}.")

    def _learn_band(self, admitted: Trial) -> None:
        assert admitted.acknowledge
        cells = self._session.cells
        self._silences = 0
        earfcn = rrc.target_carrier(command_in(admitted.acknowledge) or {})
        if self._session.lab.captured and earfcn is None:
            cells.ue_bands = admitted.candidate.bands  # a captured UE cannot be cut down to one
            return
        for candidate in single_bands(admitted.candidate, earfcn):
            (trial,) = self._try([candidate], recorded=True)
            if trial.acknowledge:
                cell = candidate.cell
                source = "" if cell.earfcn is None else "its handover command and "
                how = f"from {source}the admission of a UE with only that band"
                cells.overrule(cell.id, how, band=cell.band, earfcn=cell.earfcn)
                return
            if self._silences:
                break
        cells.ue_bands = admitted.candidate.bands
        self._session.tell(
            f"Cell 0x{admitted.candidate.cell.id:X} admitted a UE with many bands, but none with"
            " only one of them. Its band is unknown: declare it in enb.cells."
        )

    def _advice(self) -> str:
        outcomes = ", ".join(f"{cause} ({n})" for cause, n in self._outcomes.most_common(8))
        where = f" in cell 0x{self._declared.id:X}" if self._declared else ""
        silent = set(self._outcomes) == {_NO_ANSWER}
        entries = (
            "enb.cells (id, band, earfcn, access and csg-id), enb.qcis, enb.ciphering,"
            " enb.integrity, mme.user-plane-address and ue.capture"
        )
        return (
            f"The eNB {'answered' if silent else 'admitted'} no ordinary handover{where}."
            f" {self._tried} were tried, with these results: {outcomes}."
            " The cases that need one are inconclusive. Check that S1 handover is switched on,"
            " that a bearer of priority level 14 may be admitted,"
            f" and try these entries of a profile: {entries}."
            " If it has no S1 handover, list HandoverRequest in enb.unsupported."
        )
