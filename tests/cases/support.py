import pytest
import yaml

from s1tester.cases.load import load_cases
from s1tester.codec import standard
from s1tester.errors import InputError
from s1tester.resources import TESTCASES

PROTOCOLS = {name: standard(name) for name in ("s1ap", "x2ap")}
HEAD = "id: T\ntitle: Test\nclause: 8.10\n"

# The example of docs/cases.md. Later releases must read it as it stands.
LAB_001 = """\
id: LAB-001
title: A GBR bearer without GBR QoS information is not admitted
clause: 8.4.2.4
requirement: The target eNB refuses that bearer and admits the others.
steps:
  - send: HandoverRequest
    ies:
      E-RABToBeSetupListHOReq:
        - {e-RAB-ID: 5, e-RABlevelQosParameters: {qCI: 9}}
        - {e-RAB-ID: 6, e-RABlevelQosParameters: {qCI: 1}}
  - expect: HandoverRequestAcknowledge
    ies:
      E-RABAdmittedList: [{e-RAB-ID: 5}]
      E-RABFailedToSetupListHOReqAck: [{e-RAB-ID: 6}]
    prefer:
      E-RABFailedToSetupListHOReqAck: [{cause: radioNetwork/invalid-qos-combination}]
"""


def load(folder, content, name="case.yaml"):
    (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return load_cases([folder], PROTOCOLS).cases


def problems(folder, content):
    with pytest.raises(InputError) as caught:
        load(folder, content)
    return caught.value.problems


def shipped_nodes(loader):
    """Each shipped case, as an ordinary YAML library reads it."""
    files = [file for file in sorted(TESTCASES.glob("*/*.yaml")) if file.stem != "requirements"]
    documents = [each for file in files for each in yaml.load_all(file.read_text(), loader) if each]
    return [case for each in documents for case in (each if isinstance(each, list) else [each])]
