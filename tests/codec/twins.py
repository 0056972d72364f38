"""Random values drawn from pycrate's definitions, each as pycrate writes it and as we should.

Nothing here asks our schema or our notation, so a fault in either shows as a disagreement.
"""

import ipaddress
import os
import random

from pycrate_asn1dir import S1AP, X2AP

ROUNDS = int(os.environ.get("S1TESTER_RANDOM_VALUES", "3"))
PDU_TYPES = {
    "s1ap": S1AP.S1AP_PDU_Descriptions.S1AP_PDU,
    "x2ap": X2AP.X2AP_PDU_Descriptions.X2AP_PDU,
}
_MODULES = {"s1ap": S1AP.GLOBAL.MOD, "x2ap": X2AP.GLOBAL.MOD}
_KINDS = {
    "initiatingMessage": "InitiatingMessage",
    "successfulOutcome": "SuccessfulOutcome",
    "unsuccessfulOutcome": "UnsuccessfulOutcome",
}
_NUMBERS = {"TAC", "FiveGSTAC", "LAC", "RAC", "CI", "MME-Group-ID", "MME-Code"}
_FAMILIES = {
    "EncryptionAlgorithms": "EEA",
    "IntegrityProtectionAlgorithms": "EIA",
    "NRencryptionAlgorithms": "NEA",
    "NRintegrityProtectionAlgorithms": "NIA",
}
_TRANSPARENT = {
    "Source-ToTarget-TransparentContainer": "SourceeNB_ToTargeteNB_TransparentContainer",
    "Target-ToSource-TransparentContainer": "TargeteNB_ToSourceeNB_TransparentContainer",
}
_SECONDARY = (138, 139)  # these containers are always another system's
_LETTERS = "ABCXYZabcxyz0189 '()+,-./:=?"


def _rows(component):
    table = component._const_tab._val
    return table.root + (table.ext or [])


def _type_name(item):
    return item._typeref.called[1] if item._typeref else item.TYPE


def messages(protocol):
    """Name: (kind, its row in the table of procedures)."""
    rows = _rows(PDU_TYPES[protocol]._cont["initiatingMessage"]._cont["procedureCode"])
    return {
        _type_name(row[key]): (kind, row)
        for row in rows
        for kind, key in _KINDS.items()
        if key in row
    }


