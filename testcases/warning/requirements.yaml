rules:
  - id: PWS-BROADCAST
    clause: 8.12.1.2
    rule: Write-Replace Warning Response reports a broadcast in a cell if the warning has no area or its area covers the cell, and not otherwise.
    strength: shall
    release: 8
    cases: [PWS-001, PWS-002, PWS-003]
  - id: PWS-PRIORITY
    clause: 8.12.1.2
    rule: The eNB gives a warning priority over its other work.
    strength: shall
    release: 8
    unobservable: S1 does not show how the eNB shares its resources.
  - id: PWS-DUPLICATE
    clause: 8.12.1.2
    rule: A request for a warning that is on the air is answered with the area of that broadcast.
    strength: shall
    release: 10
    dated-by: V10.1.0
    cases: [PWS-004]
  - id: PWS-DUPLICATE-NOT-RESTARTED
    clause: 8.12.1.2
    rule: A request for a warning that is on the air neither starts nor replaces a broadcast.
    strength: shall
    release: 10
    dated-by: V10.1.0
    unobservable: System information shows only on the radio.
  - id: PWS-REPLACE
    clause: 8.12.1.2
    rule: Write-Replace Warning Request for a different warning replaces the one on the air, unless it has Concurrent Warning Message Indicator.
    strength: shall
    release: 8
    dated-by: estimate
    cases: [PWS-005]
  - id: PWS-CONCURRENT
    clause: 8.12.1.2
    rule: A concurrent warning is scheduled beside those on the air.
    strength: shall
    release: 9
    cases: [PWS-006]
  - id: PWS-ENDLESS
    clause: 8.12.1.2
    rule: A concurrent warning with a count of 0 goes on the air, and is still there after its Repetition Period.
    strength: shall
    release: 9
    cases: [PWS-007]
  - id: PWS-PRIMARY
    clause: 8.12.1.2
    rule: With Warning Type the primary notification is broadcast, whatever the count and the period.
    strength: shall
    release: 8
    cases: [PWS-008]
  - id: PWS-CONTENT
    clause: 8.12.1.2
    rule: The text, the security information and the area's coordinates are broadcast in every cell of the area, as often as requested or without end.
    strength: shall
    release: 8
    unobservable: System information shows only on the radio.
  - id: PWS-EXTENDED-PERIOD
    clause: 8.12.1.2
    rule: With Extended Repetition Period, Repetition Period is ignored.
    strength: shall
    release: 9
    cases: [PWS-009]
  - id: PWS-ZERO-COUNT
    clause: 8.12.1.3
    rule: A warning with a count of 0 that is not concurrent is not broadcast.
    strength: shall
    release: 9
    dated-by: V9.2.0
    cases: [PWS-010]
  - id: PWS-ZERO-PERIOD
    clause: 8.12.1.3
    rule: A warning with a period of 0 is broadcast only if its count is 1.
    strength: shall
    release: 10
    dated-by: V10.1.0
    cases: [PWS-010, PWS-011]
  - id: PWS-KILL
    clause: 8.12.2.2
    rule: Kill stops and discards the named warning in its area, or in all cells if it has none.
    strength: shall
    release: 9
    cases: [PWS-012, PWS-013, PWS-014]
  - id: PWS-KILL-RESPONSE
    clause: 8.12.2.2
    rule: Kill Response copies the identifiers, and lists the area where a broadcast was stopped.
    strength: shall
    release: 9
    cases: [PWS-012, PWS-014]
  - id: PWS-KILL-ALL
    clause: 8.12.2.2
    rule: Kill-all discards every warning, and the area is listed with 0 broadcasts.
    strength: shall
    release: 12
    cases: [PWS-015]
  - id: PWS-RESTART
    clause: 8.12.3.2
    rule: PWS Restart Indication tells which cells need their warnings again.
    strength: shall
    release: 12
    cases: [PWS-016]
  - id: PWS-RESTART-EMERGENCY-AREAS
    clause: 8.12.3.2
    rule: PWS Restart Indication has the Emergency Area IDs, if they are available.
    strength: shall
    release: 12
    dated-by: PWSRestartIndication
    unobservable: Neither S1 Setup nor the profile tells whether the eNB has any.
  - id: PWS-FAILURE
    clause: 8.12.4.2
    rule: PWS Failure Indication tells in which cells broadcast has failed.
    strength: shall
    release: 13
    cases: [PWS-017]
