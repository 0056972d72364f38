"""A case may have thousands of UEs or requests under way, and past a limit blames the tester."""

import pytest

from s1tester.api import run
from s1tester.runner import mailbox, steps
from tests.transport.support import require


def handovers_at_once(count):
    ues = [f"u{number}" for number in range(count)]
    return "\n".join(
        [
            "id: MANY\ntitle: Many handovers\nclause: 8.4.2.2",
            f"ues: {{{', '.join(f'{ue}: new' for ue in ues)}}}\nsteps:",
            *(f"  - {{send: HandoverRequest, ue: {ue}}}" for ue in ues),
            "  - wait: 1s",
            *(f"  - {{expect: HandoverRequestAcknowledge, ue: {ue}}}" for ue in reversed(ues)),
        ]
    )


def result_of(tmp_path, text, **options):
    (tmp_path / "case.yaml").write_text(text)
    (case,) = run(tmp_path / "case.yaml", **options).cases
    return case


def test_3000_handovers_over_sctp(tmp_path):
    require("udp")
    case = result_of(tmp_path, handovers_at_once(3000), transport="udp")
    assert (case.verdict, case.reason) == ("pass", "")


def test_many_requests_about_no_ue(tmp_path):
    text = "id: MANY\ntitle: Many updates\nclause: 8.7.5\nsteps:\n"
    text += "  - send: MMEConfigurationUpdate\n" * 1500 + "  - wait: 1s\n"
    case = result_of(tmp_path, text + "  - expect: MMEConfigurationUpdateAcknowledge\n" * 1500)
    assert (case.verdict, case.reason) == ("pass", "")


@pytest.mark.parametrize(
    ("module", "limit", "value"), [(mailbox, "MAX_BYTES", 100), (steps, "MAX_UES", 10)]
)
def test_past_a_limit_the_tester_blames_itself(tmp_path, monkeypatch, module, limit, value):
    monkeypatch.setattr(module, limit, value)
    case = result_of(tmp_path, handovers_at_once(20))
    assert (case.verdict, case.findings) == ("inconclusive", [])
    assert "The tester" in case.reason
