"""An audit knows the simulator's profile, so an anonymised trace tells what its cells became."""

import json
from dataclasses import replace

from s1tester.profile.load import Lab
from s1tester.profile.model import Cell, Enb


def cells_of(lab: Lab) -> list[Cell]:
    """Of each eNB its own, and then its neighbour."""
    cells = []
    for enb in lab.profile.enb, *lab.profile.other_enbs.values():
        cells += enb.cells
        if enb.neighbour:
            cells.append(Cell.model_construct(id=enb.neighbour.cell, tac=enb.neighbour.tac))
    return cells


def with_stand_ins(lab: Lab, listed: str) -> Lab:
    """`listed` begins with `Anonymised.cells` as JSON. If that does not fit, nothing changes."""
    try:
        rows, _ = json.JSONDecoder().raw_decode(listed)
        new = iter(
            [
                cell.model_copy(update={"id": int(number), "tac": tac, "csg_id": csg_id})
                for cell, (number, tac, csg_id) in zip(cells_of(lab), rows, strict=True)
            ]
        )
    except (ValueError, TypeError, OverflowError, RecursionError):
        return lab

    def renumbered(enb: Enb) -> Enb:
        cells, neighbour = [next(new) for _ in enb.cells], enb.neighbour
        if neighbour:
            cell = next(new)
            neighbour = neighbour.model_copy(update={"cell": cell.id, "tac": cell.tac})
        return enb.model_copy(update={"cells": cells, "neighbour": neighbour})

    own = renumbered(lab.profile.enb)
    others = {name: renumbered(enb) for name, enb in lab.profile.other_enbs.items()}
    return replace(lab, profile=lab.profile.model_copy(update={"enb": own, "other_enbs": others}))
