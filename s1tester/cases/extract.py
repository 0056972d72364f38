"""Cases taken out of their files, as YAML that stands alone."""

from collections.abc import Iterator
from pathlib import Path

import yaml

from s1tester.files.decoding import read_text
from s1tester.text import fold


def case_as_yaml(file: Path, case_id: str) -> str | None:
    """With what it takes from other cases by anchors written out. None if the file lacks it."""
    # Nodes, not values: each scalar keeps its spelling, such as the zeros in front of a TEID.
    try:
        documents = list(yaml.compose_all(read_text(file), yaml.BaseLoader))
    except yaml.YAMLError:
        return None
    for node in (each for document in documents for each in _cases_in(document)):
        if any(fold(key.value) == "id" and value.value == case_id for key, value in node.value):
            return yaml.serialize(node, Dumper=yaml.BaseDumper, allow_unicode=True, width=100)
    return None


def _cases_in(document: yaml.Node) -> Iterator[yaml.MappingNode]:
    nodes = document.value if isinstance(document, yaml.SequenceNode) else [document]
    return (node for node in nodes if isinstance(node, yaml.MappingNode))
