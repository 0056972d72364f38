"""The content of results.json, format 1. Every other output is drawn from it."""

from typing import Any, Literal, NotRequired

from typing_extensions import TypedDict  # pydantic needs this one before Python 3.12

from s1tester.results.user_plane import UserPlaneResult

FORMAT = 1

Verdict = Literal["pass", "warn", "fail", "inconclusive", "skipped", "error"]
VERDICTS: tuple[Verdict, ...] = ("pass", "warn", "fail", "inconclusive", "skipped", "error")

# "aside" is traffic that arrived during a case and has nothing to do with it.
Phase = Literal["preamble", "test", "cleanup", "aside"]
Party = Literal["enb", "mme", "neighbour"]
FOUND = "found"  # the folder, and the group, of the cases that an exploration writes
UNDECODABLE = "Undecodable"  # in place of a message's name


class MessageEvent(TypedDict):
    kind: Literal["message"]
    time: float  # seconds since the epoch
    phase: Phase
    protocol: Literal["s1ap", "x2ap"]
    sender: Party  # the other end is the eNB, or for the eNB the MME (S1AP) or neighbour (X2AP)
    name: str
    stream: int
    ppid: int
    hex: str
    ies: dict[str, Any]  # nested dicts, lists and scalars, in wire order
    criticalities: dict[str, str]  # of the top-level IEs
    association: NotRequired[float]  # tells SCTP associations apart: the time of its first message
    closed_by: NotRequired[Party]  # on the last message of an association: who then ended it
    ue: NotRequired[str]
    enb: NotRequired[str]  # the name of another eNB; absent for the one under test
    remark: NotRequired[str]  # the damage done on purpose, or why it does not decode
    procedure: NotRequired[str]  # on an answer: the procedure that it ends
    response_time: NotRequired[float]  # on an answer: seconds since the request
    frame: NotRequired[int]  # only in an audit: the frame of the capture
    blanked: NotRequired[list[str]]  # the kinds of thing that anonymising has left out of it


class ActionEvent(TypedDict):
    kind: Literal["action"]
    time: float
    phase: Phase
    name: str
    values: dict[str, str]
    succeeded: bool
    output: str


class NoteEvent(TypedDict):
    """A silence that was observed, a wait, a lost association."""

    kind: Literal["note"]
    time: float
    phase: Phase
    text: str


Event = MessageEvent | ActionEvent | NoteEvent


class Finding(TypedDict):
    severity: Literal["fail", "warn"]
    check: str  # "case" for what the case demands, else the name of a standing check
    rule: NotRequired[str]  # its id in the requirements tables; empty if no table lists the case
    clause: str
    requirement: str
    summary: str  # one line; free of UE ids and times, so that one cause gives one text
    expected: str  # one acceptable outcome a line
    actual: str
    event: NotRequired[int]  # index into the events of the same case (or of the run)
    path: NotRequired[list[str | int]]  # into that message's ies; may end at something absent
    party: NotRequired[Party]  # whose fault; the eNB's if absent
    enb: NotRequired[str]  # the name of another eNB, whose fault it is
    frame: NotRequired[int]  # only in an audit
    during: NotRequired[str]  # on an observation of a watching rule: the case that was running
    command: NotRequired[list[str]]  # of a crash: the words of the shortest one that repeats it
    fails_run: NotRequired[bool]  # on an observation: it shows in every message, so the run fails


class Waiver(TypedDict):
    case: str  # empty if it names a defect or a rule
    defect: NotRequired[str]
    rule: NotRequired[str]
    cases: NotRequired[list[str]]  # with one of those two: the failures that it lets through
    observations: NotRequired[list[str]]  # and the summaries of such that fail the run as a whole
    reason: str
    expires: str  # ISO date, the last day on which it holds
    state: Literal["applied", "expired", "unneeded", "unmatched"]


