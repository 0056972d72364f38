"""Hex for `decode`, in the forms in which people paste it."""

import base64
import json
import shutil
import subprocess

import pytest
from click.testing import CliRunner

from s1tester.cli.main import main
from s1tester.codec import standard
from tests.audit import messages as m
from tests.audit import wire as w


def named(name):
    ies = standard("s1ap").decode(m.setup_request().data).ies | {"eNBname": name}
    return m.message("S1SetupRequest", ies).data


# Their names look like hex in a column of characters, and one has lines that are all the same.
PDUS = [
    named("cafe 01 lab"),
    named("00 11 ab cd ef 12 34 56 78 90 aa bb"),
    named("a" * 140),
    m.erab_setup().data,
    m.release().data,
]
X2_SETUP = m.x2_setup().data


def rows(data, width=16):
    return [(at, data[at : at + width]) for at in range(0, len(data), width)]


def chars(data):
    return "".join(chr(each) if 32 <= each < 127 else "." for each in data)


def lines(form, width=16, before="", after=""):
    return lambda data: before + "".join(form(*row) + "\n" for row in rows(data, width)) + after


def each(form, joint):
    return lambda data: joint.join(form % octet for octet in data)


c_items, escapes = each("0x%02x", ", "), each("\\x%02x", "")
FORMS = {
    "stream": bytes.hex,
    "colons": lambda data: data.hex(":"),
    "dashes": lambda data: data.hex("-").upper(),
    "base64": lambda data: base64.b64encode(data).decode(),
    "wrapped": lines(lambda _, row: row.hex(), 30),
    "wrapped in words": lines(lambda _, row: row.hex(" ", -4)),
    "wrapped in fours": lines(lambda _, row: row.hex(" "), 4),
    "an octet a line": lines(lambda _, row: row.hex(), 1),
    "wrapped and double spaced": lines(lambda _, row: row.hex(" ") + "\n"),
    "wireshark dump": lines(lambda at, row: f"{at:04x}   {row.hex(' '):47}   {chars(row)}"),
    "wireshark hex only": lines(lambda at, row: f"{at:04x}   {row.hex(' ')}"),
    "tshark": lines(
        lambda at, row: f"{at:04x}  {row.hex(' '):47}   {chars(row)}", 16, "S1AP (9 bytes):\n"
    ),
    "halves": lines(
        lambda at, row: (
            f"{at:04x}  {row[:8].hex(' '):23}  {row[8:].hex(' '):23}"
            f"  {chars(row[:8])} {chars(row[8:])}"
        )
    ),
    "no padding before the characters": lines(
        lambda at, row: f"{at:04x}  {row.hex(' ')}  {chars(row)}"
    ),
    "from the middle of a frame": lines(lambda at, row: f"{at + 64:04x}   {row.hex(' ')}"),
    "wireshark c array": lines(
        lambda _, row: f"{c_items(row)}, /* {chars(row)} */",
        8,
        "/* Frame (62 bytes) */\nstatic const unsigned char pkt1[62] = {\n",
        "};\n",
    ),
    "wireshark escaped": lines(lambda _, row: f'"{escapes(row)}" \\'),
    "tcpdump": lines(lambda at, row: f"\t0x{at:04x}:  {row.hex(' ', -2):39}  {chars(row)}"),
    "gdb": lines(lambda at, row: f"0x{0x7FFE1234 + at:x}:\t" + each("0x%02x", "\t")(row), 8),
    "text2pcap": lines(lambda at, row: f"{at:06x} {row.hex(' ')}", 16, "I 2024-05-01 10:00:00.5\n"),
    "srsran": lines(
        lambda at, row: f"    {at:04x}: {row.hex(' ')}",
        16,
        "2024-05-01T10:00:00.123456 [S1AP   ] [I] Tx S1AP SDU, s1SetupRequest\n",
        "2024-05-01T10:00:00.123999 [RRC    ] [I] Added 12 cells\n",
    ),
    "open5gs": lines(
        lambda at, row: f"{at:04x}: {row.hex(' ', -4):35}   {chars(row)}",
        16,
        "05/01 10:00:00.123: [mme] ERROR: Cannot decode S1AP message (../src/mme/mme-sm.c:9)\n",
    ),
    "oai": lambda data: f"12345.678901 [S1AP] I sending 62 bytes: {data.hex(' ')} \n",
    "oai columns": lines(lambda at, row: f"[S1AP]  {at:03d} | {row.hex(' ')} |"),
    "a time on each line": lines(lambda at, row: f"10:00:00.123 [S1AP] {at:04x}: {row.hex(' ')}"),
    "a prefix on each line": lines(lambda _, row: f"[S1AP] [D] {row.hex(' ')}"),
    "in a log line": lambda data: f"May  1 10:00:00 enb s1ap[77]: pdu={data.hex()} len=62",
    "after a heading": lambda data: f"S1AP PDU:\n{data.hex()}\n",
    "c array": lines(lambda _, row: f"    {c_items(row)},", 12, "uint8_t pdu[] = {\n", "};\n"),
    "c array on a line": lambda data: f"uint8_t pdu[0x40] = {{{c_items(data)}}}; // 00 11",
    "short digits": lambda data: "{" + each("0x%x", ",")(data) + "}",
    "short digits, bare": each("0x%x", " "),
    "c string": lines(lambda _, row: f'    "{escapes(row)}"', 16, "const char *pdu =\n", ";\n"),
    "hex in c strings": lines(
        lambda _, row: f'    "{row.hex(" ", -4)}"', 16, "char *payload =\n", ";"
    ),
    "bare escapes": escapes,
    "go": lines(lambda _, row: f"\t{c_items(row)},", 8, "pdu := []byte{\n", "}\n"),
    "java": lambda data: "byte[] pdu = {" + each("(byte) 0x%02X", ", ")(data) + "};",
    "python": lambda data: f"pdu = {data!r}",
    "python in parts": lines(lambda _, row: f"    {row!r}", 10, "pdu = (\n", ")\n"),
    "python fromhex": lambda data: f"bytes.fromhex('{data.hex()}')",
    "python list": lambda data: str(list(data)),
    "decimal over lines": lines(lambda _, row: each("%d", ", ")(row) + ",", 10, "[\n", "]\n"),
    "json": lambda data: f'{{"s1ap_raw": "{data.hex()}", "number": "12"}}',
}
TOOLS = ["xxd", "xxd -p", "xxd -i", "xxd -g1 -u", "xxd -c8 -g4", "hexdump", "hexdump -C", "od -tx1"]
TOOLS += ["od -Ax -tx1z", "od -An -v -tx1", "od -Ad -tx1", "od -x"]


