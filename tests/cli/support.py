import json
import socket
import subprocess
import sys

from click.testing import CliRunner

from s1tester.cli.main import main

COMMAND = [sys.executable, "-m", "s1tester"]


def invoke(*words):
    return CliRunner().invoke(main, list(map(str, words)), catch_exceptions=False)


def start(*words, **options):
    arguments = [*COMMAND, *map(str, words)]
    return subprocess.Popen(
        arguments, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, **options
    )


def results_in(folder):
    return json.loads((folder / "results.json").read_text())


def verdicts_in(folder):
    return {case["id"]: case["verdict"] for case in results_in(folder)["cases"]}


def free_udp_port():
    with socket.socket(type=socket.SOCK_DGRAM) as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]
