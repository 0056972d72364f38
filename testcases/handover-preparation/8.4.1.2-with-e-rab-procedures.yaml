- id: HOP-036
  title: E-RAB Setup during a preparation either cancels the handover or is refused
  clause: 8.4.1.2
  requirement: >-
    On E-RAB Setup Request after Handover Required, the eNB sends Handover Cancel and, once that is
    acknowledged, sets up the bearer. Or it fails the bearer and goes on with the handover.
  definitions:
    - &cancel {expect: HandoverCancel, prefer: {Cause: {not: tS1relocprep-expiry}}}
    - &intra [{cause: {one-of: [s1-intra-system-handover-triggered, interaction-with-other-procedure]}}]
    # Short, so that TS1RELOCprep does not run out.
    - &no-cancel {silence: HandoverCancel, ies: {Cause: {not: tS1relocprep-expiry}}, for: 30ms}
    # Only a bearer with PDCP status shows at once that the UE was sent away.
    - &status [{expect: ENBStatusTransfer, within: $timers.ue, if-missing: inconclusive}]
    - &gone [{expect: UEContextReleaseRequest, ies: {Cause: tS1relocoverall-expiry}, otherwise: inconclusive}]
    - &cancels [{expect: HandoverCancel}, {inconclusive: "The eNB cancelled the prepared handover, as it may."}]
    # An objection to the command counts against the eNB only if it obeys one in the next preparation.
    - &objects
      - {expect: HandoverCancel, ies: {Cause: protocol/*}}
      - send: HandoverCancelAcknowledge
      - action: trigger-handover
      - {expect: HandoverRequired, otherwise: inconclusive}
      - send: HandoverCommand
      - &sent-away {either: [*status, *gone, *cancels]}
      - fail: The eNB did not go on with the handover.
    - &carried-out {either: [*status, *gone, *objects, *cancels]}
    - &set-up {expect: E-RABSetupResponse, ies: {E-RABSetupListBearerSURes: [{e-RAB-ID: 6}]}}
    - &released {expect: E-RABReleaseResponse, ies: {E-RABReleaseListBearerRelComp: [{e-RAB-ID: 6}]}}
  ue: attached
  # Each preamble shows that the request succeeds without a handover, and how long that takes.
  preamble:
    - send: E-RABSetupRequest
    - *set-up
    - send: E-RABReleaseCommand
    - *released
    - action: trigger-handover
    - expect: HandoverRequired
  steps:
    - send: E-RABSetupRequest
    - either:
        - - *cancel
          - {silence: E-RABSetupResponse, for: $ue.answer-time}
          # A later answer may mean that the eNB has given up on the acknowledgement (8.4.5.4).
          - {silence: E-RABSetupResponse, for: $ue.radio-time, since: HandoverCancel, otherwise: inconclusive}
          - send: HandoverCancelAcknowledge
          - either:
              - - *set-up
              - - {expect: E-RABSetupResponse, ies: {E-RABFailedToSetupListBearerSURes: *intra}}
                - &both {warn: The eNB refuses the request for a handover that it has cancelled.}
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
    On E-RAB Modify Request after Handover Required, the eNB sends Handover Cancel and, once that is
    acknowledged, modifies the bearer. Or it fails the change and goes on with the handover.
  etsi: [TC_S1AP_eNB_HAS_04]
  ue: attached
  preamble:
    - send: E-RABModifyRequest
      ies: {E-RABToBeModifiedListBearerModReq: [{e-RABLevelQoSParameters: {allocationRetentionPriority: {priorityLevel: 12}}}]}
    - &modified {expect: E-RABModifyResponse, ies: {E-RABModifyListBearerModRes: [{e-RAB-ID: 5}]}}
    - action: trigger-handover
    - expect: HandoverRequired
  steps:
    - send: E-RABModifyRequest
      ies: {E-RABToBeModifiedListBearerModReq: [{e-RABLevelQoSParameters: {allocationRetentionPriority: {priorityLevel: 13}}}]}
    - either:
        - - *cancel
          - {silence: E-RABModifyResponse, for: $ue.answer-time}
          - {silence: E-RABModifyResponse, for: $ue.radio-time, since: HandoverCancel, otherwise: inconclusive}
          - send: HandoverCancelAcknowledge
          - either:
              - - *modified
              - - {expect: E-RABModifyResponse, ies: {E-RABFailedToModifyList: *intra}}
                - *both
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
    On E-RAB Release Command after Handover Required, the eNB sends Handover Cancel and, once that is
    acknowledged, releases the bearer. Or it fails the release and goes on with the handover.
  ue: attached
  preamble:
    - send: E-RABSetupRequest
    - *set-up
    - send: E-RABReleaseCommand
    - *released
    - send: E-RABSetupRequest
    - *set-up
    - action: trigger-handover
    - expect: HandoverRequired
  steps:
    - send: E-RABReleaseCommand
    - either:
        - - *cancel
          - {silence: E-RABReleaseResponse, for: $ue.answer-time}
          - {silence: E-RABReleaseResponse, for: $ue.radio-time, since: HandoverCancel, otherwise: inconclusive}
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
  requirement: On E-RAB Setup Request after Handover Required towards UTRAN, the eNB cancels the handover, or fails the bearer with a cause that tells of a handover to another system.
  ue: attached
  preamble:
    - send: E-RABSetupRequest
    - *set-up
    - send: E-RABReleaseCommand
    - *released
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
