- id: ICS-056
  title: The procedure fails if its only bearer cannot be set up
  clause: 8.3.1.3
  requirement: With no bearer set up, the eNB sends Initial Context Setup Failure, not a response.
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies:
        E-RABToBeSetupListCtxtSUReq: [{e-RABlevelQoSParameters: {qCI: $enb.unsupported-qci}}]
      control:
        ies: {E-RABToBeSetupListCtxtSUReq: [{e-RABlevelQoSParameters: {qCI: $enb.qci}}]}
    - either:
        - - expect: InitialContextSetupFailure
        - - {expect: InitialContextSetupResponse, ies: {E-RABFailedToSetupListCtxtSURes: absent}}
          - warn: The eNB set up a QCI that it does not declare. No rule forbids a default treatment.

- id: ICS-057
  title: The procedure fails if only a GBR bearer is asked for
  clause: 8.3.1.3
  requirement: A context needs a non-GBR bearer. Without one the eNB sends Initial Context Setup Failure.
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      breaks: no-default-bearer
      ies:
        E-RABToBeSetupListCtxtSUReq: [{e-RABlevelQoSParameters: {qCI: $enb.gbr-qci, gbrQosInformation: {}}}]
      control:
        ies:
          E-RABToBeSetupListCtxtSUReq:
            - {e-RABlevelQoSParameters: {qCI: $enb.qci, gbrQosInformation: absent}}
            - {e-RAB-ID: 6, e-RABlevelQoSParameters: {qCI: $enb.gbr-qci, gbrQosInformation: {}}}
    - expect: InitialContextSetupFailure

- id: ICS-058
  title: The procedure fails if only a GBR bearer could be set up
  clause: 8.3.1.3
  requirement: When every non-GBR bearer fails, the eNB sends Initial Context Setup Failure despite a sound GBR bearer.
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      breaks: repeated-e-rab-id
      ies:
        E-RABToBeSetupListCtxtSUReq:
          - {e-RAB-ID: 5}
          - {e-RAB-ID: 5}
          - {e-RAB-ID: 6, e-RABlevelQoSParameters: {qCI: $enb.gbr-qci, gbrQosInformation: {}}}
      control:
        ies:
          E-RABToBeSetupListCtxtSUReq:
            - {}
            - {e-RAB-ID: 6, e-RABlevelQoSParameters: {qCI: $enb.gbr-qci, gbrQosInformation: {}}}
    - expect: InitialContextSetupFailure

- id: ICS-059
  title: The procedure is answered when security fails on the radio
  clause: 8.3.1.3
  requirement: An eNB that cannot establish the context sends Initial Context Setup Failure. A release request is no answer.
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies: {SecurityKey: 5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a}
      control: {ies: {SecurityKey: default}}
    # The standard sets no time for the radio, so an eNB that still waits for the UE breaks no rule.
    - either:
        - - {expect: InitialContextSetupFailure, within: $timers.ue, if-missing: inconclusive}
        - - {expect: UEContextReleaseRequest, within: $timers.ue}
          - {expect: InitialContextSetupFailure, within: $timers.ue}
