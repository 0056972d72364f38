"""All SCTP and GTP-U of a capture, as messages in the order in which they were sent."""

from collections.abc import Callable, Iterator
from contextlib import closing
from itertools import islice

from s1tester.capture.datagrams import datagram_in
from s1tester.capture.files import Capture
from s1tester.capture.links import Links
from s1tester.capture.network import Network
from s1tester.capture.sctp import SctpEvent
from s1tester.capture.spool import Spool
from s1tester.capture.survey import Survey
from s1tester.codec import Protocol
from s1tester.monitor.user_plane import Datagram

# Is told the stage, how much of it is done, and how much there is in all, if that is known.
Progress = Callable[[str, int, int | None], None]

_BATCH = 2048


class Traffic:
    def __init__(self, protocols: dict[str, Protocol]) -> None:
        self.network = Network()
        self.survey = Survey(protocols)
        self._spool = Spool()

    def close(self) -> None:
        self._spool.close()

    def read(self, capture: Capture, progress: Progress | None = None) -> None:
        for frames in capture.batches():
            packets = self.network.packets(frames)
            self.survey.take(packets)
            self._spool.extend(packets)
            if progress:
                progress("Reading", capture.position, capture.size)
        self.survey.end()
        if self.survey.skew or self.survey.steps:
            with closing(self._spool) as recorded:
                self._spool, corrected = Spool(), map(self.survey.corrected, recorded)
                while packets := list(islice(corrected, _BATCH)):
                    self._spool.extend(packets)

    def events(self, progress: Progress | None = None) -> Iterator[SctpEvent | Datagram]:
        """A link's state is that of the moment of each event, so they cannot be collected first."""
        links = Links(self.survey)
        for done, packet in enumerate(self._spool):
            if packet[4]:
                yield from links.take(packet)
            else:
                yield datagram_in(packet)
            if progress and not done % _BATCH:
                progress("Judging", done, self._spool.count)
        yield from links.end()
