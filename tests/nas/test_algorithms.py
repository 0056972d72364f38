"""Known answers. Both ends share this code, so only outside figures can show that it is right."""

import pytest

from s1tester.nas import aka, keys
from s1tester.nas.security import eea2, eia2
from s1tester.nas.subscriber import Sim

H = bytes.fromhex
IMSI = "001010000000001"

# TS 35.208: K RAND SQN AMF / OP OPc / f1 f1* f2 f5 f5* / f3 f4
MILENAGE = [
    """465b5ce8b199b49faa5f0a2ee238a6bc 23553cbe9637a89d218ae64dae47bf35 ff9bb4d0b607 b9b9
    cdc202d5123e20f62b6d676ac72cb318 cd63cb71954a9f4e48a5994e37a02baf
    4a9ffac354dfafb3 01cfaf9ec4e871e9 a54211d5e3ba50bf aa689c648370 451e8beca43b
    b40ba9a3c58b2a05bbf0d987b21bf8cb f769bcd751044604127672711c6d3441""",
    """0396eb317b6d1c36f19c1c84cd6ffd16 c00d603103dcee52c4478119494202e8 fd8eef40df7d af17
    ff53bade17df5d4e793073ce9d7579fa 53c15671c60a4b731c55b4a441c0bde2
    5df5b31807e258b0 a8c016e51ef4a343 d3a628ed988620f0 c47783995f72 30f1197061c1
    58c433ff7a7082acd424220f2b67c556 21a8c1f929702adb3e738488b9f5c5da""",
    """fec86ba6eb707ed08905757b1bb44b8f 9f7c8d021accf4db213ccff0c7f71a6a 9d0277595ffc 725c
    dbc59adcb6f9a0ef735477b7fadf8374 1006020f0a478bf6b699f15c062e42b3
    9cabc3e99baf7281 95814ba2b3044324 8011c48c0c214ed2 33484dc2136b deacdd848cc6
    5dbdbb2954e8f3cde665b046179a5098 59a92d3b476a0443487055cf88b2307b""",
]


@pytest.mark.parametrize("given", ["op", "opc"])
@pytest.mark.parametrize("figures", MILENAGE, ids=lambda figures: figures[:4])
def test_milenage(figures, given):
    k, rand, sqn, amf, op, opc, *expected = map(H, figures.split())
    run = aka.challenge(Sim(IMSI, k, op=op) if given == "op" else Sim(IMSI, k, opc=opc), rand)
    macs = [run.mac_a(sqn, amf), run.mac_s(sqn, amf)]
    assert [*macs, run.res, run.ak, run.resync_ak, run.ck, run.ik] == expected


def test_xor():
    """The default K of TS 34.108, with the results that the pfk-milenage project lists."""
    run = aka.challenge(Sim(IMSI, bytes(range(16)), algorithm="xor"), b"\x34" * 16)
    assert run.res == H("34353637303132333c3d3e3f38393a3b")
    assert run.ck == H("353637303132333c3d3e3f38393a3b34")
    assert run.ik == H("3637303132333c3d3e3f38393a3b3435")
    assert run.autn(1, H("8000")) == H("37303132333d 8000 343536373030b233")
    # Worked from that AUTN: the same but for the dummy AMF of TS 33.102 clause 6.3.3.
    assert run.auts(1) == H("37303132333d 3435363730303233")
    assert run.accepts(run.res[:4]) and run.accepts(run.res[:8]) and not run.accepts(run.res[:3])


def test_auts_of_milenage_uses_the_starred_functions_and_a_dummy_amf():
    k, rand, sqn, _, op, *_ = map(H, MILENAGE[0].split())
    run = aka.challenge(Sim(IMSI, k, op=op), rand)
    concealed = (0xFF9BB4D0B607 ^ 0x451E8BECA43B).to_bytes(6)
    assert run.sqn_in_auts(concealed + run.mac_s(sqn, bytes(2))) == 0xFF9BB4D0B607
    assert run.sqn_in_auts(concealed + run.mac_a(sqn, bytes(2))) is None


