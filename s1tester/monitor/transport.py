"""What the monitor needs to know of the SCTP association under a protocol's messages."""


class Transport:
    """Whoever feeds the monitor keeps this up to date. Each list has an entry for each side."""

    def __init__(self, addresses: tuple[str, str]) -> None:
        self.addresses = addresses
        self.bare = False  # the messages come with no SCTP, and so with no PPID or stream
        self.two_clocks = False  # its two directions were recorded by different taps
        self.clock_error = 0.0  # seconds by which their times may be apart after a correction
        self.opened_by: int | None = None  # known if the handshake was seen
        self.from_the_start = [False, False]  # the side's first message is known to be its first
        self.stream_limits = [2**16, 2**16]  # how many streams the side's peer takes from it
        self.heard: list[float | None] = [None, None]  # the time of the side's latest packet

    @property
    def holds_back(self) -> bool:
        """Whether messages wait behind a gap, so that other associations may be ahead of it."""
        return False
