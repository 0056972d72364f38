"""Running text with the same stand-ins as the messages have.

Some things are told by their form: an address, an IMSI, a key, a dump. A short number counts as an
identity only after a label, such as "TAC 7", and a name only if a message or the profile gave it.
"""

import ipaddress
import re
from bisect import bisect_left
from collections.abc import Iterable
from functools import cache

from s1tester.anonymise.stand_ins import (
    BITS,
    CELL,
    CSG,
    LAC,
    M_TMSI,
    MME_CODE,
    MME_GROUP,
    TAC,
    StandIns,
)

LEFT_OUT = "[left out]"

# A device or an APN may have such a name, but the word tells nothing, and findings need it.
_PLAIN_WORDS = {
    *("s1tester", "enb", "enodeb", "mme", "ue", "lte", "epc", "s1", "x2", "sim", "cell"),
    *("test", "lab", "default", "internet", "ims", "sos", "gprs", "net", "com", "org", "apn"),
    *("user", "data", "name", "source", "target", "neighbour", "none", "null", "unknown"),
}
_SHORTEST_NAME, _NAME_INSIDE_WORDS = 3, 8
_SMALLEST_BARE_NUMBER = 10_000

# For each label: the kind of number, and its bits if they are not those of the kind.
_LABELS: dict[str, tuple[str, int]] = {
    r"short-macro-?enb-id": (CELL, 18),
    r"long-macro-?enb-id": (CELL, 21),
    r"macro-?enb-id": (CELL, 20),
    r"home-?enb-id|cells?|cell[-_ ]?id(?:entity)?|eutrancellidentifier|eci": (CELL, 0),
    r"tacs?|trackingareacode|forbiddentacs": (TAC, 0),
    r"csg|csg[-_ ]?id(?:entity)?": (CSG, 0),
    r"mmec|mme[-_ ]?code": (MME_CODE, 0),
    r"mmegi|mme[-_ ]?group(?:[-_ ]id)?": (MME_GROUP, 0),
    r"lac|forbiddenlacs": (LAC, 0),
    r"ueidentityindexvalue": ("paging index", 10),
}
_NUMBER = r"(?:0x[0-9a-f]+|\d+)(?!\w|[.-]\d)"
_FORMS = {
    "path": r"(?<![\w.:/)\]-])~?(?:/[\w.@+-]+){2,}",
    "link": r"\b[a-z]{2,10}://\S+|\b[\w.+-]{1,64}@[\w-]+\.[\w.-]+|(?<![\w.])\+\d{8,15}\b",
    "ipv6": r"(?<![\w:])(?=[0-9a-f:]*::|(?:[0-9a-f]{1,4}:){7}[0-9a-f]{1,4}(?![\w:]))"
    r"[0-9a-f:]{2,39}(?:(?:\.\d+){3})?(?!\w)",
    "dump": r"\b[0-9a-f]{2}(?:[ :-][0-9a-f]{2}){5,}\b",
    "ipv4": r"(?<![\d.])\d{1,3}(?:\.\d{1,3}){3}(?!\.?\d)",
    "labelled": rf"\b(?P<label>{'|'.join(_LABELS)}|enb(?:[-_ ]?id)?)\b[:= \[]+"
    rf"(?P<numbers>{_NUMBER}(?:(?:, | or | and ){_NUMBER})*)",
    "plmn": r"(?<![\w-])\d{3}-\d{2,3}(?![\w-])",
    "prefixed": r"\b0x[0-9a-f]+\b",
    "run": r"(?<![0-9a-z])(?<!\d\.)(?!0b[01]+\b)[0-9a-f]{5,}(?![0-9a-z])|\d{14,}",
}
_ANY_FORM = "|".join(f"(?P<{name}>{form})" for name, form in _FORMS.items())
_COUNTED_CELLS = re.compile(r"cells? \d{1,2}((, | or | and )\d{1,2})*", re.I)
_CLAUSE = re.compile(r"([1-9]|10\.[1-7](?=(\.1?\d){2}$))(\.[1-9]\d*)+")


def kind_of(label: str) -> tuple[str, int] | None:
    found = (kind for form, kind in _LABELS.items() if re.fullmatch(form, label, re.I))
    return next(found, None)


