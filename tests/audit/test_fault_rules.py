"""Each fault of the simulator names the rule that it breaks."""

from click.testing import CliRunner

from s1tester.cli.main import main
from s1tester.rules.tables import shipped_requirements
from s1tester.sim.switches import names_of


def test_every_fault_is_listed_with_a_rule_of_the_tables():
    lines = CliRunner().invoke(main, ["sim", "--list-faults"]).output.splitlines()
    rules = {line.split()[0]: line.split()[-1].strip("[]") for line in lines}
    assert list(rules) == names_of("fault")
    ids = {row["id"] for row in shipped_requirements()}
    assert [fault for fault, rule in rules.items() if rule not in ids] == []
    assert rules["initial-ue-without-gateway"] == "NAS-LIPA"
    assert rules["capability-match-no-answer"] == "MSG-ANSWER"
