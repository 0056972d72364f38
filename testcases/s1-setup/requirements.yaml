rules:
  - id: SET-FIRST
    clause: 8.7.3.1
    rule: S1 Setup is the first procedure on a new association, and the eNB starts it.
    strength: shall
    release: 8
    cases: [SET-001]
  - id: SET-DATA
    clause: 8.7.3.2
    rule: S1 Setup Request holds the eNB's id, tracking areas and default paging DRX.
    strength: shall
    release: 8
    cases: [SET-001, SET-002]
  - id: SET-CSG
    clause: 8.7.3.2
    rule: An eNB with CSG cells lists their CSG Ids.
    strength: shall
    release: 8
    cases: [SET-003, SET-004]
  - id: SET-OPERATIONAL
    clause: 8.7.3.2
    rule: S1 is operational once S1 Setup has succeeded, with any valid response, and not before.
    strength: shall
    release: 8
    cases: [SET-005, SET-006, SET-007, SET-009, SET-011]
  - id: SET-SERVED-PLMN
    clause: 8.7.3.2
    rule: The eNB sends its UEs to an MME that serves their PLMN, wherever that stands in Served PLMNs.
    strength: shall
    release: 8
    cases: [SET-012]
  - id: SET-STORED
    clause: 8.7.3.2
    rule: The eNB stores every served PLMN, group and code of S1 Setup Response, and the MME's capacity.
    strength: shall
    release: 8
    unobservable: They decide between several MMEs, and the tester is one.
  - id: SET-ERASES-UES
    clause: 8.7.3.1
    rule: Unless both sides agree to retain them, S1 Setup erases the UE contexts as a Reset would.
    strength: shall
    release: 8
    cases: [SET-008]
  - id: SET-ERASES-DATA
    clause: 8.7.3.1
    rule: S1 Setup replaces all configuration data that the eNB had of the MME.
    strength: shall
    release: 8
    unobservable: It decides between several MMEs, and the tester is one.
  - id: SET-RELAY
    clause: 8.7.3.2
    rule: >-
      The eNB takes account of MME Relay Support Indicator when it chooses an MME for a relay node.
    strength: shall
    release: 10
    dated-by: S1SetupResponse.MMERelaySupportIndicator
    unobservable: It decides between several MMEs, and the tester is one.
  - id: SET-DCN
    clause: 8.7.3.2
    rule: An eNB that supports them routes UEs by the served DCNs and the GUMMEI type.
    strength: shall
    release: 14
    dated-by: S1SetupResponse.ServedDCNs
    unobservable: It decides between several MMEs, and the tester is one.
  - id: SET-TIME-TO-WAIT
    clause: 8.7.3.3
    rule: >-
      After S1 Setup Failure with Time To Wait, the eNB waits at least that long before it tries that MME
      again.
    strength: shall
    release: 8
    cases: [SET-010]
