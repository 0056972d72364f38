"""IE values, input checks, secrets and the cost of an import."""

import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from s1tester.errors import InputError
from s1tester.nas import fields
from s1tester.nas.messages import decode
from s1tester.nas.mme import Network
from tests.nas.lab import SIM, Lab


@pytest.mark.parametrize(
    ("plmn", "coded"),
    [("001-01", "00f110"), ("311-280", "130182"), ("540-01", "45f010"), ("540-001", "451000")],
)
def test_plmn(plmn, coded):
    assert fields.encode_plmn(plmn).hex() == coded
    assert fields.decode_plmn(bytes.fromhex(coded)) == plmn


@pytest.mark.parametrize(
    ("rate", "coded"),
    [
        (0, "ff"),
        (1, "01"),
        (63_000, "3f"),
        (64_001, "41"),
        (8_640_000, "fe"),
        (16_000_000, "fe4a"),
        (128_000_000, "feba"),
        (256_000_000, "fefa"),
        (500_000_000, "fefa3d"),
        (1_500_000_000, "fefaa1"),
        (10**12, "fefaf6"),
    ],
)
def test_bit_rate(rate, coded):
    assert fields.encode_qos(1, (rate,) * 4)[1::4].hex() == coded


@pytest.mark.parametrize(
    ("ue_network", "ms_network", "replayed"),
    [
        ("f070", "", "f070"),
        ("f070000018", "", "f070"),
        ("f070c0c019", "", "f070c040"),
        ("f070c04019", "e5e034", "f070c04070"),
        ("f070", "6560", "f070000030"),
    ],
)
def test_replayed_capability(ue_network, ms_network, replayed):
    capability = fields.security_capability(bytes.fromhex(ue_network), bytes.fromhex(ms_network))
    assert capability.hex() == replayed


@pytest.mark.parametrize(
    ("pdn_type", "address", "cause"),
    [(1, "010a2d0002", 0), (2, "02000000000a2d0002", 0), (3, "010a2d0002", 50)],
)
def test_address_suits_the_pdn_type(pdn_type, address, cause):
    lab = Lab()
    request = lab.ue.attach_request("001-01")[:-1] + bytes([pdn_type << 4 | 1])
    accept = decode(lab.connect(request).context_setup_pdu()[6:], uplink=False)
    bearer = decode(accept.octets("ESMContainer"), uplink=False)
    assert (bearer.octets("PDNAddr").hex(), bearer.number("ESMCause")) == (address, cause)


def test_optional_and_unknown_ies_of_an_attach_request_are_read_past():
    lab = Lab()
    request = lab.ue.attach_request("001-01") + bytes.fromhex("5c0a00 2f020000 3103e5e034 90")
    (challenge,) = (dialogue := lab.dialogue()).receive(request)
    (command,) = dialogue.receive(*lab.ue.receive(challenge))
    assert decode(command[6:], uplink=False).octets("UESecCap").hex() == "e060000070"


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"imsi": SIM.k.hex()}, "6 to 15 digits"),
        ({"k": SIM.k[:15]}, "K must be 16 bytes"),
        ({"op": SIM.k + b"\0"}, "OP must be 16 bytes"),
        ({"opc": None}, "needs OP or OPc"),
        ({"algorithm": "tuak"}, "milenage or xor"),
        ({"sqn": 1 << 48}, "48 bits"),
    ],
)
def test_bad_sim_is_refused_without_showing_a_secret(change, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        replace(SIM, **change)
    assert SIM.k.hex()[:12] not in str(refusal.value) and "\\x" not in str(refusal.value)


def test_repr_shows_no_secret():
    sim = replace(SIM, k=b"secret-k" * 2, opc=b"secret-c" * 2, op=b"secret-p" * 2)
    lab = Lab(sim)
    shown = repr([sim, vars(lab.attach()), vars(lab.ue), vars(lab.network._registry)])
    assert sim.imsi in shown and "secret" not in shown


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"plmn": "00101"}, "not a PLMN"),
        ({"mme_code": 256}, "MME code"),
        ({"sims": [SIM, SIM]}, "two SIMs"),
        ({"ciphering": "EEA1"}, "EEA0 or EEA2"),
        ({"apn": "a..b"}, "not an APN"),
        ({"ue_address": "::1"}, "not an IPv4 address"),
    ],
)
def test_bad_network_is_refused(change, cause):
    with pytest.raises(InputError, match=cause):
        Network(**{"plmn": "001-01", "mme_group_id": 1, "mme_code": 1, "sims": [SIM], **change})


def test_libraries_are_imported_by_the_first_message_and_quietly():
    script = """
import sys
from tests.nas.lab import Lab
def loaded():
    return sorted({name.split(".")[0] for name in sys.modules} & {"pycrate_core", "cryptography"})
lab = Lab()
print(loaded())
lab.attach()
print(loaded())
"""
    root = Path(__file__).parents[2]
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, cwd=root)
    assert (run.stdout, run.stderr) == ("[]\n['cryptography', 'pycrate_core']\n", "")
