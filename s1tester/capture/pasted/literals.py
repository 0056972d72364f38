"""Octets in source code and in log lines: strings, arrays, and hex among other words."""

import base64
import binascii
import contextlib
import re
import warnings

from s1tester.capture.pasted.envelope import begins_pdu, is_whole, length_of
from s1tester.codec import CodecError
from s1tester.codec.notation import parse_hex

_STRING_OR_COMMENT = re.compile(
    r"""(?P<bytes>\bb)?(?P<quote>["'])(?P<text>(?:\\.|(?!(?P=quote))[^\\])*+)(?P=quote)"""
    r"|/\*.*?(?:\*/|$)|//.*|#.*"
)
_ESCAPE = re.compile(r"\\(?:x[0-9a-fA-F]{2}|[0-3][0-7]{2})")
_LIST = re.compile(r"(?:.*[{\[(=])?+([^{}\[\]()=;]*+)[}\]);,\s\\]*")
_CAST = re.compile(r"\((?:byte|char|unsigned char|uint8_t)\)\s*")
_NUMBER = re.compile(r"0x([0-9a-f]{1,2})(?:u8|u)?|(-?\d{1,3})|([0-9a-f]{2})", re.I)
_HEX_RUN = re.compile(r"(?<![\w.])(?:(?:0x)?(?:[0-9a-f]{2})++(?![\w])[ \t,:.-]{0,3}+)++", re.I)
_GROUP = re.compile(r"(?:0x)?((?:[0-9a-f]{2})+)", re.I)
_MOST_WORDS_BEFORE = 8  # that look like hex, as the parts of a time do


def without_comments(line: str) -> str:
    return _STRING_OR_COMMENT.sub(lambda match: match[0] if match["quote"] else " ", line).strip()


def in_strings(code: str, inside_a_pdu: bool) -> bytes | None:
    """Of C or Python, with escapes; or hex in quotes."""
    strings = [each for each in _STRING_OR_COMMENT.finditer(code) if each["quote"]]
    if not strings:
        return _unescaped(code.rstrip("\\ ")) if _ESCAPE.match(code) else None
    if any(_ESCAPE.search(each["text"]) or each["bytes"] for each in strings):
        texts = [each["text"] for each in strings]
        with contextlib.suppress(CodecError):  # as given to unhexlify
            if begins_pdu(data := parse_hex("".join(texts))):
                return data
        return b"".join(map(_unescaped, texts))
    parts = []
    for each in strings:
        with contextlib.suppress(CodecError):
            parts.append(parse_hex(each["text"]))
    data = next(filter(is_whole, parts), None) or b"".join(parts)
    return data if data and (inside_a_pdu or length_of(data)) else None


def _unescaped(text: str) -> bytes:
    try:
        with warnings.catch_warnings(action="ignore"):  # of an escape that Python does not know
            return text.encode("latin-1").decode("unicode_escape").encode("latin-1")
    except UnicodeError as error:
        raise CodecError(f"the string has no octet at its character {error.args[2] + 1}") from None


def in_list(code: str, decimal: bool) -> tuple[bytes, bool] | None:
    """The octets, and whether a number without 0x is decimal, as on the line before."""
    code = _CAST.sub("", code)
    if not (match := _LIST.fullmatch(code)) or not (words := match[1].replace(",", " ").split()):
        return None
    numbers = [each for word in words if (each := _NUMBER.fullmatch(word))]
    if len(numbers) < len(words) or (match.start(1) and len(words) < 3 and "0x" not in match[1]):
        return None
    padded = any(each[3] or re.fullmatch(r"0\d", each[0]) for each in numbers)
    decimal = decimal or (bool(match.start(1)) and not padded)
    if not (decimal or match.start(1) or any(each[1] for each in numbers)):
        return None
    values = [
        int(each[2]) if each[2] and decimal else int(each[1] or each[0], 16) for each in numbers
    ]
    if not all(-128 <= each < 256 for each in values):  # Java's are signed
        return None
    return bytes(each & 0xFF for each in values), decimal


def in_log_line(line: str, inside_a_pdu: bool) -> bytes | None:
    """Where more of a PDU is due, the hex that ends the line. Else that which begins like one."""
    runs = list(_HEX_RUN.finditer(line))
    if inside_a_pdu and runs and not line[runs[-1].end() :].strip():
        before = line[: runs[-1].start()].rstrip()
        if not before or before.endswith(("]", ":", "|")):
            return bytes.fromhex("".join(_GROUP.findall(runs[-1][0])))
    for run in runs:
        groups = _GROUP.findall(run[0])
        for skipped in range(min(len(groups), _MOST_WORDS_BEFORE)):
            if begins_pdu(data := bytes.fromhex("".join(groups[skipped:]))):
                return data
    with contextlib.suppress(binascii.Error, ValueError):
        if is_whole(data := base64.b64decode(line.strip(), validate=True)) and begins_pdu(data):
            return data
    return None