class CaseResult(TypedDict):
    id: str  # a row of a parameter table is ID/row
    title: str
    clause: str
    verdict: Verdict
    reason: str
    requirement: str
    group: str  # the folder of the case, such as handover-preparation
    file: str
    etsi: list[str]
    started: float
    duration: float
    waited: float  # the part of the duration that the case asked for: silences and timers
    findings: list[Finding]
    events: list[Event]
    rules_kept: NotRequired[dict[str, int]]  # of a case with `keeps`: how often each rule was kept
    left_out: NotRequired[int]  # messages for which the record had no room
    user_plane: NotRequired[UserPlaneResult]  # if there was any GTP-U
    options: NotRequired[list[str]]  # the optional IEs that the case itself sent
    breaks: NotRequired[list[str]]  # the faults that its judged steps put into their IEs
    round: NotRequired[int]  # from 1, with --repeat: an id then occurs once a round
    carried_over: NotRequired[bool]  # taken from an earlier run and not run again


class Requirement(TypedDict):
    id: str
    clause: str
    rule: str
    strength: Literal["shall", "should", "may"]
    release: int
    cases: list[str]  # ids, without /row
    unobservable: NotRequired[str]  # why S1 cannot show it
    watched: NotRequired[bool]  # no case tests it: the rules watch it in all traffic


class OtherEnb(TypedDict):
    name: str
    address: str
    declared: dict[str, str]
    observed: dict[str, str]


class RuleExercised(TypedDict):
    id: str
    clause: str
    rule: str
    kept: int  # times
    broken: int  # in how many exchanges


class Exploration(TypedDict):
    seed: int
    exchanges: int
    repeats: int  # the runs that confirmed and shrank what was found
    rules: list[RuleExercised]  # all that were watched
    messages: dict[str, int]  # how often the tester sent each
    ies: dict[str, dict[str, int]]  # by message: how many of those had each IE or extension


class Anonymised(TypedDict):
    left_out: dict[str, int]  # what could not be parsed: by kind, in how many messages or actions
    cells: list[list[int | None]]  # the stand-ins of the simulator's: id, TAC and CSG id


class Run(TypedDict):
    kind: Literal["run", "audit"]
    state: Literal["running", "finished", "cut-short"]  # "running" on disk: the process died
    tool_version: str
    started: float
    finished: float
    simulated: bool
    strict: bool
    transport: str
    lab: dict[str, str]  # name, operator, ...
    declared: dict[str, str]  # the device as the profile declares it: label to text
    observed: dict[str, str]  # the device as its S1 Setup gave it
    learnt: NotRequired[dict[str, str]]  # what the tester found out of the cells, and how
    other_enbs: NotRequired[list[OtherEnb]]  # those that took part, and are not judged
    addresses: dict[str, str]  # "enb" and "mme": IP addresses
    digests: dict[str, str]  # "cases", "profile" or "capture": SHA-256
    rerun: list[str]  # the command, word by word, to which --only ID is added
    planned: int  # the number of results that a whole run gives
    notes: list[str]  # why it was cut short, the simulator's faults, the shuffle seed
    events: list[Event]  # what happened outside any case, S1 Setup first
    observations: list[Finding]  # faults in preambles and other traffic, once each
    exploration: NotRequired[Exploration]  # only from `explore`
    anonymised: NotRequired[Anonymised]
    statistics: NotRequired[list[dict[str, Any]]]  # an audit's summary per procedure


class Defect(TypedDict):
    """One fault of the eNB under test, with every finding that it causes."""

    id: str  # the same in any run in which the same symptom leads
    severity: Literal["fail", "warn"]
    rule: str
    summary: str  # what the eNB does, and the requirement that this breaks
    cases: list[str]  # the smallest that shows it comes first
    title: str  # what the eNB does
    clause: str
    requirement: str
    crash: bool  # the eNB went away or hung
    core: bool  # of Initial Context Setup, a handover's preparation or allocation, or overload
    rules: list[str]  # every rule that it breaks, `rule` first
    aliases: list[str]  # the ids that it has in a run that shows only its other symptoms
    findings: list[list[int | None]]  # [case, finding] by index; with no case, an observation


class Results(TypedDict):
    format: int
    run: Run
    cases: list[CaseResult]
    requirements: list[Requirement]
    waivers: list[Waiver]
    defects: NotRequired[list[Defect]]  # worked out from the rest whenever results are read
