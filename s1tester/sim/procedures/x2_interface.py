"""X2 Setup, Reset, Error Indication and configuration update (TS 36.423 8.3)."""

import itertools
from dataclasses import dataclass, field

from s1tester.sim import config, links
from s1tester.sim.config import Cell
from s1tester.sim.damage import alters, omit, with_ppid
from s1tester.sim.deployment import Carrier
from s1tester.sim.enb import Enb
from s1tester.sim.procedures.interface import served_gummei, time_to_wait
from s1tester.sim.registry import ActionRefused, Refusal, Values, action, handles
from s1tester.sim.state import Context, Ies, Link, Message, extension
from s1tester.sim.switches import fault, variant
from s1tester.transport import TransportError

X2 = "x2ap"
_IDS = 4096
_STARTS_IN_S = 0.1

UNANSWERED = fault("x2-setup-no-answer", "TS 36.423 8.3.3.2", "Never answers X2 Setup")
FIRST_CELL_ONLY = fault("x2-setup-first-cell-only", "TS 36.423 8.3.3.2", "Lists one served cell")
CELL_LEFT_OUT = fault("x2-setup-omits-first-cell", "TS 36.423 8.3.3.2", "Leaves out a served cell")
NO_CSG_ID = fault("x2-setup-without-csg-id", "TS 36.423 8.3.3.2", "Lists CSG cells without an id")
WRONG_TAC = fault("x2-setup-wrong-tac", "TS 36.423 9.2.8", "Gives its cells the TAC 0")
SETUP_KEEPS = fault("x2-setup-keeps-contexts", "TS 36.423 8.3.3.1", "Keeps prepared handovers")
FAILURE_IGNORED = fault(
    "x2-setup-late-failure-ignored", "TS 36.423 8.3.3.4", "Uses X2 although its own setup failed"
)
UPDATE_UNANSWERED = fault("x2-update-no-answer", "TS 36.423 8.3.5.2", "Never answers an update")
UPDATE_REFUSED = fault("x2-empty-update-refused", "TS 36.423 8.3.5.2", "Fails an empty update")
UPDATE_UNREAD = fault("x2-update-unread", "TS 36.423 8.3.5.2", "Keeps a neighbour's old cell data")
WAIT_IGNORED = fault("x2-setup-time-to-wait-ignored", "TS 36.423 8.3.3.3", "Tries again at once")
RESET_UNANSWERED = fault("x2-reset-no-answer", "TS 36.423 8.3.4.2", "Never answers Reset")
RESET_KEEPS = fault("x2-reset-keeps-contexts", "TS 36.423 8.3.4.2", "Keeps prepared handovers")
REUSES_IDS = variant("x2-reuses-ids", "TS 36.423 9.2.24", "Gives a freed UE X2AP ID to the next UE")
OPENS_AT_START = variant("x2-opened-by-restart", "TS 36.423 8.3.3.1", "Opens X2 only as it starts")
alters(fault("x2-wrong-ppid", "TS 36.422 7", "Uses the PPID of S1AP"), with_ppid(18), protocol=X2)
alters(
    fault("x2-setup-without-groups", "TS 36.423 8.3.3.2", "Does not list its MME pools"),
    omit("GUGroupIDList"),
    "X2SetupRequest",
    "X2SetupResponse",
    protocol=X2,
)


@dataclass
class Neighbour:
    """What lasts as long as the X2 association."""

    csg_ids: dict[int, int | None] = field(default_factory=dict)  # by the neighbour's cell
    radio: dict[int, tuple[int, int]] = field(default_factory=dict)  # its PCI and downlink EARFCN
    # Handovers to here by the neighbour's UE id, with our own id; those from here by ours.
    incoming: dict[int, tuple[int, Context]] = field(default_factory=dict)
    outgoing: dict[int, Context] = field(default_factory=dict)
    serials: "itertools.count[int]" = field(default_factory=lambda: itertools.count(2000))
    holders: dict[int, Context] = field(default_factory=dict)  # who was given each of our ids last

    def new_id(self, enb: Enb, context: Context) -> int:
        freed = [number for number, holder in self.holders.items() if not enb.holds(holder)]
        number = min(freed) if freed and enb.on(REUSES_IDS) else next(self.serials) % _IDS
        self.holders[number] = context
        return number


def to_x2(cgi: Ies) -> Ies:
    return {"pLMN-Identity": cgi["pLMNidentity"], "eUTRANcellIdentifier": cgi["cell-ID"]}


def to_s1(ecgi: Ies) -> Ies:
    return {"pLMNidentity": ecgi["pLMN-Identity"], "cell-ID": ecgi["eUTRANcellIdentifier"]}


def translate_history(history: list[Ies], *, for_x2: bool) -> list[Ies]:
    """The two protocols name a cell's fields differently, and have their own extensions."""

    def translate(visit: Ies) -> Ies:
        return {
            "global-Cell-ID": (to_x2 if for_x2 else to_s1)(visit["global-Cell-ID"]),
            "cellType": {"cell-Size": visit["cellType"]["cell-Size"]},
            "time-UE-StayedInCell": visit["time-UE-StayedInCell"],
        }

    key = "e-UTRAN-Cell"
    return [{key: translate(item[key])} if key in item else item for item in history]


def _mode(carrier: Carrier) -> Ies:
    if carrier.uplink is None:
        subframes = {
            "specialSubframePatterns": "ssp7",
            "cyclicPrefixDL": "normal",
            "cyclicPrefixUL": "normal",
        }
        return {
            "tDD": {
                "eARFCN": carrier.downlink,
                "transmission-Bandwidth": "bw50",
                "subframeAssignment": "sa2",
                "specialSubframe-Info": subframes,
            }
        }
    fdd: Ies = {}
    for way, earfcn in (("uL", carrier.uplink), ("dL", carrier.downlink)):
        fdd |= {
            f"{way}-EARFCN": min(earfcn, config.MAX_EARFCN),
            f"{way}-Transmission-Bandwidth": "bw50",
        }
        if earfcn > config.MAX_EARFCN:
            fdd.setdefault("iE-Extensions", {})[f"{way.upper()}-EARFCNExtension"] = earfcn
    return {"fDD": fdd}


