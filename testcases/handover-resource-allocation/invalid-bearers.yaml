- id: HRA-033
  title: Two bearers with one E-RAB ID are not admitted, and the good bearer is
  clause: 8.4.2.4
  requirement: The target admits none of the E-RABs that share an id.
  steps:
    - send: HandoverRequest
      breaks: repeated-e-rab-id
      ies:
        E-RABToBeSetupListHOReq: [{e-RAB-ID: 5}, {e-RAB-ID: 6}, {e-RAB-ID: 6}]
      control: &named-once {ies: {E-RABToBeSetupListHOReq: [{}, {}]}}
    # The standing check warns if the failed list names the id twice.
    - expect: HandoverRequestAcknowledge
      ies: &only-5
        E-RABAdmittedList: [{e-RAB-ID: 5}]
        E-RABFailedToSetupListHOReqAck: {each: {e-RAB-ID: 6}}
      prefer:
        E-RABFailedToSetupListHOReqAck: [{cause: radioNetwork/multiple-E-RAB-ID-instances}]

- id: HRA-034
  title: A repeated E-RAB ID is noticed with another bearer in between
  clause: 8.4.2.4
  requirement: The target admits none of the E-RABs that share an id, wherever they stand in the list.
  steps:
    - send: HandoverRequest
      breaks: repeated-e-rab-id
      ies:
        E-RABToBeSetupListHOReq: [{e-RAB-ID: 6}, {e-RAB-ID: 5}, {e-RAB-ID: 6}]
      control: *named-once
    - {expect: HandoverRequestAcknowledge, ies: *only-5}

- id: HRA-035
  title: A handover whose bearers all share one E-RAB ID is refused
  clause: 8.4.2.4
  requirement: The target admits no E-RABs that share an id, and with none left sends Handover Failure (8.4.2.3).
  steps:
    - send: HandoverRequest
      breaks: repeated-e-rab-id
      ies:
        E-RABToBeSetupListHOReq: [{e-RAB-ID: 5}, {e-RAB-ID: 5}]
      control: {ies: {E-RABToBeSetupListHOReq: [{}, {e-RAB-ID: 6}]}}
    - expect: HandoverFailure
