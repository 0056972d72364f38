rules:
  - id: PAG-AREAS
    clause: 8.5.2
    rule: On Paging the eNB pages the UE, by the given identity, in the cells of the listed tracking areas.
    strength: shall
    release: 8
    cases: [PAG-001, PAG-002, PAG-003, PAG-004]
  - id: PAG-CSG
    clause: 8.5.2
    rule: The CSG Id List of Paging lets the eNB spare CSG cells that are not listed, and no other cell.
    strength: shall
    release: 8
    cases: [PAG-005, PAG-006, PAG-010]
  - id: PAG-OPTIONAL-IES
    clause: 8.5.2
    rule: An optional IE of Paging, used or not, does not keep the eNB from paging.
    strength: shall
    release: 8
    cases: [PAG-007]
  - id: PAG-NO-REPLY
    clause: 8.1
    rule: Paging has no response.
    strength: shall
    release: 8
    cases: [PAG-008]
  - id: PAG-DOMAIN
    clause: 8.5.2
    rule: The CN Domain of Paging goes to the UE unchanged.
    strength: shall
    release: 8
    cases: [PAG-009]
  - id: PAG-ONE-PAGE
    clause: 8.5.2
    rule: For each Paging the eNB sends one page in each cell of the listed tracking areas.
    strength: shall
    release: 8
    unobservable: The pages can be counted only on the radio interface.
  - id: PAG-DRX
    clause: 8.5.2
    rule: The eNB uses the UE's paging DRX, and from Release 16 its NB-IoT paging DRX.
    strength: shall
    release: 8
    unobservable: It decides when or how the page is sent on the radio interface.
  - id: PAG-EDRX
    clause: 8.5.2
    rule: >-
      An eNB that supports extended DRX, for LTE or NB-IoT, uses its cycle and paging time window.
    strength: shall
    release: 13
    dated-by: Paging.Paging-eDRXInformation
    unobservable: It decides when or how the page is sent on the radio interface.
  - id: PAG-EDRX-TIME
    clause: 8.5.2
    rule: With extended DRX the eNB takes account of when Paging arrived.
    strength: should
    release: 13
    dated-by: Paging.Paging-eDRXInformation
    unobservable: It decides when or how the page is sent on the radio interface.
  - id: PAG-INDEX
    clause: 8.5.2
    rule: An eNB that supports them uses the extended and the NB-IoT UE identity index.
    strength: shall
    release: 13
    dated-by: Paging.extended-UEIdentityIndexValue
    unobservable: It decides when or how the page is sent on the radio interface.
  - id: PAG-COVERAGE
    clause: 8.5.2
    rule: The eNB obeys the restrictions on enhanced coverage and on CE mode B.
    strength: shall
    release: 14
    dated-by: Paging.EnhancedCoverageRestricted
    unobservable: It decides when or how the page is sent on the radio interface.
  - id: PAG-EARLY-DATA
    clause: 8.5.2
    rule: >-
      An eNB that supports them uses Data Size for early data transmission, and the assistance
      information for the wake-up signal.
    strength: shall
    release: 16
    dated-by: Paging.DataSize
    unobservable: It decides when or how the page is sent on the radio interface.
  - id: PAG-CAUSE
    clause: 8.5.2
    rule: An eNB that supports the paging cause passes it to the UE.
    strength: shall
    release: 17
    dated-by: Paging.PagingCause
    unobservable: It shows only on the radio interface.
