"""One interface to the eNB, and the association that it uses."""

from collections.abc import Iterator
from dataclasses import dataclass

from s1tester.codec import Protocol
from s1tester.monitor import association as monitored
from s1tester.monitor.state import Request
from s1tester.runner.arrival import Arrival
from s1tester.runner.connections import Connection, our_requests
from s1tester.runner.feed import ENB
from s1tester.runner.record import note_close
from s1tester.transport import Association


@dataclass
class Link:
    protocol: Protocol
    association: Association | None = None
    ready_since: float | None = None  # when setup succeeded
    followed: monitored.Association | None = None  # the monitor's account of it
    setup: Arrival | None = None
    last_heard: float = 0.0
    _ue_count: int = 0

    @property
    def title(self) -> str:
        return self.protocol.name[:2].upper()

    @property
    def ready(self) -> bool:
        return self.ready_since is not None

    @property
    def common_stream(self) -> int | None:
        """The eNB's stream for non-UE signalling."""
        return self.followed.context.nodes[ENB].common_stream if self.followed else None

    def requests(self) -> Iterator[Request]:
        """Ours that are about no UE, and have had no outcome."""
        return our_requests(self.followed.context.common) if self.followed else iter(())

    @property
    def streams(self) -> int:
        """How many exist both ways. An eNB answers on the stream of the request."""
        assert self.association
        return min(self.association.streams_out, self.association.streams_in)

    def use(self, association: Association | None) -> None:
        if self.association and self.association is not association:
            self.association.abort()
        self.association, self.ready_since, self.followed = association, None, None

    def hang_up(self) -> None:
        """It returns when the shutdown is through, so that no new association overtakes it."""
        association, self.association = self.association, None
        if association:
            note_close(association, "mme" if self.protocol.name == "s1ap" else "neighbour")
            association.close()
            association.await_end()
        self.use(None)

    def stream_for(self, connection: Connection | None) -> int:
        count = self.streams
        common = self.common_stream if self.common_stream in range(count) else 0
        if connection is None or count < 2:
            return common or 0
        leg = connection.legs[self.protocol.name]
        if leg.stream_out is None:
            others = [stream for stream in range(min(count, 64)) if stream != common]
            self._ue_count += 1
            used = leg.ue and self.followed and leg.ue.streams.get(self.followed.context.nodes[ENB])
            leg.stream_out = used if used in others else others[self._ue_count % len(others)]
        return leg.stream_out or 0
