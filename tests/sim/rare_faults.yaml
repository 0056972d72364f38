# One case for each fault that is meant for exploring. Its id is the fault's name.
- id: rare-hra-gbr-a
  title: A GBR bearer without GBR QoS Information fails although it may pre-empt
  clause: 8.4.2.4
  steps:
    - send: HandoverRequest
      breaks: gbr-information-missing
      ies:
        E-RABToBeSetupListHOReq:
          - {e-RAB-ID: 5}
          - e-RAB-ID: 6
            e-RABlevelQosParameters:
              qCI: 2
              allocationRetentionPriority: {pre-emptionCapability: may-trigger-pre-emption}
    - &only-5 {expect: HandoverRequestAcknowledge, ies: {E-RABAdmittedList: [{e-RAB-ID: 5}]}}

- id: rare-hra-gbr-b
  title: Two bearers in a row without GBR QoS Information both fail
  clause: 8.4.2.4
  steps:
    - send: HandoverRequest
      breaks: gbr-information-missing
      ies:
        E-RABToBeSetupListHOReq:
          - {e-RAB-ID: 5}
          - {e-RAB-ID: 6, e-RABlevelQosParameters: {qCI: 2}}
          - {e-RAB-ID: 7, e-RABlevelQosParameters: {qCI: 3}}
    - *only-5

- id: rare-hra-repeated-id
  title: A GBR and a non-GBR bearer with one id both fail
  clause: 8.4.2.4
  steps:
    - send: HandoverRequest
      breaks: repeated-e-rab-id
      ies:
        E-RABToBeSetupListHOReq:
          - {e-RAB-ID: 5}
          - {e-RAB-ID: 6}
          - &gbr-6 {e-RAB-ID: 6, e-RABlevelQosParameters: {qCI: 2, gbrQosInformation: {}}}
    - *only-5

- id: rare-hra-default-bearer
  title: A handover fails if its non-GBR bearers share an id
  clause: 8.4.2.3
  steps:
    - send: HandoverRequest
      breaks: repeated-e-rab-id
      ies: {E-RABToBeSetupListHOReq: [{e-RAB-ID: 5}, {e-RAB-ID: 5}, *gbr-6]}
    - expect: HandoverFailure

- id: rare-hra-integrity
  title: NR algorithms do not stand in for an allowed integrity algorithm
  clause: 8.4.2.4
  steps:
    - send: HandoverRequest
      ies:
        UESecurityCapabilities: {integrityProtectionAlgorithms: [EIA3]}
        NRUESecurityCapabilities: {}
    - expect: HandoverFailure

- id: rare-hra-serving-plmn
  title: A foreign serving PLMN is refused in a list that forbids a RAT
  clause: 8.4.2.4
  steps:
    - send: HandoverRequest
      ies: {HandoverRestrictionList: {servingPLMN: $enb.foreign-plmn, forbiddenInterRATs: geran}}
    - expect: HandoverFailure

- id: rare-hra-failed-list-a
  title: Three refused bearers are all listed
  clause: 8.4.2.2
  steps:
    - send: HandoverRequest
      ies:
        E-RABToBeSetupListHOReq:
          - {e-RAB-ID: 5}
          - &bad-6 {e-RAB-ID: 6, e-RABlevelQosParameters: {qCI: $enb.unsupported-qci}}
          - &bad-7 {<<: *bad-6, e-RAB-ID: 7}
          - {<<: *bad-6, e-RAB-ID: 8}
    - expect: HandoverRequestAcknowledge
      ies: {E-RABFailedToSetupListHOReqAck: [{e-RAB-ID: 6}, {e-RAB-ID: 7}, {e-RAB-ID: 8}]}

- id: rare-hra-failed-list-b
  title: The failed list has only this UE's bearers
  clause: 8.4.2.2
  ues: {ue: new, earlier: new}
  preamble:
    - {send: HandoverRequest, ue: earlier, ies: {E-RABToBeSetupListHOReq: [{e-RAB-ID: 5}, *bad-6]}}
    - {<<: *only-5, ue: earlier}
  steps:
    - {send: HandoverRequest, ies: {E-RABToBeSetupListHOReq: [{e-RAB-ID: 5}, *bad-7]}}
    - {expect: HandoverRequestAcknowledge, ies: {E-RABFailedToSetupListHOReqAck: [{e-RAB-ID: 7}]}}

- id: rare-hra-csg-id
  title: A hybrid cell returns its CSG Id beside a failed bearer
  clause: 8.4.2.2
  requires: {cell: {access: hybrid}}
  steps:
    - send: HandoverRequest
      ies:
        E-RABToBeSetupListHOReq: [{e-RAB-ID: 5}, *bad-6]
        CSG-Id: $cell.csg-id
        CSGMembershipStatus: member
    - {expect: HandoverRequestAcknowledge, ies: {CSG-Id: $cell.csg-id}}

