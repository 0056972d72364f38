"""The search for cases that a lazy eNB passes without applying their rule."""

import pytest

from s1tester.jobs.empty_passes import find_empty_passes, shortcuts
from s1tester.jobs.trials import run_alone

CASES = """
- id: NO-CONTROL
  title: A GBR bearer without GBR QoS Information is refused
  clause: 8.4.2.4
  steps: &refused
    - send: HandoverRequest
      ies:
        E-RABToBeSetupListHOReq:
          - {e-RAB-ID: 5}
          # Left out by name, so that the runner adds no control of its own.
          - {e-RAB-ID: 6, e-RABlevelQosParameters: {qCI: 4, gbrQosInformation: absent}}
    - expect: HandoverRequestAcknowledge
      ies: {E-RABFailedToSetupListHOReqAck: [{e-RAB-ID: 6}]}
- id: CONTROL
  title: The same, after such a bearer was admitted with it
  clause: 8.4.2.4
  preamble:
    - send: HandoverRequest
      ue: other
      ies:
        E-RABToBeSetupListHOReq:
          [{e-RAB-ID: 5}, {e-RAB-ID: 6, e-RABlevelQosParameters: {qCI: 4, gbrQosInformation: {}}}]
    - expect: HandoverRequestAcknowledge
      ue: other
      ies: {E-RABAdmittedList: [{e-RAB-ID: 5}, {e-RAB-ID: 6}]}
  ues: {ue: new, other: new}
  steps: *refused
- id: NO-TWIN
  title: A UE whose id is used wrongly is released
  clause: "10.6"
  ue: admitted
  steps:
    - {send: E-RABSetupRequest, ies: {MME-UE-S1AP-ID: $unused.mme-id}}
    - expect: ErrorIndication
    - wait: 300ms
    - send: E-RABSetupRequest
    - expect: ErrorIndication
"""


@pytest.mark.parametrize(
    ("case", "fault", "expected"),
    [
        ("NO-CONTROL", "hra-gbr-unchecked", {"refuses-gbr", "refuses-second-bearer"}),
        ("CONTROL", "hra-gbr-unchecked", set()),
        ("NO-TWIN", "id-error-keeps-context", {"drops-ues"}),
    ],
)
def test_a_pass_is_empty_if_a_lazy_enb_hides_the_cases_fault(tmp_path, case, fault, expected):
    (tmp_path / "cases.yaml").write_text(CASES)
    paths = (tmp_path,)
    sound = run_alone(paths, case)
    assert (sound.verdict, run_alone(paths, case, fault).verdict) == ("pass", "fail")
    on_lazy = {name: run_alone(paths, case, name) for name in shortcuts() if sound.reaches(name)}

    def found():
        return {each.lazy for each in find_empty_passes(paths, sound, on_lazy, [fault], {})}

    assert found() == expected
