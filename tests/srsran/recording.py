"""Records what srsENB and srsUE answer to the shipped cases, for playback.py.

    S1TESTER_SRSRAN=... python -m tests.srsran.recording [srsenb] [two-enbs]

Record again when a recorded case changes what it sends.
"""

import json
import os
import sys
from pathlib import Path
from unittest import mock

from s1tester.cases.load import load_cases
from s1tester.gtpu import packet_log, packets
from s1tester.jobs.rig import lab_rig
from s1tester.profile.load import load_lab
from s1tester.resources import TESTCASES
from tests.srsran import lab
from tests.srsran.expected import TWO_ENBS, VERDICTS
from tests.srsran.playback import message_entry, packet_entry, ping_in, run_repeatably

# Recording: its profile, and its cases.
RECORDINGS = {"srsenb": (lab.PROFILE, VERDICTS), "two-enbs": (lab.TWO_ENBS, TWO_ENBS)}


def file_of(recording):
    return Path(__file__).with_name(f"{recording}.jsonl")


def shipped_cases(profile):
    return {case.id: case for case in load_cases([TESTCASES], profile.protocols).cases}


class Script:
    """Puts each thing that an eNB sent behind the tester's entry that caused it."""

    def __init__(self, gateways):
        self._gateways = gateways
        self._groups = []  # each begins with an entry of the tester's, and has that entry's time
        self._latest = {}  # by kind of entry, and for a ping by its numbers
        self._previous = 0.0  # the time of the last action or S1AP message

    def entries(self):
        return [entry for _, group in self._groups for entry in group]

    def _begin(self, time, entry, *kinds):
        self._groups.append((time, [entry]))
        self._latest |= dict.fromkeys(kinds, self._groups[-1])

    def take_event(self, event):
        time, enb = event["time"], event.get("enb")
        if event["kind"] == "action":
            self._begin(time, {"action": event["name"]}, "signalling", "not a ping")
        elif event["sender"] != "enb":
            entry = message_entry(bytes.fromhex(event["hex"]), enb)
            self._begin(time, entry, "signalling", "not a ping")
        else:
            entry = {"enb": event["name"], "after": round(time - self._previous, 3)}
            entry |= {"stream": event["stream"], "hex": event["hex"]} | ({"at": enb} if enb else {})
            self._latest["signalling"][1].append(entry)
        self._previous = time

    def take_packet(self, packet):
        time, data = packet["time"], bytes.fromhex(packet["hex"])
        ping = str(ping_in(data) or "")
        if packet["source"] in self._gateways:
            if ping not in self._latest:  # else the gateway only passes a forwarded one on
                entry = packet_entry(data, packet["destination"])
                self._begin(time, entry, "packet", ping or "not a ping")
            return
        cause = ping or ("packet" if data[1] == packets.ERROR_INDICATION else "not a ping")
        caused, group = self._latest.get(cause) or self._latest["not a ping"]
        ends = {"from": packet["source"], "to": packet["destination"]}
        group.append({"udp": packet["hex"], "after": round(time - caused, 3)} | ends)


def script_of(result, gateways):
    script = Script(gateways)
    events = [each for each in result["events"] if each["kind"] in ("action", "message")]
    datagrams = result.get("user_plane", {}).get("packets", [])
    for each in sorted([*events, *datagrams], key=lambda each: each["time"]):
        (script.take_event if "kind" in each else script.take_packet)(each)
    return script.entries()


@mock.patch.multiple(packet_log, MAX_OF_A_KIND=10_000, MAX_PACKETS=10_000, MAX_OCTETS=0xFFFF)
def record(recording):
    os.environ.update(lab.environment())
    file, names = RECORDINGS[recording]
    profile = load_lab(file)
    cases = shipped_cases(profile)
    with lab_rig(profile, None, print) as rig:
        rig.runner.prepare(list(cases.values()))
        results = [run_repeatably(rig.runner, cases[name]) for name in names]
        session = rig.runner.session
        setups = {name: each.s1.setup.event["hex"] for name, each in session.enbs.items()}
        gateways = session.gateway.addresses
    lines = [{"setup": setups.pop("dut"), "others": setups}]
    lines += [{"case": each["id"], "script": script_of(each, gateways)} for each in results]
    text = "".join(json.dumps(line, separators=(",", ":")) + "\n" for line in lines)
    file_of(recording).write_text(text)
    for each in results:
        print(each["id"], each["verdict"], each["reason"])


if __name__ == "__main__":
    for wanted in sys.argv[1:] or RECORDINGS:
        record(wanted)
