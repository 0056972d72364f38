"""Whole runs to draw: a lab's mixed one, an audit, a long one, and one full of markup."""

import random

from tests.results.samples import (
    HOSTILE,
    action,
    case,
    finding,
    handover,
    message,
    note,
    results,
    rule,
    waiver,
)


def lab_run(**changes):
    overload = [
        message("InitialUEMessage", "aside", ue="second"),
        action(output="UE 001010123456789 is camping\nRRC connection requested"),
        note("no InitialUEMessage for 2.0 s"),
        message("InitialUEMessage", ue="first"),
        action("release_ue", "cleanup", succeeded=False, values={}),
    ]
    let_through = finding(
        clause="8.7.6.2",
        requirement="Under overload the eNB rejects RRC connections for signalling.",
        summary="A UE was let through during overload",
        expected="no InitialUEMessage",
        actual="InitialUEMessage with cause mo-Signalling",
        event=3,
        path=["RRC-Establishment-Cause"],
    )
    no_failed_list = finding(
        check="e-rabs-answered",
        clause="8.4.2.2",
        summary="A requested E-RAB is in neither list of the answer",
        requirement="Every requested E-RAB is reported as admitted or as failed.",
        expected="E-RAB 7 in E-RABFailedToSetupListHOReqAck",
        actual="E-RAB 7 is not mentioned",
        path=["E-RABFailedToSetupListHOReqAck", 0],
    )
    x2 = [message("ResetRequest", remark="Cause sent twice"), message("ResetResponse"), *handover()]
    of_overload = {"group": "overload", "clause": "8.7.6.2", "requirement": "UEs are held back."}
    cases = [
        case("HO-001", title="One default bearer is admitted"),
        *(case(f"HO-002/qci-{qci}", "fail") for qci in (1, 2, 3, 4, 65)),
        case("HO-003", "warn", title="A handover to an unknown cell is refused"),
        case("HO-004", "fail", findings=[no_failed_list], reason=no_failed_list["summary"]),
        case("HO-005", "skipped", title="A non-member is kept out of a closed cell"),
        case("OVL-001", "fail", events=overload, findings=[let_through], **of_overload),
        case("OVL-002", "inconclusive", title="Overload Stop lets UEs in again", **of_overload),
        case("X2-001", title="A reset is answered", group="x2-handover", events=x2, clause="8.8"),
    ]
    cases[9].update(title="Signalling is rejected under overload", reason=let_through["summary"])
    requirements = [
        rule("R-admit", "HO-001", clause="8.4.2.2", rule="Acceptable bearers are admitted."),
        rule("R-gbr", "HO-002"),
        rule("R-cause", "HO-003", strength="should", rule="The cause is precise."),
        rule("R-csg", "HO-005", "HO-099", rule="Non-members are refused by a closed cell."),
        rule("R-overload", "HO-001", "OVL-002", clause="8.7.7.2", rule="Overload ends on request."),
        rule("R-keys", clause="8.4.2.2", rule="Keys are stored.", unobservable="It is internal."),
    ]
    waivers = [waiver("OVL-001"), waiver("HO-001", "unneeded"), waiver("HO-004", "expired")]
    waivers[2]["expires"] = "2020-01-31"
    return results(*cases, requirements=requirements, waivers=waivers, **changes)


def audit():
    events = [{**event, "frame": 700 + 3 * index} for index, event in enumerate(handover())]
    blame = finding(party="mme", event=0, frame=700, path=["SecurityContext"])
    totals = {"requests": 12, "successful": 9, "unsuccessful": 2, "unanswered": 1}
    statistics = [
        {
            "procedure": "HandoverResourceAllocation",
            **totals,
            "causes": {"radioNetwork/cell-not-available": 2},
            "response_ms": {"min": 2.5, "median": 14.0, "max": 1250.0},
        },
        {"procedure": "Paging", **totals, "causes": {}, "response_ms": None},
    ]
    return results(
        case("keys/ue-101", "fail", events=events, findings=[blame], file=""),
        case("answers", events=[], title="Each request is answered", file=""),
        kind="audit",
        statistics=statistics,
        events=[],
        declared={},
        lab={},
        transport="",
        digests={"capture": "77c0ffee" * 8},
    )


def long_run(size):
    chance = random.Random(size)
    verdicts = chance.choices(["pass", "fail", "warn", "skipped"], [90, 4, 4, 2], k=size)
    cases = [
        case(
            f"L-{number}", verdict, group=f"procedure-{number % 12}", events=handover() + handover()
        )
        for number, verdict in enumerate(verdicts)
    ]
    return results(*cases)


def hostile_run():
    """HOSTILE in every text that a device, a case, a command or a profile can supply."""
    text, table = HOSTILE, {HOSTILE: HOSTILE}
    words = dict.fromkeys(["clause", "requirement", "summary", "expected", "actual"], text)
    fault = finding(**words, check=text, event=0, path=[text, text])
    sent = {"name": text, "ue": text, "remark": text, "procedure": text, "criticalities": table}

    def events():
        return [
            {**message("HandoverFailure"), **sent, "ies": {text: {"a": [text], **table}}},
            action(text, values=table, output=text),
            note(text),
            message("HandoverFailure", ue="other"),
        ]

    told = dict.fromkeys(["title", "clause", "reason", "requirement", "group", "file"], text)
    cases = [
        case(text + verdict, verdict, **told, etsi=[text], events=events(), findings=[fault])
        for verdict in ("fail", "warn", "pass", "skipped", "error")
    ]
    cases.append(case("waived", "fail", **told))
    return results(
        *cases,
        requirements=[rule(text, text, clause=text, rule=text), rule("b", unobservable=text)],
        waivers=[{"case": "waived", "reason": text, "expires": text, "state": "applied"}],
        **dict.fromkeys(["lab", "declared", "addresses", "digests"], table),
        observed={"name": text, **table},
        tool_version=text,
        transport=text,
        rerun=[text],
        notes=[text],
        events=events(),
        observations=[fault],
        state="cut-short",
    )
