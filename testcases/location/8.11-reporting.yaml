- id: LOC-001
  title: A direct request gets a report of the UE's cell and tracking area
  clause: 8.11.1.2
  etsi: TC_S1AP_eNB_LRP_01
  requirement: Asked to report directly, the eNB sends Location Report with the E-UTRAN CGI, the TAI and the Request Type as it came (9.1.12.3).
  requires: {features: [location-reporting]}
  ue: attached
  steps:
    - &ask-directly {send: LocationReportingControl, ies: {RequestType: {eventType: direct}}}
    - expect: LocationReport
      ies:
        EUTRAN-CGI: $cell.ecgi
        TAI: $cell.tai
        RequestType: {eventType: direct, reportArea: ecgi}

- id: LOC-002
  title: A request that includes the PSCell still gets a report
  clause: 8.11.1.2
  requirement: Asked to include the PSCell, the eNB sends Location Report with the serving cell, whether or not the UE has a PSCell.
  requires: {release: 15, features: [location-reporting]}
  ue: attached
  steps:
    - send: LocationReportingControl
      ies:
        RequestType: {eventType: direct, iE-Extensions: {RequestTypeAdditionalInfo: includePSCell}}
    - expect: LocationReport
      ies: {EUTRAN-CGI: $cell.ecgi}

- id: LOC-003
  title: A change of cell is reported when that was requested
  clause: 8.11.1.2
  etsi: TC_S1AP_eNB_LRP_02
  requirement: The eNB reports the new cell when the UE moves to another of its cells, with the Request Type as it came.
  requires: {features: [location-reporting]}
  ue: attached
  preamble: &locate
    - *ask-directly
    - {expect: LocationReport, ies: {EUTRAN-CGI: {cell-ID: {save: home}}}}
  steps:
    - &start {send: LocationReportingControl, ies: {RequestType: {eventType: change-of-serve-cell}}}
    # The eNB may answer any request with a report (8.11.3.2).
    - &perhaps-a-report {either: [[{expect: LocationReport}], [{silence: LocationReport}]]}
    - action: change-cell
    - &move-reported
      either:
        - - expect: LocationReport
            ies:
              EUTRAN-CGI: {cell-ID: {not: $home}}
              RequestType: {eventType: change-of-serve-cell}
        - - {silence: LocationReport, for: $timers.ue}
          - *ask-directly
          - &has-moved
            expect: LocationReport
            ies: {EUTRAN-CGI: {cell-ID: {not: $home}}, RequestType: {eventType: direct}}
            otherwise: inconclusive
          - fail: "The UE is in another cell, and the eNB said so only when asked directly."

- id: LOC-004
  title: A second change of cell is reported too
  clause: 8.11.3.2
  requirement: Once requested, the eNB reports whenever the location that the MME has is no longer valid.
  requires: {features: [location-reporting]}
  ue: attached
  preamble:
    - *start
    - *perhaps-a-report
    - action: change-cell
    - {expect: LocationReport, ies: {EUTRAN-CGI: {cell-ID: {save: home}}}}
  steps:
    - action: change-cell
    - *move-reported

- id: LOC-005
  title: No change of cell is reported after a stop
  clause: 8.11.1.2
  etsi: TC_S1AP_eNB_LRP_03
  requirement: When asked to stop, the eNB no longer reports changes of the serving cell.
  requires: {features: [location-reporting]}
  ue: attached
  preamble:
    - *start
    - *perhaps-a-report
    - action: change-cell
    - {expect: LocationReport, ies: {EUTRAN-CGI: {cell-ID: {save: home}}}}
  steps:
    - &stop {send: LocationReportingControl, ies: {RequestType: {eventType: stop-change-of-serve-cell}}}
    - *perhaps-a-report
    - action: change-cell
    - silence: LocationReport
    - *ask-directly
    - *has-moved

- id: LOC-006
  title: Reporting starts again after a stop
  clause: 8.11.1.2
  requirement: The eNB carries out each request, also one for changes of cell that follows a stop.
  requires: {features: [location-reporting]}
  ue: attached
  preamble: *locate
  steps:
    - *start
    - *perhaps-a-report
    - *stop
    - *perhaps-a-report
    - *start
    - *perhaps-a-report
    - action: change-cell
    - *move-reported

- id: LOC-007
  title: A direct request does not start reports on a change of cell
  clause: 8.11.1.2
  requirement: A direct request asks for one report. No other is expected when the UE moves.
  requires: {features: [location-reporting]}
  ue: attached
  preamble: *locate
  steps:
    - action: change-cell
    # The text does not forbid a report that nobody asked for.
    - {silence: LocationReport, otherwise: warn}
    - *ask-directly
    - *has-moved
    # The control: asked to, the eNB reports a move within that time.
    - *start
    - *perhaps-a-report
    - action: change-cell
    - {expect: LocationReport, within: $timers.ue-silence, otherwise: inconclusive}

- id: LOC-008
  title: A request during handover preparation gets a report or a failure indication
  clause: 8.11.2.1
  etsi: TC_S1AP_eNB_LRP_04
  requirement: The eNB carries out Location Reporting Control (8.11.1.2), or tells the MME that the handover kept it from that.
  requires: {features: [location-reporting]}
  ue: handing-over
  steps:
    - *ask-directly
    - either:
        - &fails
          - expect: LocationReportingFailureIndication
            prefer:
              Cause:
                one-of:
                  - radioNetwork/s1-intra-system-handover-triggered
                  - radioNetwork/interaction-with-other-procedure
        - &reports [{expect: LocationReport, ies: {EUTRAN-CGI: $cell.ecgi}}]
        # The eNB may hold the request until it knows whether the UE stays.
        - - expect: HandoverCancel
          - send: HandoverCancelAcknowledge
          - &answered {either: [*fails, *reports]}
        - - {silence: [LocationReport, LocationReportingFailureIndication], for: $timers.response}
          - send: HandoverPreparationFailure
          - *answered

- id: LOC-009
  title: A request for a UE that has been sent away gets a failure indication or a report
  clause: 8.11.2.1
  requirement: After Handover Command, the source should answer Location Reporting Control with Location Report Failure Indication or Location Report.
  requires: {features: [location-reporting]}
  ue: handing-over
  preamble:
    - send: HandoverCommand
    - expect: ENBStatusTransfer
  steps:
    - *ask-directly
    # 8.11.2 has no "shall", and the source no longer serves the UE.
    - either:
        - - {expect: LocationReportingFailureIndication, otherwise: warn}
        - - {expect: LocationReport, otherwise: warn}
