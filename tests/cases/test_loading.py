import codecs
import json
import random
import re
from pathlib import Path

import pytest
import yaml

from s1tester.cases.load import load_cases, select
from s1tester.errors import InputError
from tests.cases.support import HEAD, LAB_001, PROTOCOLS, load, problems, shipped_nodes

ANSWER = "  - expect: HandoverFailure\n"


def meaning(case):
    return repr(case.id), case.title, case.clause, re.sub("0x[0-9a-f]+", "", repr(case.steps))


@pytest.mark.parametrize(
    ("name", "saved"),
    [
        ("a.yml", lambda text: codecs.BOM_UTF8 + text.encode()),
        ("a.YAML", lambda text: text.encode("utf-16")),
        ("a.yaml", lambda text: text.replace("\n", "\r\n").encode("cp1252")),
        ("a.yaml", lambda text: "---\n" + text + "...\n"),
        ("a.yaml", lambda text: "- " + text.replace("\n", "\n  ")),
        (
            "a.yaml",
            lambda text: text.replace("HandoverRequestAck", "HANDOVER REQUEST ACK").replace(
                "e-RAB-ID", "E_RAB_ID"
            ),
        ),
        ("a.yaml", lambda text: text.replace("steps", "Steps").replace("radioNetwork/", "")),
        (
            "a.yaml",
            lambda text: text.replace("{e-RAB-ID: 6, ", "{e-RAB-ID: &six 0x6, ").replace(
                "ID: 6}", "ID: *six}"
            ),
        ),
    ],
)
def test_other_ways_of_saving_and_typing_mean_the_same(tmp_path, name, saved):
    text = LAB_001.replace("title: A", "title: Ü – A")  # noqa: RUF001
    (clean,) = load(tmp_path, text, name)
    (other,) = load(tmp_path, saved(text), name)
    assert meaning(other) == meaning(clean)


@pytest.mark.parametrize("typed", ["0a0b", "0A 0B", "0a:0b", "0x0a0b", "0x0a, 0x0b"])
def test_hex_as_it_is_pasted(tmp_path, typed):
    (case,) = load(
        tmp_path,
        f"{HEAD}steps:\n  - send: DownlinkNASTransport\n    ies:\n      NAS-PDU: {typed}\n{ANSWER}",
    )
    assert (case.steps[0].ies, case.clause) == ({"NAS-PDU": "0a0b"}, "8.10")


def test_all_problems_come_in_one_pass_with_their_lines(tmp_path):
    found = problems(
        tmp_path,
        """\
id: A
titel: Typo
clause: 8
clause: 9
steps:
  - send: HandoverRequst
  - send: HandoverRequest
    damage: {omitt: Cause}
    ies:
      E-RABToBeSetupListHOReq:
        - {e-RAB-ID: 5, e-RABlevelQosParameters: {qci: 256, qos: 1}}
  - expect: HandoverFailure
    within: 5
    otherwise: maybe
    ies: {Cause: cell-not-availble}
  - expct: HandoverFailure
""",
    )
    told = {(each.line, each.cause) for each in found}
    for line, words in [
        (1, "required"),
        (2, "did you mean title?"),
        (4, "twice"),
        (6, "did you mean HandoverRequest?"),
        (8, "did you mean omit?"),
        (11, "256 is outside 0..255"),
        (11, "unknown field 'qos'"),
        (13, "not a time"),
        (14, "maybe"),
        (15, "did you mean radioNetwork/cell-not-available?"),
        (16, "did you mean expect?"),
    ]:
        assert any(at == line and words in cause for at, cause in told), (line, words, told)
    assert any(each.field.endswith("[0].e-RABlevelQosParameters.qCI") for each in found)


