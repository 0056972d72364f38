rules:
  - id: TRC-START-ACCEPTED
    clause: 8.10.1.2
    rule: With no handover under way, the eNB reports no error and no failure for Trace Start.
    strength: shall
    release: 8
    cases: [TRC-001]
  - id: TRC-START
    clause: 8.10.1.2
    rule: Trace Start starts the requested trace, as a later X2 Handover Request shows.
    strength: shall
    release: 8
    cases: [TRC-003]
  - id: TRC-RECORDS
    clause: 8.10.1.2
    rule: The trace covers the requested interfaces at the requested depth.
    strength: shall
    release: 8
    unobservable: The records go to the trace collection entity.
  - id: TRC-CONNECTION
    clause: 8.10.1.1
    rule: Trace Start sets up the UE's S1 connection if there is none.
    strength: shall
    release: 8
    cases: [TRC-010]
  - id: TRC-MDT
    clause: 8.10.1.2
    rule: An eNB with MDT reports no error for a Trace Start with an MDT configuration.
    strength: shall
    release: 10
    cases: [TRC-002]
  - id: TRC-MDT-STARTED
    clause: 8.10.1.2
    rule: If supported, the requested MDT session is started.
    strength: shall
    release: 10
    dated-by: TraceActivation.MDTConfiguration
    unobservable: Measurements are configured by RRC and go to the collection entity, and the eNB need not hand them on.
  - id: TRC-MDT-DETAILS
    clause: 8.10.1.2
    rule: If supported, the settings for location, MBSFN, QoE, Bluetooth, WLAN, sensors and NR are heeded, and MDT alone ignores interfaces and depth.
    strength: shall
    release: 11
    dated-by: ImmediateMDT.MDT-Location-Info
    unobservable: They show on the radio, at a secondary node and at the collection entity.
  - id: TRC-START-IN-HANDOVER
    clause: 8.10.1.2
    rule: A trace that cannot start because of a handover gets Trace Failure Indication with a cause.
    strength: shall
    release: 8
    cases: [TRC-004, TRC-005, TRC-011]
  - id: TRC-STOP
    clause: 8.10.3.2
    rule: Deactivate Trace stops the trace with that reference.
    strength: shall
    release: 8
    cases: [TRC-006, TRC-007]
  - id: TRC-STOP-IN-HANDOVER
    clause: 8.10.3.2
    rule: A trace that cannot stop because of a handover gets Trace Failure Indication with a cause.
    strength: shall
    release: 8
    cases: [TRC-008]
  - id: TRC-CELL-TRAFFIC
    clause: 8.10.4.2
    rule: Cell Traffic Trace gives the MME the trace's references for a UE in a traced cell.
    strength: shall
    release: 8
    cases: [TRC-009]
