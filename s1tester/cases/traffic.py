"""The steps of the user plane, after they have been checked."""

from dataclasses import dataclass, field
from typing import Literal

from s1tester.profile.vocabulary import DUT

Outcome = Literal["fail", "warn", "inconclusive"]


@dataclass(frozen=True)
class Demands:
    arrives: str = "some"  # or all, none, any
    at_most: dict[str, float] = field(default_factory=dict)
    at_least: dict[str, float] = field(default_factory=dict)
    answer: str = ""  # a GTP-U message, or none: no Error Indication
    otherwise: Outcome = "fail"
    if_missing: Outcome | None = None

    @property
    def shows_life(self) -> bool:
        """Whether only an eNB that sends something can meet them."""
        counts = (self.at_least.get(name) for name in ("received", "forwarded", "rate"))
        return self.arrives in ("some", "all") or self.answer not in ("", "none") or any(counts)

    @property
    def is_silence(self) -> bool:
        return not self.shows_life and self != Demands("any")


@dataclass(frozen=True)
class Traffic:
    kind: Literal["echo", "uplink"]
    ue: str
    bearer: int
    tunnel: str
    packets: int | None  # None: until it is stopped
    size: int
    interval: float
    demands: Demands
    needs_its_rate: bool = False  # the case named it
    background: str = ""
    extensions: tuple[tuple[int, bytes], ...] = ()
    pdcp_number: int | None = None
    enb: str = DUT


@dataclass(frozen=True)
class StopTraffic:
    name: str
    demands: Demands
    enb: str = DUT
    names_its_enb: bool = False  # which then answers for a flow that has crossed another too


@dataclass(frozen=True)
class SendGtpu:
    message: str
    ue: str
    bearer: int
    tunnel: str
    raw: bytes
    demands: Demands
    enb: str = DUT


UserPlaneStep = Traffic | StopTraffic | SendGtpu
