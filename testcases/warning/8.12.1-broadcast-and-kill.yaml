- id: PWS-001
  title: A warning with no area is broadcast, and the response says where
  clause: 8.12.1.2
  requirement: Without Warning Area List the eNB broadcasts in every cell, so its response has the warning's identifiers and the cell under test.
  etsi: [TC_S1AP_eNB_WTP_01]
  requires: {features: [warning]}
  definitions:
    # One page that says TEST, as the monthly test message of CMAS. It does go on the air.
    warning: &warning
      MessageIdentifier: 4380
      SerialNumber: 0x3001
      DataCodingScheme: 1
      WarningMessageContents: 01d4e294da68341a8d46a3d168341a8d46a3d168341a8d46a3d168341a8d46a3d168341a8d46a3d168341a8d46a3d168341a8d46a3d168341a8d46a3d168341a8d46a3d168341a8d46a3d168341a8d46a3d10004
    named: &named {MessageIdentifier: 4380, SerialNumber: 0x3001}
    cell: &cell {contains: [{eCGI: $cell.ecgi}]}
    # The standard leaves the form of an area list to the eNB.
    completed: &completed
      one-of:
        - cellID-Broadcast: *cell
        - tAI-Broadcast: {contains: [{completedCellinTAI: *cell}]}
        - emergencyAreaID-Broadcast: {contains: [{completedCellinEAI: *cell}]}
    cancelled: &cancelled
      one-of:
        - cellID-Cancelled: *cell
        - tAI-Cancelled: {contains: [{cancelledCellinTAI: *cell}]}
        - emergencyAreaID-Cancelled: {contains: [{cancelledCellinEAI: *cell}]}
  steps:
    - {send: WriteReplaceWarningRequest, ies: *warning}
    - expect: WriteReplaceWarningResponse
      ies: {<<: *named, BroadcastCompletedAreaList: *completed}

- id: PWS-002
  title: A warning is broadcast in the area that it names
  clause: 8.12.1.2
  requirement: The eNB broadcasts in a cell that the Warning Area List covers, and says so.
  requires: {features: [warning]}
  parameters:
    - {row: cell, area: {cellIDList: [$cell.ecgi]}}
    - {row: tracking-area, area: {trackingAreaListforWarning: [{tAC: $enb.foreign-tac}, $cell.tai]}}
  steps:
    - {send: WriteReplaceWarningRequest, ies: {<<: *warning, WarningAreaList: $area}}
    - {expect: WriteReplaceWarningResponse, ies: {BroadcastCompletedAreaList: *completed}}

- id: PWS-003
  title: A warning for another area is not broadcast
  clause: 8.12.1.2
  requirement: With none of its cells in the Warning Area List, the eNB answers without a completed area.
  requires: {features: [warning]}
  parameters:
    - {row: cell, area: {cellIDList: [{cell-ID: $cell.unknown-id}]}, own: {cellIDList: [$cell.ecgi]}}
    - row: tracking-area
      area: {trackingAreaListforWarning: [{tAC: $enb.foreign-tac}]}
      own: {trackingAreaListforWarning: [$cell.tai]}
  steps:
    - {send: WriteReplaceWarningRequest, ies: {<<: *warning, WarningAreaList: $area}}
    - either:
        - - {expect: WriteReplaceWarningResponse, ies: {BroadcastCompletedAreaList: absent}}
          - {send: WriteReplaceWarningRequest, ies: {<<: *warning, WarningAreaList: $own}}  # the control
          - {expect: WriteReplaceWarningResponse, ies: {BroadcastCompletedAreaList: *completed}, otherwise: inconclusive}
        # The list is marked ignore. Marked reject, it shows whether the eNB supports it (10.3.2).
        - - expect: WriteReplaceWarningResponse
          - send: WriteReplaceWarningRequest
            ies: {<<: *warning, SerialNumber: 0x3002, WarningAreaList: $area}
            damage: &insist {criticality: {WarningAreaList: reject}}
          - either:
              - - {expect: WriteReplaceWarningResponse, ies: {BroadcastCompletedAreaList: present}}
                - fail: The eNB broadcast the warning outside its Warning Area List.
              - - expect: WriteReplaceWarningResponse
                - &unsupported {warn: "The eNB did not heed Warning Area List, but was not shown to support it."}
              - - expect: ErrorIndication
                - *unsupported