class Scrubber:
    """Make it once all messages are rewritten: it looks for what they held."""

    def __init__(self, stand_ins: StandIns, names: Iterable[str] = ()) -> None:
        self._stand_ins = stand_ins
        self._names = {name.lower(): self.name(name) for name in names}
        for old, new in stand_ins.names.items():
            self._names.setdefault(old.decode("latin-1").lower(), new.decode("latin-1"))
        self._hex = sorted(old.hex() for old in stand_ins.octets if len(old) > 8)
        forms = [
            re.escape(name)
            if len(name) >= _NAME_INSIDE_WORDS and not name.isalpha()
            else rf"(?<![a-z0-9]){re.escape(name)}(?![a-z0-9])"
            for name in sorted(self._names, key=len, reverse=True)
            if len(name.strip()) >= _SHORTEST_NAME and name.strip() not in _PLAIN_WORDS
        ]
        self._pattern = re.compile(f"(?P<name>{'|'.join(forms) or '(?!)'})|(?a:{_ANY_FORM})", re.I)
        self.scrub = cache(self._scrub)

    def name(self, text: str) -> str:
        """The stand-in of a whole text."""
        return self._stand_ins.name(text.encode("latin-1", "replace")).decode("latin-1")

    def value_of(self, field: str, text: str) -> str:
        """Text that begins with the value of this field, which may be a bare number."""
        return (
            self.scrub(f"{field} {text}").partition(" ")[2] if kind_of(field) else self.scrub(text)
        )

    def _scrub(self, text: str) -> str:
        return self._pattern.sub(self._replace, text)

    def _replace(self, found: re.Match[str]) -> str:
        text, form = found[0], found.lastgroup
        if form == "name":
            return self._names.get(text.lower(), LEFT_OUT)
        if form == "path":
            return ".../" + self.scrub(text.rpartition("/")[2])
        if form in ("ipv4", "ipv6"):
            return self._address(text)
        if form == "labelled" and not _COUNTED_CELLS.fullmatch(text):
            start = found.start("numbers") - found.start()
            kind = kind_of(found["label"])
            return text[:start] + re.sub(
                r"(?i)0x\w+|\d+", lambda n: self._number(n[0], kind), text[start:]
            )
        if form == "plmn":
            new = self._stand_ins.plmn(text.replace("-", ""))
            return f"{new[:3]}-{new[3:]}"
        if form == "prefixed":
            return self._prefixed(text)
        if form == "run":
            return self._run(text)
        return text if form == "labelled" else LEFT_OUT

    def _address(self, text: str) -> str:
        try:
            is_known = ipaddress.ip_address(text).packed in self._stand_ins.addresses
        except ValueError:
            return text
        is_clause = not is_known and _CLAUSE.fullmatch(text)
        return text if is_clause else self._stand_ins.address_text(text)

    def _number(self, text: str, kind: tuple[str, int] | None) -> str:
        """With no kind it follows "eNB", and may as well be a count."""
        if len(text) > 12:
            return self._scrub(text)
        is_hex = text[:2].lower() == "0x"
        value = int(text, 16 if is_hex else 10)
        if kind:
            new = self._stand_ins.number(kind[0], value, kind[1])
        elif is_hex or value > 32:  # an audit numbers so many eNBs
            known = self._known(value, [CELL])
            new = known if known is not None else value
            if known is None and is_hex:
                new = self._stand_ins.number(CELL, value, 28 if value >> 20 else 20)
        else:
            return text
        return f"0x{new:X}" if is_hex else str(new)

    def _known(self, value: int, kinds: Iterable[str]) -> int | None:
        for kind in kinds:
            for bits in (20, 28, 18, 21) if kind == CELL else (BITS[kind],):
                if (new := self._stand_ins.numbers[kind].get((value, bits))) is not None:
                    return new
        return None

    def _prefixed(self, text: str) -> str:
        digits = text[2:]
        if len(digits) <= 8:
            value = int(digits, 16)
            short = [TAC, LAC, MME_GROUP] * (value > 0xFF)
            if (new := self._known(value, [CELL, CSG, M_TMSI, *short])) is not None:
                return f"0x{new:X}"
            if self._known(value >> 8, [CELL]) is not None:  # a cell that no message names
                return f"0x{self._stand_ins.number(CELL, value):X}"
        return text[:2] + self._run(digits) if len(digits) > 5 else text

    def _run(self, text: str) -> str:
        """Digits or hex."""
        stand_ins, lower = self._stand_ins, text.lower()
        if text in stand_ins.digits:
            return stand_ins.digits[text]
        if len(text) % 2 == 0 and (known := stand_ins.octets.get(bytes.fromhex(text))):
            return known.hex()
        if text.isdigit() and len(text) <= 16:
            return self._decimal(text)
        if len(text) <= 8:  # it may be a word, or a TEID
            new = None if text.isalpha() else self._known(int(text, 16), [CELL, CSG, M_TMSI])
            return text if new is None else f"{new:0{len(text)}x}"
        longer = self._hex[bisect_left(self._hex, lower) :][:1]  # a finding cuts a long value
        if longer and longer[0].startswith(lower):
            return stand_ins.octets[bytes.fromhex(longer[0])].hex()[: len(text)]
        return stand_ins.blank("hex in a text", bytes.fromhex(text[: len(text) // 2 * 2])).hex()

    def _decimal(self, text: str) -> str:
        if len(text) >= 14:
            is_imsi = len(text) < 16 and not any(
                each[:14] == text[:14] and len(each) == 16 for each in self._stand_ins.digits
            )
            return (self._stand_ins.imsi if is_imsi else self._stand_ins.imei)(text)
        value = int(text)
        new = self._known(value, [CELL, CSG, M_TMSI]) if value >= _SMALLEST_BARE_NUMBER else None
        return text if new is None else str(new)
