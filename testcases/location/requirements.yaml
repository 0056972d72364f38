rules:
  - id: LOC-DIRECT
    clause: 8.11.1.2
    rule: Asked to report directly, the eNB reports the UE's E-UTRAN CGI and TAI.
    strength: shall
    release: 8
    cases: [LOC-001, LOC-002, LOC-007]
  - id: LOC-ON-CHANGE
    clause: 8.11.1.2
    rule: Asked to report changes, the eNB reports whenever the UE moves to another of its cells.
    strength: shall
    release: 8
    cases: [LOC-003, LOC-006]
  - id: LOC-STOP
    clause: 8.11.1.2
    rule: Asked to stop, the eNB no longer reports changes of cell.
    strength: shall
    release: 8
    cases: [LOC-005]
  - id: LOC-PSCELL
    clause: 8.11.1.2
    rule: Asked to include the PSCell, the eNB names it while EN-DC is active, and reports its changes too.
    strength: shall
    release: 15
    dated-by: RequestType.RequestTypeAdditionalInfo
    unobservable: S1 does not show whether EN-DC is active, or when the PSCell changes.
  - id: LOC-HANDOVER
    clause: 8.11.2.1
    rule: A Location Reporting Control that meets a handover is carried out, or its failure is indicated with a cause.
    strength: shall
    release: 8
    cases: [LOC-008, LOC-009]
  - id: LOC-NO-LONGER-VALID
    clause: 8.11.3.2
    rule: While changes are to be reported, the eNB reports whenever the location that it last gave is out of date.
    strength: shall
    release: 8
    cases: [LOC-003, LOC-004]
  - id: LOC-REQUEST-ECHOED
    clause: 9.1.12.3
    rule: A Location Report holds the Request Type as it was provided.
    strength: shall
    release: 8
    cases: [LOC-001, LOC-003]
