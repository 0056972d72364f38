"""Checking a file against a model, with the profile as the example."""

import random
import traceback

import pytest

from s1tester.errors import InputError
from s1tester.files.model import parse_model, parse_rate
from s1tester.profile.model import Profile
from tests.codec.fuzzing import EFFORT, damaged_text

KEY = "465b5ce8b199b49faa5f0a2ee238a6bc"
PROFILE = f"""\
format: 1
lab: {{name: Lab, operator: 8.10}}
listen: 127.0.0.1
simulated: true
accept: {{addresses: [127.0.0.0/8], enb-id: 0x19b}}
mme: {{name: tester, plmn: 001-01, apn: internet, user-plane-address: 127.0.0.1}}
enb:
  release: 15
  cells:
    - &cell {{id: 1, tac: 7, access: closed, csg-id: 5}}
    - {{<<: *cell, id: 2, ciphering: EEA2}}
  features: [srvcc, x-own]
  ies: {{NAS-DownlinkCount: 126}}
timers: {{response: 500ms}}
sims:
  - imsi: 001010123456789
    k: {KEY}
    opc: {KEY}
    algorithm: milenage
  - {{imsi: 001010123456780, k: {KEY}, algorithm: xor, sqn: 32}}
actions:
  connect-ue: {{command: [ue, start], timeout: 1min, only: {{cause: [emergency]}}}}
"""
PIECES = [
    *"{}[]:,-?&*!|>#'\"\t\n\0%@`\u00a0\u2028\x85",
    *("\n  ", "\n---\n", "<<: ", "*cell", "[]", "{}", "[[a]]", "{a: b}", "{env: [a]}", "!!int "),
    *('"\\0"', '"\\ud800"', '"\\U99999999"', "9" * 5000, "0x", "-1", "1e9", "\u0663", "null", KEY),
]


def load(text):
    return parse_model(text, "lab.yaml", Profile)


def refusal(text):
    with pytest.raises(InputError) as caught:
        load(text)
    return caught.value


def shows_the_key(error):
    told = "".join(traceback.format_exception(error, limit=0)).lower()
    digits = "".join(filter(str.isalnum, told.replace("0x", "")))
    halves = [KEY[start : start + 16] for start in range(17)]
    return any(half in digits for half in halves) or str(int(KEY, 16)) in digits


def test_the_schema_gives_each_text_its_type():
    profile = load(PROFILE.replace("csg-id", "CSG_ID").replace("closed", "Closed"))
    assert (profile.lab["operator"], profile.sims[0].imsi) == ("8.10", "001010123456789")
    assert [(cell.id, cell.csg_id) for cell in profile.enb.cells] == [(1, 5), (2, 5)]
    assert (profile.simulated, profile.accept.enb_id, profile.timers.response) == (True, 411, 0.5)
    assert KEY not in repr(profile)


def test_all_problems_come_with_their_lines():
    text = (
        "lisen: x\nmme:\n  code: 256\n  Code: 1\ntimers:\n  response: 5\nenb:\n  cells:\n  - tac: 1"
    )
    assert [str(each).split("; ")[0][:44] for each in refusal(text).problems] == [
        "lab.yaml:1: unknown key 'lisen'",
        "lab.yaml:3: mme.code: 256 is outside 0..255",
        "lab.yaml:4: 'code' is given twice",
        "lab.yaml:6: timers.response: '5' is not a ti",
        "lab.yaml:9: enb.cells[0].id: this is require",
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("# nothing\n", "empty"),
        ("- a\n", "expected keys"),
        ("{}\n---\n{}\n", "second YAML document"),
    ],
)
def test_a_file_of_the_wrong_shape(text, cause):
    assert cause in str(refusal(text))


@pytest.mark.parametrize("key", [KEY, f"0x{KEY}", bytes.fromhex(KEY).hex(" ").upper()])
@pytest.mark.parametrize(
    "entry",
    [
        *("k: @0", "k: [@]", "k: {env: @}", "k: '@", "k: *@", "k: @: x", "@", "@: k"),
        *("{k:@}", "{k @}", "{k=@}", "sqn: @", "amf: @", "algorithm: xor\n      @", "imsi: @"),
    ],
)
def test_no_error_shows_a_sim_key(entry, key):
    assert not shows_the_key(refusal(f"sims:\n  - {entry.replace('@', key)}\n"))


def test_many_wrong_entries_are_refused_without_going_through_them_all():
    error = refusal("".join(f"key{number}: 1\n" for number in range(20_000)))
    assert "the rest are not shown" in str(error)


def test_a_huge_value_is_not_quoted_whole():
    assert len(str(refusal("transport: " + "xy" * 100_000))) < 1200


def test_damaged_profiles_are_refused_or_read():
    chance, refused = random.Random(1), 0
    for _ in range(500 * EFFORT):
        text = damaged_text(PROFILE, PIECES, chance)
        try:
            load(text)
        except InputError as error:
            refused += 1
            assert all(each.line for each in error.problems), text
            assert not shows_the_key(error), text
    assert 200 < refused < 500 * EFFORT


@pytest.mark.parametrize("typed", ["2.5Mbit/s", "2.5\u00a0Mbps", "2.5 Mb/s", "2500 kbits/s"])
def test_a_rate_may_be_spelt_in_the_usual_ways(typed):
    assert parse_rate(typed) == 2_500_000


@pytest.mark.parametrize("typed", ["2.5MBps", "2.5 MB/s"])
def test_a_rate_in_bytes_is_not_taken_for_one_in_bits(typed):
    with pytest.raises(ValueError, match="counts bytes"):
        parse_rate(typed)


def test_a_gateway_address_with_a_prefix_length_is_called_a_network():
    with pytest.raises(InputError, match="without the prefix length"):
        parse_model("mme: {user-plane-address: 10.0.0.1/24}", "lab.yaml", Profile)
