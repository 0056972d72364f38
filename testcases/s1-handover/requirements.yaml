rules:
  - id: S1H-TARGET-AREA
    clause: 8.4.1.2
    rule: The Target ID of Handover Required names the eNB and the tracking area of the target cell.
    strength: shall
    release: 8
    cases: [S1H-001]
  - id: S1H-SOURCE-BEARERS
    clause: 8.4.1.2
    rule: The source's RRC container has a DRB for each E-RAB of the UE.
    strength: shall
    release: 8
    cases: [S1H-030]
  - id: S1H-PARTIAL
    clause: 8.4.1.2
    rule: The source takes a target's refusal of some E-RABs for no error. It hands the UE over with the others, or cancels.
    strength: shall
    release: 8
    cases: [S1H-033]
  - id: S1H-COMMAND-AWAITED
    clause: 8.4.1.2
    rule: The source waits for Handover Command until TS1RELOCprep expires.
    strength: shall
    release: 8
    cases: [S1H-052]
  - id: S1H-UE-STAYS
    clause: 8.4.1.3
    rule: After a preparation that has failed or was cancelled, the source goes on serving the UE.
    strength: shall
    release: 8
    cases: [S1H-040, S1H-042, S1H-049, S1H-063, S1H-064]
  - id: S1H-LATE-COMMAND
    clause: 8.4.1.3
    rule: The source ignores a Handover Command that comes after it has begun Handover Cancel.
    strength: shall
    release: 8
    cases: [S1H-043]
  - id: S1H-SOURCE-LETS-GO
    clause: TS 23.401 5.5.1.2.4
    rule: A source that has given the command to the UE neither cancels that handover nor prepares another, unless the UE comes back.
    strength: should
    release: 8
    cases: [S1H-007]
  - id: S1H-OVERALL-EXPIRY
    clause: 8.3.3.3
    rule: The source asks for the release of a UE that has left, if the MME has not begun it within TS1RELOCoverall.
    strength: shall
    release: 8
    cases: [S1H-007, S1H-048]
  - id: S1H-SOURCE-RELEASE
    clause: 8.3.3.2
    rule: After a successful handover the source completes UE Context Release, and keeps nothing of the UE.
    strength: shall
    release: 8
    cases: [S1H-001, S1H-006, S1H-053]
  - id: S1H-TARGET-COMMAND
    clause: 8.4.2.2
    rule: The target's RRC command leads the UE to the target cell.
    strength: shall
    release: 8
    cases: [S1H-008]
  - id: S1H-TARGET-BEARERS
    clause: 8.4.2.2
    rule: The UE has at the target just the E-RABs that Handover Request Acknowledge lists as admitted.
    strength: shall
    release: 8
    cases: [S1H-031, S1H-032, S1H-034]
  - id: S1H-BEARER-RELEASE
    clause: 8.2.3.2
    rule: An E-RAB that came by handover is released like any other.
    strength: shall
    release: 8
    cases: [S1H-035]
  - id: S1H-TARGET-REFUSES
    clause: 8.4.2.3
    rule: A target that admits no non-GBR E-RAB of the source's UE sends Handover Failure.
    strength: shall
    release: 8
    cases: [S1H-041]
  - id: S1H-KEY-CHAIN
    clause: 8.4.2.2
    rule: In each handover the target derives the UE's key from the Security Context, and tells the UE its chaining count.
    strength: shall
    release: 8
    cases: [S1H-020, S1H-021]
  - id: S1H-HISTORY
    clause: 8.4.2.2
    rule: The target keeps the UE's history, adds its own cell with the time that the UE stayed, and passes it on.
    strength: shall
    release: 8
    cases: [S1H-009, S1H-010]
  - id: S1H-NOTIFY-PLACE
    clause: 8.4.3.2
    rule: Handover Notify names the cell and the tracking area in which the UE has arrived.
    strength: shall
    release: 8
    cases: [S1H-002]
  - id: S1H-NOTIFY-DUE
    clause: 8.4.3.2
    rule: A target in whose cell the UE has completed the handover sends Handover Notify.
    strength: shall
    release: 8
    cases: [S1H-003]
  - id: S1H-NOTIFY-NOT-EARLY
    clause: 8.4.3.2
    rule: The target sends no Handover Notify for a UE that has not completed the handover.
    strength: shall
    release: 8
    cases: [S1H-022, S1H-047]
  - id: S1H-NAS-AT-TARGET
    clause: 8.6.2.3
    rule: After a handover the UE's NAS messages come with the target's cell and tracking area.
    strength: shall
    release: 8
    cases: [S1H-004]
  - id: S1H-TARGET-RELEASE
    clause: 8.3.3.2
    rule: At any stage of a handover the target completes UE Context Release, and keeps nothing that it had prepared.
    strength: shall
    release: 8
    cases: [S1H-005, S1H-044, S1H-045, S1H-046, S1H-055]
  - id: S1H-OVERLOAD
    clause: 8.7.6.2
    rule: An overload action is about RRC connection establishment, and leaves the signalling of a handover as it is.
    strength: shall
    release: 8
    cases: [S1H-050, S1H-051]
  - id: S1H-STATUS-SENT
    clause: 8.4.6.2
    rule: The source sends eNB Status Transfer if the target has admitted a bearer whose PDCP status is preserved.
    strength: shall
    release: 8
    cases: [S1H-056]
  - id: S1H-STATUS-TAKEN
    clause: 8.4.7.2
    rule: The target reports no error for an MME Status Transfer that comes late, or twice.
    strength: shall
    release: 8
    cases: [S1H-054]
  - id: S1H-COUNTS-CONTINUE
    clause: 8.4.7.2
    rule: The target goes on counting from the COUNT values that it was given, so its own eNB Status Transfer has no lower ones.
    strength: shall
    release: 8
    cases: [S1H-073]
  - id: HOP-STATUS-VALUES
    clause: 8.4.6.2
    rule: The COUNT values are those at which the source froze its PDCP.
    strength: shall
    release: 8
    cases: [S1H-070, S1H-071, S1H-072]
  - id: HOC-STATUS-UPLINK
    clause: 8.4.7.2
    rule: The target delivers no uplink packet with a PDCP SN below the received UL COUNT.
    strength: shall
    release: 8
    cases: [S1H-074]
  - id: HOC-STATUS-DOWNLINK
    clause: 8.4.7.2
    rule: The target gives the received DL COUNT to the first downlink packet that has no PDCP SN.
    strength: shall
    release: 8
    cases: [S1H-073]
  - id: S1H-STATUS-LATE
    clause: 8.4.7.2
    rule: The target applies an MME Status Transfer that the UE has overtaken.
    strength: should
    release: 8
    cases: [S1H-066]
  - id: S1H-STATUS-STRAY
    clause: 8.4.7.4
    rule: The target ignores the counts of an MME Status Transfer that comes when the handover is over.
    strength: shall
    release: 8
    cases: [S1H-067]
  - id: S1H-TARGET-DATA
    clause: 8.4.2.2
    rule: The target carries the data of each admitted E-RAB, in the tunnels of Handover Request and its Acknowledge.
    strength: shall
    release: 8
    cases: [S1H-060, S1H-061, S1H-062, S1H-065]
  - id: S1H-FORWARDS
    clause: TS 23.401 5.5.1.2.2
    rule: The source forwards the downlink data of the bearers that are subject to forwarding.
    strength: should
    release: 8
    cases: [S1H-080, S1H-083]
  - id: S1H-END-MARKER
    clause: TS 23.401 5.5.1.2.2
    rule: If data is forwarded, the source passes the gateway's End Marker on in the forwarding tunnel.
    strength: shall
    release: 8
    cases: [S1H-081]
  - id: S1H-FORWARDED-DELIVERED
    clause: 8.4.2.2
    rule: A target that has accepted downlink forwarding delivers the forwarded packets to the UE.
    strength: should
    release: 8
    cases: [S1H-082]
