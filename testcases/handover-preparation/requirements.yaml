rules:
  - id: HOP-ONE-AT-A-TIME
    clause: 8.4.1.1
    rule: A UE has one handover preparation at a time.
    strength: shall
    release: 8
    cases: [HOP-006]
  - id: HOP-CAUSE
    clause: 8.4.1.2
    rule: Handover Required gives a cause that fits the reason for the handover.
    strength: shall
    release: 8
    cases: [HOP-002]
  - id: HOP-INTRA-LTE
    clause: 8.4.1.2
    rule: Within LTE, Handover Required has a Source eNB to Target eNB Transparent Container.
    strength: shall
    release: 8
    cases: [HOP-001]
  - id: HOP-TARGET-ENB
    clause: 9.2.1.6
    rule: The Target ID of a handover within LTE names the target's eNB and tracking area.
    strength: shall
    release: 8
    cases: [HOP-003]
  - id: HOP-CSG-TARGET
    clause: 8.4.1.2
    rule: >-
      The MME checks access from the CSG Id and the Cell Access Mode, so the eNB gives the first for
      a closed target and both for a hybrid one.
    strength: should
    release: 9
    dated-by: HandoverRequired.CSG-Id
    cases: [HOP-004, HOP-005]
  - id: HOP-TO-UTRAN
    clause: 8.4.1.2
    rule: >-
      Towards UTRAN the target is an RNC, with a routing area if the PS domain is involved, and the
      container is the RNC's, with the UE's history.
    strength: shall
    release: 8
    cases: [HOP-007]
  - id: HOP-UTRAN-HISTORY-CAUSE
    clause: 8.4.1.2
    rule: If supported, the history sent to UTRAN has the HO Cause Value.
    strength: shall
    release: 11
    dated-by: V11.1.0
    unobservable: >-
      Its absence cannot be told from a lack of support, and cases cannot reach into an RNC's
      container.
  - id: HOP-TO-GERAN
    clause: 8.4.1.2
    rule: In Handover Required towards GERAN the Target ID is a cell, with a routing area if the PS domain is involved.
    strength: shall
    release: 8
    cases: [HOP-008]
  - id: HOP-GERAN-CONTAINERS
    clause: 8.4.1.2
    rule: >-
      The containers for GERAN are coded as TS 48.018 says for the PS domain, and as TS 48.008 says
      for the CS domain.
    strength: shall
    release: 8
    unobservable: >-
      To S1AP they are octets, and the tester has no schema of either standard. Only their presence
      is checked.
  - id: HOP-TO-NG-RAN
    clause: 8.4.1.2
    rule: In Handover Required towards NG-RAN the Target ID is an NG-RAN node.
    strength: shall
    release: 15
    cases: [HOP-009]
  - id: HOP-NG-RAN-CONTAINER
    clause: 8.4.1.2
    rule: The container for NG-RAN is coded as TS 38.413 says.
    strength: shall
    release: 15
    dated-by: HandoverType.eps-to-5gs
    unobservable: To S1AP it is octets, and the tester has no NGAP schema. Only its presence is checked.
  - id: HOP-SRVCC-UTRAN
    clause: 8.4.1.2
    rule: >-
      SRVCC to UTRAN is indicated, and has the RNC's container with the UE's history and no
      secondary container.
    strength: shall
    release: 8
    cases: [HOP-010]
  - id: HOP-SRVCC-GERAN
    clause: 8.4.1.2
    rule: >-
      SRVCC to GERAN is indicated. It has a secondary container and a routing area if, and only if,
      it is for PS and CS.
    strength: shall
    release: 8
    cases: [HOP-011]
  - id: HOP-SRVCC-DOMAINS
    clause: 8.4.1.2
    rule: >-
      The choice of "CS only", "PS and CS" and PS Service Not Available follows what the target and
      the UE support of DTM and PS handover.
    strength: shall
    release: 9
    dated-by: HandoverRequired.PS-ServiceNotAvailable
    unobservable: >-
      S1 does not tell what the target cell supports. The cases check that the message agrees with
      itself.
  - id: HOP-SRVCC-CLASSMARKS
    clause: 9.1.5.1
    rule: Handover Required for SRVCC to GERAN carries MS Classmark 2 and 3.
    strength: shall
    release: 8
    cases: [HOP-012]
  - id: HOP-SRVCC-ONLY-IF-NEEDED
    clause: 8.4.1.2
    rule: >-
      SRVCC is indicated where TS 23.216 calls for it, which takes a call and the MME's word that it
      is possible.
    strength: should
    release: 8
    cases: [HOP-013, HOP-014]
  - id: HOP-TARGET-CELL
    clause: 9.2.1.7
    rule: The Source eNB to Target eNB Transparent Container names the target cell.
    strength: shall
    release: 8
    cases: [HOP-015]
  - id: HOP-RRC-CONTAINER
    clause: 9.2.1.7
    rule: >-
      The RRC container is a HandoverPreparationInformation with what TS 36.331 requires within LTE.
    strength: shall
    release: 8
    cases: [HOP-016, HOP-017, HOP-063]
  - id: HOP-HISTORY
    clause: 9.2.1.42
    rule: UE History Information in Handover Required has up to 16 cells, with the most recent on top.
    strength: shall
    release: 8
    cases: [HOP-019, HOP-020, HOP-021]
  - id: HOP-FORBIDDEN-TA
    clause: 8.3.1.2
    rule: The eNB chooses no target in a tracking area that the Handover Restriction List forbids in that PLMN.
    strength: shall
    release: 8
    cases: [HOP-022, HOP-023]
  - id: HOP-EMERGENCY-UNRESTRICTED
    clause: 8.3.1.2
    rule: The Handover Restriction List does not apply to a UE that has a bearer with the emergency ARP.
    strength: shall
    release: 9
    dated-by: V9.0.0
    cases: [HOP-024]
  - id: HOP-FORBIDDEN-RAT
    clause: 8.3.1.2
    rule: The eNB chooses no target in a RAT that the Handover Restriction List forbids.
    strength: shall
    release: 8
    cases: [HOP-025]
  - id: HOP-FORBIDDEN-LA
    clause: 8.6.2.2
    rule: The eNB chooses no target in a location area that the Handover Restriction List forbids.
    strength: shall
    release: 8
    cases: [HOP-026]
  - id: HOP-FORBIDDEN-NR
    clause: 8.3.1.2
    rule: The eNB chooses no NR target if the Handover Restriction List has NR Restriction in 5GS.
    strength: shall
    release: 15
    cases: [HOP-027]
  - id: HOP-DIRECT-PATH
    clause: 8.4.1.2
    rule: >-
      The eNB may say that a direct forwarding path is available, and may propose downlink
      forwarding.
    strength: may
    release: 8
    unobservable: Either choice is legal, and the path shows only on the user plane.
  - id: HOP-FORWARDING-ACCEPTED
    clause: 8.4.1.2
    rule: >-
      A bearer to forward that has an address with its TEID, in either direction, is accepted in
      Handover Command.
    strength: shall
    release: 8
    cases: [HOP-028]
  - id: HOP-FORWARDING-POSSIBLE
    clause: 8.4.1.2
    rule: >-
      The source takes an address with its TEID in Handover Command as the tunnel to which it can
      forward that bearer's data in that direction.
    strength: shall
    release: 8
    unobservable: Whether the eNB reads the tunnel shows only in the data that it forwards.
  - id: HOP-FORWARDING-DONE
    clause: 8.4.1.2
    rule: >-
      If supported, a direct path that the target's container announces is used for forwarding from
      a secondary node.
    strength: shall
    release: 16
    dated-by: TargeteNB-ToSourceeNB-TransparentContainer.Direct-Forwarding-Path-Availability
    unobservable: Forwarded data shows only on the user plane.
  - id: HOP-BEARERS-TO-RELEASE
    clause: 8.4.1.2
    rule: >-
      Handover Command may list bearers that the target did not admit. The eNB takes that for no
      error: it hands the UE over, or cancels the handover as partial.
    strength: shall
    release: 8
    cases: [HOP-029]
  - id: HOP-NAS-SECURITY-ACCEPTED
    clause: 9.1.5.2
    rule: >-
      The eNB carries out a Handover Command towards UTRAN that has NAS Security Parameters from
      E-UTRAN, or in the draft the NAS downlink COUNT.
    strength: shall
    release: 8
    cases: [HOP-030, HOP-031]
  - id: HOP-NAS-SECURITY-USED
    clause: 9.1.5.2
    rule: The eNB uses NAS Security Parameters from E-UTRAN, or the draft's COUNT, as TS 33.401 says.
    strength: shall
    release: 8
    unobservable: The eNB passes it to the UE, so it shows only on the air.
  - id: HOP-INTEGRITY-LOST
    clause: 8.4.1.2
    rule: >-
      If a bearer requires user-plane integrity and the target returns no Security Result, the eNB
      cancels.
    strength: shall
    release: 17
    cases: [HOP-032]
  - id: HOP-INTEGRITY-RESULT
    clause: 8.4.1.2
    rule: >-
      The eNB does not cancel for want of user-plane integrity if the target's Security Result says
      that it is performed.
    strength: shall
    release: 17
    cases: [HOP-033]
  - id: HOP-INTEGRITY-STATUS
    clause: 8.4.1.2
    rule: The eNB takes a Security Result into account as the status of the bearer's protection at the target.
    strength: shall
    release: 17
    dated-by: TargeteNB-ToSourceeNB-TransparentContainer.E-RABSecurityResultList
    unobservable: The text prescribes no action for either value.
  - id: HOP-E-RAB-PROCEDURE
    clause: 8.4.1.2
    rule: >-
      An E-RAB procedure during a preparation is carried out after a completed cancel, or refused
      with a fitting cause while the handover goes on.
    strength: shall
    release: 8
    cases: [HOP-036, HOP-037, HOP-038, HOP-039]
  - id: HOP-TIMERS-AT-COMMAND
    clause: 8.4.1.2
    rule: Handover Command stops TS1RELOCprep and starts TS1RELOCoverall.
    strength: shall
    release: 8
    cases: [HOP-060]
  - id: HOP-FAILURE
    clause: 8.4.1.3
    rule: Handover Preparation Failure ends the preparation. The UE's connection goes on.
    strength: shall
    release: 8
    cases: [HOP-040, HOP-041]
  - id: HOP-CSG-BARRED
    clause: 8.4.1.3
    rule: After failed access control the eNB may keep the UE from cells of that CSG.
    strength: may
    release: 9
    dated-by: HandoverRequired.CSG-Id
    unobservable: Either choice is legal.
  - id: HOP-PREP-EXPIRY
    clause: 8.4.1.3
    rule: >-
      Handover Required starts TS1RELOCprep. If that expires without an answer, the eNB cancels with
      a fitting cause.
    strength: should
    release: 8
    cases: [HOP-043, HOP-047]
  - id: HOP-LATE-ANSWER
    clause: 8.4.1.3
    rule: A Handover Command or Handover Preparation Failure that comes after Handover Cancel is ignored.
    strength: shall
    release: 8
    cases: [HOP-044, HOP-045]
  - id: HOP-INCOMPLETE-TUNNEL
    clause: 8.4.1.4
    rule: >-
      A bearer to forward without an address and TEID in one direction is a logical error, which
      fails the preparation.
    strength: shall
    release: 9
    dated-by: V9.5.0
    cases: [HOP-048, HOP-049]
  - id: HOP-CANCEL-CAUSE
    clause: 8.4.5.2
    rule: Handover Cancel gives a fitting cause.
    strength: shall
    release: 8
    cases: [HOP-043]
  - id: HOP-CANCEL-ENDS
    clause: 8.4.5.2
    rule: Handover Cancel Acknowledge ends the cancellation, and the eNB goes on serving the UE.
    strength: shall
    release: 8
    cases: [HOP-045]
  - id: HOP-CANCEL-UNANSWERED
    clause: 8.4.5.4
    rule: A Handover Cancel whose acknowledgement is found missing counts as successful.
    strength: shall
    release: 8
    cases: [HOP-046]
  - id: HOP-STATUS
    clause: 8.4.6.2
    rule: eNB Status Transfer has both COUNT values of each bearer whose PDCP status is preserved.
    strength: shall
    release: 8
    cases: [HOP-058, HOP-059]
  - id: HOP-STATUS-LONG-SN
    clause: 8.4.6.2
    rule: >-
      A bearer with a PDCP sequence number of 15 or 18 bits also has the COUNT values of that
      length.
    strength: shall
    release: 11
    dated-by: Bearers-SubjectToStatusTransfer-Item.ULCOUNTValueExtended
    unobservable: >-
      The length is the eNB's choice, told only in an RRC extension that the tester does not read.
  - id: HOP-STATUS-UPLINK
    clause: 8.4.6.2
    rule: With uplink forwarding, the status may tell which uplink packets are missing.
    strength: may
    release: 8
    unobservable: Either choice is legal.
  - id: HOP-EARLY-STATUS
    clause: 8.4.9.2
    rule: eNB Early Status Transfer has the first forwarded downlink COUNT of each DAPS bearer.
    strength: shall
    release: 16
    dated-by: ENBEarlyStatusTransfer
    unobservable: >-
      The source sends it only if it chooses DAPS and early forwarding, which the tester cannot
      bring about.
  - id: HOP-OVERALL-EXPIRY
    clause: 8.3.3.3
    rule: If TS1RELOCoverall expires before the MME releases the UE, the eNB asks for release.
    strength: shall
    release: 8
    cases: [HOP-060]
  - id: HOP-UE-RETURNS
    clause: 8.3.3.3
    rule: If the UE returns before TS1RELOCoverall expires, the eNB stops that timer and goes on serving it.
    strength: shall
    release: 8
    cases: [HOP-061]
  - id: HOP-RELEASE-AT-SOURCE
    clause: 8.3.3.2
    rule: The source completes the release of a UE that it has handed over.
    strength: shall
    release: 8
    cases: [HOP-062]
  - id: HOP-COMMAND-UNKNOWN-IE
    clause: 10.3.4.2
    rule: >-
      An unknown IE in Handover Command is passed over, passed over and reported, or fails the
      preparation, as its criticality says.
    strength: shall
    release: 8
    cases: [HOP-034, HOP-035, HOP-050]
  - id: HOP-ANSWER-MISSING-IE
    clause: 10.3.5
    rule: >-
      A missing IE in the MME's answer fails the preparation if its criticality is reject, and is
      passed over if it is ignore.
    strength: shall
    release: 8
    cases: [HOP-042, HOP-051, HOP-056]
  - id: HOP-COMMAND-FALSELY-BUILT
    clause: 10.3.6
    rule: A repeated, misplaced or wrongly present IE in Handover Command fails the preparation.
    strength: shall
    release: 8
    cases: [HOP-052, HOP-053, HOP-054, HOP-055]
  - id: HOP-COMMAND-UNASKED
    clause: 10.4
    rule: A Handover Command that does not fit the eNB's state is handled locally.
    strength: shall
    release: 8
    cases: [HOP-057]
