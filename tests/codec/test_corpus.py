"""PDUs of other implementations."""

import pytest
from click.testing import CliRunner

from s1tester.cli.main import main
from s1tester.codec import standard
from tests.codec.support import corpus, problems_of

pytestmark = pytest.mark.parametrize("name", ["s1ap", "x2ap"])

# The faults that the corpus is known to hold: odd names, and other projects' made-up vectors.
KNOWN_FAULTS = ("eNBname: ", "surplus octets follow the container", "surplus octets after the PDU")


def rows_of(name):
    rows = [row for row in corpus() if row["protocol"] == name]
    assert rows
    return rows


def test_each_decodes_and_the_canonical_ones_encode_to_the_same_bytes(name):
    protocol = standard(name)
    for row in rows_of(name):
        pdu = protocol.decode(bytes.fromhex(row["hex"]))
        assert pdu.name == row["message"]
        again = protocol.encode(pdu)
        assert protocol.decode(again).ies == pdu.ies
        assert again.hex() == row["hex"] or not row["canonical"]


def test_sound_pdus_raise_no_alarm_and_encode_from_their_plain_values(name):
    protocol, rebuilt = standard(name), 0
    for row in rows_of(name):
        pdu = protocol.decode(bytes.fromhex(row["hex"]))
        problems = problems_of(pdu)
        assert all(any(known in each for known in KNOWN_FAULTS) for each in problems), row
        if not problems and all(item.spec for item in pdu.fields):
            rebuilt += 1
            assert (
                protocol.decode(protocol.encode(protocol.build(pdu.name, pdu.ies))).ies == pdu.ies
            )
    assert rebuilt > 0.8 * len(rows_of(name))


def test_decode_piped_into_encode_gives_the_same_bytes(name):
    lines = "".join(row["hex"] + "\n" for row in rows_of(name) if row["canonical"])
    options = ["--x2ap"] * (name == "x2ap")
    decoded = CliRunner().invoke(main, ["decode", "--json", *options], input=lines)
    encoded = CliRunner().invoke(main, ["encode", *options], input=decoded.stdout)
    assert (decoded.exit_code, encoded.exit_code, encoded.stdout) == (0, 0, lines)
