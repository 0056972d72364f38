"""The kinds of exchange, and the strategy that mixes those which a lab allows."""

from collections.abc import Callable

from hypothesis import strategies as st

from s1tester.cases.applicability import usual_cells
from s1tester.exploration.exchange import AT_ONCE, THEN, Exchange, Tree
from s1tester.exploration.generate.bearers import DEFAULT_BEARER, ids_among, surely_lawful
from s1tester.exploration.generate.drawing import Draw
from s1tester.exploration.generate.moves import Moves, insist_on_restrictions
from s1tester.exploration.generate.requests import RESTRICTIONS, Requests
from s1tester.exploration.scope import HANDOVER, X2_HANDOVER, Scope
from s1tester.profile.model import Cell
from s1tester.profile.vocabulary import ESTABLISHMENT_CAUSES
from s1tester.rules.overload import barred_by

# Makes the moves, and gives the states in which UEs start.
Kind = Callable[[Moves], dict[str, str]]

_CONTEXT_SETUP = "InitialContextSetupRequest"
_MOST_UES = 4
_TIME_TO_TAKE_EFFECT = {"wait": "$timers.silence"}
_FAILURE_CAUSES = (
    "radioNetwork/unknown-targetID",
    "radioNetwork/no-radio-resources-available-in-target-cell",
    "radioNetwork/ho-target-not-allowed",
    "misc/unspecified",
)


def one_handover(moves: Moves) -> dict[str, str]:
    moves.handover(may_be_refused=True)
    if moves.draw.chance(0.3):
        moves.release()
    return {}


def refused_handovers(moves: Moves) -> dict[str, str]:
    for _ in range(moves.draw.number(3, 5)):
        moves.aim_at_a_refusal()
        moves.handover(may_be_refused=True)
    return {}


def prepared_ues(moves: Moves) -> dict[str, str]:
    """Handovers to the eNB, and what an MME may do before those UEs arrive."""
    draw, scope = moves.draw, moves.scope
    is_overloaded = scope.supports("OverloadStart") and draw.chance(0.12)
    if is_overloaded:
        moves.start_overload()
    for last in reversed(range(draw.weighted({1: 16, 2: 16, 3: 10, 5: 2, 9: 1}))):
        moves.handover(may_be_refused=draw.chance(0.15))
        if last and draw.chance(0.25):
            moves.made[-1][AT_ONCE] = True
    for _ in range(draw.weighted({1: 2, 2: 4, 3: 4, 4: 2, 6: 1})):
        has_room = len(moves.held) < _MOST_UES
        handovers: dict[Callable[[], object], int] = {
            lambda: moves.handover(draw.chance(0.5)): 3 * has_room,
            moves.refused_handover: 3 * has_room,
            moves.handover_cancelled_at_once: 1 * has_room,
            moves.handover_with_an_old_id: 8 * bool(moves.gone),
            moves.handover_with_an_id_in_use: 5 * bool(moves.held),
        }
        moves.make_one_of(moves.on_the_interface() | moves.on_contexts() | handovers)
    if is_overloaded:
        moves.send("OverloadStop", None, {})
    moves.take_stock()
    return {}


def interface_management(moves: Moves) -> dict[str, str]:
    moves.make_one_of(moves.on_the_interface())
    return {}


def x2_handover(moves: Moves) -> dict[str, str]:
    for _ in range(moves.draw.weighted({1: 3, 2: 2})):
        ue = moves.new_ue()
        if moves.draw.chance(0.4):
            moves.aim_at_a_refusal("bearers", "EEA", "EIA", "plmn", "syntax")
        moves.send(X2_HANDOVER, ue, moves.requests.x2_handover(), moves.odds_of_errors(True))
        if moves.draw.chance(0.3):
            moves.send("X2 HandoverCancel", ue, {})
    return {}


