- id: RAB-031
  title: A released bearer is reported, and is gone
  clause: 8.2.3.2.1
  requirement: E-RAB Release Response lists the bearer as released, and the eNB no longer knows it.
  etsi: [TC_S1AP_eNB_RAB_14]
  definitions:
    - &six {e-RAB-ID: 6, cause: nas/normal-release}
    - &seven {e-RAB-ID: 7, cause: nas/normal-release}
    - &set-up {expect: E-RABSetupResponse, ies: {E-RABSetupListBearerSURes: [{e-RAB-ID: 6}]}}
    - &released {expect: E-RABReleaseResponse, ies: {E-RABReleaseListBearerRelComp: [{e-RAB-ID: 6}]}}
    - &modify
      send: E-RABModifyRequest
      twin: same
      ies:
        E-RABToBeModifiedListBearerModReq:
          - {e-RAB-ID: 6, e-RABLevelQoSParameters: {allocationRetentionPriority: {priorityLevel: 13}}}
    - &unknown {expect: E-RABModifyResponse, ies: {E-RABFailedToModifyList: [{e-RAB-ID: 6}]}, twin: opposite}
  ue: attached
  preamble: &second-bearer
    - send: E-RABSetupRequest
    - *set-up
  steps:
    - send: E-RABReleaseCommand
    - *released
    - *modify
    - *unknown

- id: RAB-032
  title: Several bearers are released by one command
  clause: 8.2.3.2.1
  requirement: The eNB releases each bearer of E-RAB Release Command, and gives a result for each.
  ue: attached
  preamble:
    - {send: E-RABSetupRequest, ies: {E-RABToBeSetupListBearerSUReq: &both [{e-RAB-ID: 6}, {e-RAB-ID: 7}]}}
    - {expect: E-RABSetupResponse, ies: {E-RABSetupListBearerSURes: *both}}
  steps:
    - {send: E-RABReleaseCommand, ies: {E-RABToBeReleasedList: [*six, *seven]}}
    - {expect: E-RABReleaseResponse, ies: {E-RABReleaseListBearerRelComp: *both}}

- id: RAB-033
  title: The NAS PDU of a release reaches the UE
  clause: 8.2.3.2.1
  requirement: The eNB passes on the NAS PDU of E-RAB Release Command, so that the UE answers it.
  ue: attached
  preamble:
    - send: E-RABSetupRequest
    - *set-up
    - {expect: UplinkNASTransport, otherwise: warn}  # the answer to the setup must not count below
  steps:
    - {send: E-RABReleaseCommand, ies: {NAS-PDU: $ue.nas.identity-request}}
    - {<<: *released, otherwise: inconclusive}
    - either:
        - - {expect: UplinkNASTransport, nas: identity-response}
        - - {silence: UplinkNASTransport, nas: identity-response, for: $timers.response}
          - either:
              - - {expect: UplinkNASTransport, twin: opposite}  # any answer will do, such as EMM Status
              - - silence: UplinkNASTransport
                - {send: DownlinkNASTransport, ies: {NAS-PDU: $ue.nas.identity-request}}
                - {expect: UplinkNASTransport, nas: identity-response, otherwise: inconclusive}
                - fail: The UE did not answer the NAS PDU, though it answers one in Downlink NAS Transport.

- id: RAB-034
  title: E-RAB Release is accepted with a new UE-AMBR
  clause: 8.2.3.2.1
  requirement: The eNB accepts UE Aggregate Maximum Bit Rate in E-RAB Release Command, and releases the bearer.
  ue: attached
  preamble: *second-bearer
  steps:
    - {send: E-RABReleaseCommand, ies: {uEaggregateMaximumBitrate: {uEaggregateMaximumBitRateDL: 20000000}}}
    - either:
        - - *released
        - - expect: ErrorIndication
            ies: {CriticalityDiagnostics: {iEsCriticalityDiagnostics: [{iE-ID: 66, typeOfError: not-understood}]}}
          - inconclusive: The eNB does not support UE Aggregate Maximum Bit Rate in this message, and need not (10.3.2).
        - - expect: ErrorIndication
          - fail: The eNB answered a sound message with Error Indication.

- id: RAB-035
  title: E-RAB Release Response tells where the UE is
  clause: 8.2.3.2.1
  requirement: &location An eNB that supports it gives the UE's cell and tracking area in User Location Information.
  etsi: [TC_S1AP_eNB_RAB_15]
  requires: &locates {release: 12, features: [user-location]}
  ue: attached
  preamble: *second-bearer
  steps:
    - send: E-RABReleaseCommand
    - expect: E-RABReleaseResponse
      ies: &here {UserLocationInformation: {eutran-cgi: {cell-ID: $cell.id}, tai: {tAC: $cell.tac}}}

