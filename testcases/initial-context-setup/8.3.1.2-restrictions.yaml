# The preamble shows that with another area forbidden the eNB does hand this UE over to the neighbour.
- id: ICS-033
  title: No handover goes into a forbidden tracking area
  clause: 8.3.1.2
  requirement: The eNB stores the Handover Restriction List, and proposes no target that it forbids.
  ue: connected
  preamble:
    - send: InitialContextSetupRequest
      ies:
        HandoverRestrictionList: {forbiddenTAs: [{pLMN-Identity: $neighbour.plmn, forbiddenTACs: [$enb.foreign-tac]}]}
    - expect: InitialContextSetupResponse
    - action: trigger-handover
    - expect: HandoverRequired
      ies: &to-neighbour
        TargetID: {targeteNB-ID: {selected-TAI: {pLMNidentity: $neighbour.plmn, tAC: $neighbour.tac}}}
    - send: HandoverPreparationFailure
    - send: UEContextReleaseCommand
    - expect: UEContextReleaseComplete
    - action: disconnect-ue
    - action: connect-ue
    - expect: InitialUEMessage
  steps:
    - send: InitialContextSetupRequest
      ies:
        HandoverRestrictionList: &neighbour-forbidden
          forbiddenTAs: [{pLMN-Identity: $neighbour.plmn, forbiddenTACs: [$neighbour.tac]}]
    # If the neighbour shares the serving tracking area, the eNB may turn the UE away instead.
    - {expect: InitialContextSetupResponse, otherwise: inconclusive}
    - action: trigger-handover
    - {silence: HandoverRequired, ies: *to-neighbour}
    - send: DownlinkNASTransport
      ies: {NAS-PDU: $ue.nas.identity-request}
    - {expect: UplinkNASTransport, nas: identity-response, otherwise: inconclusive}

- id: ICS-034
  title: An emergency bearer lifts the restrictions
  clause: 8.3.1.2
  requirement: With a bearer of the emergency ARP, the eNB hands the UE over as if it had no restriction list.
  requires: {release: 9}
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies:
        HandoverRestrictionList: *neighbour-forbidden
        E-RABToBeSetupListCtxtSUReq:
          - {e-RAB-ID: 5}
          - e-RAB-ID: 6
            e-RABlevelQoSParameters: {allocationRetentionPriority: {priorityLevel: $enb.emergency-arp}}
      control:  # with an ordinary ARP, the list must hold the UE back
        ies: {E-RABToBeSetupListCtxtSUReq: [{}, {e-RABlevelQoSParameters: {allocationRetentionPriority: default}}]}
        then:
          - expect: InitialContextSetupResponse
          - action: trigger-handover
          - silence: HandoverRequired
          - send: UEContextReleaseCommand
          - expect: UEContextReleaseComplete
    - expect: InitialContextSetupResponse
      ies: {E-RABSetupListCtxtSURes: {contains: [{e-RAB-ID: 6}]}}
      otherwise: inconclusive
    - action: trigger-handover
    # No eNB is bound to hand over, so it fails only if an empty list makes the difference.
    - &unrestricted
      either:
        - - expect: HandoverRequired
        - - {silence: HandoverRequired, for: $timers.ue}
          - action: trigger-handover  # the first may have missed
          - either:
              - - expect: HandoverRequired
              - - {silence: HandoverRequired, for: $timers.ue}
                - {send: DownlinkNASTransport, ies: {HandoverRestrictionList: {}}}
                - action: trigger-handover
                - {expect: HandoverRequired, otherwise: inconclusive}
                - fail: The handover began only once the eNB had an empty restriction list.

- id: ICS-035
  title: Without a restriction list nothing is forbidden
  clause: 8.3.1.2
  requirement: A context without a Handover Restriction List has no restrictions, whatever the UE's last one had.
  ue: connected
  preamble:
    - send: InitialContextSetupRequest
      ies: {HandoverRestrictionList: *neighbour-forbidden}
    - expect: InitialContextSetupResponse
    - send: UEContextReleaseCommand
    - expect: UEContextReleaseComplete
    - action: connect-ue
    - expect: InitialUEMessage
  steps:
    - send: InitialContextSetupRequest
    - expect: InitialContextSetupResponse
    - action: trigger-handover
    - *unrestricted

- id: ICS-036
  title: A restriction list with every kind of restriction is accepted
  clause: 8.3.1.2
  requirement: The eNB attempts the context of a UE whose Handover Restriction List forbids only other areas and systems.
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies:
        HandoverRestrictionList:
          equivalentPLMNs: [$enb.foreign-plmn]
          forbiddenTAs: [{pLMN-Identity: $cell.plmn, forbiddenTACs: [$enb.foreign-tac]}]
          forbiddenLAs: [{pLMN-Identity: $cell.plmn, forbiddenLACs: [1, 2]}]
          forbiddenInterRATs: all
    - expect: InitialContextSetupResponse