def _real_ue(
    moves: Moves, is_plain: bool, may_be_refused: bool = False, **more: Tree
) -> dict[str, str]:
    ue = moves.new_ue()
    moves.real.add(ue)
    if is_plain:
        moves.held[ue] = {DEFAULT_BEARER}
        return {ue: "attached"}
    ies = moves.requests.initial_context(may_be_refused, moves.highest_priority)
    ies |= more
    moves.send(_CONTEXT_SETUP, ue, ies, moves.odds_of_errors(may_be_refused))
    moves.held[ue] = surely_lawful(ies["E-RABToBeSetupListCtxtSUReq"])
    return {ue: "connected"}


def context_setup(moves: Moves) -> dict[str, str]:
    if moves.draw.chance(0.35):
        moves.aim_at_a_refusal("bearers", "EEA", "EIA", "rates", "syntax")
    states = _real_ue(moves, is_plain=False, may_be_refused=True)
    moves.requests.ground = ""
    if moves.draw.chance(0.3):
        moves.make_one_of(moves.on_contexts())
    return states


def attached_ue(moves: Moves) -> dict[str, str]:
    states = _real_ue(moves, is_plain=moves.draw.chance(0.3))
    for _ in range(moves.draw.number(2, 5)):
        moves.make_one_of(moves.on_contexts())
    if moves.held and HANDOVER in moves.scope.answered and moves.draw.chance(0.2):
        moves.handover_with_an_id_in_use()
    return states


def _targets(scope: Scope) -> list[str]:
    wanted = ("lte", "lte", "lte", "utran", "geran", *["x2"] * 2 * (X2_HANDOVER in scope.answered))
    return scope.choices("trigger-handover", "target", wanted)


def handover_preparation(moves: Moves) -> dict[str, str]:
    draw, target = moves.draw, moves.draw.one_of(_targets(moves.scope))
    is_barred = bool(moves.scope.profile.enb.neighbour) and draw.chance(0.45)
    states = _barred_ue(moves, target) if is_barred else _real_ue(moves, draw.chance(0.2))
    (ue,) = states
    changes = moves.set_bearers_up, moves.release_bearers, moves.modify_context
    possible = {move: weight for move, weight in moves.on_contexts().items() if move in changes}
    for _ in range(draw.weighted({0: 3, 1: 2, 2: 1})):
        moves.make_one_of(possible)
    trigger: Tree = {"action": "trigger-handover", "ue": ue, "with": {"target": target}}
    moves.made.append(trigger | {THEN: [X2_HANDOVER if target == "x2" else "HandoverRequired"]})
    if target == "x2":
        moves.send("X2 HandoverPreparationFailure", ue, {})
    elif draw.chance(0.3):  # the eNB must then give up one of the two procedures
        moves.make_one_of(possible | {moves.modify_context: 0})
    elif draw.chance(0.35):
        moves.send("HandoverPreparationFailure", ue, {"Cause": draw.one_of(_FAILURE_CAUSES)}, 0.1)
        moves.make_one_of(possible)
    else:
        _command(moves, ue, target)
    return states


def _barred_ue(moves: Moves, target: str) -> dict[str, str]:
    """The list comes with its context, or later in place of another or of none."""
    draw, update = moves.draw, "DownlinkNASTransport"
    # No restriction holds for an emergency call.
    moves.highest_priority = min(15, (moves.scope.profile.enb.emergency_arp or 1) + 1)
    if draw.chance(0.75):
        barring = moves.requests.barring(target, _CONTEXT_SETUP)
        states = _real_ue(moves, False, False, **{RESTRICTIONS: barring})
        insist_on_restrictions(moves.made[-1])
        return states
    (ue,) = states = _real_ue(moves, is_plain=draw.chance(0.3))
    barring = moves.requests.barring(target, update)
    insist_on_restrictions(moves.send(update, ue, {RESTRICTIONS: barring}))
    moves.made.append(_TIME_TO_TAKE_EFFECT)
    return states


def _command(moves: Moves, ue: str, target: str) -> None:
    draw, ies = moves.draw, {}
    if draw.chance(0.6):
        downlink = dict.fromkeys(("dL-transportLayerAddress", "dL-gTP-TEID"), "default")
        uplink = dict.fromkeys(("uL-TransportLayerAddress", "uL-GTP-TEID"), "default")
        tunnels = [downlink, downlink, downlink, downlink | uplink, {"dL-gTP-TEID": "default"}]
        ies["E-RABSubjecttoDataForwardingList"] = [
            {"e-RAB-ID": each} | draw.one_of(tunnels) for each in ids_among(draw, moves.held[ue])
        ]
    move = moves.send("HandoverCommand", ue, ies, 0.25)
    if target == "lte":
        move[THEN] = ["ENBStatusTransfer"]


