"""`lint` reads a requirements table that has no case beside it."""

import pytest
from click.testing import CliRunner

from s1tester.cli.main import main

RULE = "  - {{id: A, clause: '8.1', rule: It answers., strength: shall, release: 8, {}}}\n"
WATCHED = RULE.format("watched: true")


@pytest.mark.parametrize("path", [".", "all", "all/requirements.yaml"])
@pytest.mark.parametrize(
    ("rules", "said"),
    [
        (WATCHED, "No problems in 0 cases and 1 rule."),
        (WATCHED * 2, "A is the id of an earlier rule"),
        (RULE.format("cases: [B-1]"), "no case here is B-1"),
        (WATCHED.replace("shall", "must"), "requirements.yaml:2"),
    ],
)
def test_a_table_without_cases(tmp_path, path, rules, said):
    (tmp_path / "all").mkdir()
    (tmp_path / "all/requirements.yaml").write_text(f"rules:\n{rules}")
    result = CliRunner().invoke(main, ["lint", str(tmp_path / path)])
    assert said in result.output
    assert result.exit_code == (0 if rules == WATCHED else 2)
