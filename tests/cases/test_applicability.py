import pytest

from s1tester.cases.applicability import fitting_cells, reasons_to_skip
from s1tester.cases.load import load_cases
from s1tester.cases.requirements import lint_tables
from s1tester.errors import InputError
from s1tester.files.model import parse_model
from s1tester.profile.model import Profile
from tests.cases.support import HEAD, LAB_001, PROTOCOLS, load

CELLS = """{integrity: [EIA2],
  cells: [{id: 1, access: hybrid, csg-id: 4}, {id: 2}, {id: 3, integrity: [EIA0]}]}"""


def profile(text):
    return parse_model(text, "profile", Profile)


@pytest.mark.parametrize(
    ("head", "step", "lacking", "entry", "having"),
    [
        ("requires: {release: 11}", "", "enb: {release: 10}", "enb.release", "enb: {}"),
        (
            "",
            "",
            "enb: {unsupported: reset acknowledge}",
            "enb.unsupported",
            "enb: {unsupported: Paging}",
        ),
        (
            "",
            "{send: X2 ResetRequest},",
            "enb: {x2: {}, unsupported: x2 reset response}",
            "X2 ResetResponse, which enb.unsupported",
            "enb: {x2: {}, unsupported: [Paging, X2SetupRequest]}",
        ),
        ("requires: {features: mdt}", "", "enb: {}", "enb.features", "enb: {features: [MDT]}"),
        ("requires: {lacks: mdt}", "", "enb: {features: mdt}", "enb.features", "enb: {release: 9}"),
        ("requires: {qcis: 1}", "", "enb: {qcis: [9]}", "enb.qcis", "enb: {qcis: [1, 9]}"),
        ("requires: {cell: {access: hybrid}}", "", "enb: {}", "enb.cells", f"enb: {CELLS}"),
        ("requires: {cell: {forbids: EIA0}}", "", "enb: {}", "enb.integrity", f"enb: {CELLS}"),
        (
            "",
            "{wait: $enb.timers.ts1relocprep},",
            "enb: {}",
            "ts1relocprep",
            "enb: {timers: {ts1relocprep: 1s}}",
        ),
        ("", "{send: X2 HandoverRequest},", "enb: {}", "enb.x2", "enb: {x2: {}}"),
        (
            "",
            "{send: HandoverCommand, ies: {NAS-DownlinkCount: 1}},",
            "enb: {}",
            "enb.ies",
            "enb: {ies: {nas-downlink-count: 126}}",
        ),
        (
            "",
            "{action: trigger-handover, with: {target: utran}},",
            "actions: {trigger-handover: {prompt: Go, only: {target: lte}}}",
            "only.target",
            "actions: {trigger-handover: {prompt: Go}}",
        ),
    ],
)
def test_the_reason_names_the_entry(tmp_path, head, step, lacking, entry, having):
    (case,) = load(tmp_path, f"{HEAD}{head}\nsteps: [{step} {{expect: Reset}}]")
    (reason,) = reasons_to_skip(case, profile(lacking))
    assert entry in reason
    assert reasons_to_skip(case, profile(having)) == []


@pytest.mark.parametrize(
    ("needs", "cell"), [("{}", 2), ("{access: hybrid}", 1), ("{allows: EIA0}", 3)]
)
def test_the_cell_of_a_case(tmp_path, needs, cell):
    (case,) = load(tmp_path, f"{HEAD}requires: {{cell: {needs}}}\nsteps: [{{expect: Reset}}]")
    assert fitting_cells(case, profile(f"enb: {CELLS}").enb)[0].id == cell


@pytest.mark.parametrize(
    ("rule", "words"),
    [
        ("release: 8, cases: [LAB-001, LAB-002]", "no case here is LAB-002"),
        ("release: 8, unobservable: Only on the radio.", "lists LAB-001"),
        ("release: 8", "either cases or the reason"),
        ("release: 9, cases: LAB-001", "came with Release 9"),
    ],
)
def test_the_table_is_checked_both_ways(tmp_path, rule, words):
    (tmp_path / "case.yaml").write_text(LAB_001)
    (tmp_path / "requirements.yaml").write_text(
        f"rules:\n  - {{id: R, clause: 8, rule: So., strength: shall, {rule}}}"
    )
    with pytest.raises(InputError, match=words):
        lint_tables(load_cases([tmp_path], PROTOCOLS), PROTOCOLS)
