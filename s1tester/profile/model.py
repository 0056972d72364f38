"""What a profile can say. docs/profile.md explains each entry."""

import ipaddress
import os
import re
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    SecretBytes,
    ValidationInfo,
    model_validator,
)

from s1tester.codec import notation, standard
from s1tester.codec.bands import band_of
from s1tester.files.model import (
    Duration,
    Model,
    Phrase,
    Several,
    Words,
    format_version,
    one_of,
    whole_number,
)
from s1tester.profile.vocabulary import ACTIONS, DUT, FEATURES, OWN_ACTIONS, PEER, known_name
from s1tester.text import find_name, fold, suggestion

FORMAT = 1
_ALGORITHMS = {family: [f"{family}{n}" for n in range(4)] for family in ("EEA", "EIA")}


def _key(given: Any) -> bytes:
    """32 hex digits, or {env: NAME}. No message here may show the key."""
    if isinstance(given, dict):
        if [fold(key) for key in given] != ["env"]:
            raise ValueError("write 32 hex digits, or {env: NAME}")
        name = str(*given.values())
        if name not in os.environ:
            raise ValueError(f"the environment variable {name} is not set")
        given = os.environ[name]
    try:
        key = notation.parse_hex(str(given).strip())
    except ValueError:
        key = b""
    if len(key) != 16:
        raise ValueError("a key is 32 hex digits")
    return key


def _imsi(text: str) -> str:
    if not (text.isascii() and text.isdigit() and 6 <= len(text) <= 15):
        raise ValueError("an IMSI is 6 to 15 digits")
    return text


def _printable_name(text: str) -> str:
    if len(text) > 150 or not all(
        c.isascii() and (c.isalnum() or c in " '()+,-./:=?") for c in text
    ):
        raise ValueError("S1AP allows up to 150 letters, digits, spaces and ' ( ) + , - . / : = ?")
    return text


def _plmn(text: str) -> str:
    shown = notation.show_plmn(notation.parse_plmn(text))
    if shown.startswith("0x"):
        raise ValueError("write a PLMN as MCC-MNC, such as 001-01")
    return shown


def _message(typed: str) -> str:
    """As in a case, one of X2AP has X2 before its name."""
    messages = list(standard("s1ap").procedure_of)
    if typed[:2].upper() == "X2":
        messages = [f"X2 {name}" for name in standard("x2ap").procedure_of]
        typed = find_name(f"X2 {typed}", messages) or typed
    if name := find_name(typed, messages):
        return name
    raise ValueError(f"unknown message '{typed}'{suggestion(typed, messages)}")


def _apn(text: str) -> str:
    labels = text.split(".")
    if len(text) > 62 or not all(s.isascii() and s.replace("-", "").isalnum() for s in labels):
        raise ValueError("an APN is up to 62 letters, digits, hyphens and dots")
    return text


def _user_plane_address(text: str) -> str:
    if re.search(r"[.:].*/", text):  # else it would be taken for the form hex/bits
        raise ValueError(f"'{text}' is a network: write one address, without the prefix length")
    return notation.show_address(*notation.parse_address(text))


Plmn = Annotated[str, AfterValidator(_plmn)]
IpAddress = Annotated[str, AfterValidator(lambda text: str(ipaddress.ip_address(text)))]
Network = Annotated[str, AfterValidator(lambda t: str(ipaddress.ip_network(t, strict=False)))]
UserPlaneAddress = Annotated[str, AfterValidator(_user_plane_address)]
Key = Annotated[SecretBytes, BeforeValidator(_key, json_schema_input_type=Any)]
Port = Annotated[int, whole_number(0, 65535)]
CellId = Annotated[int, whole_number(0, 2**28 - 1)]
Tac = Annotated[int, whole_number(0, 65535)]
Pci = Annotated[int, whole_number(0, 503)]
Qci = Annotated[int, whole_number(1, 254)]
Release = Annotated[int, whole_number(8, 99)]
Cipher = Annotated[str, one_of(*_ALGORITHMS["EEA"])]
Integrity = Annotated[str, one_of(*_ALGORITHMS["EIA"])]
Algorithm = Annotated[str, one_of(*_ALGORITHMS["EEA"], *_ALGORITHMS["EIA"])]
Access = Annotated[Literal["open", "closed", "hybrid"], one_of("open", "closed", "hybrid")]
Feature = Annotated[str, BeforeValidator(lambda name: known_name(name, FEATURES, "feature"))]
ActionName = Annotated[str, BeforeValidator(lambda name: known_name(name, ACTIONS, "action"))]
TRANSPORTS = ("auto", "kernel", "raw", "udp")


class Accept(Model):
    addresses: Several[Network] = Field([], description="Who may connect: addresses or networks")
    enb_id: CellId | None = Field(None, description="The only eNB whose S1 Setup is accepted")


