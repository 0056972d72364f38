# The control in these cases is an empty list, which takes the place of the first (9.2.1.22).
- id: HOP-022
  title: No handover into a forbidden tracking area
  clause: 8.3.1.2
  requirement: The eNB chooses no target in a tracking area that the Handover Restriction List forbids.
  ue: connected
  preamble:
    - send: InitialContextSetupRequest
      ies:
        HandoverRestrictionList:
          forbiddenTAs: [{pLMN-Identity: $neighbour.plmn, forbiddenTACs: [$enb.foreign-tac, $neighbour.tac]}]
    - expect: InitialContextSetupResponse
  steps:
    - action: trigger-handover
    - silence: HandoverRequired
      ies: {TargetID: {targeteNB-ID: {selected-TAI: {pLMNidentity: $neighbour.plmn, tAC: $neighbour.tac}}}}
    - &lift {send: DownlinkNASTransport, ies: {HandoverRestrictionList: {}}}
    - action: trigger-handover
    - {expect: HandoverRequired, otherwise: inconclusive}

- id: HOP-023
  title: A TAC forbidden in another PLMN does not hold the UE back
  clause: 9.2.1.22
  requirement: A forbidden TAC applies only in the PLMN under which it is listed.
  ue: connected
  preamble:
    - send: InitialContextSetupRequest
      ies:
        HandoverRestrictionList:
          forbiddenTAs: [{pLMN-Identity: $enb.foreign-plmn, forbiddenTACs: [$neighbour.tac]}]
    - expect: InitialContextSetupResponse
  steps: &unrestricted
    - action: trigger-handover
    - either:
        - - expect: HandoverRequired
        - - {silence: HandoverRequired, for: $timers.ue}
          - action: trigger-handover  # the first may just have done nothing
          - either:
              - - expect: HandoverRequired
              - - {silence: HandoverRequired, for: $timers.ue}
                - *lift
                - action: trigger-handover
                - {expect: HandoverRequired, otherwise: inconclusive}
                - fail: The handover began only once the restriction list was empty.

- id: HOP-024
  title: The restriction list does not hold back an emergency call
  clause: 8.3.1.2
  requirement: No restriction applies to a UE that has a bearer with the emergency ARP.
  requires: {release: 9}
  ue: connected
  preamble:
    - send: InitialContextSetupRequest
      ies:
        E-RABToBeSetupListCtxtSUReq:
          - e-RABlevelQoSParameters: {allocationRetentionPriority: {priorityLevel: $enb.emergency-arp}}
        HandoverRestrictionList:
          forbiddenTAs: [{pLMN-Identity: $neighbour.plmn, forbiddenTACs: [$neighbour.tac]}]
    - expect: InitialContextSetupResponse
  steps: *unrestricted

- id: HOP-025
  title: No handover to $target if the forbidden RATs are $forbidden
  clause: 8.3.1.2
  requirement: The eNB chooses no target in a RAT that the Handover Restriction List forbids.
  parameters:
    - {target: utran, forbidden: all, type: ltetoutran}
    - {target: geran, forbidden: geran, type: ltetogeran}
  ue: connected
  preamble:
    - {send: InitialContextSetupRequest, ies: {HandoverRestrictionList: {forbiddenInterRATs: $forbidden}}}
    - expect: InitialContextSetupResponse
  steps:
    - {action: trigger-handover, with: {target: $target}}
    - {silence: HandoverRequired, ies: {HandoverType: $type}}
    - *lift
    - {action: trigger-handover, with: {target: $target}}
    - {expect: HandoverRequired, otherwise: inconclusive}

- id: HOP-026
  title: No handover into a forbidden location area
  clause: 8.6.2.2
  requirement: The eNB chooses no target in a location area that the Handover Restriction List forbids.
  ue: attached
  preamble:  # a first preparation tells the neighbour's location area
    - &to-utran {action: trigger-handover, with: {target: utran}}
    - expect: HandoverRequired
      ies: {TargetID: {targetRNC-ID: {lAI: {pLMNidentity: {save: plmn}, lAC: {save: lac}}}}}
    - send: HandoverPreparationFailure
    - send: DownlinkNASTransport
      ies:
        NAS-PDU: $ue.nas.identity-request
        HandoverRestrictionList: {forbiddenLAs: [{pLMN-Identity: $plmn, forbiddenLACs: [$lac]}]}
    - {expect: UplinkNASTransport, nas: identity-response}
  steps:
    - *to-utran
    - silence: HandoverRequired
      ies: {TargetID: {targetRNC-ID: {lAI: {pLMNidentity: $plmn, lAC: $lac}}}}
    - *lift
    - *to-utran
    - {expect: HandoverRequired, otherwise: inconclusive}

- id: HOP-027
  title: No handover to NR for a UE that may not use NR in 5GS
  clause: 8.3.1.2
  requirement: The eNB chooses no NR target when the Handover Restriction List has NR Restriction in 5GS.
  requires: {release: 15}
  ue: connected
  preamble:
    - send: InitialContextSetupRequest
      ies: {HandoverRestrictionList: {iE-Extensions: {NRrestrictionin5GS: nRrestrictedin5GS}}}
    - expect: InitialContextSetupResponse
  steps:
    - &to-nr {action: trigger-handover, with: {target: nr}}
    - silence: HandoverRequired
      ies: {TargetID: {targetgNgRanNode-ID: {global-RAN-NODE-ID: gNB}}}
    - *lift
    - *to-nr
    - {expect: HandoverRequired, otherwise: inconclusive}
