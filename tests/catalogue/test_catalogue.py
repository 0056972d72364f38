"""The shipped cases as a whole. `s1tester selftest` shows that each of them can fail."""

import re
import shutil
import statistics
import subprocess
from collections import Counter

import pytest

from s1tester.cases.applicability import reasons_to_skip
from s1tester.cases.load import load_cases
from s1tester.profile.model import Profile
from s1tester.resources import TESTCASES
from tests.cases.support import LAB_001, PROTOCOLS
from tests.cli.support import invoke, results_in

CORE = ("initial-context-setup", "handover-preparation", "handover-resource-allocation", "overload")
# The number of eNB cases in each group of ETSI TS 103 497.
ETSI = {
    "RAB": 21,
    "CMP": 19,
    "HAS": 13,
    "NAS": 3,
    "MNP": 8,
    "STP": 1,
    "UEC": 1,
    "TRP": 3,
    "LRP": 4,
    "WTP": 4,
    "EIT": 1,
    "ECT": 1,
    "LPP": 2,
    "ERR": 8,
}
# These give a container as hex that does not decode, since that is their rule.
# HRA-092's type of handover makes tshark read its sound LTE container as one for UTRAN.
GARBAGE_CONTAINERS = {"HRA-046", "HRA-098", "X2-039", "HRA-092/ltetoutran"}


@pytest.fixture(scope="module")
def catalogue():
    return load_cases([TESTCASES], PROTOCOLS)


def test_strict_lint_finds_nothing():
    done = invoke("lint", "--strict", TESTCASES)
    assert (done.exit_code, done.stderr) == (0, "")


def test_every_folder_has_a_requirements_table(catalogue):
    assert all((file.parent / "requirements.yaml").exists() for file in catalogue.files)


def test_breadth(catalogue):
    groups = Counter({case.base_id: case.group for case in catalogue.cases}.values())
    assert groups.total() >= 200
    assert sum(groups[name] for name in CORE) >= 130
    assert groups["x2-handover"] >= 20


def test_every_etsi_case_is_covered_and_none_is_made_up(catalogue):
    wanted = {f"TC_S1AP_eNB_{g}_{n:02}" for g, count in ETSI.items() for n in range(1, count + 1)}
    assert len(wanted) == 89
    assert {name for case in catalogue.cases for name in case.etsi} == wanted


def test_cases_are_short(catalogue):
    documents = [
        text
        for file in catalogue.files
        for text in re.split(r"(?m)^(?:---\n|- (?=id:))", file.read_text())
    ]
    assert statistics.median(text.count("\n") for text in documents if "steps:" in text) <= 25


def test_what_needs_no_ue_and_declares_nothing_runs_without_a_profile(catalogue):
    running = {case.id for case in catalogue.cases if not reasons_to_skip(case, Profile())}
    assert {"HRA-001", "HRA-023", "HRA-033", "HRA-047", "MGT-001", "SET-001"} <= running
    assert len(running) > 100


@pytest.mark.skipif(not shutil.which("tshark"), reason="needs tshark")
def test_shuffled_it_passes_and_tshark_reads_every_valid_message(tmp_path):
    invoke("run", TESTCASES, "--shuffle", 1, "--out", tmp_path / "out")
    assert (tmp_path / "out/report.html").stat().st_size < 4_000_000
    results = results_in(tmp_path / "out")
    assert [case["id"] for case in results["cases"] if case["verdict"] != "pass"] == []
    assert results["run"]["observations"] == []
    command = [
        "tshark",
        "-r",
        tmp_path / "out/trace.pcapng",
        "-Y",
        "sctp.chunk_type == 0",  # DATA, and not the handshakes
        "-T",
        "fields",
        "-e",
        "frame.protocols",
        "-e",
        "_ws.malformed",
        "-e",
        "frame.comment",
    ]
    rows = [line.split("\t") for line in subprocess.check_output(command, text=True).splitlines()]
    assert len(rows) > 5000
    assert all(
        protocols.startswith(("raw:ip:sctp:s1ap", "raw:ip:sctp:x2ap")) for protocols, _, _ in rows
    )
    malformed = [comment for _, found, comment in rows if found]
    undeclared = {c.split()[0] for c in malformed if not re.search("on purpose|Raw octets", c)}
    assert undeclared == GARBAGE_CONTAINERS


def test_selftest_tells_a_case_that_cannot_fail_and_one_that_fails_a_legal_enb(tmp_path):
    (tmp_path / "cases.yaml").write_text(
        LAB_001
        + """---
id: NARROW
title: Demands an order that the standard leaves free
clause: 8.4.2.3
steps:
  - send: HandoverRequest
    ies: {E-RABToBeSetupListHOReq: [{e-RAB-ID: 5}, {e-RAB-ID: 6}, {e-RAB-ID: 7}]}
  - expect: HandoverRequestAcknowledge
    ies: {E-RABAdmittedList: {in-order: [{e-RAB-ID: 5}, {e-RAB-ID: 6}, {e-RAB-ID: 7}]}}
---
id: BLUNT
title: Accepts whatever comes
clause: 8.7.5
steps:
  - send: MMEConfigurationUpdate
  - {expect: MMEConfigurationUpdateAcknowledge, otherwise: inconclusive}
"""
    )
    done = invoke("selftest", tmp_path, "--jobs", 3, "--verbose")
    assert done.exit_code == 1
    assert "LAB-001: fail under" in done.output
    assert "NARROW is fail under the variant" in done.output
    assert "No fault makes BLUNT fail" in done.output