class Mme(Model):
    name: Annotated[Phrase, AfterValidator(_printable_name)] = "s1tester"
    plmn: Plmn | None = Field(None, description="By default the eNB's own")
    group_id: Annotated[int, whole_number(0, 65535)] = 0x8001
    code: Annotated[int, whole_number(0, 255)] = 1
    capacity: Annotated[int, whole_number(0, 255)] = 255
    user_plane_address: UserPlaneAddress | None = Field(
        None, description="The gateway address given for bearers; by default the tester's own"
    )
    second_user_plane_address: IpAddress | None = Field(
        None, description="Another address of the tester, for the cases about a changed gateway"
    )
    nas_ciphering: Annotated[Literal["EEA0", "EEA2"], one_of("EEA0", "EEA2")] = "EEA0"
    apn: Annotated[Phrase, AfterValidator(_apn)] = "internet"
    ue_address: Annotated[str, AfterValidator(lambda t: str(ipaddress.IPv4Address(t)))] = (
        "10.45.0.2"
    )
    dns: Several[IpAddress] = Field([], description="The DNS servers for a UE that asks for them")
    mtu: Annotated[int, whole_number(576, 65535)] = Field(
        1400, description="The IPv4 link MTU for a UE that asks for it"
    )


class Cell(Model):
    id: CellId = Field(description="The 28-bit cell identity")
    plmn: Plmn | None = None
    tac: Tac | None = None
    access: Access = "open"
    csg_id: Annotated[int, whole_number(0, 2**27 - 1)] | None = None
    band: Annotated[int, whole_number(1, 256)] | None = None
    earfcn: Annotated[int, whole_number(0, 262143)] | None = None
    ciphering: Several[Cipher] | None = Field(None, description="In place of enb.ciphering")
    integrity: Several[Integrity] | None = Field(None, description="In place of enb.integrity")

    @model_validator(mode="after")
    def _csg_cells_have_an_id(self) -> Self:
        if (self.access == "open") != (self.csg_id is None):
            raise ValueError("a closed or hybrid cell has a csg-id, and an open cell has none")
        return self

    @model_validator(mode="after")
    def _an_earfcn_implies_its_band(self) -> Self:
        if self.band is None and self.earfcn is not None and (band := band_of(self.earfcn)):
            object.__setattr__(self, "band", band.number)  # the model is frozen
        return self


class Neighbour(Model):
    """The LTE cell to which trigger-handover moves the UE, and which the tester plays on X2."""

    cell: CellId
    tac: Tac
    plmn: Plmn | None = None
    pci: Pci = 101


class EnbTimers(Model):
    ts1relocprep: Duration | None = None
    ts1relocoverall: Duration | None = None
    reject_wait: Duration | None = Field(
        None, description="The longest time for which its RRC Connection Reject keeps a UE away"
    )
    tolerance: Duration = Field(0.5, description="How far a timer may be off, either way")


class X2(Model):
    address: IpAddress | None = Field(None, description="Where the eNB listens for X2, if it does")
    port: Port = 36422
    udp_port: Port | None = Field(None, description="The eNB's UDP port, with the udp transport")
    listen_port: Port = Field(36422, description="Where the tester listens for X2")


class Enb(Model):
    vendor: Words = ""
    model: Words = ""
    firmware: Words = ""
    serial: Words = ""
    release: Release | None = None
    cells: list[Cell] = []
    ciphering: Several[Cipher] | None = Field(None, description="The allowed algorithms")
    integrity: Several[Integrity] | None = Field(None, description="The allowed algorithms")
    qcis: Several[Qci] | None = Field(None, description="Every QCI that the eNB admits")
    emergency_arp: Annotated[int, whole_number(1, 14)] | None = None
    features: Several[Feature] = []
    unsupported: Several[Annotated[Phrase, AfterValidator(_message)]] = Field(
        [], description="A message of each procedure that the eNB is declared to lack"
    )
    timers: EnbTimers = Field(default_factory=EnbTimers)
    neighbour: Neighbour | None = None
    x2: X2 | None = None
    overlays: Several[Phrase] = Field([], description="ASN.1 files with vendor IEs")
    ies: dict[str, Annotated[int, whole_number(0, 65535)]] = Field(
        {}, description="The id of each draft or vendor IE that is in use"
    )


class Ue(Model):
    """The UE that the tester hands over to the eNB."""

    capture: Phrase | None = Field(
        None, description="A capture from which to take its capability and the source container"
    )


class Timers(Model):
    connect: Duration = Field(120.0, description="For the eNB to connect at the start")
    reconnect: Duration = Field(60.0, description="For the eNB to come back")
    ready: Duration = Field(4.0, description="A pause after each S1 Setup, for the radio to start")
    settle: Duration = Field(0.2, description="For a message with no answer to take effect")
    response: Duration = Field(5.0, gt=0, description="For an answer")
    late: Duration = Field(5.0, description="How much longer a missed answer is waited out")
    silence: Duration = Field(2.0, gt=0, description="How long 'no answer' is observed")
    ue: Duration = Field(30.0, gt=0, description="For what an action sets off")
    ue_silence: Duration = Field(
        15.0, gt=0, description="How long an action is seen to set off nothing"
    )
    tolerance: Duration = Field(0.1, description="The uncertainty of a measured time")


