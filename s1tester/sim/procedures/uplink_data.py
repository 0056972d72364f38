"""Data that a UE sends of its own accord."""

from s1tester.gtpu import ip
from s1tester.sim import user_plane
from s1tester.sim.enb import Enb
from s1tester.sim.registry import ActionRefused, Values, action


@action("send-uplink")
def send_uplink(enb: Enb, values: Values) -> str:
    """The UE keeps what it cannot send during a handover, and sends it in the next cell."""
    first = enb.served(values)
    ue, begun, sent = first.ue, enb.loop.clock.now(), 0
    try:
        bearer_id, port, total, size = (
            int(values[name]) for name in ("bearer", "port", "packets", "size")
        )
        interval, ends = float(values["interval"]), (values["from"], values["to"])
        ip.udp_packet(*ends, port % 0x10000, b"")
    except (KeyError, ValueError, OSError) as error:
        raise ActionRefused(f"send-uplink lacks a value, or has a wrong one: {error}") from None

    def send_due() -> None:
        nonlocal sent
        context = ue.context if ue else first
        serving = enb.owner_of(context.cell) if context else enb
        if not (context and serving.holds(context) and bearer_id in context.bearers):
            return
        while context.on_air and sent < total and begun + sent * interval <= enb.loop.clock.now():
            packet = ip.udp_packet(*ends, port, sent.to_bytes(4).ljust(size, b"\0"))
            user_plane.pass_up(serving, context, context.bearers[bearer_id], packet)
            sent += 1
        if sent < total:
            due = begun + sent * interval if context.on_air else enb.loop.clock.now() + interval
            enb.loop.at(due, send_due)

    send_due()
    return f"the UE sends {total} packets on bearer {bearer_id}"