@pytest.mark.parametrize(
    ("step", "words"),
    [
        ("{expect: HandoverFailure, ies: {Cuase: present}}", "did you mean Cause?"),
        ("{expect: HandoverFailure, ies: {Cause: {oneoff: [nas/detach]}}}", "did you mean one-of?"),
        ("{expect: HandoverFailure, ies: {Cause: unspecified}}", "several groups"),
        ("{expect: HandoverFailure, ies: {Cause: {one-of: []}}}", "expected a list"),
        ("{expect: HandoverFailure, ies: {Cause: }}", "unknown cause"),
        ("{expect: HandoverFailure, ies: }", "expected keys"),
        ("{expect: HandoverFailure, ies: {Cause: present, cause: absent}}", "twice"),
        ("{expect: HandoverFailure, ies: {Cause: $nothing}}", "not saved"),
        ("{expect: HandoverFailure, ies: {Cause: $cell.id}}", "does not fit"),
        ("{expect: HandoverFailure, ies: {MME-UE-S1AP-ID: 9..1}}", "nothing lies"),
        ("{expect: HandoverFailure, ies: {Cause: {each: present}}}", "for lists"),
        ("{expect: HandoverFailure, prefers: {Cause: present}}", "did you mean prefer?"),
        ("{expect: HandoverFailure, ue: other}", "no UE"),
        ("{expect: HandoverFailure, since: Reset}", "no earlier step"),
        ("{expect: HandoverFailure, send: Reset}", "two steps"),
        ("{expect: HandoverRequest}", "never sends"),
        ("{expect: HandoverRequestAcknowledge, ies: {E-RABAdmittedList: {e-RAB-ID: 5}}}", "in [ ]"),
        ("{send: HandoverRequest, damage: {omit: CSG-Id}}", "not in the message"),
        (
            "{send: HandoverRequest, ies: {SecurityContext: {nextHopChainingCount: absent}}}",
            "mandatory",
        ),
        ("{send: HandoverRequest, ies: {E-RABToBeSetupListHOReq: []}}", "outside 1..256"),
        (
            "{send: HandoverRequest, ies: {HandoverRestrictionList: {servingPLMN: 00101}}}",
            "MCC-MNC",
        ),
        ("{send: raw}", "hex"),
        ("{action: connect-ue, with: {cause: mo-date}}", "did you mean mo-Data?"),
        ("{action: connect-crowd}", "count"),
        ("{action: rm -rf}", "unknown action"),
        ("{either: [[{send: Reset}], [{expect: ResetAcknowledge}]]}", "begins with expect"),
    ],
)
def test_a_mistake_never_drops_a_check(tmp_path, step, words):
    (problem,) = problems(tmp_path, f"{HEAD}steps:\n  - {step}\n{ANSWER}")
    assert (problem.line, words in problem.cause) == (5, True), problem


@pytest.mark.parametrize(
    ("steps", "words"),
    [
        ("[{send: Reset}]", "check nothing"),
        ("[{send: Reset}, {expect: ResetAcknowledge}, {silence: any}]", "positive control"),
        ("[{either: [{expect: Reset}, {silence: any}]}]", "positive control"),
    ],
)
def test_a_case_that_a_dead_enb_would_pass_is_refused(tmp_path, steps, words):
    (problem,) = problems(tmp_path, f"{HEAD}steps: {steps}")
    assert words in problem.cause


def test_a_duplicate_id_is_told_even_if_the_case_has_other_problems(tmp_path):
    (tmp_path / "a.yaml").write_text(LAB_001)
    found = problems(tmp_path, LAB_001.replace("qCI: 9", "qCI: 999"))
    assert len(found) == 2
    assert "a.yaml:1" in found[0].cause


def test_rows(tmp_path):
    cases = load(
        tmp_path,
        """
id: R
title: QCI $qci on bearer $id
clause: 8
parameters: {qci: [1, 2], id: [5, 6]}
steps:
  - send: E-RABSetupRequest
    ies: {E-RABToBeSetupListBearerSUReq: [{e-RAB-ID: $id, e-RABlevelQoSParameters: {qCI: $qci}}]}
  - expect: E-RABSetupResponse
""",
    )
    assert [case.id for case in cases] == ["R/1,5", "R/1,6", "R/2,5", "R/2,6"]
    assert cases[2].title == "QCI 2 on bearer 5"
    assert cases[2].steps[0].ies["E-RABToBeSetupListBearerSUReq"][0]["e-RAB-ID"] == 5
    assert [len(select(cases, [glob])) for glob in ("r", "R/1*", "R/2,6")] == [4, 2, 1]
    with pytest.raises(InputError, match="no case"):
        select(cases, ["S*"])


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("[{spare: 1}]", "never used"),
        ("[]", "write rows"),
        (json.dumps({k: list(range(99)) for k in "abcde"}), "10,000 rows"),
    ],
)
def test_bad_tables(tmp_path, table, words):
    assert words in problems(tmp_path, f"{HEAD}parameters: {table}\nsteps:\n{ANSWER}")[0].cause


