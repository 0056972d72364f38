# S1 shows that a NAS PDU reached the UE by the UE's answer to it.
- id: ICS-015
  title: The NAS PDU of the default bearer reaches the UE
  clause: 8.3.1.2
  requirement: The eNB passes the bearer's NAS PDU, an Attach Accept, to the UE, which answers it.
  preamble:
    - {action: connect-ue, with: {request: attach}}
    - expect: InitialUEMessage
  steps:
    - send: InitialContextSetupRequest
    - expect: InitialContextSetupResponse
    - either:
        - - {expect: UplinkNASTransport, nas: attach-complete, within: $timers.ue}
        # Another answer may mean that the UE got the Attach Accept and disliked it.
        - - {silence: UplinkNASTransport, for: $timers.ue, otherwise: inconclusive}
          - send: DownlinkNASTransport
            ies: {NAS-PDU: $ue.nas.identity-request}
          - {expect: UplinkNASTransport, nas: identity-response, otherwise: inconclusive}
          - fail: The UE answers other NAS messages, but did not answer the Attach Accept.

- id: ICS-016
  title: The NAS PDU of every bearer reaches the UE
  clause: 8.3.1.2
  requirement: The eNB passes on the NAS PDU of each bearer that it sets up, so the UE answers both.
  ue: idle
  preamble: &service-request
    - {action: connect-ue, with: {request: service}}
    - expect: InitialUEMessage
  steps:
    - send: InitialContextSetupRequest
      ies:
        E-RABToBeSetupListCtxtSUReq: [{e-RAB-ID: 5, nAS-PDU: $ue.nas.identity-request}, {e-RAB-ID: 6}]
    - expect: InitialContextSetupResponse
      ies: {E-RABSetupListCtxtSURes: [{e-RAB-ID: 5}, {e-RAB-ID: 6}]}
      otherwise: inconclusive
    # A silent UE counts against the eNB only if it answers a like message that comes another way.
    - either:
        - - {expect: UplinkNASTransport, nas: identity-response, within: $timers.ue}
        - - {silence: UplinkNASTransport, nas: identity-response, for: $timers.ue}
          - {send: DownlinkNASTransport, ies: {NAS-PDU: $ue.nas.identity-request}}
          - {expect: UplinkNASTransport, nas: identity-response, within: $timers.ue, otherwise: inconclusive}
          - fail: The UE answers an Identity Request, but not the one that came with bearer 5.
    - &activation-answered
      either:
        - - {expect: UplinkNASTransport, nas: activate-bearer-answer, within: $timers.ue}
        - - {silence: UplinkNASTransport, nas: activate-bearer-answer, for: $timers.ue}
          - {send: E-RABSetupRequest, ies: {E-RABToBeSetupListBearerSUReq: [{e-RAB-ID: 7}]}}
          - {expect: E-RABSetupResponse, ies: {E-RABSetupListBearerSURes: [{e-RAB-ID: 7}]}, otherwise: inconclusive}
          - {expect: UplinkNASTransport, nas: activate-bearer-answer, within: $timers.ue, otherwise: inconclusive}
          - fail: The UE answers the activation of a bearer in E-RAB Setup, but not that of bearer 6.

- id: ICS-017
  title: A NAS PDU is passed on although the bearer before it has none
  clause: 8.3.1.2
  requirement: The NAS PDU is optional for each bearer. The eNB passes on those that are there.
  ue: idle
  preamble: *service-request
  steps:
    - send: InitialContextSetupRequest
      ies:
        E-RABToBeSetupListCtxtSUReq: [{e-RAB-ID: 5, nAS-PDU: absent}, {e-RAB-ID: 6}]
    - expect: InitialContextSetupResponse
      ies: {E-RABSetupListCtxtSURes: [{e-RAB-ID: 5}, {e-RAB-ID: 6}]}
      otherwise: inconclusive
    - *activation-answered

- id: ICS-018
  title: The NAS PDU of a failed bearer does not reach the UE
  clause: 8.3.1.2
  requirement: The eNB does not send the UE the NAS PDU of a bearer that failed.
  ue: idle
  preamble: *service-request
  steps:
    - send: InitialContextSetupRequest
      breaks: gbr-information-missing
      ies:
        E-RABToBeSetupListCtxtSUReq:
          - {e-RAB-ID: 5}
          - {e-RAB-ID: 6, e-RABlevelQoSParameters: {qCI: 1}, nAS-PDU: $ue.nas.identity-request}
      control:
        ies: {E-RABToBeSetupListCtxtSUReq: [{}, {e-RABlevelQoSParameters: {qCI: $enb.qci}}]}
        then: &delivered
          - expect: InitialContextSetupResponse
          - {expect: UplinkNASTransport, nas: identity-response, within: $timers.ue-silence}
    - expect: InitialContextSetupResponse
      ies: {E-RABFailedToSetupListCtxtSURes: [{e-RAB-ID: 6}]}
      otherwise: inconclusive
    - {silence: UplinkNASTransport, nas: identity-response, for: $timers.ue-silence}
    - send: DownlinkNASTransport
      ies: {NAS-PDU: $ue.nas.identity-request}
    - {expect: UplinkNASTransport, nas: identity-response, otherwise: inconclusive}

- id: ICS-019
  title: No NAS PDU reaches the UE when the whole procedure fails
  clause: 8.3.1.2
  requirement: When no bearer is set up, the eNB sends the UE none of their NAS PDUs.
  ue: idle
  preamble: *service-request
  steps:
    - send: InitialContextSetupRequest
      breaks: [gbr-information-missing, no-default-bearer]
      ies:
        E-RABToBeSetupListCtxtSUReq:
          - {e-RAB-ID: 5, e-RABlevelQoSParameters: {qCI: 1}, nAS-PDU: $ue.nas.identity-request}
      control:
        ies: {E-RABToBeSetupListCtxtSUReq: [{e-RABlevelQoSParameters: {qCI: $enb.qci}}]}
        then: *delivered
    - {expect: InitialContextSetupFailure, otherwise: inconclusive}
    - {silence: UplinkNASTransport, nas: identity-response, for: $timers.ue-silence}
    - send: UEContextReleaseCommand
    - {expect: UEContextReleaseComplete, otherwise: inconclusive}
