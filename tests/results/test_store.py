import copy
import json
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from s1tester.errors import InputError
from s1tester.results.outcome import exit_status
from s1tester.results.output import replace_file
from s1tester.results.store import Journal, is_live, load_results, prepare_output, save_results
from tests.report.scenes import audit, hostile_run, lab_run
from tests.results.samples import case, note, results, waiver


def died_after(folder, *cases, **changes):
    journal = Journal(folder, results(planned=5, state="running", finished=0.0, **changes))
    for each in cases:
        journal.add(each)
    journal.close()
    return folder / "results.journal"


def ids(loaded):
    return [each["id"] for each in loaded["cases"]]


@pytest.mark.parametrize("scene", [lab_run, audit, hostile_run, results])
def test_finished_results_come_back_equal_and_leave_no_journal(tmp_path, scene):
    Journal(tmp_path, results()).finish(scene())
    assert load_results(tmp_path) == load_results(tmp_path / "results.json") == scene()
    assert [file.name for file in tmp_path.iterdir()] == ["results.json"]


def test_every_finished_case_outlives_kill_9(tmp_path):
    script = (
        "import os, pathlib, sys\n"
        "from s1tester.results.store import Journal\n"
        "from tests.results.samples import case, results\n"
        "journal = Journal(pathlib.Path(sys.argv[1]), results(planned=3))\n"
        "journal.add(case('A')); journal.add(case('B'))\n"
        "os.kill(os.getpid(), 9)\n"
    )
    child = subprocess.run([sys.executable, "-c", script, tmp_path], cwd=Path(__file__).parents[2])
    assert child.returncode == -signal.SIGKILL
    loaded = load_results(tmp_path)
    assert (ids(loaded), loaded["run"]["state"]) == (["A", "B"], "cut-short")
    assert exit_status(loaded) == 3
    assert not is_live(tmp_path)


@pytest.mark.parametrize("lost", [2, 50, 900])
def test_a_torn_last_line_costs_only_that_case(tmp_path, lost):
    journal = died_after(tmp_path, case("A"), case("B"))
    journal.write_bytes(journal.read_bytes()[:-lost])
    loaded = load_results(tmp_path)
    assert ids(loaded) == ["A"]
    assert loaded["run"]["finished"] >= loaded["run"]["started"]


def test_a_damaged_line_is_named_and_the_rest_recovered(tmp_path):
    journal = died_after(tmp_path, case("A"), case("B"), case("C"))
    lines = journal.read_bytes().splitlines(keepends=True)
    journal.write_bytes(lines[0] + bytes(40) + lines[1][40:] + lines[2])
    loaded = load_results(tmp_path)
    assert ids(loaded) == ["A", "C"]
    assert "left out: 2." in loaded["run"]["notes"][0]


def test_a_case_in_both_the_file_and_the_journal_counts_once(tmp_path):
    done = case("A")
    died_after(tmp_path, done, case("A", round=2))
    start = {**results(state="running"), "cases": [done]}
    (tmp_path / "results.json").write_text(json.dumps(start))
    assert [each.get("round") for each in load_results(tmp_path)["cases"]] == [None, 2]


def test_recovery_applies_the_waivers_to_the_recovered_cases(tmp_path):
    died_after(tmp_path, case("A", "fail"), waivers=[waiver("A", "unmatched")])
    assert load_results(tmp_path)["waivers"][0]["state"] == "applied"


def test_run_updates_are_recovered_and_each_event_is_written_once(tmp_path):
    start = results()
    journal, run = Journal(tmp_path, start), start["run"]
    for number in range(3):
        run["events"].append(note(f"link lost {number}"))
        run["observed"]["eNB name"] = f"name {number}"
        journal.update_run(run)
    assert (tmp_path / "results.journal").read_text().count("link lost 0") == 1
    assert load_results(tmp_path)["run"]["events"] == run["events"]
    del run["events"][0]
    journal.update_run(run)
    assert is_live(tmp_path)
    journal.close()
    recovered = load_results(tmp_path)["run"]
    assert (recovered["events"], recovered["observed"]) == (run["events"], run["observed"])


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        (b"", ":1: not a results.json"),
        (b'{\n"format": 1,\n"run": {', ":3: not a results.json"),
        (b"\x0a\x0d\xff\xfe\x80", "not a results.json"),
        (b"[" * 100_000, "not a results.json"),
        (b"[]", "no format number"),
        (b'{"format": 2}', "format 2.*upgrade"),
        (b'{"format": 1, "cases": []}', "run: Field required"),
    ],
    ids=range(7),
)
def test_other_files_are_refused(tmp_path, content, complaint):
    (tmp_path / "results.json").write_bytes(content)
    with pytest.raises(InputError, match=complaint):
        load_results(tmp_path)


def test_a_folder_without_results_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"results\.json: cannot be read"):
        load_results(tmp_path)


@pytest.mark.parametrize(
    ("place", "value"),
    [
        ("cases.0.verdict", "passed"),
        ("cases.0.started", float("nan")),
        ("cases.0.events.1.stream", "1"),
        ("cases.0.events.1.hex", "0g"),
        ("cases.0.events.1.time", -1),
        ("run.finished", 1e300),
        ("run.statistics.0.requests", "many"),
    ],
)
def test_a_bad_value_gets_one_message_that_names_its_place(tmp_path, place, value):
    data = at = audit()
    *parents, last = (int(part) if part.isdigit() else part for part in place.split("."))
    for part in parents:
        at = at[part]
    at[last] = value
    save_results(data, tmp_path / "results.json")
    with pytest.raises(InputError) as caught:
        load_results(tmp_path)
    (line,) = str(caught.value).splitlines()
    assert f"results.json: {place}: " in line


def test_keys_of_a_later_version_are_kept(tmp_path):
    data = results(case("A", novelty=1))
    save_results(copy.deepcopy(data), tmp_path / "results.json")
    assert load_results(tmp_path) == data


def test_an_interrupted_write_leaves_the_old_file(tmp_path):
    def pieces():
        yield b"new"
        raise KeyboardInterrupt

    (tmp_path / "file").write_text("old")
    with pytest.raises(KeyboardInterrupt):
        replace_file(tmp_path / "file", pieces())
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_default_folders_are_dated_and_never_shared(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    folders = {prepare_output(None) for _ in range(3)}
    assert len(folders) == 3
    assert all(folder.match("reports/2???-??-??_*") and folder.is_dir() for folder in folders)


def test_a_folder_with_unrelated_files_is_fine(tmp_path):
    (tmp_path / "notes.txt").touch()
    assert prepare_output(tmp_path) == tmp_path
    assert not any(prepare_output(tmp_path / "a" / "b").iterdir())


@pytest.mark.parametrize("name", ["results.json", "report.html", "junit.xml", "trace.pcapng"])
def test_an_earlier_run_is_never_overwritten(tmp_path, name):
    (tmp_path / name).touch()
    with pytest.raises(InputError, match=f"earlier run .{name}"):
        prepare_output(tmp_path)


@pytest.mark.parametrize(("out", "complaint"), [("file", "is a file"), ("file/a", "cannot write")])
def test_an_unusable_folder_is_found_at_once(tmp_path, out, complaint):
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match=complaint):
        prepare_output(tmp_path / out)
