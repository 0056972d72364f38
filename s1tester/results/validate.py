"""Checks that what was read is results of a format that this version knows."""

from collections.abc import Iterator
from ipaddress import ip_address
from pathlib import Path
from typing import Any, cast

from pydantic import TypeAdapter, ValidationError
from typing_extensions import TypedDict

from s1tester.errors import InputError
from s1tester.results.model import FORMAT, CaseResult, Event, Results
from s1tester.results.user_plane import Datagram, UserPlaneResult

_MOST_PROBLEMS = 10
_LATEST_TIME = 2.0**35  # past the year 3000, and within what dates and pcapng can hold


class ResponseTimes(TypedDict):
    min: float
    median: float
    max: float


class Statistic(TypedDict):
    procedure: str
    requests: int
    successful: int
    unsuccessful: int
    unanswered: int
    causes: dict[str, int]
    response_ms: ResponseTimes | None


_RESULTS = TypeAdapter(Results)
_CASE = TypeAdapter(CaseResult)
_STATISTICS = TypeAdapter(list[Statistic])


def checked_results(data: object, file: Path) -> Results:
    """The data itself, with any keys that a later version added."""
    if not isinstance(data, dict) or type(data.get("format")) is not int:
        raise InputError(f"{file}: not a results.json: it has no format number")
    if data["format"] != FORMAT:
        advice = "; upgrade s1tester" if data["format"] > FORMAT else ""
        raise InputError(
            f"{file}: has format {data['format']}, and this version reads format {FORMAT}{advice}"
        )
    results = cast(Results, data)
    problems = list(_shape_problems(data)) or list(_value_problems(results))
    if problems:
        lines = [f"{file}: {problem}" for problem in problems[:_MOST_PROBLEMS]]
        if len(problems) > _MOST_PROBLEMS:
            lines.append(f"{file}: and {len(problems) - _MOST_PROBLEMS} more")
        raise InputError("\n".join(lines))
    return results


def _shape_problems(data: dict[str, Any]) -> Iterator[str]:
    cases = data.get("cases")
    if not isinstance(cases, list):
        yield "cases: should be a list"
        return
    # Case by case, because pydantic copies what it checks.
    yield from _problems(_RESULTS, {**data, "cases": [], "defects": []})
    for index, case in enumerate(cases):
        yield from _problems(_CASE, case, "cases", index)
    if isinstance(run := data.get("run"), dict):
        yield from _problems(_STATISTICS, run.get("statistics", []), "run", "statistics")


def _problems(adapter: TypeAdapter[Any], value: object, *place: str | int) -> Iterator[str]:
    try:
        adapter.validate_python(value, strict=True)
    except ValidationError as error:
        found = error.errors(include_input=False, include_url=False)
        # An event is tried as each kind. Only the complaints of its own kind are of use.
        other_kinds = {item["loc"][:-1] for item in found if item["loc"][-1:] == ("kind",)}
        own = [item for item in found if item["loc"][:-1] not in other_kinds]
        for item in own or [item for item in found if item["loc"][-1:] == ("kind",)]:
            parts = (str(part) for part in (*place, *item["loc"]))
            yield f"{'.'.join(p for p in parts if not p.endswith('Event'))}: {item['msg']}"


def _value_problems(results: Results) -> Iterator[str]:
    run = results["run"]
    yield from _time_problems("run", started=run["started"], finished=run["finished"])
    yield from _event_problems("run", run["events"])
    for index, case in enumerate(results["cases"]):
        place = f"cases.{index}"
        yield from _time_problems(place, started=case["started"])
        yield from _time_problems(place, duration=abs(case["duration"]))
        yield from _event_problems(place, case["events"])
        if "user_plane" in case:
            yield from _user_plane_problems(f"{place}.user_plane", case["user_plane"])


def _user_plane_problems(owner: str, result: UserPlaneResult) -> Iterator[str]:
    for index, flow in enumerate(result["flows"]):
        place = f"{owner}.flows.{index}"
        yield from _time_problems(place, gap=flow["gap"], handover_gap=flow.get("handover_gap", 0))
        if timeline := flow.get("timeline"):
            yield from _time_problems(
                f"{place}.timeline", start=timeline["start"], bin=timeline["bin"]
            )
            if timeline["bin"] < 1e-7:
                yield f"{place}.timeline.bin: should be a microsecond or more"
    for index, packet in enumerate(result["packets"]):
        yield from _time_problems(f"{owner}.packets.{index}", time=packet["time"])
        if not _is_datagram(packet):
            yield f"{owner}.packets.{index}: no datagram has these addresses, ports and octets"


def _is_datagram(packet: Datagram) -> bool:
    try:
        versions = {ip_address(each).version for each in (packet["source"], packet["destination"])}
        kept = len(bytes.fromhex(packet["hex"]))
    except ValueError:
        return False
    ports = all(0 <= port < 2**16 for port in (packet["source_port"], packet["destination_port"]))
    longest = 65_507 if versions == {4} else 65_527
    return len(versions) == 1 and ports and kept <= packet["length"] <= longest


def _event_problems(owner: str, events: list[Event]) -> Iterator[str]:
    for index, event in enumerate(events):
        place = f"{owner}.events.{index}"
        yield from _time_problems(place, time=event["time"])
        if event["kind"] == "message":
            yield from _time_problems(place, response_time=abs(event.get("response_time", 0)))
            try:
                bytes.fromhex(event["hex"])
            except ValueError:
                yield f"{place}.hex: should be pairs of hex digits"


def _time_problems(place: str, **times: float) -> Iterator[str]:
    for name, seconds in times.items():
        if not 0 <= seconds < _LATEST_TIME:
            yield f"{place}.{name}: {seconds} is no time in seconds"
