"""Switches, the profile and the command."""

import fnmatch
import re
import signal
import subprocess
import sys
from contextlib import closing

import pytest
from click.testing import CliRunner

from s1tester.cli.main import main
from s1tester.profile import vocabulary
from s1tester.profile.load import lab_of, load_lab
from s1tester.sim import SWITCHES, ActionRefused, registry, sim_profile
from s1tester.sim.switches import with_parts
from s1tester.transport import Endpoint, TransportError, open_transport
from tests.sim.mme import SERVED, Peer, handed_over, ids_in, running


def test_every_switch_is_named_plainly_and_gives_its_clause():
    kinds = [switch.kind for switch in SWITCHES.values()]
    assert kinds.count("fault") >= 130 and kinds.count("variant") >= 18
    for name, switch in SWITCHES.items():
        assert re.fullmatch("[a-z0-9-]+", name)
        assert switch.kind == "lazy" or re.fullmatch(
            r".+ \(((TS|RFC) [\d.]+ )?[\d.]+[aA]?\)", switch.description
        )


def test_the_parts_of_a_switch_exist_and_those_of_a_variant_are_lawful():
    for name, switch in SWITCHES.items():
        assert all(fnmatch.filter(SWITCHES, pattern) for pattern in switch.parts), name
        kinds = {SWITCHES[part].kind for part in with_parts(name)}
        assert kinds == {switch.kind} or kinds == {"lazy", "fault"}, name


def test_a_fault_is_consulted_only_where_it_changes_something():
    repeated = {"E-RABToBeSetupListHOReq": [handed_over(5), handed_over(6), handed_over(6)]}
    with running("hra-repeated-id-admitted") as mme:
        mme.accept_setup()
        mme.admit()
        assert "hra-repeated-id-admitted" not in mme.simulator.take_consulted()
        assert ids_in(mme.admit(repeated)["E-RABAdmittedList"]) == [5, 6, 6]
        consulted = mme.simulator.take_consulted()
        assert "hra-repeated-id-admitted" in consulted
        assert not any(name.startswith("ics-") for name in consulted)


def test_a_bug_is_recorded_and_the_enb_goes_on(mme, monkeypatch):
    monkeypatch.setitem(registry.ACTIONS, "lose-ue", registry.Action(lambda *_: 1 / 0, {}, True))
    with pytest.raises(ActionRefused, match="bug"):
        mme.do("lose-ue")
    mme.is_quiet()
    assert "ZeroDivisionError" in mme.simulator.crashes.pop()


def test_the_profile_declares_the_actions_and_the_overlays():
    profile = sim_profile()
    assert profile.simulated and profile.actions.keys() <= vocabulary.ACTIONS.keys()
    assert [cell.access for cell in profile.enb.cells] == ["open", "closed", "hybrid", "open"]
    table = lab_of(profile).protocols["s1ap"].ie_table("HandoverCommand")
    assert table.by_id[126].name == "NAS-DownlinkCount"


def test_lists_and_bad_usage(tmp_path):
    def sim(*arguments):
        return CliRunner().invoke(main, ["sim", *arguments])

    listed = {line.split()[0] for line in sim("--list-faults").output.splitlines()}
    assert listed == {name for name, switch in SWITCHES.items() if switch.kind == "fault"}
    assert "drops-ues" in sim("--list-lazy").output
    assert "no lazy eNB" in sim("--lazy", "zzz").output
    typo = sim("--fault", "overload-ignord")
    assert typo.exit_code == 2 and "did you mean overload-ignored" in typo.output
    assert sim("--variant", "overload-ignored").exit_code == 2
    nobody = sim("--control", str(tmp_path / "none"), "--perform", "lose-ue")
    assert nobody.exit_code == 1 and "no simulator answers" in nobody.output


def test_it_runs_alone_and_its_profile_drives_it(tmp_path):
    try:
        transport = open_transport("udp", udp_port=0)
    except TransportError as error:
        pytest.skip(str(error))
    with closing(transport):
        mme, path = Peer("s1ap"), tmp_path / "sim.yaml"
        mme.patience = 30
        local = transport.listen(Endpoint("127.0.0.1", 0), mme.events.put).local
        options = ["--connect", local, "--transport", "udp", "--udp-port", transport.udp_port]
        command = [sys.executable, "-m", "s1tester", "sim", *options, "--write-profile", path]
        with subprocess.Popen(list(map(str, command)), stdout=subprocess.DEVNULL) as process:
            try:
                mme.expect("S1SetupRequest")
                mme.send("S1SetupResponse", {"ServedGUMMEIs": SERVED, "RelativeMMECapacity": 1})
                profile = load_lab(path).profile
                values = {"S1TESTER_IMSI": profile.sims[0].imsi, "S1TESTER_CAUSE": "emergency"}
                arguments = profile.actions["connect-ue"].command[3:]
                assert CliRunner().invoke(main, arguments, env=values).exit_code == 0
                assert mme.expect("InitialUEMessage")["RRC-Establishment-Cause"] == "emergency"
            finally:
                process.send_signal(signal.SIGTERM)
        assert process.returncode == 0