class Twins:
    def __init__(self, protocol, seed, modules=None, budget=300):
        """After `budget` values, only what is mandatory is drawn."""
        self._modules = modules or _MODULES[protocol]
        self.protocol = protocol
        self.random = random.Random(seed)
        self.has_fragmented_bits = False
        self._budget = budget
        self._opened = False

    def message(self, name):
        kind, row = messages(self.protocol)[name]
        self._opened = name.startswith("HandoverRequest")
        theirs, ours = self.value(row[_KINDS[kind]])
        envelope = {"procedureCode": row["procedureCode"], "criticality": row["criticality"]}
        return (
            (kind, envelope | {"value": (name, theirs)}),
            {"protocol": self.protocol, "message": name, "kind": kind} | envelope | ours,
        )

    def value(self, item):
        self._budget -= 1
        return getattr(self, "_" + item.TYPE.lower().replace(" ", "_"))(item)

    def _names(self, item):
        """The names of a type and of those that it is defined by."""
        names = set()
        while item._typeref and isinstance(item._typeref.called, tuple):
            module, name = item._typeref.called
            names.add(name)
            item = self._modules[module][name]
        return names

    def _chance(self, share):
        return self.random.random() < share

    def _within(self, constraint):
        part = self.random.choice(constraint.root)
        if isinstance(part, int):
            return part
        near_a_power = part.lb + (1 << self.random.randrange(part.ub.bit_length() + 1))
        choices = [part.lb, part.ub, self.random.randint(part.lb, part.ub)]
        return min(part.ub, self.random.choice([*choices, near_a_power, near_a_power - 1]))

    def _size(self, item):
        size = item._const_sz
        if not size:
            return self.random.choice([0, 1, 2, 5, 20, 127, 128, 300])
        if size.ext is not None and self._chance(0.15):
            return size.ub + self.random.choice([1, 8, 130])
        return self._within(size)

    def _null(self, item):
        return 0, None

    def _boolean(self, item):
        return (self._chance(0.5),) * 2

    def _object_identifier(self, item):
        arcs = self.random.choice([(0, 39), (1, 3, 6, 1, 4, 1, 70000), (2, 25, 1 << 100)])
        return arcs, ".".join(map(str, arcs))

    def _integer(self, item):
        values = item._const_val
        if not values:
            return (self.random.randint(-(1 << 40), 1 << 40),) * 2
        if values.ext is not None and self._chance(0.15):
            return (self.random.choice([values.ub + 1, values.ub << 9, values.lb - 1]),) * 2
        return (self._within(values),) * 2

    def _enumerated(self, item):
        if item._ext is not None and self._chance(0.1):
            index = len(item._ext) + self.random.choice([0, 1, 9])
            return f"_ext_{index}", f"extension-{index}"
        return (self.random.choice(list(item._cont)),) * 2

    def _printablestring(self, item):
        return ("".join(self.random.choices(_LETTERS, k=self._size(item))),) * 2

    _visiblestring = _printablestring

    def _octet_string(self, item):
        names = self._names(item)
        if names & {"PLMNidentity", "PLMN-Identity"}:
            d = "".join(self.random.choices("0123456789", k=6))
            fourth = self.random.choice([d[3], "f"])
            octets = bytes.fromhex(d[1] + d[0] + fourth + d[2] + d[5] + d[4])
            return octets, f"{d[:3]}-{fourth.strip('f')}{d[4:]}"
        for name in names & _TRANSPARENT.keys() if self._opened else ():
            container = getattr(S1AP.S1AP_IEs, _TRANSPARENT[name])
            theirs, ours = self.value(container)
            return container.to_aper(theirs), ours
        data = self.random.randbytes(self._size(item))
        return data, int.from_bytes(data) if names & _NUMBERS else data.hex()

    def _bit_string(self, item):
        names, length, size = self._names(item), self._size(item), item._const_sz
        length = min(length, 81919)  # pycrate loses bits of a second full fragment
        self.has_fragmented_bits |= length >= 16384
        address = names & {"TransportLayerAddress", "TraceCollectionEntityIPAddress"}
        if address and self._chance(0.7):
            length = self.random.choice([32, 128, 160])
        number = self.random.getrandbits(length)
        data = (number << -length % 8).to_bytes((length + 7) // 8)
        ours = f"{data.hex()}/{length}" if length % 8 or address else data.hex()
        if address and length in (32, 128, 160):
            parts = [data[:4], data[4:]] if length == 160 else [data]
            ours = "+".join(str(ipaddress.ip_address(part)) for part in parts)
        elif length == 16 and (named := names & _FAMILIES.keys()):
            family = _FAMILIES[named.pop()]
            ours = [f"{family}{n}" for n, bit in enumerate(f"{number:016b}", 1) if bit == "1"]
        elif size and size.ext is None and size.lb == size.ub <= 48:
            ours = number
        return (number, length), ours

    def _choice(self, item):
        name = self.random.choice(list(item._cont))
        while self._is_empty_table(item._cont[name]):
            name = self.random.choice(list(item._cont))
        theirs, ours = self.value(item._cont[name])
        return (name, theirs), f"{name}/{ours}" if "Cause" in self._names(item) else {name: ours}

    def _is_empty_table(self, item):
        item = item._cont if item.TYPE == "SEQUENCE OF" else item
        return self._is_field(item) and not _rows(item._cont["id"])

    def _is_field(self, item):
        return (
            item.TYPE == "SEQUENCE"
            and list(item._cont)[:2] == ["id", "criticality"]
            and item._cont["id"].TYPE == "INTEGER"
        )

    def _field(self, item, row):
        key = list(item._cont)[2]
        if row is None:
            data, row = self.random.randbytes(3), {"id": 60000, "criticality": "ignore"}
            head = dict(row)
            return head | {key: ("_unk_004", data)}, head | {"hex": data.hex()}
        kind = row.get("Value") or row["Extension"]
        self._opened &= not (_type_name(kind) in _TRANSPARENT and row["id"] in _SECONDARY)
        theirs, ours = self.value(kind)
        if _type_name(kind) == "HandoverType" and ours == "intralte":
            self._opened = True
        head = {"id": row["id"], "criticality": row["criticality"]}
        return head | {key: (_type_name(kind), theirs)}, head | {"value": ours}

    def _open_type(self, item):
        data = self.random.randbytes(4)
        return ("_unk_004", data), data.hex()

    def _sequence(self, item):
        if self._is_field(item):
            return self._field(item, self.random.choice(_rows(item._cont["id"])))
        theirs, ours = {}, {}
        for name, member in item._cont.items():
            share = 0.05 if self._is_empty_table(member) else 0.6
            if not member._opt or (self._budget > 0 and self._chance(share)):
                theirs[name], ours[name] = self.value(member)
        return theirs, ours

    def _sequence_of(self, item):
        size = item._const_sz
        if self._names(item) & {"ProtocolIE-Container", "ProtocolExtensionContainer"}:
            rows = _rows(item._cont._cont["id"])
            chosen = [r for r in rows if r["presence"] == "mandatory" or self._chance(0.5)]
            pairs = [self._field(item._cont, row) for row in chosen or [None]]
        else:
            count = size.lb if self._budget < 0 else min(size.ub, size.lb + self._chance(0.5))
            if self._budget > 0 and size.ub <= 256 and self._chance(0.05):
                count = size.ub
            pairs = [self.value(item._cont) for _ in range(count)]
        return [theirs for theirs, _ in pairs], [ours for _, ours in pairs]
