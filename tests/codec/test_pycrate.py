"""A second opinion on every message. S1TESTER_RANDOM_VALUES sets how many values of each."""

import json

import pytest

from s1tester.codec import standard
from tests.codec.support import problems_of, to_line
from tests.codec.twins import PDU_TYPES, ROUNDS, Twins, messages


def without_names(written):
    return {k: v for k, v in written.items() if not (k == "name" and "criticality" in written)}


@pytest.mark.parametrize("name", PDU_TYPES)
def test_the_messages_are_those_of_pycrate(name):
    assert standard(name).procedure_of.keys() == messages(name).keys()


@pytest.mark.parametrize(
    ("name", "message"), [(name, message) for name in PDU_TYPES for message in messages(name)]
)
def test_random_values_agree_in_both_directions(name, message):
    protocol, other = standard(name), PDU_TYPES[name]
    for seed in range(ROUNDS):
        twins = Twins(name, f"{message} {seed}")
        theirs, ours = twins.message(message)
        their_bytes = other.to_aper(theirs)
        pdu = protocol.decode(their_bytes)
        assert problems_of(pdu) == [], seed
        assert json.loads(to_line(pdu), object_hook=without_names) == ours, seed

        our_bytes = protocol.encode(protocol.from_json(ours))
        assert our_bytes == their_bytes, seed
        # pycrate misreads some fragments, also where it wrote the very same bytes.
        if len(our_bytes) < 16384 and not twins.has_fragmented_bits:
            other.from_aper(our_bytes)
            assert other.get_val() == theirs, seed
