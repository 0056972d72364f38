"""Whether a case applies to a lab, and in which cell it runs. The profile alone decides."""

from collections.abc import Callable, Iterator

from s1tester.cases import model as m
from s1tester.cases.syntax import CellNeeds
from s1tester.cases.traffic import Traffic
from s1tester.codec import standard
from s1tester.profile.model import Cell, Enb, Profile, allowed_algorithms
from s1tester.profile.vocabulary import ACTIONS, DUT, FEATURES, PEER
from s1tester.text import find_name

# The start of a variable's name: (the profile entry behind it, how to read that).
_DECLARED: dict[str, tuple[str, Callable[[Enb], object]]] = {
    "enb.gbr-qci": (
        "a GBR QCI of 1 to 4 in enb.qcis",
        lambda enb: {1, 2, 3, 4} & {*(enb.qcis or ())},
    ),
    "enb.unsupported-qci": ("enb.qcis", lambda enb: enb.qcis and len({*enb.qcis}) < 254),
    "enb.emergency-arp": ("enb.emergency-arp", lambda enb: enb.emergency_arp),
    "enb.timers.ts1relocprep": ("enb.timers.ts1relocprep", lambda enb: enb.timers.ts1relocprep),
    "enb.timers.ts1relocoverall": (
        "enb.timers.ts1relocoverall",
        lambda enb: enb.timers.ts1relocoverall,
    ),
    "neighbour.": ("enb.neighbour", lambda enb: enb.neighbour),
}
# Actions that a lab can do without.
_OPTIONAL_ACTIONS = {"disconnect-ue", "camp-ue"}


def usual_cells(enb: Enb) -> list[Cell | None]:
    """Open cells first. None is the open cell that is assumed where the profile lists none."""
    return [*sorted(enb.cells, key=lambda cell: cell.access != "open")] or [None]


def fitting_cells(case: m.Case, enb: Enb) -> list[Cell | None]:
    needs = case.requires.cell

    def fits(cell: Cell | None) -> bool:
        access = cell.access if cell else "open"
        if needs.access not in (None, access) or (
            access == "open" and "cell.csg-id" in case.variables
        ):
            return False
        if any(getattr(cell, entry, None) is None for entry in needs.declares):
            return False
        for algorithm in (*needs.allows, *needs.forbids):
            allowed = allowed_algorithms(enb, cell, algorithm[:3])
            if allowed is None or (algorithm in allowed) != (algorithm in needs.allows):
                return False
        return True

    return list(filter(fits, usual_cells(enb)))


def reasons_to_skip(case: m.Case, profile: Profile) -> list[str]:
    enb = profile.enb
    if enb.release and enb.release < case.requires.release:
        return [f"The rule is of Release {case.requires.release}; enb.release is {enb.release}."]
    if declared := [feature for feature in case.requires.lacks if feature in enb.features]:
        return [f"It is for an eNB without '{declared[0]}', which enb.features lists."]
    if reason := reason_unsupported(case.messages(), enb):
        return [reason]
    names = [profile.enb_called(name) for name in case.other_enbs]
    for called, name in zip(case.other_enbs, names, strict=True):
        if name is None or names.count(name) > 1:
            entry = "an eNB" if called == PEER else f"an eNB named {called}"
            return [f"The profile lacks {entry} under other-enbs."]
        if reason := reason_unsupported(case.messages(called), profile.other_enbs[name]):
            return [reason.replace("enb.unsupported", f"other-enbs.{name}.unsupported")]
    missing = [*_missing_declarations(case, enb), *_missing_equipment(case, profile)]
    return [f"The profile lacks {what}." for what in dict.fromkeys(missing)]


def reason_unsupported(messages: set[m.Message], enb: Enb) -> str:
    """Empty unless the eNB is declared to lack the procedure of one of these."""
    used = set(map(_procedure_of, messages)) if enb.unsupported else set()
    lacked = next((name for name in enb.unsupported if _procedure_of(_named(name)) in used), None)
    return f"It needs the procedure of {lacked}, which enb.unsupported lists." if lacked else ""


def _named(name: str) -> m.Message:
    return m.Message("x2ap" if name.startswith("X2 ") else "s1ap", name.removeprefix("X2 "))


def _procedure_of(message: m.Message) -> tuple[str, int | None]:
    procedure = standard(message.protocol).procedure_of.get(message.name)
    return message.protocol, procedure.code if procedure else None


def _missing_declarations(case: m.Case, enb: Enb) -> Iterator[str]:
    for feature in case.requires.features:
        if feature not in enb.features:
            yield f"'{feature}' in enb.features" + f" ({FEATURES.get(feature)})" * (
                feature in FEATURES
            )
    if case.requires.lacks and not (enb.features or enb.release):
        yield "enb.features, to show which features the eNB is without"
    yield from (f"{qci} in enb.qcis" for qci in case.requires.qcis if qci not in (enb.qcis or ()))
    if not fitting_cells(case, enb):
        yield _describe_cell(case.requires.cell)
    for start, (entry, read) in _DECLARED.items():
        if any(name.startswith(start) for name in case.variables) and not read(enb):
            yield entry
    for name in sorted(case.overlay_ies):
        if not find_name(name, enb.ies):
            yield f"an id for {name} in enb.ies"


def _describe_cell(needs: CellNeeds) -> str:
    wishes = [f"is {needs.access}"] if needs.access else []
    wishes += [f"allows {name}" for name in needs.allows] + [f"forbids {n}" for n in needs.forbids]
    wishes += [f"gives its {entry}" for entry in needs.declares]
    where = " (see enb.ciphering and enb.integrity)" * bool(needs.allows or needs.forbids)
    return f"a cell in enb.cells that {' and '.join(wishes) or 'has a csg-id'}{where}"


def _missing_equipment(case: m.Case, profile: Profile) -> Iterator[str]:
    steps, x2 = list(case.all_steps()), profile.enb.x2
    if x2 is None and any(message.protocol == "x2ap" for message in case.messages()):
        yield "enb.x2"
    elif not (x2 and x2.address) and any(isinstance(step, m.ConnectX2) for step in steps):
        yield "enb.x2.address"
    if len(profile.sims) < len(case.sim_ues):
        yield (
            "a SIM under sims" if len(case.sim_ues) == 1 else f"{len(case.sim_ues)} SIMs under sims"
        )
    if "mme.second-address" in case.variables and not profile.mme.second_user_plane_address:
        yield "mme.second-user-plane-address"
    for step in steps:
        if isinstance(step, Traffic) and step.kind == "uplink":
            step = m.Act("send-uplink", step.ue, {}, enb=step.enb)
        if isinstance(step, m.Act):
            yield from _missing_action(step, profile.with_enb(profile.enb_called(step.enb) or DUT))


def _missing_action(step: m.Act, profile: Profile) -> Iterator[str]:
    action = profile.actions.get(step.name)
    if action is None:
        if step.name not in _OPTIONAL_ACTIONS:
            yield f"actions.{step.name}, a command or a prompt" + (
                f" ({ACTIONS[step.name][0].rstrip('.')})" if step.name in ACTIONS else ""
            )
        return
    for key, value in step.values.items():
        limited = isinstance(value, str) and value != "any" and key in action.only
        limited &= (step.name, key) != ("move-ue", "to")  # the profile may call that eNB otherwise
        if limited and not find_name(str(value), action.only[key]):
            yield f"{value} in actions.{step.name}.only.{key}"
