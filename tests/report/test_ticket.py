import re
import shlex
import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

import pytest
from markdown_it import MarkdownIt

from s1tester.cases.extract import case_as_yaml
from s1tester.cases.load import load_cases
from s1tester.jobs.rig import simulator_lab
from s1tester.resources import TESTCASES
from s1tester.results.store import save_results
from tests.cli.support import invoke, results_in
from tests.report.scenes import hostile_run

FAULTS = "--sim-fault", "hra-repeated-id-admitted", "--sim-fault", "error-wrong-order-accepted"


@pytest.fixture(scope="module")
def ran(tmp_path_factory):
    out = tmp_path_factory.mktemp("run")
    only = "--only", "HRA-03[345]", "--only", "HRA-08[67]"
    invoke("run", TESTCASES / "handover-resource-allocation", *only, *FAULTS, "--out", out)
    return out


def repeated(folder, monkeypatch):
    """The ids of the defects that the ticket's command finds."""
    command = re.search(r"```sh\n(.*)\n```", (folder / "ticket.md").read_text())[1]
    monkeypatch.chdir(folder)
    assert invoke(*shlex.split(command)[1:], "--out", "again").exit_code == 1
    return [each["id"] for each in results_in(folder / "again")["defects"]]


def test_the_command_of_each_ticket_repeats_its_defect(ran, tmp_path, monkeypatch):
    assert invoke("ticket", ran, "--out", tmp_path).exit_code == 0
    names = [each["id"] for each in results_in(ran)["defects"]]
    assert len(names) == 2
    assert [repeated(tmp_path / name, monkeypatch) for name in names] == [[n] for n in names]


def test_the_ticket_of_an_audit_repeats_its_defect(ran, tmp_path, monkeypatch):
    invoke("audit", ran / "trace.pcapng", "--out", tmp_path)
    name = next(d["id"] for d in results_in(tmp_path)["defects"] if d["rule"] == "HRA-REPEATED-ID")
    invoke("ticket", tmp_path, name)
    assert name in repeated(tmp_path / "tickets" / name, monkeypatch)


@pytest.mark.skipif(not shutil.which("tshark"), reason="needs tshark")
def test_the_marked_frame_is_the_answer_in_the_capture(ran, tmp_path):
    invoke("ticket", ran, results_in(ran)["defects"][0]["id"].lower(), "--out", tmp_path)
    frame = re.search(r"frame (\d+), <== HERE", (tmp_path / "ticket.md").read_text())[1]
    command = ["tshark", "-r", tmp_path / "exchange.pcapng", "-Y", "s1ap"]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
    assert len(lines) == 4
    assert (lines[1].split()[0], "HandoverRequestAcknowledge" in lines[1]) == (frame, True)


def test_a_wrong_id_and_a_folder_in_use_are_refused(ran, tmp_path):
    done = invoke("ticket", ran, "D-0")
    assert (done.exit_code, "has no defect D-0" in done.output) == (2, True)
    (tmp_path / "ticket.md").write_text("sent yesterday")
    assert (
        invoke("ticket", ran, results_in(ran)["defects"][0]["id"], "--out", tmp_path).exit_code == 2
    )
    assert (tmp_path / "ticket.md").read_text() == "sent yesterday"


def test_text_from_a_device_stays_text(tmp_path):
    run = hostile_run()
    run["run"]["observed"]["Name"] = "a | ![b](c) [d](e) `f`\n# g\n```\n<h1> *h*"
    run["cases"][0]["events"][0]["ies"]["eNBname"] = "\n```\n<img src=x>"
    save_results(run, tmp_path / "results.json")
    assert invoke("ticket", tmp_path).exit_code == 0
    texts = [file.read_text() for file in tmp_path.glob("tickets/*/ticket.md")]
    assert len(texts) == 2
    for text in texts:
        html = MarkdownIt("commonmark").enable("table").render(text)
        assert not set(re.findall(r"<(\w+)", html)) & {"img", "script", "em"}
        assert (html.count("<h1>"), html.count("<a ")) == (1, 1)
        assert "a | ![b](c) [d](e) `f` # g ``` &lt;h1&gt; *h*" in html
        assert not set(text) & set("\x00\x1b\u202e")


def test_a_case_taken_out_of_its_file_is_the_same_case(tmp_path):
    protocols = simulator_lab().protocols
    cases = load_cases([TESTCASES / "context-management"], protocols).cases
    for name in ("CTX-024", "CTX-029", "CTX-043"):  # rows, and anchors of other cases
        rows = [case for case in cases if case.base_id == name]
        (tmp_path / "case.yaml").write_text(case_as_yaml(Path(rows[0].file), name))
        alone = load_cases([tmp_path / "case.yaml"], protocols).cases
        place = {"file": "", "line": 0, "group": ""}
        assert [replace(c, **place) for c in alone] == [replace(c, **place) for c in rows]
