"""Closed pipes, an early Ctrl-C, and options and keys that would have no effect."""

import os
import subprocess
import sys

import pytest

from s1tester.resources import TESTCASES
from tests.cli.support import invoke, results_in

PAGING = TESTCASES / "paging"
PREFERRING = """
id: A-1
title: A release is completed
clause: 8.3.3
preamble:
  - send: HandoverRequest
  - {expect: HandoverRequestAcknowledge, prefer: {CSG-Id: present}}
steps:
  - send: UEContextReleaseCommand
  - expect: UEContextReleaseComplete
"""
# Ctrl-C arrives while the named module is being imported.
INTERRUPTED = """
import os, signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
class Finder:
    def find_spec(self, name, *_):
        if name == {module!r}:
            try:
                os.kill(os.getpid(), signal.SIGINT)
            except KeyboardInterrupt as error:
                raise ImportError(name) from error
sys.meta_path.insert(0, Finder())
from s1tester.cli.start import main
main()
"""


def into_a_closed_pipe(*words):
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "s1tester", *map(str, words)]
    done = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE, text=True)
    os.close(writer)
    return done.returncode, done.stderr


def test_a_closed_pipe_changes_neither_the_status_nor_the_report(tmp_path):
    assert into_a_closed_pipe("list", PAGING) == (0, "")
    run = "run", PAGING, "--only", "PAG-001", "--out", tmp_path
    assert into_a_closed_pipe(*run) == (0, "")
    assert results_in(tmp_path)["run"]["state"] == "finished"
    assert into_a_closed_pipe("compare", tmp_path, tmp_path) == (0, "")


@pytest.mark.parametrize("module", ["click", "s1tester.cli.catalogue"])
def test_ctrl_c_during_the_imports_ends_quietly(module):
    command = [sys.executable, "-c", INTERRUPTED.format(module=module), "list", PAGING]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, done.stdout, done.stderr) == (3, "", "\nInterrupted.\n")


def test_prefer_warns_in_a_preamble_too(tmp_path):
    (tmp_path / "case.yaml").write_text(PREFERRING)
    invoke("run", tmp_path / "case.yaml", "--out", tmp_path / "out")
    (case,) = results_in(tmp_path / "out")["cases"]
    assert (case["verdict"], case["findings"][0]["path"]) == ("warn", ["CSG-Id"])


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("preamble:", "finally:", "'prefer' of HandoverRequestAcknowledge has no effect"),
        ("prefer: {CSG-Id: present}", "since: HandoverRequest", "has no effect without within"),
        ("steps:", "  - warn: Odd\nsteps:", "'warn' has no effect"),
    ],
)
def test_lint_warns_of_a_key_without_effect(tmp_path, old, new, words):
    (tmp_path / "case.yaml").write_text(PREFERRING.replace(old, new))
    assert words in invoke("lint", tmp_path / "case.yaml").output


@pytest.mark.parametrize("command", ["lint", "run"])
def test_a_wrong_listen_is_refused_with_its_line(tmp_path, command):
    (tmp_path / "lab.yaml").write_text("lab: {name: A}\nlisten: 127.0.0.1:99999\n")
    done = invoke(command, PAGING, "--profile", tmp_path / "lab.yaml")
    assert (done.exit_code, "lab.yaml:2: listen: " in done.output) == (2, True)


def test_an_option_without_effect_is_refused():
    done = invoke("sim", "--list-faults", "--variant", "choosy")
    assert (done.exit_code, "has no effect" in done.output) == (2, True)