- id: RAB-036
  title: The id of a released bearer can be used again
  clause: 8.2.3.2.1
  requirement: Once it has reported a bearer as released, the eNB sets up a new one with the same id.
  etsi: [TC_S1AP_eNB_RAB_16]
  ue: attached
  preamble:
    - send: E-RABSetupRequest
    - *set-up
    - send: E-RABReleaseCommand
    - *released
  steps:
    - send: E-RABSetupRequest
    - either:
        - - *set-up
        - - expect: E-RABSetupResponse
            ies: {E-RABFailedToSetupListBearerSURes: [{cause: multiple-E-RAB-ID-instances}]}
          - fail: The eNB takes the id of the released bearer to be still in use.

- id: RAB-037
  title: E-RAB Release is answered even before a handed-over UE has arrived
  clause: 8.2.3.2.1
  requirement: On an established UE connection the eNB answers E-RAB Release Command at any time, with whatever result.
  preamble:
    - {send: HandoverRequest, ies: {E-RABToBeSetupListHOReq: [{e-RAB-ID: 5}, {e-RAB-ID: 6}]}}
    - expect: HandoverRequestAcknowledge
  steps:
    - send: E-RABReleaseCommand
    - {expect: E-RABReleaseResponse, if-missing: warn}  # no rule forbids it to wait for the UE

- id: RAB-038
  title: A bearer named twice is released once
  clause: 8.2.3.3
  requirement: The eNB releases a bearer that E-RAB Release Command names twice, and ignores the repetition.
  etsi: [TC_S1AP_eNB_RAB_19]
  ue: attached
  preamble: *second-bearer
  steps:
    - {send: E-RABReleaseCommand, breaks: repeated-e-rab-id, ies: {E-RABToBeReleasedList: [*six, *six]}}
    - expect: E-RABReleaseResponse
      ies: {E-RABReleaseListBearerRelComp: [{e-RAB-ID: 6}], E-RABFailedToReleaseList: absent}

- id: RAB-039
  title: An unknown bearer is listed as failed to release
  clause: 8.2.3.3
  requirement: E-RAB Release Response lists a bearer that the eNB does not have as failed, and the other as released.
  etsi: [TC_S1AP_eNB_RAB_20]
  ue: attached
  preamble: *second-bearer
  steps:
    - send: E-RABReleaseCommand
      ies: {E-RABToBeReleasedList: [*seven, *six]}
      control: {ies: {E-RABToBeReleasedList: [*six]}, then: [*released]}
    - expect: E-RABReleaseResponse
      ies: {E-RABReleaseListBearerRelComp: [{e-RAB-ID: 6}], E-RABFailedToReleaseList: [{e-RAB-ID: 7}]}
      prefer: {E-RABFailedToReleaseList: [{cause: unknown-E-RAB-ID}]}

- id: RAB-040
  title: The eNB indicates the bearer that it has given up
  clause: 8.2.3.2.2
  requirement: E-RAB Release Indication lists, once, the bearer that the eNB has released, and no other.
  etsi: [TC_S1AP_eNB_RAB_17]
  ue: attached
  preamble: *second-bearer
  steps:
    - &give-up {action: release-bearer, with: {bearer: 6}}
    - {expect: E-RABReleaseIndication, ies: {E-RABReleasedList: [{e-RAB-ID: 6}]}}
    - *modify
    - *unknown

- id: RAB-041
  title: E-RAB Release Indication tells where the UE is
  clause: 8.2.3.2.2
  requirement: *location
  etsi: [TC_S1AP_eNB_RAB_18]
  requires: *locates
  ue: attached
  preamble: *second-bearer
  steps:
    - *give-up
    - {expect: E-RABReleaseIndication, ies: *here}

- id: RAB-042
  title: To give up the last bearer, the eNB asks for the release of the context
  clause: 8.2.3.2.2
  requirement: An eNB that wants to remove all remaining bearers sends UE Context Release Request.
  ue: attached
  steps:
    - {action: release-bearer, with: {bearer: 5}}
    - either:
        - - {expect: UEContextReleaseRequest, twin: opposite}
        - - expect: E-RABReleaseIndication
          - fail: The eNB removed the last bearer by E-RAB Release Indication.
