"""What can befall a sound capture, and messages that no sound node would send."""

import contextlib
import copy

from s1tester.capture.files import Capture
from s1tester.codec import UNKNOWN_MESSAGE, CodecError
from s1tester.codec.roles import ID_IES
from tests.audit.own import LAB
from tests.audit.wire import pcap
from tests.codec.fuzzing import damaged_bytes
from tests.codec.twins import Twins

_SPARED = 20
_KEPT = {*ID_IES["s1ap"], *ID_IES["x2ap"], "UE-S1AP-IDs"}


def frames_of(file):
    with contextlib.closing(Capture(file)) as capture:
        frames = list(capture)
    return [(frame.time - frames[0].time + 1, frame.data) for frame in frames]


def incomplete(frames, chance):
    """It starts late, ends early and loses packets."""
    start = chance.choice([0, chance.randrange(len(frames))])
    share = chance.choice([0, 0.01, 0.05, 0.2])
    window = frames[start : start + chance.choice([30, 100, 400])]
    # A trace has no SACKs, so only a later packet shows a loss.
    lossy, end = window[:-_SPARED], window[-_SPARED:]
    return pcap([frame for frame in lossy if chance.random() >= share] + end)


def garbled(run, chance, share=0.15):
    """Some messages of a few cases get other content, for the same UE."""
    start = chance.randrange(len(run["cases"]))
    run = copy.deepcopy({**run, "cases": run["cases"][start : start + 12]})
    for event in (event for case in run["cases"] for event in case["events"]):
        if event["kind"] == "message" and chance.random() < share:
            with contextlib.suppress(CodecError):
                event["hex"] = _changed(event, chance).hex()
    return run


def _changed(event, chance):
    protocol, data = LAB.protocols[event["protocol"]], bytes.fromhex(event["hex"])
    pdu = protocol.decode(data)
    if pdu.name == UNKNOWN_MESSAGE or not pdu.fields or chance.random() < 0.3:
        return damaged_bytes(data, chance)
    if chance.random() < 0.25:
        del pdu.fields[chance.randrange(len(pdu.fields))]
    else:
        _, drawn = Twins(protocol.name, chance.random(), budget=60).message(pdu.name)
        others = protocol.decode(protocol.encode(protocol.from_json(drawn))).fields
        fields = {item.id: item for item in pdu.fields}
        fields |= {e.id: e for e in others if e.name not in _KEPT and chance.random() < 0.4}
        rank = protocol.ie_table(pdu.name).rank
        pdu.fields[:] = sorted(fields.values(), key=lambda item: rank.get(item.name, 0))
    pdu.raw = None
    return protocol.encode(pdu)
