- id: HRA-031
  title: QCI $qci without GBR QoS information is not admitted, and the good bearer is
  clause: 8.4.2.4
  requirement: The target does not admit an E-RAB that has a GBR QCI and no GBR QoS Information.
  parameters: {qci: [1, 2, 3, 4]}
  control: admitted
  steps:
    - send: HandoverRequest
      breaks: gbr-information-missing
      ies:
        E-RABToBeSetupListHOReq: [{e-RAB-ID: 5}, {e-RAB-ID: 6, e-RABlevelQosParameters: {qCI: $qci}}]
    - either:
        - - expect: HandoverRequestAcknowledge
            ies:
              E-RABAdmittedList: [{e-RAB-ID: 5}]
              E-RABFailedToSetupListHOReqAck: [{e-RAB-ID: 6}]
            prefer:
              E-RABFailedToSetupListHOReqAck: [{cause: {not: {one-of: [radioNetwork/unspecified, misc/unspecified]}}}]
        # No sentence obliges the target to admit the good bearer.
        - &refuses-all
          - expect: HandoverFailure
          - warn: The eNB refused the whole handover, though only one E-RAB was at fault.

- id: HRA-032
  title: A GBR bearer that is admitted with its GBR QoS information is not admitted without
  clause: 8.4.2.4
  requirement: The missing GBR QoS Information alone keeps the E-RAB out, also in the first list item.
  ues: {ue: new, control: new}
  preamble:
    - send: HandoverRequest
      ue: control
      ies:
        E-RABToBeSetupListHOReq:
          - {e-RAB-ID: 6, e-RABlevelQosParameters: {qCI: $enb.gbr-qci, gbrQosInformation: {}}}
          - {e-RAB-ID: 5}
    - {expect: HandoverRequestAcknowledge, ue: control, ies: {E-RABFailedToSetupListHOReqAck: absent}}
  steps:
    - send: HandoverRequest
      breaks: gbr-information-missing
      ies:
        E-RABToBeSetupListHOReq:
          - {e-RAB-ID: 6, e-RABlevelQosParameters: {qCI: $enb.gbr-qci}}
          - {e-RAB-ID: 5}
    - either:
        - - {expect: HandoverRequestAcknowledge, ies: {E-RABAdmittedList: [{e-RAB-ID: 5}]}}
        - *refuses-all

- id: HRA-033
  title: Two bearers with one E-RAB ID are not admitted, and the good bearer is
  clause: 8.4.2.4
  requirement: The target admits none of the E-RABs that share an id.
  control: admitted
  steps:
    - send: HandoverRequest
      breaks: repeated-e-rab-id
      ies:
        E-RABToBeSetupListHOReq: [{e-RAB-ID: 5}, {e-RAB-ID: 6}, {e-RAB-ID: 6}]
    - either:
        - - expect: HandoverRequestAcknowledge
            ies:
              E-RABAdmittedList: [{e-RAB-ID: 5}]
              E-RABFailedToSetupListHOReqAck: [{e-RAB-ID: 6}]
            prefer:
              E-RABFailedToSetupListHOReqAck: [{cause: radioNetwork/multiple-E-RAB-ID-instances}]
        # 8.4.2.2 can be read to want an item for each refused E-RAB, so this does not fail.
        - - expect: HandoverRequestAcknowledge
            ies:
              E-RABAdmittedList: [{e-RAB-ID: 5}]
              E-RABFailedToSetupListHOReqAck: [{e-RAB-ID: 6}, {e-RAB-ID: 6}]
          - warn: The failed list names E-RAB 6 twice. By 9.1.5.5 an id stands only once in the two lists.
        - *refuses-all

- id: HRA-034
  title: A repeated E-RAB ID is noticed with another bearer in between
  clause: 8.4.2.4
  requirement: The target admits none of the E-RABs that share an id, wherever they stand in the list.
  control: admitted
  steps:
    - send: HandoverRequest
      breaks: repeated-e-rab-id
      ies:
        E-RABToBeSetupListHOReq: [{e-RAB-ID: 6}, {e-RAB-ID: 5}, {e-RAB-ID: 6}]
    - either:
        - - expect: HandoverRequestAcknowledge
            ies:
              E-RABAdmittedList: [{e-RAB-ID: 5}]
              E-RABFailedToSetupListHOReqAck: {each: {e-RAB-ID: 6}}
        - *refuses-all

- id: HRA-035
  title: A handover whose bearers all share one E-RAB ID is refused
  clause: 8.4.2.4
  requirement: Neither E-RAB is admitted, so none is left and the target sends Handover Failure (8.4.2.3).
  control: admitted
  steps:
    - send: HandoverRequest
      breaks: repeated-e-rab-id
      ies:
        E-RABToBeSetupListHOReq: [{e-RAB-ID: 5}, {e-RAB-ID: 5}]
    - expect: HandoverFailure
