"""What is generated, with no eNB to send it to."""

import ipaddress
import os
import subprocess
import sys
from itertools import islice

from s1tester.exploration.exchange import case_of, leaves
from s1tester.exploration.generate.drawing import examples
from s1tester.exploration.generate.exchanges import exchanges
from s1tester.exploration.scope import PLAIN_FORMS, Scope
from s1tester.jobs.rig import simulator_lab
from s1tester.profile.model import Profile

LAB = simulator_lab()
HEAD = {"id": "T", "title": "T", "clause": "8", "keeps": "all"}
EVERYTHING = {form.name for form in PLAIN_FORMS}


def generated(count, seed=1, profile=LAB.profile, answered=EVERYTHING):
    return list(islice(examples(exchanges(Scope(profile, answered)), seed), count))


def sent(made):
    return {move.get("send") or move.get("action") for each in made for move in each.moves}


def test_each_exchange_is_a_valid_case_that_points_the_enb_at_no_other_host():
    made = generated(100)
    assert all(case_of(each.document(HEAD), LAB.protocols) for each in made)
    assert len({repr(each) for each in made}) > 95
    assert not any("Warning" in str(name) or "Kill" in str(name) for name in sent(made))
    given = {
        v for each in made for key, v in leaves(each.moves) if key.endswith(("Address", "URI"))
    }
    parts = [part for each in given - {"$mme.address", "default"} for part in each.split("+")]
    assert parts
    assert all(ipaddress.ip_address(part).is_loopback for part in parts)


def test_the_seed_alone_decides_also_in_another_process(tmp_path):
    script = f"import sys; sys.path[:0] = {sys.path!r}\n" + (
        "from tests.exploration.test_generating import generated; print(generated(30, seed=7))"
    )
    environment = os.environ | {"PYTHONHASHSEED": "1"}
    done = subprocess.run(
        [sys.executable, "-c", script],
        env=environment,
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    assert done.stdout.strip() == repr(generated(30, seed=7)), done.stderr
    assert generated(5, seed=7) != generated(5, seed=-7)
    assert not list(tmp_path.iterdir()), "Hypothesis must leave no folder behind"


def test_only_what_the_lab_allows_is_generated():
    bare = Profile.model_validate({"enb": {"unsupported": ["OverloadStart", "TraceStart"]}})
    made = generated(75, profile=bare, answered={"HandoverRequest"})
    assert sent(made) <= {
        *("HandoverRequest", "UEContextReleaseCommand"),
        *("DownlinkNASTransport", "LocationReportingControl", "DeactivateTrace"),
    }
