"""The keys and tunnel ids that the tester makes up in the course of a run."""

import itertools
import os
import random


class FreshValues:
    def __init__(self, repeatable: bool = False) -> None:
        """Keys for a real UE must not be guessable. Those of a simulated run must repeat."""
        self.random_bytes = random.Random(36413).randbytes if repeatable else os.urandom
        self._tunnels = itertools.count(0x10000001)

    def key(self) -> bytes:
        return self.random_bytes(32)

    def tunnel_id(self) -> str:
        return f"{next(self._tunnels):08x}"