- id: rare-hra-ncc
  title: A UE with EEA1 alone is told a high chaining count
  clause: 8.4.2.2
  steps:
    - send: HandoverRequest
      ies:
        UESecurityCapabilities: {encryptionAlgorithms: [EEA1]}
        SecurityContext: {nextHopChainingCount: 4}
    - expect: HandoverRequestAcknowledge
      ies:
        Target-ToSource-TransparentContainer:
          rRC-Container: {securityConfigHO: {handoverType: {intraLTE: {nextHopChainingCount: 4}}}}

- id: rare-hra-ue-id
  title: Handover Failure has all 32 bits of the MME's id
  clause: 8.4.2.3
  steps:
    - {send: HandoverRequest, ies: {MME-UE-S1AP-ID: 3000000000, E-RABToBeSetupListHOReq: [*bad-6]}}
    - {expect: HandoverFailure, ies: {MME-UE-S1AP-ID: 3000000000}}

- id: rare-hra-active-id
  title: The id of the third bearer of a handover is in use
  clause: 8.2.1.4
  preamble:
    - &three-bearers
      send: HandoverRequest
      ies: {E-RABToBeSetupListHOReq: [{e-RAB-ID: 5}, {e-RAB-ID: 6}, {e-RAB-ID: 7}]}
    - expect: HandoverRequestAcknowledge
    - action: complete-handover
    - expect: HandoverNotify
  steps:
    - {send: E-RABSetupRequest, ies: {E-RABToBeSetupListBearerSUReq: [{e-RAB-ID: 7}]}}
    - {expect: E-RABSetupResponse, ies: {E-RABFailedToSetupListBearerSURes: [{e-RAB-ID: 7}]}}

- id: rare-ics-repeated-id
  title: A repeated id is noticed with two bearers in between
  clause: 8.3.1.4
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      breaks: repeated-e-rab-id
      ies: {E-RABToBeSetupListCtxtSUReq: [{e-RAB-ID: 6}, {e-RAB-ID: 5}, {e-RAB-ID: 7}, {e-RAB-ID: 6}]}
    - expect: InitialContextSetupResponse
      ies: {E-RABSetupListCtxtSURes: [{e-RAB-ID: 5}, {e-RAB-ID: 7}]}

- id: rare-erab-modify
  title: An unknown id fails beside a known one and a new UE-AMBR
  clause: 8.2.2.4
  ue: attached
  steps:
    - send: E-RABModifyRequest
      ies:
        uEaggregateMaximumBitrate: {}
        E-RABToBeModifiedListBearerModReq: [{e-RAB-ID: 5}, {e-RAB-ID: 9}]
    - {expect: E-RABModifyResponse, ies: {E-RABFailedToModifyList: [{e-RAB-ID: 9}]}}

- id: rare-erab-release
  title: A bearer that is listed after a repeated id is released
  clause: 8.2.3.3
  preamble: [*three-bearers, {expect: HandoverRequestAcknowledge}]
  steps:
    - send: E-RABReleaseCommand
      breaks: repeated-e-rab-id
      ies: {E-RABToBeReleasedList: [{e-RAB-ID: 6}, {e-RAB-ID: 6}, {e-RAB-ID: 7}]}
    - expect: E-RABReleaseResponse
      ies: {E-RABReleaseListBearerRelComp: [{e-RAB-ID: 6}, {e-RAB-ID: 7}]}

- id: rare-hp-forbidden-ta
  title: The forbidden tracking areas of the second PLMN in the list are heeded
  clause: 8.4.2.2
  preamble:
    - send: HandoverRequest
      ies:
        HandoverRestrictionList:
          equivalentPLMNs: [$enb.foreign-plmn]
          forbiddenTAs:
            - {pLMN-Identity: $enb.foreign-plmn, forbiddenTACs: [$enb.foreign-tac]}
            - {pLMN-Identity: $neighbour.plmn, forbiddenTACs: [$neighbour.tac]}
    - expect: HandoverRequestAcknowledge
    - action: complete-handover
    - expect: HandoverNotify
  steps:
    - action: trigger-handover
    - silence: HandoverRequired
    - send: UEContextReleaseCommand
    - expect: UEContextReleaseComplete

- id: rare-reset-acknowledge
  title: An item with both ids is echoed whole after one with the MME's id alone
  clause: 8.7.1.2.1
  ues: {ue: admitted, other: admitted}
  steps:
    - send: Reset
      ies:
        ResetType:
          partOfS1-Interface: &items
            - {mME-UE-S1AP-ID: $other.mme-id}
            - {mME-UE-S1AP-ID: $ue.mme-id, eNB-UE-S1AP-ID: $ue.enb-id}
    - {expect: ResetAcknowledge, ies: {UE-associatedLogicalS1-ConnectionListResAck: *items}}

- id: rare-overload-action
  title: An action that permits high-priority sessions replaces one that rejects
  clause: 8.7.6.2
  steps:
    - {send: OverloadStart, ies: {OverloadResponse: {overloadAction: reject-delay-tolerant-access}}}
    - send: OverloadStart
      ies:
        OverloadResponse:
          overloadAction: permit-high-priority-sessions-and-mobile-terminated-services-only
    - &connect {action: connect-ue, with: {cause: mo-Signalling}}
    - silence: InitialUEMessage
    - send: OverloadStop
    - *connect
    - expect: InitialUEMessage