@pytest.mark.parametrize(
    ("key", "count", "bearer", "message", "mac"),
    [
        ("d3c5d592327fb11c4035c6680af8c6d1", 0x398A59B4, 0x1A, "484583d5afe082ae", "b93787e6"),
        (
            "83fd23a244a74cf358da3019f1722635",
            0x36AF6144,
            0x0F,
            "35c68716633c66fb750c266865d53c11ea05b1e9fa49c8398d48e1efa5909d39"
            "47902837f5ae96d5a05bc8d61ca8dbef1b13a4b4abfe4fb1006045b674bb5472"
            "9304c382be53a5af05556176f6eaa2ef1d05e4b083181ee674cda5a485f74d7a",
            "e657e182",
        ),
    ],
    ids=["TS 33.401 C.2.2", "TS 33.401 C.2.5"],
)
def test_eia2(key, count, bearer, message, mac):
    assert eia2(H(key), count, bearer, 1, H(message)) == H(mac)


@pytest.mark.parametrize(
    ("key", "inputs", "bits", "plain", "ciphered"),
    [
        (
            "d3c5d592327fb11c4035c6680af8c6d1",
            (0x398A59B4, 0x15, 1),
            253,
            "981ba6824c1bfb1ab485472029b71d808ce33e2cc3c0b5fc1f3de8a6dc66b1f0",
            "e9fed8a63d155304d71df20bf3e82214b20ed7dad2f233dc3c22d7bdeeed8e78",
        ),
        (
            "0a8b6bd8d9b08b08d64e32d1817777fb",
            (0x544D49CD, 0x04, 0),
            310,
            "fd40a41d370a1f65745095687d47ba1d36d2349e23f644392c8ea9c49d40c13271aff264d0f248",
            "75750d37b4bba2a4dedb34235bd68c6645acdaaca48138a3b0c471e2a7041a576423d2927287f0",
        ),
    ],
    ids=["TS 33.401 C.1.1", "TS 33.401 C.1.3"],
)
def test_eea2(key, inputs, bits, plain, ciphered):
    padding = -bits % 8
    result = eea2(H(key), *inputs, H(plain))
    assert int.from_bytes(result) >> padding == int(ciphered, 16) >> padding


# TS 33.401 has no vectors for its key derivations. These figures are those of srsRAN 4G.
KASME = H("d5ef4d8f33266902295d42f322a2f2cf11fb2ccc124c09b4d88d361597037990")


def test_kasme():
    ck, ik = H("7bc15d69309cf3ec5d324404edd6f0f9"), H("c15d69309cf3ec5d324404edd6f0f97b")
    autn = (0x5D69309CF3EC ^ 0x12D9).to_bytes(6) + bytes(10)
    assert keys.derive_kasme(ck, ik, "001-01", autn) == KASME


def test_nas_keys():
    assert keys.derive_ciphering_key(KASME, 0) == H("e4cf7fecbad4b8c37db4a190e119225c")
    assert keys.derive_integrity_key(KASME, 1) == H("b79408e243dd367dc8c6392295b3b451")


def test_kenb():
    kasme = H("6144c681d1bea9dae1b8cf6cd10a686341db8046a1e7a9ab4d1ea0e33c994ac0")
    kenb = H("c4c7bc798ab94e3d354cd6608e79aa92f5569df46519507850051e36f018ca5f")
    assert keys.KeyChain(kasme, 0).kenb == kenb


def test_next_hop():
    chain = keys.KeyChain(KASME, 0)
    assert chain.nh == chain.kenb
    chain.nh = (0x12).to_bytes(32)
    nh = H("c855866413071b74aba01c132b943e7698aa5c11760d9bb1162ab313b11c6051")
    assert chain.advance() == (1, nh)
