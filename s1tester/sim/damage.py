"""Faults and variants that only change how a finished message goes out."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from s1tester.codec import Field
from s1tester.sim.enb import Enb
from s1tester.sim.registry import outgoing
from s1tester.sim.state import Outgoing
from s1tester.sim.switches import Switch

Change = Callable[[Outgoing], None]
_UNASSIGNED_IE_ID = 4000


def alters(switch: Switch, change: Change, *messages: str, protocol: str = "s1ap") -> None:
    """With the switch on, change each of these messages, or every message if none is named."""

    def alter(enb: Enb, out: Outgoing) -> None:
        if out.pdu.protocol == protocol and enb.on(switch):
            change(out)

    outgoing(alter, *messages)


def _named(out: Outgoing, name: str) -> list[Field]:
    return [item for item in out.pdu.fields if item.name == name]


def omit(name: str) -> Change:
    def change(out: Outgoing) -> None:
        out.pdu.fields[:] = [item for item in out.pdu.fields if item.name != name]

    return change


def repeat(name: str) -> Change:
    def change(out: Outgoing) -> None:
        for item in _named(out, name):
            out.pdu.fields.insert(out.pdu.fields.index(item), replace(item))

    return change


def rewrite(name: str, value: Callable[[Any], Any]) -> Change:
    def change(out: Outgoing) -> None:
        out.unchecked = True
        for item in _named(out, name):
            item.value = value(item.value)

    return change


def mark(name: str, criticality: str) -> Change:
    def change(out: Outgoing) -> None:
        for item in _named(out, name):
            item.criticality = criticality

    return change


def add_unknown(criticality: str) -> Change:
    return lambda out: out.pdu.fields.append(Field(_UNASSIGNED_IE_ID, criticality, raw=b"\x40"))


def swap_first_two(out: Outgoing) -> None:
    out.pdu.fields[:2] = out.pdu.fields[1::-1]


def on_stream(stream: int) -> Change:
    return lambda out: setattr(out, "stream", stream)


def with_ppid(ppid: int) -> Change:
    return lambda out: setattr(out, "ppid", ppid)
