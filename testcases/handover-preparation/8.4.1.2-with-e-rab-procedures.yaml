- id: HOP-036
  title: E-RAB Setup during a preparation either cancels the handover or is refused
  clause: 8.4.1.2
  requirement: >-
    The eNB cancels the handover and, once that is acknowledged, sets up the bearer. Or it fails the
    bearer and goes on with the handover.
  definitions:
    - &cancel {expect: HandoverCancel, prefer: {Cause: {not: tS1relocprep-expiry}}}
    - &intra [{cause: {one-of: [s1-intra-system-handover-triggered, interaction-with-other-procedure]}}]
    # Short, so that TS1RELOCprep does not run out.
    - &no-cancel {silence: HandoverCancel, ies: {Cause: {not: tS1relocprep-expiry}}, for: 30ms}
    # Only a bearer with PDCP status shows at once that the UE was sent away.
    - &carried-out
      either:
        - - {expect: ENBStatusTransfer, within: $timers.ue, if-missing: inconclusive}
        - - {expect: UEContextReleaseRequest, ies: {Cause: tS1relocoverall-expiry}, otherwise: inconclusive}
        - - {expect: HandoverCancel, ies: {Cause: {one-of: [protocol/*, tS1relocprep-expiry]}}}
          - fail: The eNB did not accept the Handover Command.
        - - expect: HandoverCancel
          - inconclusive: The eNB cancelled the prepared handover, as it may.
  ue: handing-over
  steps:
    - send: E-RABSetupRequest
    - either:
        - - *cancel
          - {silence: E-RABSetupResponse, for: 30ms}
          - send: HandoverCancelAcknowledge
          - {expect: E-RABSetupResponse, prefer: {E-RABSetupListBearerSURes: present}}
        - - expect: E-RABSetupResponse
            ies: {E-RABFailedToSetupListBearerSURes: [{e-RAB-ID: 6}]}
            prefer: {E-RABFailedToSetupListBearerSURes: *intra}
          - *no-cancel
          - send: HandoverCommand
          - *carried-out

- id: HOP-037
  title: E-RAB Modify during a preparation either cancels the handover or is refused
  clause: 8.4.1.2
  requirement: >-
    The eNB cancels the handover and, once that is acknowledged, modifies the bearer. Or it fails the
    change and goes on with the handover.
  etsi: [TC_S1AP_eNB_HAS_04]
  ue: handing-over
  steps:
    - send: E-RABModifyRequest
      ies: {E-RABToBeModifiedListBearerModReq: [{e-RABLevelQoSParameters: {allocationRetentionPriority: {priorityLevel: 13}}}]}
    - either:
        - - *cancel
          - {silence: E-RABModifyResponse, for: 30ms}
          - send: HandoverCancelAcknowledge
          - {expect: E-RABModifyResponse, prefer: {E-RABModifyListBearerModRes: present}}
        - - expect: E-RABModifyResponse
            ies: {E-RABFailedToModifyList: [{e-RAB-ID: 5}]}
            prefer: {E-RABFailedToModifyList: *intra}
          - *no-cancel
          - send: HandoverCommand
          - *carried-out

- id: HOP-038
  title: E-RAB Release during a preparation either cancels the handover or is refused
  clause: 8.4.1.2
  requirement: >-
    The eNB cancels the handover and, once that is acknowledged, releases the bearer. Or it fails the
    release and goes on with the handover.
  ue: attached
  preamble:
    - send: E-RABSetupRequest
    - {expect: E-RABSetupResponse, ies: {E-RABSetupListBearerSURes: [{e-RAB-ID: 6}]}}
    - action: trigger-handover
    - expect: HandoverRequired
  steps:
    - send: E-RABReleaseCommand
    - either:
        - - *cancel
          - {silence: E-RABReleaseResponse, for: 30ms}
          - send: HandoverCancelAcknowledge
          - {expect: E-RABReleaseResponse, prefer: {E-RABReleaseListBearerRelComp: present}}
        - - expect: E-RABReleaseResponse
            ies: {E-RABFailedToReleaseList: [{e-RAB-ID: 6}]}
            prefer: {E-RABFailedToReleaseList: *intra}
          - *no-cancel
          - send: HandoverCommand
          - *carried-out

- id: HOP-039
  title: A bearer refused during a preparation towards UTRAN has the inter-system cause
  clause: 8.4.1.2
  requirement: The eNB cancels the handover, or fails the bearer with a cause that tells of a handover to another system.
  ue: attached
  preamble:
    - {action: trigger-handover, with: {target: utran}}
    - {expect: HandoverRequired, ies: {HandoverType: ltetoutran}}
  steps:
    - send: E-RABSetupRequest
    - either:
        - - *cancel
          - send: HandoverCancelAcknowledge
          - expect: E-RABSetupResponse
        - - expect: E-RABSetupResponse
            ies: {E-RABFailedToSetupListBearerSURes: [{e-RAB-ID: 6}]}
            prefer:
              E-RABFailedToSetupListBearerSURes:
                - cause: {one-of: [s1-inter-system-handover-triggered, interaction-with-other-procedure]}
