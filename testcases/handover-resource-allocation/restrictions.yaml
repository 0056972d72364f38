- id: HRA-039
  title: A Handover Restriction List that allows the target cell is accepted
  clause: 8.4.2.2
  requirement: Restrictions on other areas and systems concern later handovers, and do not fail this one.
  steps:
    - send: HandoverRequest
      ies:
        HandoverRestrictionList:
          equivalentPLMNs: [$enb.foreign-plmn]
          forbiddenTAs: [{pLMN-Identity: $cell.plmn, forbiddenTACs: [$enb.foreign-tac]}]
          forbiddenLAs: [{pLMN-Identity: $cell.plmn, forbiddenLACs: [1, 2]}]
          forbiddenInterRATs: all
    - expect: HandoverRequestAcknowledge

- id: HRA-040
  title: A serving PLMN that the cell does not support is refused
  clause: 8.4.2.4
  requirement: The target sends Handover Failure if its cell does not support the list's serving PLMN.
  requires: {release: 9}
  steps:
    - send: HandoverRequest
      ies:
        HandoverRestrictionList: {servingPLMN: $enb.foreign-plmn}
      control: {ies: {HandoverRestrictionList: {servingPLMN: $cell.plmn}}}
    - expect: HandoverFailure

- id: HRA-041
  title: An unsupported serving PLMN is refused although the cell's PLMN is equivalent
  clause: 8.4.2.4
  requirement: The cell must support the serving PLMN itself. An equivalent PLMN does not stand in for it.
  requires: {release: 9}
  steps:
    - send: HandoverRequest
      ies:
        HandoverRestrictionList: {servingPLMN: $enb.foreign-plmn, equivalentPLMNs: [$cell.plmn]}
      control:
        ies: {HandoverRestrictionList: {servingPLMN: $cell.plmn, equivalentPLMNs: [$enb.foreign-plmn]}}
    - expect: HandoverFailure

- id: HRA-042
  title: A UE that came with a forbidden tracking area is not handed over into it
  clause: 8.4.2.2
  requirement: The target stores the Handover Restriction List and heeds it when it picks the next target.
  preamble:
    - send: HandoverRequest
      ies:
        HandoverRestrictionList: &neighbour-forbidden
          forbiddenTAs: [{pLMN-Identity: $neighbour.plmn, forbiddenTACs: [$neighbour.tac]}]
    - expect: HandoverRequestAcknowledge
    - action: complete-handover
    - expect: HandoverNotify
  steps:
    - action: trigger-handover
    - &not-there
      silence: HandoverRequired
      ies: {TargetID: {targeteNB-ID: {selected-TAI: {tAC: $neighbour.tac}}}}
    - action: trigger-handover  # the first may have missed
    - *not-there
    # The control: with another area forbidden, the same trigger works.
    - send: UEContextReleaseCommand
    - {expect: UEContextReleaseComplete, otherwise: inconclusive}
    - action: disconnect-ue
    - send: HandoverRequest
      ies:
        HandoverRestrictionList:
          forbiddenTAs: [{pLMN-Identity: $neighbour.plmn, forbiddenTACs: [$enb.foreign-tac]}]
    - {expect: HandoverRequestAcknowledge, otherwise: inconclusive}
    - action: complete-handover
    - {expect: HandoverNotify, otherwise: inconclusive}
    - action: trigger-handover
    - {expect: HandoverRequired, otherwise: inconclusive}

- id: HRA-043
  title: The restriction list is not considered for a UE with an emergency bearer
  clause: 8.4.2.2
  requirement: If a handed-over E-RAB has the emergency ARP, the UE may go on into a forbidden area.
  requires: {release: 9}
  steps:
    - send: HandoverRequest
      ies:
        E-RABToBeSetupListHOReq:
          - e-RABlevelQosParameters: {allocationRetentionPriority: {priorityLevel: $enb.emergency-arp}}
        HandoverRestrictionList: *neighbour-forbidden
      control:  # with an ordinary bearer, the list must hold the UE back
        ies:
          E-RABToBeSetupListHOReq:
            - e-RABlevelQosParameters: {allocationRetentionPriority: {priorityLevel: default}}
        then:
          - expect: HandoverRequestAcknowledge
          - action: complete-handover
          - expect: HandoverNotify
          - action: trigger-handover
          - *not-there
          - action: trigger-handover
          - *not-there
    - {expect: HandoverRequestAcknowledge, otherwise: inconclusive}
    - action: complete-handover
    - {expect: HandoverNotify, otherwise: inconclusive}
    - action: trigger-handover
    # A trigger may miss. No handover is a breach only if a second one fails too, and the same UE
    # does go once a new list allows the neighbour.
    - &not-held-back
      either:
        - - expect: HandoverRequired
        - - {silence: HandoverRequired, for: $timers.ue}
          - action: trigger-handover
          - either:
              - - expect: HandoverRequired
              - - {silence: HandoverRequired, for: $timers.ue}
                - {send: DownlinkNASTransport, ies: {HandoverRestrictionList: {equivalentPLMNs: [$neighbour.plmn]}}}
                - action: trigger-handover
                - {expect: HandoverRequired, otherwise: inconclusive}
                - fail: The eNB held the UE back until a restriction list allowed the neighbour.

- id: HRA-044
  title: A UE that came without a restriction list is not restricted
  clause: 8.4.2.2
  requirement: Without a Handover Restriction List the target takes it that no restriction applies.
  preamble:
    - {send: HandoverRequest, ies: {HandoverRestrictionList: absent}}
    # A shared cell may refuse, because it cannot tell the serving PLMN (8.4.2.4).
    - expect: HandoverRequestAcknowledge
    - action: complete-handover
    - expect: HandoverNotify
  steps:
    - action: trigger-handover
    - *not-held-back
