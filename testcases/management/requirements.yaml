rules:
  - id: MGT-RESET
    clause: 8.7.1.2.1
    rule: On Reset the eNB removes the contexts and ids of the UEs concerned, and then acknowledges.
    strength: shall
    release: 8
    cases: [MGT-001, MGT-002, MGT-003]
  - id: MGT-RESET-RADIO
    clause: 8.7.1.2.1
    rule: On Reset the eNB releases the radio resources of the UEs concerned.
    strength: shall
    release: 8
    unobservable: It shows only on the radio interface, and may come after the acknowledgement.
  - id: MGT-RESET-KEEPS-DATA
    clause: 8.7.1.1
    rule: Reset leaves the configuration data as they are.
    strength: shall
    release: 8
    cases: [MGT-003]
  - id: MGT-RESET-ABORTS
    clause: 8.7.1.2.1
    rule: Reset aborts the other procedures of the UEs concerned.
    strength: shall
    release: 8
    cases: [MGT-004]
  - id: MGT-RESET-LIST
    clause: 8.7.1.2.1
    rule: A partial Reset concerns the UEs that its items name, by either id or by both.
    strength: shall
    release: 8
    cases: [MGT-005, MGT-006, MGT-007]
  - id: MGT-RESET-ECHO
    clause: 8.7.1.2.1
    rule: >-
      Reset Acknowledge repeats the items of a partial Reset in their order, unknown ones too, each with the ids that
      it had.
    strength: shall
    release: 8
    cases: [MGT-005, MGT-008, MGT-009]
  - id: MGT-RESET-EMPTY-ITEM
    clause: 8.7.1.3.2
    rule: An item of a partial Reset without ids is ignored, and may be echoed.
    strength: shall
    release: 8
    cases: [MGT-010, MGT-011]
  - id: MGT-OWN-RESET
    clause: 8.7.1.2.2
    rule: An eNB that has lost some or all of its UE references sends Reset for them.
    strength: shall
    release: 8
    cases: [MGT-012, MGT-013, MGT-014]
  - id: MGT-RESET-CROSSING
    clause: 8.7.1.3.3
    rule: A Reset that crosses the eNB's own is acknowledged.
    strength: shall
    release: 8
    cases: [MGT-015]
  - id: MGT-UPDATE-WHOLE-TAS
    clause: 8.7.4.2
    rule: Supported TAs in eNB Configuration Update lists all tracking areas, the unchanged ones too.
    strength: shall
    release: 8
    cases: [MGT-016]
  - id: MGT-UPDATE-WHOLE-CSGS
    clause: 8.7.4.2
    rule: CSG Id List in eNB Configuration Update lists all CSGs, the unchanged ones too.
    strength: shall
    release: 8
    cases: [MGT-017]
  - id: MGT-UPDATE-KEEPS-UES
    clause: 8.7.4.1
    rule: eNB Configuration Update does not affect UE contexts.
    strength: shall
    release: 8
    cases: [MGT-018]
  - id: MGT-UPDATE-ONE-AT-A-TIME
    clause: 8.7.4.2
    rule: >-
      A further eNB Configuration Update starts only when the last is complete. An unanswered one may be repeated
      unchanged (8.7.4.4).
    strength: shall
    release: 8
    cases: [MGT-019]
  - id: MGT-UPDATE-STORED
    clause: 8.7.4.2
    rule: The eNB keeps using the data that it announced.
    strength: shall
    release: 8
    unobservable: The data are in use on the radio interface.
  - id: MGT-UPDATE-TIME-TO-WAIT
    clause: 8.7.4.3
    rule: After eNB Configuration Update Failure with Time To Wait, the eNB waits at least that long before a new update.
    strength: shall
    release: 8
    cases: [MGT-020]
  - id: MGT-UPDATE-REFUSED
    clause: 8.7.4.3
    rule: After eNB Configuration Update Failure the eNB continues to operate S1.
    strength: shall
    release: 8
    cases: [MGT-021]
  - id: MGT-MME-UPDATE
    clause: 8.7.5.2
    rule: The eNB acknowledges an MME Configuration Update that it accepts.
    strength: shall
    release: 8
    cases: [MGT-022]
  - id: MGT-MME-UPDATE-STORED
    clause: 8.7.5.2
    rule: The eNB stores the data of an MME Configuration Update, and uses them until the next.
    strength: shall
    release: 8
    unobservable: They decide between several MMEs, and the tester is one.
  - id: MGT-MME-UPDATE-OMITTED
    clause: 8.7.5.2
    rule: After an MME Configuration Update without Served GUMMEIs, the eNB still sends its UEs to that MME.
    strength: shall
    release: 8
    cases: [MGT-023]
  - id: MGT-MME-UPDATE-PLMNS
    clause: 8.7.5.2
    rule: Updated served PLMNs overwrite the eNB's whole list.
    strength: shall
    release: 8
    unobservable: It decides between several MMEs, and the tester is one.
  - id: MGT-MME-UPDATE-DCN
    clause: 8.7.5.2
    rule: An eNB that supports them routes UEs by the updated DCNs and GUMMEI type.
    strength: shall
    release: 14
    dated-by: MMEConfigurationUpdate.ServedDCNs
    unobservable: It decides between several MMEs, and the tester is one.
  - id: MGT-MME-UPDATE-KEEPS-UES
    clause: 8.7.5.1
    rule: MME Configuration Update does not affect UE contexts.
    strength: shall
    release: 8
    cases: [MGT-024]
  - id: MGT-MME-UPDATE-REFUSED
    clause: 8.7.5.3
    rule: >-
      An MME Configuration Update that the eNB cannot accept gets the failure message with a fitting cause, and S1
      goes on.
    strength: shall
    release: 8
    cases: [MGT-025]
