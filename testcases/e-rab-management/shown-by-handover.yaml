# What an E-RAB procedure has changed shows in the eNB's next request for a handover.
- id: RAB-048
  title: A bearer that is set up has a radio bearer with its E-RAB ID
  clause: 8.2.1.2
  requirement: After E-RAB Setup, the AS-Config of Handover Required has a DRB whose EPS bearer identity is the E-RAB ID.
  ue: attached
  preamble:
    - {send: E-RABSetupRequest, ies: {E-RABToBeSetupListBearerSUReq: [{e-RAB-ID: 8}]}}
    - {expect: E-RABSetupResponse, ies: {E-RABSetupListBearerSURes: [{e-RAB-ID: 8}]}}
  steps:
    - action: trigger-handover
    - either:
        - - expect: HandoverRequired
            ies:
              Source-ToTarget-TransparentContainer:
                rRC-Container:
                  as-Config: {sourceRadioResourceConfig: {drb-ToAddModList: {contains: [{eps-BearerIdentity: 8}]}}}
        - &nr-pdcp
          - expect: HandoverRequired
            ies:
              Source-ToTarget-TransparentContainer:
                rRC-Container:
                  as-Config: {sourceRadioResourceConfig: {drb-ToAddModList: {contains: [{eps-BearerIdentity: absent}]}}}
          - inconclusive: A DRB has NR PDCP, so its EPS bearer identity is in a container of NR.

- id: RAB-049
  title: The radio bearer of a released bearer is gone
  clause: 8.2.3.2.1
  requirement: After E-RAB Release, the AS-Config of Handover Required has no DRB for that E-RAB.
  ue: attached
  preamble: &second-bearer
    - send: E-RABSetupRequest
    - &set-up {expect: E-RABSetupResponse, ies: {E-RABSetupListBearerSURes: [{e-RAB-ID: 6}]}}
  steps:
    - send: E-RABReleaseCommand
    - {expect: E-RABReleaseResponse, ies: {E-RABReleaseListBearerRelComp: [{e-RAB-ID: 6}]}}
    - {action: trigger-handover, twin: same}
    - either:
        - - expect: HandoverRequired
            twin: opposite
            ies:
              Source-ToTarget-TransparentContainer:
                rRC-Container:
                  as-Config: {sourceRadioResourceConfig: {drb-ToAddModList: [{eps-BearerIdentity: 5}]}}
        - *nr-pdcp

- id: RAB-050
  title: A non-IP bearer gets no header compression
  clause: 8.2.1.2
  requirement: The DRB of an E-RAB whose Bearer Type is non-IP has no ROHC in the AS-Config of Handover Required.
  requires: {release: 13, features: [non-ip]}
  ue: attached
  steps:
    - send: E-RABSetupRequest
      ies: {E-RABToBeSetupListBearerSUReq: [{nAS-PDU: $ue.nas.information, iE-Extensions: {BearerType: non-IP}}]}
      control:  # an IP bearer must get ROHC, which takes a UE that has it
        ies: {E-RABToBeSetupListBearerSUReq: [{iE-Extensions: absent}]}
        then:
          - *set-up
          - action: trigger-handover
          - expect: HandoverRequired
            ies:
              Source-ToTarget-TransparentContainer:
                rRC-Container: &compressed
                  as-Config:
                    sourceRadioResourceConfig:
                      drb-ToAddModList: {contains: [{eps-BearerIdentity: 6, pdcp-Config: {headerCompression: rohc}}]}
    - *set-up
    - action: trigger-handover
    - expect: HandoverRequired
      ies: {Source-ToTarget-TransparentContainer: {rRC-Container: {not: *compressed}}}

- id: RAB-051
  title: A modified bearer has the new QoS
  clause: 8.2.2.2
  requirement: After E-RAB Modify, the next X2 Handover Request has the bearer's new priority level.
  ue: attached
  preamble: &priority-12
    - send: E-RABSetupRequest
      ies: {E-RABToBeSetupListBearerSUReq: [{e-RABlevelQoSParameters: {allocationRetentionPriority: {priorityLevel: 12}}}]}
    - *set-up
  steps:
    - send: E-RABModifyRequest
      ies:
        E-RABToBeModifiedListBearerModReq:
          - {e-RAB-ID: 6, e-RABLevelQoSParameters: {allocationRetentionPriority: {priorityLevel: 13}}}
    - &modified {expect: E-RABModifyResponse, ies: {E-RABModifyListBearerModRes: [{e-RAB-ID: 6}]}}
    - &hand-over {action: trigger-handover, with: {target: x2}}
    - &priority-13
      expect: X2 HandoverRequest
      ies:
        UE-ContextInformation:
          e-RABs-ToBeSetup-List:
            contains: [{e-RAB-ID: 6, e-RAB-Level-QoS-Parameters: {allocationAndRetentionPriority: {priorityLevel: 13}}}]

