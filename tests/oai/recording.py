"""Records what OpenAirInterface's eNB and UE do in the shipped cases, and plays that back.

    S1TESTER_OAI=... python -m tests.oai.recording [CASE...]

Each case has a lab of its own, so that the tester's ids are the same each time. In a script, what
the eNB does (a message, or the loss of an association) follows the tester's entry that set it off.
Record again when a recorded case changes what it sends.
"""

import itertools
import json
import random
import re
import sys
from functools import partial
from pathlib import Path

from s1tester.cases.load import load_cases
from s1tester.clock import SimulatedClock
from s1tester.codec import CodecError, standard
from s1tester.jobs.rig import lab_rig
from s1tester.profile.load import load_lab
from s1tester.resources import TESTCASES
from s1tester.runner.actions import Outcome
from s1tester.runner.crashes import CrashPinning
from s1tester.runner.nas_transport import open_network
from s1tester.runner.runner import Runner
from s1tester.transport import Endpoint, Opened, Received
from s1tester.transport.memory import MemoryNetwork, MemoryTransport
from tests.oai.expected import VERDICTS

PROFILE = Path(__file__).resolve().parents[2] / "examples/oai/profile.yaml"
RECORDING = Path(__file__).with_name("oai.jsonl")
_LOST = re.compile(r"The (S1|X2) association was lost")
_ENB_X2 = Endpoint("127.0.0.1", 36422)


def shipped_cases(lab):
    return {case.id: case for case in load_cases([TESTCASES], lab.protocols).cases}


def run_repeatably(runner, case):
    """With the same challenges each time, so that the UE's recorded NAS answers are right."""
    runner.prepare([case])
    runner.supervision.ensure_s1()
    session = runner.session
    session.enbs.network = open_network(session.base_setting, random.Random(1).randbytes)
    return CrashPinning(runner).alone(case)


def script_of(events):
    once = {(each["time"], each.get("name")): each for each in events}  # SET-001 recalls one
    script, before = [], None
    for _, event in sorted(once.items(), key=lambda item: item[0][0]):
        delay = {"after": round(event["time"] - (before or event["time"]), 3)}
        if event["kind"] == "action":
            script.append({"action": event["name"]})
        elif event["kind"] == "message" and event["sender"] != "enb":
            script.append({event["protocol"]: event["name"]})
        elif event["kind"] == "message":
            carried = {"on": event["protocol"], "stream": event["stream"], "hex": event["hex"]}
            script.append({"enb": event["name"]} | delay | carried)
        elif lost := _LOST.match(event.get("text", "")):
            script.append({"lost": f"{lost[1].lower()}ap"} | delay)
        else:
            continue
        before = event["time"]
    return script


def recorded_scripts():
    lines = map(json.loads, RECORDING.read_text().splitlines())
    return {line["case"]: line["script"] for line in lines}


def record(names):
    lab, scripts = load_lab(PROFILE), recorded_scripts()
    for case in map(shipped_cases(lab).get, names):
        with lab_rig(lab, None, print) as rig:
            result = run_repeatably(rig.runner, case)
            events = [*rig.runner.session.run_record.events, *result["events"]]
        scripts[case.id] = script_of(events)
        print(case.id, result["verdict"], result["reason"])
    lines = (json.dumps({"case": name, "script": scripts[name]}) + "\n" for name in VERDICTS)
    RECORDING.write_text("".join(lines))


class Playback:
    def __init__(self, script, network):
        self._script, self._clock, self._busy_until = list(script), network.clock, 0.0
        self._transport, self._associations = MemoryTransport(network), {}
        self._transport.listen(_ENB_X2, partial(self._sink, "x2ap"))
        self.tester = {}  # where it listens, by protocol

    def perform(self, name, values, cancelled):
        self._trigger({"action": name})
        return Outcome(True, "")

    def _sink(self, protocol, event):
        if isinstance(event, Opened):
            self._associations[protocol] = event.association
        elif isinstance(event, Received):
            try:
                self._trigger({protocol: standard(protocol).decode(event.data).name})
            except CodecError:
                self._trigger({protocol: "Undecodable"})

    def _trigger(self, entry):
        if entry in self._script:
            position = self._script.index(entry)
            self._script[position] = {}
            following = self._script[position + 1 :]
            for each in itertools.takewhile(lambda each: "after" in each, following):
                self._busy_until = max(self._busy_until, self._clock.now()) + each["after"]
                self._clock.at(self._busy_until, partial(self._play, each))

    def _play(self, entry):
        if "lost" in entry:
            self._associations.pop(entry["lost"]).abort()
            return
        protocol = entry["on"]
        if entry["enb"] in ("S1SetupRequest", "X2SetupRequest"):
            sink = partial(self._sink, protocol)
            self._associations[protocol] = self._transport.connect(self.tester[protocol], sink)
        data = bytes.fromhex(entry["hex"])
        self._associations[protocol].send(data, entry["stream"], standard(protocol).ppid)


def replay(lab, case, script):
    """On a simulated clock, so with the recorded delays and the profile's own timers."""
    network = MemoryNetwork(SimulatedClock())
    playback = Playback(script, network)
    runner = Runner(lab, MemoryTransport(network), playback.perform, clock=network.clock)
    runner.supervision.listen(Endpoint("127.0.0.2", 0))
    playback.tester = {"s1ap": runner.supervision.endpoint, "x2ap": runner.supervision.x2_endpoint}
    try:
        return run_repeatably(runner, case)
    finally:
        runner.close()


if __name__ == "__main__":
    record(sys.argv[1:] or VERDICTS)