class Sim(Model):
    imsi: Annotated[Phrase, AfterValidator(_imsi)]
    k: Key
    op: Key | None = None
    opc: Key | None = None
    algorithm: Annotated[Literal["milenage", "xor"], one_of("milenage", "xor")] = "milenage"
    amf: Annotated[int, whole_number(0x8000, 0xFFFF)] = 0x8000  # EPS sets the separation bit
    sqn: Annotated[int, whole_number(0, 2**48 - 1)] = 32

    @model_validator(mode="after")
    def _milenage_has_one_operator_key(self) -> Self:
        if self.algorithm == "milenage" and (self.op is None) == (self.opc is None):
            raise ValueError("Milenage needs either op or opc")
        return self


class Action(Model):
    command: list[Annotated[str, Field(pattern="^[^\0]*$")]] | None = Field(
        None, min_length=1, description="The program and its arguments; no shell"
    )
    prompt: Phrase | None = Field(None, description="What to ask of the operator")
    timeout: Duration = 60.0
    only: dict[str, Several[Phrase]] = Field({}, description="The values that it can do")

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        if (self.command is None) == (self.prompt is None):
            raise ValueError("an action has either a command or a prompt")
        return self


def _limits_name_real_values(actions: dict[str, Action]) -> dict[str, Action]:
    for name in actions.keys() & ACTIONS.keys():
        choices = ACTIONS[name][1] | {"cell": ()}
        for key, allowed in actions[name].only.items():
            if key not in choices:
                raise ValueError(f"{name}.only: unknown value '{key}'{suggestion(key, choices)}")
            for typed in allowed:
                if choices[key] and not find_name(typed, choices[key]):
                    hint = suggestion(typed, choices[key])
                    raise ValueError(f"{name}.only.{key}: unknown choice '{typed}'{hint}")
    return actions


def enb_name(typed: object) -> str:
    name = str(typed).strip().lower()
    if not (isinstance(typed, str) and re.fullmatch(r"[a-z][a-z0-9_-]{0,29}", name)):
        raise ValueError(f"an eNB's name is a word of up to 30 characters, such as {PEER}")
    return name


Actions = Annotated[dict[ActionName, Action], AfterValidator(_limits_name_real_values)]
EnbName = Annotated[str, BeforeValidator(enb_name)]


class OtherEnb(Enb):
    """An eNB that takes part in cases and is not judged."""

    actions: Actions = Field({}, description="Its own, in place of the profile's")

    @model_validator(mode="after")
    def _is_known_by_a_cell(self) -> Self:
        if not self.cells:
            raise ValueError("list its cells: its S1 Setup is recognised by them")
        return self


def _are_told_apart(others: dict[str, OtherEnb], info: ValidationInfo) -> dict[str, OtherEnb]:
    if DUT in others:
        raise ValueError(f"{DUT} is the name of the eNB under test, which is declared under enb")
    owners = {cell.id: "enb" for cell in info.data["enb"].cells} if "enb" in info.data else {}
    for name, other in others.items():
        for cell in other.cells:
            if owners.setdefault(cell.id, name) != name:
                raise ValueError(f"{name} and {owners[cell.id]} both have cell 0x{cell.id:X}")
    return others


class Profile(Model):
    format: Annotated[int, format_version(FORMAT)] = FORMAT
    lab: dict[str, Words] = Field({}, description="For the report: name, operator and the like")
    listen: Phrase | None = Field(None, description="ADDRESS or ADDRESS:PORT")
    transport: Annotated[str, one_of(*TRANSPORTS)] = "auto"
    udp_port: Port = 9899
    simulated: bool = Field(False, description="Marks the report as no evidence about a device")
    accept: Accept = Field(default_factory=Accept)
    mme: Mme = Field(default_factory=Mme)
    enb: Enb = Field(default_factory=Enb)
    other_enbs: Annotated[dict[EnbName, OtherEnb], AfterValidator(_are_told_apart)] = Field(
        {}, description="By name: the eNBs to and from which the UE is handed over"
    )
    ue: Ue = Field(default_factory=Ue)
    timers: Timers = Field(default_factory=Timers)
    sims: list[Sim] = []
    actions: Actions = {}

    def enb_called(self, name: str) -> str | None:
        """The profile's name for the eNB that a case means."""
        if name == DUT or name in self.other_enbs:
            return name
        return next(iter(self.other_enbs), None) if name == PEER else None

    def with_enb(self, name: str) -> "Profile":
        """The profile as it would be with only this eNB in the lab."""
        if name == DUT:
            return self
        other = self.other_enbs[name]
        shared = {key: each for key, each in self.actions.items() if key not in OWN_ACTIONS}
        accept = self.accept.model_copy(update={"enb_id": None})
        changes = {"enb": other, "actions": shared | other.actions, "accept": accept}
        return self.model_copy(update=changes)

    def secrets(self) -> list[bytes]:
        keys = (key for sim in self.sims for key in (sim.k, sim.op, sim.opc))
        return [key.get_secret_value() for key in keys if key]


def allowed_algorithms(enb: Enb, cell: Cell | None, family: str) -> list[str] | None:
    entry = "ciphering" if family == "EEA" else "integrity"
    allowed: list[str] | None = getattr(cell, entry, None) or getattr(enb, entry)
    return allowed