- id: RAB-052
  title: A bearer whose change failed has the old QoS
  clause: 8.2.2.2
  requirement: After a failed E-RAB Modify, the next X2 Handover Request has the bearer's earlier QCI and priority level.
  ue: attached
  preamble: *priority-12
  steps:
    - send: E-RABModifyRequest
      breaks: gbr-information-missing
      ies:
        E-RABToBeModifiedListBearerModReq:
          - {e-RAB-ID: 6, e-RABLevelQoSParameters: {qCI: 1, allocationRetentionPriority: {priorityLevel: 13}}}
      control:  # a change that succeeds must show
        ies: {E-RABToBeModifiedListBearerModReq: [{e-RABLevelQoSParameters: {qCI: $enb.qci}}]}
        then: [*modified, *hand-over, *priority-13]
    - {expect: E-RABModifyResponse, ies: {E-RABFailedToModifyList: [{e-RAB-ID: 6}]}, otherwise: inconclusive}
    - *hand-over
    - expect: X2 HandoverRequest
      ies:
        UE-ContextInformation:
          e-RABs-ToBeSetup-List:
            contains:
              - e-RAB-ID: 6
                e-RAB-Level-QoS-Parameters: {qCI: $enb.qci, allocationAndRetentionPriority: {priorityLevel: 12}}

- id: RAB-053
  title: The UE-AMBR of E-RAB $row replaces the old one
  clause: "8.2"
  requirement: The eNB stores the UE Aggregate Maximum Bit Rate of $request, and puts it in the next X2 Handover Request.
  parameters:
    - row: Setup
      request: E-RABSetupRequest
      list: E-RABToBeSetupListBearerSUReq
      bearer: 7
      answer: {expect: E-RABSetupResponse, ies: {E-RABSetupListBearerSURes: present}, otherwise: inconclusive}
    - row: Modify
      request: E-RABModifyRequest
      list: E-RABToBeModifiedListBearerModReq
      bearer: 6
      answer: {expect: E-RABModifyResponse, ies: {E-RABModifyListBearerModRes: present}, otherwise: inconclusive}
    - row: Release
      request: E-RABReleaseCommand
      list: E-RABToBeReleasedList
      bearer: 6
      answer: {expect: E-RABReleaseResponse, ies: {E-RABReleaseListBearerRelComp: present}, otherwise: inconclusive}
  ue: attached
  preamble: *second-bearer
  steps:
    - send: $request
      ies:
        uEaggregateMaximumBitrate: &rates {uEaggregateMaximumBitRateDL: 8000000, uEaggregateMaximumBitRateUL: 2000000}
        $list: [{e-RAB-ID: $bearer}]
    - $answer
    - *hand-over
    - &rates-handed-over
      expect: X2 HandoverRequest
      ies:
        UE-ContextInformation:
          uEaggregateMaximumBitRate:
            {uEaggregateMaximumBitRateDownlink: 8000000, uEaggregateMaximumBitRateUplink: 2000000}

- id: RAB-054
  title: E-RAB procedures without a UE-AMBR keep the old one
  clause: "8.2"
  requirement: >-
    After E-RAB Setup, Modify and Release without a UE Aggregate Maximum Bit Rate, the next X2 Handover
    Request has that of Initial Context Setup.
  ue: connected
  preamble:
    - {send: InitialContextSetupRequest, ies: {uEaggregateMaximumBitrate: *rates}}
    - expect: InitialContextSetupResponse
  steps:
    - send: E-RABSetupRequest
    - *set-up
    - send: E-RABModifyRequest
    - expect: E-RABModifyResponse
    - send: E-RABReleaseCommand
    - expect: E-RABReleaseResponse
    - *hand-over
    - *rates-handed-over
