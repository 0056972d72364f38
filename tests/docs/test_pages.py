"""The tutorial's commands do what it says, and the links between the pages lead somewhere."""

import re
import shlex
from pathlib import Path

import click

from s1tester.cli.main import main
from tests.cli.support import invoke, results_in

DOCS = Path(__file__).parents[2] / "docs"


def blocks(language):
    return re.findall(f"```{language}\n(.*?)```", (DOCS / "tutorial.md").read_text(), re.S)


def test_the_tutorial(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (case,) = blocks("yaml")
    Path("gbr.yaml").write_text(case)
    for line in "".join(blocks("sh")).splitlines():
        command, status = line.split("# exit status")
        result = invoke(*shlex.split(command)[1:])
        assert result.exit_code == int(status), f"{command}\n{result.output}"
    assert len(results_in(Path("faulty"))["defects"]) == 1
    assert "Simulation only" in Path("sound/report.html").read_text()
    assert '<p class="mismatch fail">nextHopChainingCount' in Path("faulty/report.html").read_text()
    assert len([*Path("for-the-vendor").glob("*/ticket.md")]) == 1


def test_the_commands_for_a_real_enb_are_understood():
    lines = "".join(blocks("console")).splitlines()
    assert lines
    for _, name, *words in map(shlex.split, lines):
        main.get_command(click.Context(main), name).make_context(name, words)


def test_every_link_has_its_target():
    def anchors(page):
        headings = re.findall("(?m)^#+ (.*)", page.read_text())
        return {re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings}

    broken = []
    for page in DOCS.glob("*.md"):
        for name, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text()):
            target = DOCS / name if name else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{page.name}: {name}#{anchor}")
    assert broken == []
