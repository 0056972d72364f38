rules:
  - id: HOC-NOTIFY
    clause: 8.4.3.2
    rule: The target sends Handover Notify, with the UE's cell and tracking area, when the UE has arrived.
    strength: shall
    release: 8
    cases: [HOC-001, HOC-002, HOC-004, HOC-006]
  - id: HOC-NOTIFY-NOT-EARLY
    clause: 8.4.3.2
    rule: Handover Notify waits until the UE has been identified in the target cell.
    strength: shall
    release: 8
    cases: [HOC-003, HOC-005]
  - id: HOC-NOTIFY-PSCELL
    clause: 8.4.3.2
    rule: For a UE with EN-DC, Handover Notify names the PSCell if that is known.
    strength: shall
    release: 15
    dated-by: HandoverNotify.PSCellInformation
    unobservable: S1 does not show whether the UE has EN-DC, or whether the eNB knows its PSCell.
  - id: HOC-STATUS-TAKEN
    clause: 8.4.7.2
    rule: The target of a prepared handover reports no error for MME Status Transfer, with any of its optional parts.
    strength: shall
    release: 8
    cases: [HOC-005, HOC-006]
  - id: HOC-STATUS-LONG-SN
    clause: 8.4.7.2
    rule: If it supports them, the target uses the counts for 15-bit and 18-bit PDCP SNs in place of the plain ones.
    strength: shall
    release: 11
    dated-by: Bearers-SubjectToStatusTransfer-Item.ULCOUNTValueExtended
    unobservable: PDCP numbers show only on the radio.
  - id: HOC-STATUS-FULL-CONFIGURATION
    clause: 8.4.7.2
    rule: A target that uses full configuration for the handover ignores the counts.
    strength: shall
    release: 9
    dated-by: estimate
    unobservable: PDCP numbers show only on the radio.
  - id: HOC-STATUS-UNPREPARED
    clause: 8.4.7.4
    rule: The eNB ignores MME Status Transfer for a UE that has no prepared handover there.
    strength: shall
    release: 8
    cases: [HOC-007]
  - id: HOC-SUCCESS-UNKNOWN
    clause: 8.4.8.3
    rule: The source ignores a Handover Success that refers to a context that does not exist.
    strength: shall
    release: 16
    cases: [HOC-008]
  - id: HOC-EARLY-STATUS-USED
    clause: 8.4.10.2
    rule: >-
      The target of a DAPS handover takes the COUNT in MME Early Status Transfer for that of the first
      downlink packet that the source forwards.
    strength: shall
    release: 16
    dated-by: MMEEarlyStatusTransfer
    unobservable: PDCP numbers show only on the radio.
  - id: HOC-EARLY-STATUS-UNPREPARED
    clause: 8.4.10.4
    rule: The eNB ignores MME Early Status Transfer for a UE that has no prepared DAPS handover there.
    strength: shall
    release: 16
    cases: [HOC-009, HOC-010]
