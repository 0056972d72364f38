"""The state of a UE's connection, and the one table by which it moves.

The state is what the messages say. Whether they tell the whole story is another question, which
`Context.is_certain` answers: after a gap or an error, any state may be out of date.
"""

from enum import Enum, IntEnum, auto


class State(IntEnum):
    CONNECTED = auto()
    RELEASING = auto()  # a release, a suspension or a Reset is under way
    X2_ENDED = auto()  # the X2 handover is over, but the eNB need not call its ids unknown
    RELEASED = auto()
    RESET = auto()
    UNMATCHED = auto()  # the MME has used a pair of ids that no connection has


LIVE = frozenset({State.CONNECTED, State.RELEASING})
GONE = frozenset({State.RELEASED, State.RESET, State.UNMATCHED})


class Trigger(IntEnum):
    RELEASE_BEGUN = auto()
    RESUMED = auto()
    X2_END = auto()
    RELEASE_DONE = auto()
    RESET_DONE = auto()


class IdUse(Enum):
    """Of the id with which the peer opened a connection, at that moment."""

    UNKNOWN = auto()
    FREE = auto()  # surely no connection had it
    TAKEN = auto()  # surely one had
    JUST_FREED = auto()  # an answer for the last UE with it may still come


TRIGGERS = {
    "UEContextReleaseCommand": Trigger.RELEASE_BEGUN,
    "UEContextReleaseRequest": Trigger.RELEASE_BEGUN,
    "UEContextSuspendRequest": Trigger.RELEASE_BEGUN,
    "UEContextResumeResponse": Trigger.RESUMED,
    "X2 HandoverCancel": Trigger.X2_END,
    "X2 HandoverPreparationFailure": Trigger.X2_END,
    "X2 UEContextRelease": Trigger.X2_END,
    "UEContextReleaseComplete": Trigger.RELEASE_DONE,
    "HandoverFailure": Trigger.RELEASE_DONE,
    "UEContextResumeFailure": Trigger.RELEASE_DONE,
}

# A trigger that a state does not list leaves it as it is.
MOVES = {
    State.CONNECTED: {
        Trigger.RELEASE_BEGUN: State.RELEASING,
        Trigger.X2_END: State.X2_ENDED,
        Trigger.RELEASE_DONE: State.RELEASED,
    },
    State.RELEASING: {
        Trigger.RESUMED: State.CONNECTED,
        Trigger.X2_END: State.X2_ENDED,
        Trigger.RELEASE_DONE: State.RELEASED,
        Trigger.RESET_DONE: State.RESET,
    },
    State.X2_ENDED: {Trigger.RESET_DONE: State.RESET},
    State.RELEASED: {Trigger.RESET_DONE: State.RESET},
    State.RESET: {Trigger.RELEASE_DONE: State.RELEASED},
    State.UNMATCHED: {Trigger.RELEASE_DONE: State.RELEASED, Trigger.RESET_DONE: State.RESET},
}
