"""decode and encode."""

import json

import pytest
from click.testing import CliRunner

from s1tester.cli.main import main
from tests.codec.support import S1_SETUP, documented, ie, message


def run(*arguments, given=None):
    return CliRunner().invoke(main, arguments, input=given, catch_exceptions=False)


def test_the_tree_shows_values_and_problems_and_steers_no_terminal():
    result = run("decode", message(17, ie(60, "01001b0a41"), ie(137, "40", 1)).hex(" "))
    assert result.stdout.splitlines() == [
        "S1SetupRequest (initiatingMessage, procedure 17, reject)",
        r"  eNBname (id 60, reject): \x1b\nA",
        r"    ! '\x1b' is not a character of PrintableString, at offset 11",
        "  DefaultPagingDRX (id 137, ignore): v128",
    ]


def test_the_line_in_the_manual():
    written = json.loads(documented("json"))
    data = message(17, ie(2, "45", 1), ie(44, "00"), kind=2).hex()
    assert run("encode", given=json.dumps(written)).stdout == data + "\n"
    assert json.loads(run("decode", "--json", data).stdout) == written


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_input_however_it_was_saved(encoding, newline):
    text = newline.join(["", S1_SETUP.upper(), "  ", bytes.fromhex(S1_SETUP).hex(":")])
    lines = run("decode", "--json", given=text.encode(encoding)).stdout
    again = run("encode", given=lines.replace("\n", newline).encode(encoding))
    assert (again.exit_code, again.stdout) == (0, f"{S1_SETUP}\n" * 2)


def test_a_bad_line_is_named_and_the_others_are_read():
    good = S1_SETUP.encode() + b"\n"
    result = run("decode", "--json", given=good * 2000 + b"0011\n\x81\x8d\n" + good)
    lines = list(map(json.loads, result.stdout.splitlines()))
    assert (result.exit_code, len(lines)) == (2, 2003)
    assert [number for number, line in enumerate(lines, 1) if "error" in line] == [2001, 2002]
    first, second = result.stderr.splitlines()
    assert first.startswith("standard input:2001: the data ends too early")
    assert second.startswith("standard input:2002")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("{", "not JSON"),
        ("[" * 100_000, "not JSON"),
        ("[]", "expected a JSON object"),
        ('{"error": "x"}', '"message" is missing'),
        ('{"message": "S1SetupReqest"}', "did you mean S1SetupRequest"),
        ('{"message": "Reset", "protocol": "ngap"}', '"protocol" is not s1ap'),
        ('{"message": "Reset", "procedureCode": 256}', "of 0..255, not 256"),
        ('{"message": "Reset", "protocolIes": []}', "did you mean protocolIEs"),
        ('{"message": "Reset", "protocolIEs": [{"valeu": 1}]}', "did you mean value"),
        ('{"message": "Reset", "protocolIEs": {"Cause": "misc/x"}}', "Cause.misc: unknown name"),
        ('{"message": "Reset", "hex": 10}', "expected hex"),
        ('{"message": "Reset", "message": "Paging"}', "'message' is given twice"),
    ],
    ids=lambda each: each[:50],
)
def test_a_line_that_cannot_be_encoded(line, cause):
    result = run("encode", given=line)
    assert (result.exit_code, result.stdout) == (2, "")
    assert result.stderr.startswith("standard input:1: ")
    assert cause in result.stderr
