"""What every transport does with messages."""

import random
import threading
import time
import tracemalloc

import pytest

from s1tester.transport import (
    MAX_MESSAGE_BYTES,
    Endpoint,
    Opened,
    Received,
    TransportError,
    tuning,
)
from tests.transport.support import (
    LOOPBACK,
    PATIENCE_S,
    Inbox,
    assert_talk,
    associate,
    require_ipv6,
)


def test_each_end_names_the_other(pair):
    server, client = pair
    assert server.association.peer == client.association.local
    assert client.association.peer == server.association.local
    assert_talk(server, client)


def test_stream_and_ppid_arrive_as_sent(pair):
    server, client = pair
    for stream, ppid in [(0, 18), (15, 0), (3, 0x12000000), (1, 0x80), (2, 0xFFFFFFFF)]:
        client.association.send(b"x", stream, ppid)
        assert server.inbox.message() == (b"x", stream, ppid)


def test_arrival_time_is_on_the_monotonic_clock(pair):
    server, client = pair
    before = time.monotonic()
    client.association.send(b"x", 0, 18)
    assert before <= server.inbox.take(Received).time <= time.monotonic()


def test_a_peer_that_offers_two_streams(kind, new):
    server, client = associate(new(kind), new(kind), streams=2)
    for end in (server, client):
        assert (end.association.streams_out, end.association.streams_in) == (2, 2)
    with pytest.raises(TransportError, match="no stream 2, only 0 to 1"):
        server.association.send(b"x", 2, 18)
    assert_talk(server, client)


@pytest.mark.parametrize("listening", [True, False], ids=["enb-listens", "enb-connects"])
@pytest.mark.parametrize(
    ("offer", "agreed"),
    [((10, 16), (10, 16)), ((16, 3), (16, 3)), ((1, 1), (1, 1)), ((2, 65535), (2, 16))],
)
def test_each_direction_has_its_own_number_of_streams(kind, new, listening, offer, agreed):
    ours, theirs = new(kind), new(kind, streams=offer)
    enb, tester = associate(theirs, ours) if listening else associate(ours, theirs)[::-1]
    assert (enb.association.streams_out, enb.association.streams_in) == agreed
    assert (tester.association.streams_in, tester.association.streams_out) == agreed
    for sender, receiver in [(enb, tester), (tester, enb)]:
        count = sender.association.streams_out
        sender.association.send(b"x", count - 1, 18)
        assert receiver.inbox.message() == (b"x", count - 1, 18)
        with pytest.raises(TransportError, match=f"no stream {count}"):
            sender.association.send(b"x", count, 18)


@pytest.mark.parametrize("streams", [0, (1, 0), (65536, 1)])
def test_a_number_of_streams_that_sctp_cannot_offer(new, streams):
    with pytest.raises(TransportError, match="streams must be from 1 to 65535"):
        new("local", streams=streams)


def test_what_sctp_cannot_carry_is_refused(pair):
    server, client = pair
    with pytest.raises(TransportError, match="empty message"):
        client.association.send(b"", 0, 18)
    with pytest.raises(TransportError, match="32 bits"):
        client.association.send(b"x", 0, 1 << 32)
    assert_talk(client, server)


def test_large_messages_are_joined(pair):
    server, client = pair
    for size in (2217, 16384, 65536, 200_001):
        data = random.Random(size).randbytes(size)
        client.association.send(data, 1, 18)
        assert server.inbox.message() == (data, 1, 18)


def test_an_oversized_message_is_cut_and_the_next_is_whole(pair):
    server, client = pair
    data = random.Random(1).randbytes(MAX_MESSAGE_BYTES + 1)
    for size in (MAX_MESSAGE_BYTES, MAX_MESSAGE_BYTES + 1):
        try:
            client.association.send(data[:size], 1, 18)
        except TransportError as error:
            if client.transport.name == "kernel" and "send buffer" in str(error):
                pytest.skip("only root can give the kernel a send buffer this large")
            raise
        received = server.inbox.take(Received)
        assert received.data == data[:MAX_MESSAGE_BYTES]
        assert received.oversized == (size > MAX_MESSAGE_BYTES)
    assert_talk(client, server)


def test_an_endless_message_takes_bounded_memory(new, cleanup):
    server, client = associate(new("local"), new("local"))
    size = 16 * MAX_MESSAGE_BYTES
    frame = size.to_bytes(4) + bytes(6) + bytes(size)
    tracemalloc.start()
    cleanup.callback(tracemalloc.stop)
    client.association.link._send(frame, time.monotonic() + PATIENCE_S)
    assert server.inbox.take(Received).oversized
    assert tracemalloc.get_traced_memory()[1] < 5 * MAX_MESSAGE_BYTES


def test_several_threads_send_at_once_and_each_stream_keeps_its_order(pair):
    server, client = pair

    def send_all(stream):
        for number in range(100):
            client.association.send(bytes([number]) * 50, stream, 18)

    threads = [threading.Thread(target=send_all, args=(stream,)) for stream in range(3)]
    for thread in threads:
        thread.start()
    arrived = [server.inbox.message() for _ in range(300)]
    for stream in range(3):
        on_stream = [data for data, used, _ in arrived if used == stream]
        assert on_stream == [bytes([number]) * 50 for number in range(100)]


def test_a_sink_may_answer(kind, new):
    def echo(event):
        if isinstance(event, Received):
            event.association.send(event.data, event.stream, event.ppid)

    transport, inbox = new(kind), Inbox()
    listener = transport.listen(LOOPBACK, echo)
    transport.connect(listener.local, inbox, peer_udp_port=transport.udp_port).send(b"x", 4, 18)
    assert inbox.message() == (b"x", 4, 18)


def test_a_sink_that_raises_is_shown_and_stays_connected(kind, new, monkeypatch):
    shown, inbox = [], Inbox()
    monkeypatch.setattr("sys.excepthook", lambda kind, *_: shown.append(kind))

    def sink(event):
        if isinstance(event, Opened):
            raise ZeroDivisionError
        inbox(event)

    server = new(kind)
    listener = server.listen(LOOPBACK, sink)
    new(kind).connect(listener.local, Inbox(), peer_udp_port=server.udp_port).send(b"x", 0, 18)
    assert inbox.message() == (b"x", 0, 18)
    assert shown == [ZeroDivisionError]


def test_sending_to_a_peer_that_takes_nothing_fails(kind, new, cleanup):
    server, client, unblock = new(kind), new(kind), threading.Event()
    cleanup.callback(unblock.set)
    listener = server.listen(LOOPBACK, lambda event: unblock.wait(PATIENCE_S))
    association = client.connect(listener.local, Inbox(), peer_udp_port=server.udp_port)
    cleanup.callback(association.abort)
    cleanup.enter_context(pytest.MonkeyPatch.context()).setattr(tuning, "SEND_TIMEOUT_S", 0.05)
    with pytest.raises(TransportError, match="takes no more data"):
        for _ in range(1000):
            association.send(bytes(100_000), 0, 18)


def test_ipv6(kind, new):
    require_ipv6()
    server, client = associate(new(kind), new(kind), Endpoint("::1", 0))
    assert server.association.peer.address == "::1"
    client.association.send(bytes(9000), 1, 18)
    assert server.inbox.message() == (bytes(9000), 1, 18)
    assert_talk(server, client)
