"""Writes pycrate's compiled objects as ASN.1 with no classes and no parameters."""

from typing import Any

from s1tester.codec.compiler import EXTENSION_CONTAINER, IE_CONTAINER, SINGLE_CONTAINER

_CONTAINERS = {
    "ProtocolIE-Container": IE_CONTAINER,
    "ProtocolExtensionContainer": EXTENSION_CONTAINER,
    "ProtocolIE-SingleContainer": SINGLE_CONTAINER,
    "ProtocolIE-Single-Container": SINGLE_CONTAINER,
}
_INDENT = "    "
# A nonCriticalExtension has no length, so it can be left unread only at the end of an encoding.
# AS-Config goes on after SIB1, and real eNBs leave its extensions in.
_FOLLOWED_BY_MORE = "SystemInformationBlockType1"
# The chains of nonCriticalExtension that the tester reads or writes, and the last link of each.
_CHAINS = (
    _FOLLOWED_BY_MORE,
    "UE-EUTRA-Capability",
    "HandoverPreparationInformation",
    "RRCConnectionReconfiguration-",
)
_LAST_LINKS = (
    "UE-EUTRA-Capability-v9e0-IEs",
    "UE-EUTRA-Capability-v1610-IEs",
    "HandoverPreparationInformation-v9e0-IEs",
    "RRCConnectionReconfiguration-v920-IEs",
)
# Of the extension groups of a SEQUENCE, those with one of these fields are written out.
_GROUP_FIELDS = {
    "AS-Config": "sourceSystemInformationBlockType1Ext",
    "MobilityControlInfo": "carrierFreq-v9e0",
    "RadioResourceConfigDedicated": "drb-ToAddModList-r15",
    "DRB-ToAddMod": "logicalChannelIdentity-r15",
}


class Flattener:
    def __init__(
        self, modules: Any, ie_names: dict[int, str] | None = None, root_only: bool = False
    ) -> None:
        self._modules = modules
        self._ie_names = ie_names or {}
        self._root_only = root_only
        self._choices: set[str] = set()
        self.definitions: dict[str, str] = {}
        # By place: rows of name, id, criticality, presence and type.
        self.tables: dict[str, list[list[Any]]] = {}

    def define_containers(self) -> None:
        self.definitions |= {
            IE_CONTAINER: f"SEQUENCE (SIZE (0..65535)) OF {SINGLE_CONTAINER}",
            EXTENSION_CONTAINER: f"SEQUENCE (SIZE (1..65535)) OF {SINGLE_CONTAINER}",
            SINGLE_CONTAINER: _block(
                "SEQUENCE",
                ["id INTEGER (0..65535)", "criticality Criticality", "value OCTET STRING"],
            ),
        }

    def define(self, definition: Any) -> str:
        name: str = definition._name
        if name not in self.definitions:
            self.definitions[name] = ""
            self.definitions[name] = self.reference(definition, name)
        return name

    def reference(self, item: Any, place: str) -> str:
        """How to write this type where it is used: by name if it has one."""
        called = getattr(item._typeref, "called", None)
        if not isinstance(called, tuple):
            return self._spell_out(item, place)
        if called[1] in _CONTAINERS:
            return self._container(item, _CONTAINERS[called[1]], place)
        target = self._modules[called[0]][called[1]]
        by_class = type(item._typeref).__name__ != "ASN1RefType"
        if by_class or target._param or _constraints(item) != _constraints(target):
            return self._spell_out(item, place)
        return self.define(target)

    def _container(self, item: Any, kind: str, place: str) -> str:
        single = kind == SINGLE_CONTAINER
        known = (item if single else item._cont)._cont["id"]._const_tab._val
        rows = []
        for row in known.root + (known.ext or []):
            name, value = self._ie_names[row["id"]], row.get("Value") or row["Extension"]
            written = self.reference(value, name)
            if written not in self.definitions:  # a built-in type, used directly
                self.definitions[f"IE-{name}"], written = written, f"IE-{name}"
            rows.append([name, row["id"], row["criticality"], row["presence"], written])
        owner = place.rpartition(".")[0]
        # A SEQUENCE has one container and lends it its name. A CHOICE may have several.
        key = place if single or owner in self._choices else owner
        if self.tables.setdefault(key, rows) != rows:
            raise ValueError(f"two tables of IEs would have the name {key}")
        return kind

    def _spell_out(self, item: Any, place: str) -> str:
        kind: str = item.TYPE
        values, size = _constraints(item)
        sized = f" (SIZE ({size}))" if size else ""
        if kind == "CHOICE":
            self._choices.add(place)
        if kind in ("SEQUENCE", "CHOICE"):
            return _block(kind, self._members(item, place))
        if kind == "SEQUENCE OF":
            return f"SEQUENCE{sized} OF {self.reference(item._cont, place)}"
        if kind == "ENUMERATED":
            extension = [] if item._ext is None else ["...", *item._ext]
            return _block(kind, [*sorted(item._root, key=item._cont.__getitem__), *extension])
        if kind == "OPEN_TYPE":
            return "OCTET STRING"
        return f"{kind} ({values})" if values else kind + sized

    def _members(self, item: Any, place: str) -> list[str]:
        def line(name: str) -> str:
            member = item._cont[name]
            later = self._root_only and name == "nonCriticalExtension"
            later = later and (place in _LAST_LINKS or not place.startswith(_CHAINS))
            written = "SEQUENCE {}" if later else self.reference(member, f"{place}.{name}")
            optional = member._opt or member._def is not None
            return f"{name} {written}" + " OPTIONAL" * optional

        lines = [line(name) for name in item._root or []]
        if item._ext is not None:
            lines += ["...", *([] if self._root_only else map(line, item._ext))]
        if self._root_only and place in _GROUP_FIELDS:
            for number, group in enumerate(item._ext_nest, 1):
                if _GROUP_FIELDS[place] in group:
                    lines.append("[[ " + ",\n   ".join(map(line, group)) + " ]]")
                else:  # it still counts in the bitmap of additions
                    lines.append(f"unread-group-{number} NULL OPTIONAL")
        return lines


def _block(kind: str, lines: list[str]) -> str:
    if not lines:
        return f"{kind} {{}}"
    body = ",\n".join(lines).replace("\n", "\n" + _INDENT)
    return f"{kind} {{\n{_INDENT}{body}\n}}"


def _constraints(item: Any) -> tuple[str, str]:
    values = item._const_val if item.TYPE == "INTEGER" else None
    return _ranges(values), _ranges(getattr(item, "_const_sz", None))


def _ranges(constraint: Any) -> str:
    if not constraint:
        return ""
    parts = (str(p) if isinstance(p, int) else f"{p.lb}..{p.ub}" for p in constraint.root)
    return " | ".join(parts) + ", ..." * (constraint.ext is not None)
