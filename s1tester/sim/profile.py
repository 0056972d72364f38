"""The simulator as a lab profile, like any other eNB."""

from collections.abc import Callable
from typing import Any

from s1tester.profile.model import Profile
from s1tester.sim import config
from s1tester.sim.registry import ACTIONS, FEATURES
from s1tester.sim.state import present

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


def sim_profile() -> Profile:
    """For a simulator in this process, whose actions are calls: their prompts only mark them."""
    return Profile.model_validate(profile_entries(lambda name: {"prompt": name}, TIMERS))


def profile_entries(
    carry_out: Callable[[str], dict[str, Any]], timers: dict[str, float]
) -> dict[str, Any]:
    """The profile as it is written in a file. `carry_out` gives an action's command or prompt."""
    neighbour = config.NEIGHBOURS["lte"]
    enb_timers = {
        "ts1relocprep": config.TS1RELOCPREP,
        "ts1relocoverall": config.TS1RELOCOVERALL,
        "tolerance": config.TIMER_TOLERANCE,
    }
    return {
        "simulated": True,
        "listen": config.IPV4,
        "enb": {
            "vendor": "s1tester",
            "model": "simulated eNB",
            "release": config.RELEASE,
            "cells": [_cell(cell) for cell in config.CELLS.values()],
            "ciphering": list(config.CIPHERING),
            "integrity": list(config.INTEGRITY),
            "qcis": list(config.QCIS),
            "emergency-arp": config.EMERGENCY_ARP,
            "features": sorted(FEATURES),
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
        "actions": {
            name: carry_out(name) | ({"only": action.only} if action.only else {})
            for name, action in sorted(ACTIONS.items())
        },
    }


def _cell(cell: config.Cell) -> dict[str, Any]:
    return present(
        {
            "id": hex(cell.id),
            "plmn": config.PLMN,
            "tac": cell.tac,
            "access": cell.access,
            "csg-id": cell.csg_id,
            "band": config.BAND,
            "earfcn": config.EARFCN,
            "ciphering": list(cell.ciphering),
            "integrity": list(cell.integrity),
        }
    )


def _durations(seconds: dict[str, float]) -> dict[str, str]:
    return {name: f"{value:g} s" for name, value in seconds.items()}
