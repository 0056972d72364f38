"""A capture as a network makes one: mostly service requests, attaches, releases and paging."""

import heapq
import random
from collections.abc import Iterator
from functools import cache
from itertools import count
from pathlib import Path
from typing import Any

from s1tester.codec import standard
from s1tester.codec.rrc.capability import Ability, capability_list
from tests.audit import messages as m
from tests.audit import wire

ENBS = 8
_ETHERNET = bytes.fromhex("0200000000010200000000020800")
_ENB, _MME = 0, 1
_INACTIVE = {"Cause": "radioNetwork/user-inactivity"}
_PHONE_MODELS = 200

Message = tuple[int, str, dict[str, Any]]  # the sender, the name and the IEs


@cache
def _capability(model: int) -> str:
    chance = random.Random(model)
    bands = chance.sample([1, 2, 3, 4, 5, 7, 8, 12, 13, 17, 20, 25, 28, 38, 40, 41], 12)
    listed = {
        "ue-CapabilityRAT-ContainerList": capability_list(bands, chance.sample([*Ability], 4))
    }
    return standard("s1ap").module.type("UERadioCapability").pack(listed).hex()


class Connection:
    """The messages of one UE's connection. No two UEs have the same ids, keys or NAS octets."""

    def __init__(self, number: int, enb: int, chance: random.Random) -> None:
        self.chance, self.ids = chance, m.ids((1_000_000 + 7 * number, number))
        self.place = m.place(enb)
        self.place["EUTRAN-CGI"]["cell-ID"] += chance.randrange(3)
        self.tmsi = {"mMEC": 1, "m-TMSI": self.octets(4)}

    def octets(self, count: int) -> str:
        return self.chance.randbytes(count).hex()

    def nas(self, length: int) -> str:
        return "27" + self.octets(length)

    def tunnel(self) -> dict[str, str]:
        return {"transportLayerAddress": "10.0.9.1", "gTP-TEID": self.octets(4)}

    def bearer(self, number: int, qci: int) -> dict[str, Any]:
        qos = {"qCI": qci, "allocationRetentionPriority": m.ARP}
        return {"e-RAB-ID": number, "e-RABlevelQoSParameters": qos, **self.tunnel()}

    def first(self, nas: str, cause: str) -> Message:
        ies = {"eNB-UE-S1AP-ID": self.ids["eNB-UE-S1AP-ID"], "NAS-PDU": nas, "S-TMSI": self.tmsi}
        return _ENB, "InitialUEMessage", ies | self.place | {"RRC-Establishment-Cause": cause}

    def down(self, length: int) -> Message:
        return _MME, "DownlinkNASTransport", self.ids | {"NAS-PDU": self.nas(length)}

    def up(self, length: int) -> Message:
        return _ENB, "UplinkNASTransport", self.ids | self.place | {"NAS-PDU": self.nas(length)}

    def context(self, *bearers: dict[str, Any]) -> Iterator[Message]:
        rates = {"uEaggregateMaximumBitRateDL": 10**8, "uEaggregateMaximumBitRateUL": 5 * 10**7}
        request = {
            "uEaggregateMaximumBitrate": rates,
            "E-RABToBeSetupListCtxtSUReq": [*bearers],
            "UESecurityCapabilities": {
                "encryptionAlgorithms": ["EEA1", "EEA2"],
                "integrityProtectionAlgorithms": ["EIA1", "EIA2"],
            },
            "SecurityKey": self.octets(32),
        }
        yield _MME, "InitialContextSetupRequest", self.ids | request
        done = [{"e-RAB-ID": each["e-RAB-ID"], **self.tunnel()} for each in bearers]
        yield _ENB, "InitialContextSetupResponse", self.ids | {"E-RABSetupListCtxtSURes": done}

    def release(self, asked: bool = True) -> Iterator[Message]:
        if asked:
            yield _ENB, "UEContextReleaseRequest", self.ids | _INACTIVE
        pair = dict(zip(("mME-UE-S1AP-ID", "eNB-UE-S1AP-ID"), self.ids.values(), strict=True))
        named = {"UE-S1AP-IDs": {"uE-S1AP-ID-pair": pair}}
        yield _MME, "UEContextReleaseCommand", named | _INACTIVE
        yield _ENB, "UEContextReleaseComplete", self.ids

    def attach(self) -> Iterator[Message]:
        yield self.first(self.nas(90), "mo-Signalling")
        yield from (self.down(41), self.up(16), self.down(13), self.up(18))
        request, response = self.context(self.bearer(5, 9) | {"nAS-PDU": self.nas(110)})
        yield request
        capability = _capability(self.chance.randrange(_PHONE_MODELS))
        yield _ENB, "UECapabilityInfoIndication", self.ids | {"UERadioCapability": capability}
        yield from (response, self.up(12), self.down(30), self.up(24))
        wanted = [self.bearer(6, 5) | {"nAS-PDU": self.nas(70)}]
        yield _MME, "E-RABSetupRequest", self.ids | {"E-RABToBeSetupListBearerSUReq": wanted}
        done = [{"e-RAB-ID": 6, **self.tunnel()}]
        yield _ENB, "E-RABSetupResponse", self.ids | {"E-RABSetupListBearerSURes": done}
        yield self.up(8)
        yield from self.release()

    def service(self) -> Iterator[Message]:
        yield self.first("c7" + self.octets(3), "mo-Data")
        yield from self.context(self.bearer(5, 9), self.bearer(6, 5))
        yield from self.release()

    def paged(self) -> Iterator[Message]:
        paging = {
            "UEIdentityIndexValue": self.chance.randrange(1024),
            "UEPagingID": {"s-TMSI": self.tmsi},
            "CNDomain": "ps",
            "TAIList": [{"tAI": self.place["TAI"]}],
        }
        yield _MME, "Paging", paging
        yield from self.service()

    def area_update(self) -> Iterator[Message]:
        yield from (self.first(self.nas(60), "mo-Signalling"), self.down(40))
        yield from self.release(asked=False)