def test_a_small_file_cannot_expand_without_bound(tmp_path):
    levels = "".join(
        f"  {b}: &{b} [{', '.join([f'*{a}'] * 9)}]\n" for a, b in zip("abcd", "bcde", strict=True)
    )
    table = json.dumps({"x": list(range(9000))})
    head = f"id: T\ntitle: $x\nclause: 8\nparameters: {table}\n"
    text = f"{head}definitions:\n  a: &a [1]\n{levels}steps:\n{ANSWER}"
    assert "values in all" in problems(tmp_path, text)[0].cause


@pytest.mark.parametrize("content", ["", "# nothing\n", "just text", "- 1\n- 2", b"\0\1\2\xff"])
def test_files_that_hold_no_case(tmp_path, content):
    assert problems(tmp_path, content)[0].file.endswith("case.yaml")


def test_a_missing_folder_and_an_empty_one(tmp_path):
    (tmp_path / "overload").mkdir()
    with pytest.raises(InputError, match="did you mean overload"):
        load_cases([tmp_path / "overlaod"], PROTOCOLS)
    with pytest.raises(InputError, match="holds no"):
        load_cases([tmp_path], PROTOCOLS)


def test_the_examples_of_the_manual_load(tmp_path):
    manual = (Path(__file__).parents[2] / "docs/cases.md").read_text()
    examples = re.findall(r"```yaml\n(id: .*?)```", manual, re.DOTALL)
    assert len(load(tmp_path, "---\n".join(examples))) == 6


def mutated(node, chance):
    if chance.random() < 0.02:
        junk = [
            "",
            "absent",
            "$ue.mme-id",
            "$cell.ecgi",
            "default",
            "1..2",
            "-1",
            "9" * 30,
            "any",
            "\u00e9",
        ]
        return chance.choice(
            [
                *junk,
                [],
                {},
                [[]],
                [{}],
                {"not": {}},
                {"save": []},
                {"id-7": "x"},
                [node],
                {"a": node},
            ]
        )
    if isinstance(node, dict):
        return {
            key: mutated(value, chance) for key, value in node.items() if chance.random() > 0.01
        }
    return [mutated(item, chance) for item in node] if isinstance(node, list) else node


def test_mutated_cases_load_or_are_refused(tmp_path):
    chance = random.Random(7)
    documents = shipped_nodes(yaml.CBaseLoader)
    refused = 0
    for document in chance.choices(documents, k=400):
        try:
            load(tmp_path, json.dumps(mutated(document, chance)))
        except InputError as error:
            refused += 1
            assert all(each.line for each in error.problems), error
    assert 50 < refused < 400


@pytest.mark.parametrize(
    ("steps", "words"),
    [
        ("{silence: any}, {recall: S1SetupRequest}", "silence proves nothing"),
        ("{expect: Reset, within: 1s, not-before: 2s}", "no time is both"),
        ("{either: [{recall: S1SetupRequest}, {expect: Reset}]}", "begins with recall"),
    ],
)
def test_steps_that_cannot_judge_rightly(tmp_path, steps, words):
    assert words in problems(tmp_path, f"{HEAD}steps: [{steps}]")[0].cause


def test_a_parameter_does_not_replace_a_check(tmp_path):
    steps = "steps: [{expect: Reset, ies: {Cause: absent, $ie: present}}]"
    assert "twice" in problems(tmp_path, f"{HEAD}parameters: [{{ie: Cause}}]\n{steps}")[0].cause


def test_rows_never_share_an_id(tmp_path):
    table = "parameters: [{row: a}, {row: a-3}, {row: a}]"
    assert len({case.id for case in load(tmp_path, f"{HEAD}{table}\nsteps:\n{ANSWER}")}) == 3


@pytest.mark.parametrize(("cases", "options"), [(200, 1), (1, 20_000)])
def test_the_bound_counts_every_table_and_every_value_put_in(tmp_path, cases, options):
    table = {"a": list(range(100)), "b": list(range(100)), "v": [{"one-of": [1] * options}]}
    case = {
        "title": "$a $b",
        "clause": "8",
        "parameters": table,
        "steps": [{"expect": "HandoverFailure", "ies": {"MME-UE-S1AP-ID": "$v"}}],
    }
    text = json.dumps([case | {"id": f"T{number}"} for number in range(cases)])
    assert "values in all" in problems(tmp_path, text)[0].cause
