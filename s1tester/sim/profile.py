"""The simulator as a lab profile, like any other eNB."""

from collections.abc import Callable, Iterable
from typing import Any

from s1tester.profile.model import Profile
from s1tester.profile.vocabulary import OWN_ACTIONS, PEER
from s1tester.sim import comprehension, config
from s1tester.sim.deployment import (
    FEW_QCIS,
    KNOWN_NEIGHBOURS,
    LACKS_PROCEDURES,
    OWN_TIMER,
    SLOW_RADIO,
    USUAL_CARRIER,
    Carrier,
    deployment,
)
from s1tester.sim.registry import ACTIONS, FEATURES
from s1tester.sim.state import present
from s1tester.sim.switches import Switchboard

TIMERS = {
    "connect": 10,
    "reconnect": 3,
    "ready": 0,
    "settle": 0,
    "response": 1.5,
    "late": 0.3,
    "silence": 0.08,
    "ue": 2,
    "ue-silence": 0.08,
    "tolerance": 0.05,
}
# For a simulator in another process, where each action first has to start Python.
STANDALONE_TIMERS = TIMERS | {"connect": 30, "reconnect": 10, "ue": 10, "ue-silence": 0.3}
# Not the one from which the host would connect to the eNB unless it is told.
_SECOND_ADDRESS = "127.0.0.2"
# These outlast a lazy eNB's radio and its timer: only the times that a case fixes are too short.
_SILENCES, _SLOW_SILENCE_S = ("silence", "ue-silence"), 0.25


def sim_profile(switches: Iterable[str] = ()) -> Profile:
    """For a simulator in this process, whose actions are calls: their prompts only mark them."""
    return Profile.model_validate(profile_entries(lambda name: {"prompt": name}, TIMERS, switches))


def profile_entries(
    carry_out: Callable[[str], dict[str, Any]],
    timers: dict[str, float],
    switches: Iterable[str] = (),
) -> dict[str, Any]:
    """The profile as it is written in a file. `carry_out` gives an action's command or prompt."""
    on = Switchboard(switches).on
    deployed = deployment(on)
    # A declared band says that handovers are admitted on it. Else the tester has to find out.
    usual = deployed == deployment(lambda switch: False) and not on(LACKS_PROCEDURES)
    carrier = USUAL_CARRIER if usual else None
    if on(SLOW_RADIO) or on(OWN_TIMER):
        timers = timers | {name: max(timers[name], _SLOW_SILENCE_S) for name in _SILENCES}
    neighbour = config.NEIGHBOURS["lte"]
    enb_timers = {
        "ts1relocprep": config.TS1RELOCPREP,
        "ts1relocoverall": config.TS1RELOCOVERALL,
        "reject-wait": config.REJECT_WAIT,
        "tolerance": config.TIMER_TOLERANCE,
    }
    actions = {
        name: carry_out(name) | ({"only": action.only} if action.only else {})
        for name, action in sorted(ACTIONS.items())
    }
    peer = {
        "vendor": "s1tester",
        "model": "simulated eNB",
        "release": config.RELEASE,
        "cells": [_cell(cell, carrier) for cell in deployed.peer().cells.values()],
        "qcis": list(config.QCIS),
        "timers": _durations(enb_timers),
        "actions": {name: actions[name] for name in OWN_ACTIONS},
    }
    del actions["start-enb"]  # the device under test is on from the start
    return {
        "simulated": True,
        "listen": _SECOND_ADDRESS if on(KNOWN_NEIGHBOURS) else config.IPV4,
        "mme": {"second-user-plane-address": config.SECOND_GATEWAY},
        "enb": {
            "vendor": "s1tester",
            "model": "simulated eNB",
            "release": config.RELEASE,
            "cells": [_cell(cell, carrier) for cell in deployed.cells.values()],
            "ciphering": list(config.CIPHERING),
            "integrity": list(config.INTEGRITY),
            "qcis": list(config.FEW_QCIS if on(FEW_QCIS) else config.QCIS),
            "emergency-arp": config.EMERGENCY_ARP,
            "features": sorted(comprehension.DECLARED if on(comprehension.SKIPS_IES) else FEATURES),
            # Undeclared, its silence would rightly fail the cases about that procedure (10.3.4.1).
            "unsupported": ["MMEConfigurationUpdate"] if on(LACKS_PROCEDURES) else [],
            "timers": _durations(enb_timers),
            "neighbour": {
                "cell": hex(neighbour.id),
                "tac": neighbour.tac,
                "plmn": config.PLMN,
                "pci": neighbour.pci,
            },
            "x2": {"address": config.IPV4},
            "ies": dict(config.OVERLAY_IDS),
        },
        "other-enbs": {PEER: peer},
        "timers": _durations(timers),
        "sims": [
            present(
                {
                    "imsi": sim.imsi,
                    "algorithm": sim.algorithm,
                    "k": sim.k.hex(),
                    "op": sim.op and sim.op.hex(),
                    "opc": sim.opc and sim.opc.hex(),
                }
            )
            for sim in config.SIMS
        ],
        "actions": actions,
    }


def _cell(cell: config.Cell, carrier: Carrier | None) -> dict[str, Any]:
    return present(
        {
            "id": hex(cell.id),
            "plmn": config.PLMN,
            "tac": cell.tac,
            "access": cell.access,
            "csg-id": cell.csg_id,
            "band": carrier and carrier.band,
            "earfcn": carrier and carrier.downlink,
            "ciphering": list(cell.ciphering),
            "integrity": list(cell.integrity),
        }
    )


def _durations(seconds: dict[str, float]) -> dict[str, str]:
    return {name: f"{value:g} s" for name, value in seconds.items()}
