"""Runs on the simulator, and audits of the traces that they write."""

from functools import cache

from s1tester.cases.requirements import tables_beside
from s1tester.jobs.campaign import blank_results, run_campaign
from s1tester.jobs.plan import make_plan
from s1tester.jobs.rig import simulator_lab, simulator_rig
from s1tester.jobs.trials import catalogue
from s1tester.report.trace import Trace
from s1tester.resources import TESTCASES
from tests.audit.messages import audit, troubles

LAB = simulator_lab()


@cache
def cases():
    return catalogue((TESTCASES,))[1]


@cache
def tables():
    return tables_beside(TESTCASES.glob("*/requirements.yaml"))


def recorded(folder, ids, *switches):
    with simulator_rig(LAB, switches) as rig:
        plan = make_plan([cases()[each] for each in ids])
        run = blank_results(rig, plan, tables(), "", False, [])
        run_campaign(rig, plan, run, folder, lambda result: None).close()
    return run


def trace_of(run):
    return b"".join(Trace(run).pcapng())


def broken(results):
    return {rule for rule, verdict in troubles(results).items() if verdict != "inconclusive"}


def broken_in(folder, capture, lab=LAB):
    return broken(audit(folder, capture, lab=lab))
