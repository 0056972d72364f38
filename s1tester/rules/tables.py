"""The requirements tables, in the form that results have."""

from s1tester.cases.requirements import Table, tables_beside
from s1tester.resources import TESTCASES
from s1tester.results.model import Requirement


def requirements_of(tables: list[Table]) -> list[Requirement]:
    return [
        Requirement(**rule.model_dump(exclude_none=True))  # type: ignore[typeddict-item]
        for table in tables
        for rule, _ in table.rules
    ]


def shipped_requirements() -> list[Requirement]:
    return requirements_of(tables_beside(sorted(TESTCASES.glob("*/requirements.yaml"))))
