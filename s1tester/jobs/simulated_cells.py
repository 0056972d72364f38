"""An audit knows the simulator's profile, so an anonymised trace tells what its cells became."""

import json
from dataclasses import replace

from s1tester.profile.load import Lab
from s1tester.profile.model import Cell, Enb


def cells_of(lab: Lab) -> list[Cell]:
    return [
        cell for enb in (lab.profile.enb, *lab.profile.other_enbs.values()) for cell in enb.cells
    ]


def with_stand_ins(lab: Lab, listed: str) -> Lab:
    """`listed` begins with `Anonymised.cells` as JSON. If that does not fit, nothing changes."""
    try:
        rows, _ = json.JSONDecoder().raw_decode(listed)
        new = {
            cell.id: cell.model_copy(update={"id": int(number), "tac": tac, "csg_id": csg_id})
            for cell, (number, tac, csg_id) in zip(cells_of(lab), rows, strict=True)
        }
    except (ValueError, TypeError, OverflowError, RecursionError):
        return lab

    def renumbered(enb: Enb) -> Enb:
        return enb.model_copy(update={"cells": [new[cell.id] for cell in enb.cells]})

    others = {name: renumbered(enb) for name, enb in lab.profile.other_enbs.items()}
    changes = {"enb": renumbered(lab.profile.enb), "other_enbs": others}
    return replace(lab, profile=lab.profile.model_copy(update=changes))