def _messages(pdus: int, chance: random.Random) -> Iterator[tuple[float, int, int, bytes, int]]:
    """Time, eNB, sender, octets and stream, with some dozens of connections under way at once."""
    s1ap, serials = standard("s1ap"), count()
    for enb in range(1, ENBS + 1):
        yield 0.0, enb, _ENB, m.setup_request(enb).data, 0
        yield 0.0, enb, _MME, m.setup_response().data, 0
    waiting: list[tuple[float, int, int, int, bytes, int]] = []
    kinds = Connection.attach, Connection.service, Connection.paged, Connection.area_update
    for number in count(1):
        start = time = number / 100
        enb = chance.randint(1, ENBS)
        (kind,) = chance.choices(kinds, (2, 4, 2, 1))
        for side, name, ies in kind(Connection(number, enb, chance)):
            time += chance.uniform(0.002, 0.05)
            stream = 0 if name == "Paging" else 1 + number % 3
            data = s1ap.encode(s1ap.build(name, ies))
            heapq.heappush(waiting, (time, next(serials), enb, side, data, stream))
        last = next(serials) - number + 2 * ENBS >= pdus - 1
        while waiting and (last or waiting[0][0] <= start):
            time, _, *message = heapq.heappop(waiting)
            yield time, *message
        if last:
            return


def write_capture(file: Path, pdus: int) -> None:
    """A few more PDUs than that, so that each connection is whole. Every second has a SACK."""
    sent = {enb: [0, 0] for enb in range(1, ENBS + 1)}
    with file.open("wb") as capture:
        capture.write(wire.pcap_header(link_type=1))
        for time, enb, side, data, stream in _messages(pdus, random.Random(1)):
            ends, numbers = ((f"10.0.1.{enb}", 50000), wire.MME), sent[enb]
            numbers[side] += 1
            chunks = [wire.sack(numbers[1 - side])] if numbers[side] % 2 == 0 else []
            chunks.append(wire.data(numbers[side], data, stream))
            packet = wire.packet(ends[side], ends[1 - side], *chunks, tag=2 * enb + side)
            capture.write(wire.pcap_record(time + 1, _ETHERNET + packet))
