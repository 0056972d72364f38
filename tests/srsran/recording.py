"""Records what srsENB and srsUE answer to the shipped cases, and plays that back.

    S1TESTER_SRSRAN=... python -m tests.srsran.recording

Record again when a recorded case changes what it sends.
"""

import json
import os
import random
from functools import partial
from pathlib import Path

from s1tester.cases.load import load_cases
from s1tester.clock import SimulatedClock
from s1tester.codec import CodecError, standard
from s1tester.codec.roles import ue_ids
from s1tester.jobs.rig import lab_rig
from s1tester.profile.load import load_lab
from s1tester.resources import TESTCASES
from s1tester.runner.actions import Outcome
from s1tester.runner.nas_transport import open_network
from s1tester.runner.runner import Runner
from s1tester.transport import Endpoint, Received
from s1tester.transport.memory import MemoryNetwork, MemoryTransport
from tests.srsran import lab
from tests.srsran.expected import VERDICTS

RECORDING = Path(__file__).with_name("srsenb.jsonl")
S1AP = standard("s1ap")


def shipped_cases(profile):
    return {case.id: case for case in load_cases([TESTCASES], profile.protocols).cases}


def run_repeatably(runner, case):
    """With the same challenges each time, so that the UE's recorded NAS answers are right."""
    runner.supervision.ensure_s1()
    runner.session.enbs.network = open_network(
        runner.session.base_setting, random.Random(1).randbytes
    )
    runner.controls_met.clear()
    return runner.run(case)


def script_of(events):
    script, before = [], None
    for event in events:
        if event["kind"] == "action":
            script.append({"action": event["name"]})
        elif event["kind"] == "note":
            continue
        elif event["sender"] == "enb":
            delay = round(event["time"] - (before or event["time"]), 2)
            script.append(
                {
                    "enb": event["name"],
                    "after": delay,
                    "stream": event["stream"],
                    "hex": event["hex"],
                }
            )
        else:
            script.append({"mme": event["name"], "id": mme_id(bytes.fromhex(event["hex"]))})
        before = event["time"]
    return script


def mme_id(data):
    try:
        return ue_ids(S1AP.decode(data)).mme
    except CodecError:
        return None


def record():
    os.environ.update(lab.environment())
    profile = load_lab(lab.PROFILE)
    cases = shipped_cases(profile)
    with lab_rig(profile, None, print) as rig:
        rig.runner.prepare(list(cases.values()))
        results = [run_repeatably(rig.runner, cases[name]) for name in VERDICTS]
        setup = rig.runner.session.s1.setup.event["hex"]
    lines = [{"case": each["id"], "script": script_of(each["events"])} for each in results]
    RECORDING.write_text("".join(json.dumps(line) + "\n" for line in [{"setup": setup}, *lines]))
    for each in results:
        print(each["id"], each["verdict"], each["reason"])


class Playback:
    """Each message or action of the tester sets off what the eNB sent after it in the recording."""

    def __init__(self, script, clock):
        self.script = [dict(entry) for entry in script]
        self.association = None
        self._ids = {}  # the recorded MME UE S1AP ID: today's
        self._clock, self._busy_until = clock, 0.0

    def sink(self, event):
        if isinstance(event, Received):
            try:
                name = S1AP.decode(event.data).name
            except CodecError:
                name = "Undecodable"
            self._trigger("mme", name, mme_id(event.data))

    def perform(self, name, values, cancelled):
        self._trigger("action", name, None)
        return Outcome(True, "")

    def _trigger(self, kind, name, number):
        position = next((i for i, each in enumerate(self.script) if each.get(kind) == name), None)
        if position is None:
            return
        entry = self.script[position]
        del entry[kind]
        self._ids[entry.get("id")] = number
        for each in self.script[position + 1 :]:
            if "hex" not in each:
                break
            self._busy_until = max(self._busy_until, self._clock.now()) + each["after"]
            self._clock.at(self._busy_until, partial(self._play, each))

    def _play(self, answer):
        pdu = S1AP.decode(bytes.fromhex(answer["hex"]))
        for item in pdu.fields:
            if item.name == "MME-UE-S1AP-ID":
                item.value = self._ids.get(item.value) or item.value
        self.association.send(S1AP.encode(pdu), answer["stream"], 18)


def replay(profile, case, setup, script):
    """On a simulated clock, so with the recorded delays and the profile's own timers."""
    network = MemoryNetwork(SimulatedClock())
    playback = Playback(script, network.clock)
    runner = Runner(
        profile, MemoryTransport(network), playback.perform, gateway_port=0, clock=network.clock
    )
    runner.prepare([case])
    runner.supervision.listen(Endpoint("127.0.0.1", 0))
    playback.association = MemoryTransport(network).connect(
        runner.supervision.endpoint, playback.sink
    )
    playback.association.send(bytes.fromhex(setup), 0, 18)
    try:
        return run_repeatably(runner, case)
    finally:
        runner.close()


if __name__ == "__main__":
    record()
