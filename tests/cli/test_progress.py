"""The progress bar of an audit."""

import pytest
from click.testing import CliRunner

from s1tester.cli import progress
from s1tester.cli.main import main
from tests.audit import messages, wire


@pytest.mark.parametrize(
    ("terminal", "after", "shown"), [("1", 0, True), ("1", 3600, False), ("0", 0, False)]
)
def test_a_long_audit_shows_its_progress_on_a_terminal(
    tmp_path, monkeypatch, terminal, after, shown
):
    monkeypatch.setattr(progress, "SHOWN_AFTER", after)
    (capture := tmp_path / "s1.pcap").write_bytes(wire.pcap(messages.connected().frames))
    words = ["audit", str(capture), "--out", str(tmp_path / "out")]
    result = CliRunner().invoke(main, words, env={"TTY_COMPATIBLE": terminal, "TERM": "xterm"})
    assert ["Reading" in result.stderr, "Judging" in result.stderr] == [shown, shown]
    assert "Found 5 S1AP PDUs" in result.stdout