- id: PWS-004
  title: A warning that is already on the air is confirmed again
  clause: 8.12.1.2
  requirement: The eNB answers a repeated request with the area of the ongoing broadcast.
  requires: {release: 10, features: [warning]}
  preamble: &on-air
    - {send: WriteReplaceWarningRequest, ies: *warning}
    - {expect: WriteReplaceWarningResponse, ies: {BroadcastCompletedAreaList: *completed}}
  steps:
    - {send: WriteReplaceWarningRequest, ies: *warning}
    - {expect: WriteReplaceWarningResponse, ies: {BroadcastCompletedAreaList: *completed}}

# From here on, Kill shows whether a warning is on the air: only then does its response list an area.
- id: PWS-005
  title: A new warning replaces the one on the air
  clause: 8.12.1.2
  requirement: Without Concurrent Warning Message Indicator, another identifier or serial number ends the old warning.
  requires: {release: 9, features: [warning]}
  parameters:
    - {row: serial-number, identifier: 4380, serial: 0x3002}
    - {row: identifier, identifier: 4381, serial: 0x3001}
  preamble: *on-air
  steps:
    - {send: WriteReplaceWarningRequest, ies: {<<: *warning, MessageIdentifier: $identifier, SerialNumber: $serial}}
    - {expect: WriteReplaceWarningResponse, ies: {BroadcastCompletedAreaList: *completed}}
    - {send: KillRequest, ies: *named}
    - {expect: KillResponse, ies: {BroadcastCancelledAreaList: absent}}
    - {send: KillRequest, ies: {MessageIdentifier: $identifier, SerialNumber: $serial}}
    - {expect: KillResponse, ies: {BroadcastCancelledAreaList: *cancelled}, otherwise: inconclusive}

- id: PWS-006
  title: A concurrent warning joins the one on the air
  clause: 8.12.1.2
  requirement: With Concurrent Warning Message Indicator the eNB broadcasts both warnings.
  requires: {release: 9, features: [warning]}
  preamble: &two-on-air
    - {send: WriteReplaceWarningRequest, ies: &concurrent {<<: *warning, ConcurrentWarningMessageIndicator: true}}
    - {expect: WriteReplaceWarningResponse, ies: {BroadcastCompletedAreaList: *completed}}
    - {send: WriteReplaceWarningRequest, ies: {<<: *concurrent, MessageIdentifier: 4381}}
    - {expect: WriteReplaceWarningResponse, ies: {BroadcastCompletedAreaList: *completed}}
  steps:
    - {send: KillRequest, ies: *named}
    - {expect: KillResponse, ies: {BroadcastCancelledAreaList: *cancelled}}
    - {send: KillRequest, ies: {<<: *named, MessageIdentifier: 4381}}
    - {expect: KillResponse, ies: {BroadcastCancelledAreaList: *cancelled}}

- id: PWS-007
  title: A concurrent warning with a count of 0 goes on until it is killed
  clause: 8.12.1.2
  requirement: With Concurrent Warning Message Indicator, 0 broadcasts means broadcasting without end.
  requires: {release: 9, features: [warning]}
  steps:
    - {send: WriteReplaceWarningRequest, ies: {<<: *concurrent, NumberofBroadcastRequest: 0}}
    - either:
        - - {expect: WriteReplaceWarningResponse, ies: {BroadcastCompletedAreaList: *completed}}
        - - {expect: ErrorIndication, ies: {CriticalityDiagnostics: {iEsCriticalityDiagnostics: [{iE-ID: 142}]}}}
          - inconclusive: The eNB does not support Concurrent Warning Message Indicator.
    - wait: 12s  # beyond the default Repetition Period, when a single broadcast would be over
    - {send: KillRequest, ies: *named}
    - {expect: KillResponse, ies: {BroadcastCancelledAreaList: *cancelled}}

