"""A new lab folder: a commented profile, filled in from the eNB if there is one, and the cases."""

import json
import shutil
from pathlib import Path
from typing import NamedTuple

import jinja2

from s1tester import profile as profile_package
from s1tester.errors import InputError
from s1tester.jobs.rig import Notify, lab_rig
from s1tester.profile.load import Lab
from s1tester.profile.model import X2, Cell, Timers
from s1tester.profile.vocabulary import ACTIONS, FEATURES
from s1tester.resources import TESTCASES
from s1tester.runner.device import Device
from s1tester.runner.endings import NotReachedError
from s1tester.runner.supervision import Supervision

PROFILE, CASES = "profile.yaml", "testcases"


def check_vacant(folder: Path) -> None:
    profile = folder / PROFILE
    if profile.exists() or profile.is_symlink():
        raise InputError(f"{profile}: exists already, and init overwrites nothing")
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: {error.strerror}") from None


class MetEnb(NamedTuple):
    device: Device
    address: str
    cells: list[Cell]  # those that were found out, each with its tracking area
    learnt: dict[str, str]  # of each: what, and how
    has_x2: bool = False  # it accepted X2 Setup at that address


def meet_enb(lab: Lab, notify: Notify) -> MetEnb:
    """Raises NotReachedError if no eNB comes."""
    with lab_rig(lab, lambda *_: None, notify) as rig:
        rig.runner.supervision.ensure_s1()
        session = rig.runner.session
        assert session.device and session.s1.association
        device, address = session.device, session.s1.association.peer.address
        try:
            rig.runner.discovery.find(None)
        except NotReachedError as error:  # what S1 Setup has given is still worth writing down
            notify(f"Its cells could not be found out. {error}")
        has_x2 = not session.cells.cells and _ask_over_x2(rig.runner.supervision, address)
        cells = [session.setting_in(cell).cell for cell in session.cells.cells.values()]
        return MetEnb(device, address, cells, session.cells.describe([]), has_x2)


def _ask_over_x2(supervision: Supervision, address: str) -> bool:
    """An eNB without S1 handover still lists its cells in X2 Setup."""
    supervision.session.notify(f"Asking for its cells by X2 Setup, at {address}.")
    try:
        supervision.ensure_x2(X2(address=address))
    except NotReachedError as error:
        supervision.session.notify(str(error))
        return False
    finally:
        supervision.hang_up("x2ap")
    return True


def write_lab(folder: Path, lab: Lab, enb: MetEnb | None) -> bool:
    """Whether it copied the cases: a folder of them that is there already is left alone."""
    copy = not (folder / CASES).exists()
    try:
        (folder / PROFILE).write_text(_profile_text(lab, enb), "utf-8")
        if copy:
            shutil.copytree(TESTCASES, folder / CASES, copy_function=shutil.copyfile)
    except OSError as error:
        raise InputError(f"{folder}: cannot be written: {error.strerror or error}") from None
    return copy


def _profile_text(lab: Lab, enb: MetEnb | None) -> str:
    environment = jinja2.Environment(trim_blocks=True, keep_trailing_newline=True)
    environment.filters["tojson"] = json.dumps  # a JSON string is a YAML string
    template = Path(profile_package.__file__).with_name("template.yaml.j2").read_text("utf-8")
    return environment.from_string(template).render(
        listen=lab.profile.listen or "127.0.0.1",
        transport=lab.profile.transport,
        udp_port=lab.profile.udp_port,
        enb=enb,
        features=FEATURES,
        actions=ACTIONS,
        timers=[(name.replace("_", "-"), field) for name, field in Timers.model_fields.items()],
    )