def decode(text, *options):
    return CliRunner().invoke(main, ["decode", *options], input=text, catch_exceptions=False)


def read(text):
    done = decode(text, "--json")
    assert (done.exit_code, done.stderr) == (0, ""), text
    return list(map(json.loads, done.stdout.splitlines()))


@pytest.mark.parametrize("form", FORMS)
def test_each_form_alone_and_in_a_row(form):
    expected = read("\n".join(pdu.hex() for pdu in PDUS))
    texts = [FORMS[form](pdu).removesuffix("\n") for pdu in PDUS]
    assert [pdu for text in texts for pdu in read(text)] == expected
    assert read("\n".join(texts)) == read("\r\n\r\n".join(texts)) == expected
    assert json.loads(decode("", "--json", texts[0]).stdout) == expected[0]


@pytest.mark.parametrize("tool", TOOLS)
def test_what_the_tools_print(tool):
    if not shutil.which(tool.split()[0]):
        pytest.skip(f"needs {tool}")
    for pdus in *([each] for each in PDUS), PDUS:
        text = subprocess.run(tool.split(), input=b"".join(pdus), capture_output=True).stdout
        assert read(text) == read("\n".join(pdu.hex() for pdu in pdus))


def test_truncated_lines_of_different_pdus_are_not_joined():
    given = [pdu[:cut] for cut in range(9, 20) for pdu in PDUS]
    assert decode("\n".join(map(bytes.hex, given))).stderr.count("ends too early") == len(given)


def test_a_truncated_line_takes_no_other_with_it():
    whole = PDUS[3]
    given = [line for cut in range(1, len(whole)) for line in (whole[:cut], whole)]
    given += [whole[:cut] for cut in range(1, len(whole))]
    told = decode("\n".join(map(bytes.hex, given)), "--json").stdout.splitlines()
    assert ["error" not in json.loads(line) for line in told] == [each == whole for each in given]


@pytest.mark.parametrize("form", ["wrapped in words", "wireshark dump", "c array", "python"])
def test_a_truncated_pdu_is_one_error(form):
    done = decode(FORMS[form](PDUS[0][:-3]) + "\n" + PDUS[4].hex())
    assert (done.exit_code, done.stderr.count("\n")) == (2, 1)
    assert "the data ends too early, at offset" in done.stderr
    assert done.stdout.startswith("UEContextReleaseCommand")


def test_a_wrong_length_is_told_with_its_offset():
    data = bytearray(PDUS[3])
    at = data.index(b"\x00\x10\x00", 12) + 3
    data[at] += 16
    done = decode(data.hex())
    assert (done.exit_code, f"at offset {at} of {len(data)} octets" in done.stderr) == (2, True)


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("00 11 00 2d 00 0g 04", "is not hex, from column 17"),
        ("what is this", "is not hex, from column 1"),
        ("[S1AP] no dump follows", "there is no PDU in hex here"),
        ("0011002", "odd number"),
        ("".join(FORMS["wireshark dump"](PDUS[0]).splitlines(True)[::2]), "a line is missing"),
    ],
)
def test_what_is_no_pdu(text, told):
    done = decode(text)
    assert (done.exit_code, told in done.stderr) == (2, True), done.stderr


@pytest.mark.parametrize(
    ("data", "options", "told"),
    [
        (X2_SETUP, [], "try --x2ap"),
        (PDUS[0], ["--x2ap"], "try without --x2ap"),
        (w.packet(w.ENB, w.MME, w.data(1, PDUS[0])), [], "with S1AP from offset 48 on"),
        (bytes.fromhex("0004400f000002000a00020001005500020001"), [], "NGAP"),
        (bytes.fromhex("0741710809101010325476"), [], "NAS (TS 24.301)"),
        (bytes.fromhex("320100040000000000010000"), [], "GTP-U"),
    ],
)
def test_another_protocol_gets_a_hint(data, options, told):
    assert told in decode(data.hex(), *options).stderr
    assert told in decode(FORMS["wireshark dump"](data), *options).stderr