- id: PWS-008
  title: A primary notification is broadcast whatever its count and period
  clause: 8.12.1.2
  requirement: With Warning Type, here that of an ETWS test, the eNB broadcasts even if the count and the period are 0.
  requires: {features: [warning, etws]}
  steps:
    - send: WriteReplaceWarningRequest
      ies: {MessageIdentifier: 4355, WarningType: "0600", RepetitionPeriod: 0, NumberofBroadcastRequest: 0}
    - {expect: WriteReplaceWarningResponse, ies: {BroadcastCompletedAreaList: *completed}}

- id: PWS-009
  title: Extended Repetition Period takes the place of Repetition Period
  clause: 8.12.1.2
  requirement: With Extended Repetition Period the eNB ignores Repetition Period, so a value of 0 there does not prevent the broadcast.
  requires: {release: 9, features: [warning]}
  steps:
    - send: WriteReplaceWarningRequest
      ies: {<<: *warning, RepetitionPeriod: 0, ExtendedRepetitionPeriod: 4096}
      control:  # without the IE, that period must keep the warning off the air
        ies: {ExtendedRepetitionPeriod: absent}
        then:
          - expect: WriteReplaceWarningResponse
          - {send: KillRequest, ies: *named}
          - {expect: KillResponse, ies: {BroadcastCancelledAreaList: absent}}
    - either:
        - - {expect: WriteReplaceWarningResponse, ies: {BroadcastCompletedAreaList: *completed}}
        - - {expect: ErrorIndication, ies: {CriticalityDiagnostics: {iEsCriticalityDiagnostics: [{iE-ID: 144}]}}}
          - inconclusive: The eNB does not support Extended Repetition Period.

# 8.12.1.3 dates from Release 9, but was corrected in Release 10.
- id: PWS-010
  title: A count or a period of 0 keeps the warning off the air
  clause: 8.12.1.3
  requirement: The eNB does not broadcast with a period of 0, nor with a count of 0 unless it is concurrent.
  requires: {release: 10, features: [warning]}
  parameters:
    - {row: count, request: {<<: *warning, NumberofBroadcastRequest: 0}}
    - {row: period, request: {<<: *warning, RepetitionPeriod: 0, NumberofBroadcastRequest: 65535}}
    - {row: concurrent-period, request: {<<: *concurrent, RepetitionPeriod: 0, NumberofBroadcastRequest: 65535}}
  steps:
    - {send: WriteReplaceWarningRequest, breaks: invalid-broadcast-schedule, ies: $request}
    - {expect: WriteReplaceWarningResponse, otherwise: inconclusive}
    - {send: KillRequest, ies: *named}
    - {expect: KillResponse, ies: {BroadcastCancelledAreaList: absent}}
    - {send: WriteReplaceWarningRequest, ies: *warning}
    - {expect: WriteReplaceWarningResponse, otherwise: inconclusive}
    - {send: KillRequest, ies: *named}
    - {expect: KillResponse, ies: {BroadcastCancelledAreaList: *cancelled}, otherwise: inconclusive}

- id: PWS-011
  title: A single broadcast needs no period
  clause: 8.12.1.3
  requirement: A Repetition Period of 0 is valid if one broadcast is requested.
  requires: {release: 10, features: [warning]}
  steps:
    - {send: WriteReplaceWarningRequest, ies: {<<: *warning, RepetitionPeriod: 0, NumberofBroadcastRequest: 1}}
    - {expect: WriteReplaceWarningResponse, ies: {BroadcastCompletedAreaList: *completed}}

