"""The generated files."""

import pytest

from s1tester.codec import standard
from s1tester.codec.generate import generated_files
from s1tester.codec.protocol import rrc_module
from s1tester.resources import ASN1
from tests.codec.support import problems_of


def test_the_generated_files_are_current():
    files = generated_files()
    stale = [name for name, text in files.items() if (ASN1 / name).read_text("utf-8") != text]
    assert stale == [], "run python -m s1tester.codec.generate"


def test_s1ap_has_67_procedures():
    assert sorted(standard("s1ap").procedures) == list(range(67))


@pytest.mark.parametrize("name", ["s1ap", "x2ap"])
def test_every_message_round_trips_with_only_its_mandatory_ies(name):
    protocol = standard(name)
    for message in protocol.procedure_of.keys() - {"PrivateMessage"}:
        ies = protocol.module.type(message).blank()["protocolIEs"]
        pdu = protocol.decode(protocol.encode(protocol.build(message, ies)))
        assert (pdu.name, list(pdu.ies)) == (message, list(ies))
        # A blank transparent container is empty, and so cannot be opened.
        assert [each for each in problems_of(pdu) if "TransparentContainer" not in each] == []


def test_every_rrc_type_compiles():
    module = rrc_module()
    assert len({name: module.type(name) for name in module.descriptors}) > 100


def test_each_alternative_of_a_choice_has_its_own_ies():
    choice = standard("x2ap").module.type("InitiatingNodeType-EndcX2Setup")
    assert "GlobalENB-ID" in choice.members["init-eNB"].type.table.by_name
    assert "Globalen-gNB-ID" in choice.members["init-en-gNB"].type.table.by_name