def _served_cell(enb: Enb, cell: Cell) -> Ies:
    info = {
        "pCI": cell.pci,
        "cellId": to_x2(cell.cgi),
        "tAC": 0 if enb.on(WRONG_TAC) else cell.tac,
        "broadcastPLMNs": [config.PLMN],
        "eUTRA-Mode-Info": _mode(enb.carrier),
    }
    if cell.csg_id is not None and not enb.on(NO_CSG_ID):
        info["iE-Extensions"] = {"CSG-Id": cell.csg_id}
    return {"servedCellInfo": info}


def _introduction(enb: Enb) -> Ies:
    cells = [enb.first_cell] if enb.on(FIRST_CELL_ONLY) else list(enb.cells.values())
    if len(cells) > 1 and enb.on(CELL_LEFT_OUT):
        del cells[0]
    plmn, group, _ = served_gummei(enb)
    return {
        "GlobalENB-ID": {"pLMN-Identity": config.PLMN, "eNB-ID": {"macro-eNB-ID": config.ENB_ID}},
        "ServedCells": [_served_cell(enb, cell) for cell in cells],
        "GUGroupIDList": [{"pLMN-Identity": plmn, "mME-Group-ID": group}],
    }


def _learn_cells(link: Link, cells: list[Ies]) -> None:
    for info in (item["servedCellInfo"] for item in cells):
        cell = info["cellId"]["eUTRANcellIdentifier"]
        link.part(Neighbour).csg_ids[cell] = info.get("iE-Extensions", {}).get("CSG-Id")
        link.part(Neighbour).radio[cell] = info["pCI"], _downlink(info["eUTRA-Mode-Info"])


def _downlink(mode: Ies) -> int:
    if fdd := mode.get("fDD"):
        return int(extension(fdd, "DL-EARFCNExtension") or fdd["dL-EARFCN"])
    return int(extension(mode["tDD"], "eARFCNExtension") or mode["tDD"]["eARFCN"])


def _drop_handovers(enb: Enb, link: Link) -> None:
    incoming = link.part(Neighbour).incoming
    enb.release(*(context for _, context in incoming.values() if context.mme_id is None))
    incoming.clear()


@action("open-x2")
def open_x2(enb: Enb, values: Values) -> str:
    if enb.x2_peer is None:
        raise ActionRefused("the eNB has not been told where its neighbour listens")
    if enb.on(OPENS_AT_START):
        links.reboot(enb, after=0)
        enb.loop.after(_STARTS_IN_S, lambda: _open(enb))
        return "the eNB is starting again, with its neighbour"
    return _open(enb)


def _open(enb: Enb) -> str:
    assert enb.x2_peer
    try:
        links.dial(enb, X2, enb.x2_peer)
    except TransportError as error:
        raise ActionRefused(str(error)) from None
    enb.send("X2SetupRequest", _introduction(enb), X2)
    return f"the eNB opened X2 to {enb.x2_peer}"


@handles("X2SetupRequest", "X2SetupResponse", protocol=X2, before_setup=True)
def set_up(enb: Enb, message: Message) -> None:
    """X2 Setup replaces all that was known, and resets the interface."""
    neighbour = message.link.part(Neighbour)
    if neighbour.incoming and not enb.on(SETUP_KEEPS):
        _drop_handovers(enb, message.link)
    neighbour.csg_ids.clear()
    neighbour.outgoing.clear()
    _learn_cells(message.link, message.ies["ServedCells"])
    message.link.operational = True
    if message.pdu.name == "X2SetupRequest" and not enb.on(UNANSWERED):
        enb.reply(message, "X2SetupResponse", _introduction(enb))


@handles("X2SetupFailure", protocol=X2, before_setup=True)
def setup_failed(enb: Enb, failure: Message) -> None:
    link = failure.link
    crossed = link.operational  # it had accepted the neighbour's setup
    link.operational = link.operational and enb.on(FAILURE_IGNORED)

    def try_again() -> None:
        if enb.links.get(X2) is link and not link.operational:
            enb.send("X2SetupRequest", _introduction(enb), X2)

    if "TimeToWait" in failure.ies or not crossed:
        enb.loop.after(time_to_wait(enb, failure.ies, WAIT_IGNORED), try_again)


@handles("ResetRequest", protocol=X2)
def reset(enb: Enb, request: Message) -> None:
    if request.link.part(Neighbour).incoming and not enb.on(RESET_KEEPS):
        _drop_handovers(enb, request.link)
    if not enb.on(RESET_UNANSWERED):
        enb.reply(request, "ResetResponse")


@handles("ENBConfigurationUpdate", protocol=X2)
def neighbour_updated(enb: Enb, request: Message) -> None:
    if not request.ies and enb.on(UPDATE_REFUSED):
        raise Refusal("protocol/semantic-error")
    for name in ("ServedCellsToAdd", "ServedCellsToModify"):
        if name in request.ies and not enb.on(UPDATE_UNREAD):
            _learn_cells(request.link, request.ies[name])
    if not enb.on(UPDATE_UNANSWERED):
        enb.reply(request, "ENBConfigurationUpdateAcknowledge")


@handles("ErrorIndication", "LoadInformation", protocol=X2, before_setup=True)
def take_note(enb: Enb, message: Message) -> None:
    """These ask nothing of the eNB."""