- id: PWS-012
  title: Kill stops the warning, and the response says where
  clause: 8.12.2.2
  requirement: On Kill Request the eNB discards the warning, and answers with its identifiers and the area where it stopped.
  etsi: [TC_S1AP_eNB_WTP_02]
  requires: {release: 9, features: [warning]}
  preamble: *on-air
  steps:
    - {send: KillRequest, ies: *named}
    - {expect: KillResponse, ies: {<<: *named, BroadcastCancelledAreaList: *cancelled}}
    - {send: KillRequest, ies: *named}
    - {expect: KillResponse, ies: {BroadcastCancelledAreaList: absent}}

- id: PWS-013
  title: Kill stops a warning only in the area that it names
  clause: 8.12.2.2
  requirement: A warning goes on in a cell outside the Warning Area List of Kill Request, and stops in one inside it.
  requires: {release: 9, features: [warning]}
  preamble: *on-air
  steps:
    - {send: KillRequest, ies: &elsewhere {<<: *named, WarningAreaList: {cellIDList: [{cell-ID: $cell.unknown-id}]}}}
    - either:
        - - {expect: KillResponse, ies: {BroadcastCancelledAreaList: absent}}
          - {send: KillRequest, ies: {<<: *named, WarningAreaList: {trackingAreaListforWarning: [$cell.tai]}}}
          - {expect: KillResponse, ies: {BroadcastCancelledAreaList: *cancelled}}
        - - expect: KillResponse  # as in PWS-003, find out whether the eNB supports the list
          - {send: WriteReplaceWarningRequest, ies: *warning}
          - {expect: WriteReplaceWarningResponse, ies: {BroadcastCompletedAreaList: *completed}, otherwise: inconclusive}
          - {send: KillRequest, ies: *elsewhere, damage: *insist}
          - either:
              - - {expect: KillResponse, ies: {BroadcastCancelledAreaList: present}}
                - fail: The eNB stopped the warning outside the Warning Area List of Kill Request.
              - - expect: KillResponse
                - *unsupported
              - - expect: ErrorIndication
                - *unsupported

- id: PWS-014
  title: Kill for another serial number is answered, and stops nothing
  clause: 8.12.2.2
  requirement: Kill Response for a serial number that is not on the air copies the identifiers and lists no area. Other warnings go on.
  requires: {release: 9, features: [warning]}
  preamble: *on-air
  steps:
    - {send: KillRequest, ies: &other {MessageIdentifier: 4380, SerialNumber: 0x3010}}
    - {expect: KillResponse, ies: {<<: *other, BroadcastCancelledAreaList: absent}}
    - {send: KillRequest, ies: *named}
    - {expect: KillResponse, ies: {BroadcastCancelledAreaList: *cancelled}}

- id: PWS-015
  title: Kill-all stops every warning, and reports 0 broadcasts
  clause: 8.12.2.2
  requirement: With Kill-all Warning Messages Indicator the eNB discards all warnings, and lists the area with Number of Broadcasts set to 0.
  requires: {release: 12, features: [warning]}
  preamble: *two-on-air
  definitions: &uncounted {contains: [{eCGI: $cell.ecgi, numberOfBroadcasts: 0}]}
  steps:
    - {send: KillRequest, ies: {<<: *named, KillAllWarningMessages: true}}
    - either:
        - - expect: KillResponse
            ies:
              <<: *named
              BroadcastCancelledAreaList:
                one-of:
                  - cellID-Cancelled: *uncounted
                  - tAI-Cancelled: {contains: [{cancelledCellinTAI: *uncounted}]}
                  - emergencyAreaID-Cancelled: {contains: [{cancelledCellinEAI: *uncounted}]}
        - - {expect: ErrorIndication, ies: {CriticalityDiagnostics: {iEsCriticalityDiagnostics: [{iE-ID: 191}]}}}
          - inconclusive: The eNB does not support Kill-all Warning Messages Indicator.
    - {send: KillRequest, ies: {<<: *named, MessageIdentifier: 4381}}
    - {expect: KillResponse, ies: {BroadcastCancelledAreaList: absent}}
