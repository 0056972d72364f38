"""The requirements table of each folder of cases, and its check against them, both ways."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from s1tester.codec import Protocol
from s1tester.errors import InputError, Problem
from s1tester.files.decoding import read_text
from s1tester.files.model import Model, Phrase, Several, format_version, one_of, validate
from s1tester.files.yaml import Problems, line_of, parse_documents
from s1tester.profile.model import Release
from s1tester.text import suggestion

if TYPE_CHECKING:  # an audit reads the tables, and does without the slow import of the cases
    from s1tester.cases.load import Catalogue
    from s1tester.cases.model import Case

SUFFIXES = (".yaml", ".yml")
REQUIREMENTS = "requirements"  # the stem of a folder's table; it holds no cases


class Rule(Model):
    id: Phrase
    clause: Phrase
    rule: Phrase
    strength: Annotated[Literal["shall", "should", "may"], one_of("shall", "should", "may")]
    release: Release = Field(description="The first release that has the rule")
    dated_by: Phrase | None = Field(None, description="An IE, a version of the text, or estimate")
    cases: Several[Phrase] = []
    unobservable: Phrase | None = Field(None, description="Why the interface cannot show it")
    watched: bool | None = Field(None, description="No case tests it: the rules watch all traffic")

    @model_validator(mode="after")
    def _tested_or_explained(self) -> Self:
        if sum(map(bool, (self.cases, self.unobservable, self.watched))) != 1:
            raise ValueError(
                "a rule has either cases or the reason why it is unobservable, or is watched"
            )
        return self


class _TableSyntax(Model):
    format: Annotated[int, format_version(1)] = 1
    rules: list[Any]


@dataclass(frozen=True)
class Table:
    file: Path
    rules: list[tuple[Rule, int]]  # with its line


# By the text of a sound table. A run reads its own tables and the shipped ones, often the same.
_parsed: dict[str, list[tuple[Rule, int]]] = {}


def is_table(file: Path) -> bool:
    return file.stem.lower() == REQUIREMENTS and file.suffix.lower() in SUFFIXES


def tables_beside(files: Iterable[Path]) -> list[Table]:
    folders = dict.fromkeys(file.parent for file in files)
    tables, found = [], []
    for path in (path for folder in folders for path in sorted(folder.iterdir()) if is_table(path)):
        text, problems = read_text(path), Problems(str(path))
        rules = _parsed.get(text) or list(_rules_in(text, problems))
        if not problems.found:
            _parsed[text] = rules
        tables.append(Table(path, rules))
        found += problems.found
    if found:
        raise InputError.of(found)
    return tables


def _rules_in(text: str, problems: Problems) -> Iterator[tuple[Rule, int]]:
    for document in parse_documents(text, problems):
        table = validate(_TableSyntax, document, problems)
        for node in table.rules if table else ():
            if rule := validate(Rule, node, problems):
                yield rule, line_of(node)


def check_both_ways(table: Table, cases: list["Case"]) -> Iterator[Problem]:
    """`cases` are all the cases of the table's folder."""
    file = str(table.file)
    ids = {case.base_id for case in cases}
    first_release: dict[str, int] = {}
    rule_ids: set[str] = set()
    for rule, line in table.rules:
        if rule.id in rule_ids:
            yield Problem(file, line, f"{rule.id} is the id of an earlier rule")
        rule_ids.add(rule.id)
        for listed in rule.cases:
            first_release[listed] = min(rule.release, first_release.get(listed, rule.release))
            if listed not in ids:
                yield Problem(file, line, f"no case here is {listed}{suggestion(listed, ids)}")
    for case in cases:
        release = first_release.get(case.base_id)
        if release is None:
            yield Problem(case.file, case.line, f"no rule in {file} lists {case.base_id}")
        elif case.requires.release < release:
            cause = f"its rule came with Release {release}: add 'requires: {{release: {release}}}'"
            yield Problem(case.file, case.line, cause)


def lint_tables(
    catalogue: "Catalogue", protocols: dict[str, Protocol], tables: list[Table] | None = None
) -> int:
    """Raises InputError, or gives the number of rules. By default, of the tables beside cases."""
    from s1tester.cases.load import load_cases, yaml_files

    tables = tables or tables_beside(catalogue.files)
    found: list[Problem] = []
    for table in tables:
        folder = table.file.parent
        unread = [f for f in yaml_files(folder) if f.parent == folder and f not in catalogue.files]
        cases = catalogue.cases + load_cases(unread, protocols).cases
        found += check_both_ways(
            table, [case for case in cases if Path(case.file).parent == folder]
        )
    if found:
        raise InputError.of(found)
    return sum(len(table.rules) for table in tables)
