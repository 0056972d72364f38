# A trigger may miss, so a forbidden target is offered twice. The control shows that, with nothing
# forbidden, the eNB asks for that very handover within the time for which it was watched.
- id: HOP-022
  title: No handover into a forbidden tracking area
  clause: 8.3.1.2
  requirement: The eNB chooses no target in a tracking area that the Handover Restriction List forbids.
  definitions:
    - &set-up {expect: InitialContextSetupResponse, otherwise: inconclusive}
    - &in-time {expect: HandoverRequired, within: $timers.ue-silence}
    - &ask-the-ue {send: DownlinkNASTransport, ies: {NAS-PDU: $ue.nas.identity-request}}
    - &still-there {expect: UplinkNASTransport, nas: identity-response, otherwise: inconclusive}
    - &into-ta {TargetID: {targeteNB-ID: {selected-TAI: {pLMNidentity: $neighbour.plmn, tAC: $neighbour.tac}}}}
    - &not-into-ta {silence: HandoverRequired, ies: *into-ta}
    - &to-lte {action: trigger-handover}
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies:
        HandoverRestrictionList:
          forbiddenTAs: [{pLMN-Identity: $neighbour.plmn, forbiddenTACs: [$enb.foreign-tac, $neighbour.tac]}]
      control:
        ies: {HandoverRestrictionList: {forbiddenTAs: [{forbiddenTACs: [$enb.foreign-tac]}]}}
        then: [*set-up, *to-lte, {<<: *in-time, ies: *into-ta}]
    - *set-up
    - *to-lte
    - *not-into-ta
    - *to-lte
    - *not-into-ta
    - *ask-the-ue
    - *still-there

# In these two the control shows that the eNB heeds the list where it does apply.
- id: HOP-023
  title: A TAC forbidden in another PLMN does not hold the UE back
  clause: 9.2.1.22
  requirement: A TAC in the Handover Restriction List is forbidden only in the PLMN under which it is listed.
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies:
        HandoverRestrictionList:
          forbiddenTAs: [{pLMN-Identity: $enb.foreign-plmn, forbiddenTACs: [$neighbour.tac]}]
      control:
        ies: {HandoverRestrictionList: {forbiddenTAs: [{pLMN-Identity: $neighbour.plmn}]}}
        then: &held-back [*set-up, *to-lte, *not-into-ta, *ask-the-ue, *still-there]
    - *set-up
    - *to-lte
    - &unrestricted
      either:
        - - &goes {expect: HandoverRequired, ies: *into-ta, otherwise: inconclusive}
        - - {silence: HandoverRequired, for: $timers.ue}
          - *to-lte  # the first may just have done nothing
          - either:
              - - *goes
              - - {silence: HandoverRequired, for: $timers.ue}
                # An empty list takes the place of the first (9.2.1.22).
                - &lift {send: DownlinkNASTransport, ies: {HandoverRestrictionList: {}}}
                - *to-lte
                - *goes
                - fail: The handover began only once the restriction list was empty.

- id: HOP-024
  title: The restriction list does not hold back an emergency call
  clause: 8.3.1.2
  requirement: The Handover Restriction List does not apply to a UE that has a bearer with the emergency ARP.
  requires: {release: 9}
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies:
        E-RABToBeSetupListCtxtSUReq:
          - e-RABlevelQoSParameters: {allocationRetentionPriority: {priorityLevel: $enb.emergency-arp}}
        HandoverRestrictionList:
          forbiddenTAs: [{pLMN-Identity: $neighbour.plmn, forbiddenTACs: [$neighbour.tac]}]
      control:
        ies: {E-RABToBeSetupListCtxtSUReq: [{e-RABlevelQoSParameters: {allocationRetentionPriority: {priorityLevel: 14}}}]}
        then: *held-back
    - *set-up
    - *to-lte
    - *unrestricted

- id: HOP-025
  title: No handover to $target if the forbidden RATs are $forbidden
  clause: 8.3.1.2
  requirement: The eNB chooses no target in a RAT that the Handover Restriction List forbids.
  requires: {release: $release}
  parameters:
    - {row: utran, target: utran, forbidden: all, type: ltetoutran, release: 8}
    - {row: geran, target: geran, forbidden: geran, type: ltetogeran, release: 8}
    - {row: utran-alone, target: utran, forbidden: utran, type: ltetoutran, release: 8}
    - {row: geran-of-all, target: geran, forbidden: all, type: ltetogeran, release: 8}
    - {row: utran-of-two, target: utran, forbidden: geranandutran, type: ltetoutran, release: 9}
    - {row: geran-of-two, target: geran, forbidden: geranandutran, type: ltetogeran, release: 9}
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies: {HandoverRestrictionList: {forbiddenInterRATs: $forbidden}}
      control:
        ies: {HandoverRestrictionList: {forbiddenInterRATs: absent}}
        then:
          - *set-up
          - &to-rat {action: trigger-handover, with: {target: $target}}
          - {<<: *in-time, ies: {HandoverType: $type}}
    - *set-up
    - *to-rat
    - &not-to-rat {silence: HandoverRequired, ies: {HandoverType: $type}}
    - *to-rat
    - *not-to-rat
    - *ask-the-ue
    - *still-there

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
    - &not-into-la
      silence: HandoverRequired
      ies: &into-la {TargetID: {targetRNC-ID: {lAI: {pLMNidentity: $plmn, lAC: $lac}}}}
    - *to-utran
    - *not-into-la
    - *lift
    - *to-utran
    - {expect: HandoverRequired, ies: *into-la, otherwise: inconclusive}

- id: HOP-027
  title: No handover to NR for a UE that may not use NR in 5GS
  clause: 8.3.1.2
  requirement: The eNB chooses no NR target when the Handover Restriction List has NR Restriction in 5GS.
  requires: {release: 15}
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies: {HandoverRestrictionList: {iE-Extensions: {NRrestrictionin5GS: nRrestrictedin5GS}}}
      control:
        ies: {HandoverRestrictionList: {iE-Extensions: absent}}
        then:
          - *set-up
          - &to-nr {action: trigger-handover, with: {target: nr}}
          - {<<: *in-time, ies: &gnb {TargetID: {targetgNgRanNode-ID: {global-RAN-NODE-ID: gNB}}}}
    - *set-up
    - *to-nr
    - &not-to-nr {silence: HandoverRequired, ies: *gnb}
    - *to-nr
    - *not-to-nr
    - *ask-the-ue
    - *still-there
