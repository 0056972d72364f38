# Files run in the order of their names, and an eNB may have room for few UEs in a run. These cases
# come last, since an eNB without GBR QCIs admits UEs for them and still gets no verdict.
- id: HRA-004
  title: A GBR bearer beside a non-GBR bearer is acknowledged
  clause: 8.4.2.2
  requirement: A target that has prepared a GBR and a non-GBR E-RAB lists both as admitted.
  steps:
    - send: HandoverRequest
      ies:
        E-RABToBeSetupListHOReq:
          - {e-RAB-ID: 5}
          - {e-RAB-ID: 6, e-RABlevelQosParameters: {qCI: $enb.gbr-qci, gbrQosInformation: {}}}
    - expect: HandoverRequestAcknowledge
      ies:
        E-RABAdmittedList: [{e-RAB-ID: 5}, {e-RAB-ID: 6}]

- id: HRA-025
  title: A handover with only a GBR bearer is refused
  clause: 8.4.2.3
  requirement: A target that admits no non-GBR E-RAB sends Handover Failure, with an appropriate cause.
  steps:
    - send: HandoverRequest
      breaks: no-default-bearer
      ies:
        E-RABToBeSetupListHOReq: [{e-RABlevelQosParameters: {qCI: 1, gbrQosInformation: {}}}]
      control:  # beside a non-GBR bearer, the same one must be admitted
        ies: {E-RABToBeSetupListHOReq: [{}, {e-RAB-ID: 6}]}
    - expect: HandoverFailure
      prefer: {Cause: {not: {one-of: [radioNetwork/unspecified, misc/unspecified]}}}

- id: HRA-026
  title: A handover is refused if its non-GBR bearer fails and only a GBR bearer is left
  clause: 8.4.2.3
  requirement: A target that admits no non-GBR E-RAB sends Handover Failure, even if one was requested.
  steps:
    - send: HandoverRequest
      ies:
        E-RABToBeSetupListHOReq:
          - {e-RAB-ID: 5, e-RABlevelQosParameters: {qCI: $enb.unsupported-qci}}
          - {e-RAB-ID: 6, e-RABlevelQosParameters: {qCI: $enb.gbr-qci, gbrQosInformation: {}}}
      control: {ies: {E-RABToBeSetupListHOReq: [{e-RABlevelQosParameters: {qCI: $enb.qci}}, {}]}}
    - either:
        - - expect: HandoverFailure
        - - {expect: HandoverRequestAcknowledge, ies: {E-RABAdmittedList: {contains: [{e-RAB-ID: 5}]}}}
          - inconclusive: The eNB admitted a QCI that it does not declare, so the non-GBR bearer did not fail.
        - - {expect: HandoverRequestAcknowledge, ies: {E-RABAdmittedList: [{e-RAB-ID: 6}]}}
          - fail: The eNB acknowledged a handover for which it admitted only a GBR bearer.

- id: HRA-031
  title: QCI $qci without GBR QoS information is not admitted, and the good bearer is
  clause: 8.4.2.4
  requirement: The target does not admit an E-RAB that has a GBR QCI and no GBR QoS Information.
  parameters: {qci: [1, 2, 3, 4]}
  steps:
    - send: HandoverRequest
      breaks: gbr-information-missing
      ies:
        E-RABToBeSetupListHOReq: [{e-RAB-ID: 5}, {e-RAB-ID: 6, e-RABlevelQosParameters: {qCI: $qci}}]
      control:
        ies: {E-RABToBeSetupListHOReq: [{}, {e-RABlevelQosParameters: {gbrQosInformation: {}}}]}
    - expect: HandoverRequestAcknowledge
      ies: &only-5
        E-RABAdmittedList: [{e-RAB-ID: 5}]
        E-RABFailedToSetupListHOReqAck: {each: {e-RAB-ID: 6}}
      prefer:
        E-RABFailedToSetupListHOReqAck: [{cause: {not: {one-of: [radioNetwork/unspecified, misc/unspecified]}}}]

- id: HRA-032
  title: Removing the GBR QoS Information from an admissible bearer gets it refused
  clause: 8.4.2.4
  requirement: The target does not admit a GBR E-RAB without GBR QoS Information, also if it is the first in the list.
  steps:
    - send: HandoverRequest
      breaks: gbr-information-missing
      ies:
        E-RABToBeSetupListHOReq:
          - {e-RAB-ID: 6, e-RABlevelQosParameters: {qCI: $enb.gbr-qci}}
          - {e-RAB-ID: 5}
      control:
        ies: {E-RABToBeSetupListHOReq: [{e-RABlevelQosParameters: {gbrQosInformation: {}}}, {}]}
    - {expect: HandoverRequestAcknowledge, ies: *only-5}