def overload(moves: Moves) -> dict[str, str]:
    draw = moves.draw
    action = moves.start_overload()
    for _ in range(draw.weighted({0: 3, 1: 3, 2: 1})):
        if draw.chance(0.3):
            moves.stop_overload()
        action = moves.start_overload()
    if draw.chance(0.3):  # none of these ends an overload
        handover = {lambda: moves.handover(False): int(HANDOVER in moves.scope.answered)}
        moves.make_one_of(moves.on_the_interface() | {moves.reset: 0} | handover)
    # A UE that is turned away can ask again, so one tries the barred causes in turn.
    causes = draw.shuffled(moves.scope.choices("connect-ue", "cause", ESTABLISHMENT_CAUSES))
    barred = [each for each in causes if each in barred_by(action)]
    moves.made.append(_TIME_TO_TAKE_EFFECT)
    ue = moves.new_ue()
    connect: Tree = {"action": "connect-ue", "ue": ue, THEN: ["InitialUEMessage"]}
    # Only a UE that has been attached can name its MME.
    identities = moves.scope.choices("connect-ue", "identity", ("s-tmsi", "gummei"))
    is_idle = bool(identities) and "camp-ue" in moves.scope.profile.actions and draw.chance(0.35)
    for cause in barred or causes[:1]:
        identity = {"identity": draw.one_of(identities)} if is_idle else {}
        moves.made.append(connect | {"with": {"cause": cause} | identity})
    return {ue: "idle"} if is_idle else {}


def kinds_for(scope: Scope) -> dict[Kind, int]:
    """With their weights. Those that need no UE are quick in any lab, and get the most."""
    admits, has_a_ue = HANDOVER in scope.answered, scope.has_a_ue
    attaches = has_a_ue and scope.supports(_CONTEXT_SETUP)
    leaves = attaches and bool(_targets(scope)) and scope.supports("HandoverRequired")
    is_barred = has_a_ue and bool(scope.choices("connect-ue", "cause", ESTABLISHMENT_CAUSES))
    others = scope.answered & {"Reset", "MMEConfigurationUpdate"}
    weights: dict[Kind, int] = {
        one_handover: (18 if has_a_ue else 34) * admits,
        refused_handovers: 11 * admits,
        prepared_ues: (21 if has_a_ue else 24) * admits,
        interface_management: 2 * bool(others),
        x2_handover: 8 * (X2_HANDOVER in scope.answered),
        context_setup: 15 * attaches,
        attached_ue: 13 * attaches,
        handover_preparation: 9 * leaves,
        overload: 6 * (is_barred and scope.supports("OverloadStart")),
    }
    return {kind: weight for kind, weight in weights.items() if weight}


def _needs_for(cell: Cell | None, usual: Cell | None) -> Tree:
    """What a case must require to run in this cell and not in the usual one."""
    if cell is None or usual is None or cell.access != usual.access:
        return {"access": cell.access} if cell else {}
    algorithms = [{*(each.ciphering or ()), *(each.integrity or ())} for each in (cell, usual)]
    more = sorted(algorithms[0] - algorithms[1])
    return {"allows": more} if more else {}


@st.composite
def exchanges(draw_from: st.DrawFn, scope: Scope) -> Exchange:
    draw, enb = Draw(draw_from), scope.profile.enb
    kind, (cell, *others), needs = draw.weighted(kinds_for(scope)), usual_cells(enb), {}
    if others and kind in (one_handover, x2_handover, context_setup) and draw.chance(0.25):
        usual, cell = cell, draw.one_of(others)
        needs = _needs_for(cell, usual)
    moves = Moves(draw, scope, Requests(draw, enb, cell.access if cell else scope.access))
    states = kind(moves)
    return Exchange(moves.made, states, needs)
