# These IEs have the criticality ignore. An eNB that lacks one must go on without it (10.3.4.2), but
# one that has it may weigh it in admission. So only a refusal for a syntax error fails.
- id: HRA-060
  title: A handover with Trace Activation is acknowledged
  clause: 8.4.2.2
  requirement: The target goes on with the handover whether or not it supports Trace Activation.
  steps:
    - send: HandoverRequest
      ies: {TraceActivation: {traceDepth: medium}}
      support: not-needed
      control: {ies: {TraceActivation: absent}}
    - &goes-on
      either:
        - - expect: HandoverRequestAcknowledge
        - - expect: HandoverFailure
            ies:
              Cause:
                one-of:
                  - protocol/transfer-syntax-error
                  - protocol/abstract-syntax-error-reject
                  - protocol/abstract-syntax-error-ignore-and-notify
                  - protocol/abstract-syntax-error-falsely-constructed-message
          - fail: The eNB took an optional IE marked ignore for a syntax error.
        - - expect: HandoverFailure
          - inconclusive: The eNB refused the handover, and not for a syntax error.

- id: HRA-061
  title: A handover with an MDT configuration is acknowledged ($row)
  clause: 8.4.2.2
  requirement: The target goes on with the handover whether or not it supports the MDT Configuration.
  requires: {release: $release}
  parameters:
    - row: immediate
      release: 10
      mdt: {mdt-Activation: immediate-MDT-only, areaScopeOfMDT: cellBased, mDTMode: &immediate
        {immediateMDT: {m1reportingTrigger: periodic, m1periodicReporting: {}}}}
    - row: with-trace
      release: 10
      mdt: {mdt-Activation: immediate-MDT-and-Trace, areaScopeOfMDT: tABased, mDTMode: *immediate}
    - row: logged
      release: 10
      mdt: {mdt-Activation: logged-MDT-only, areaScopeOfMDT: pLMNWide, mDTMode: loggedMDT}
    - row: plmn-list
      release: 11
      mdt: {mdt-Activation: logged-MDT-only, areaScopeOfMDT: pLMNWide, mDTMode: loggedMDT,
        iE-Extensions: {SignallingBasedMDTPLMNList: [$cell.plmn]}}
  steps:
    - send: HandoverRequest
      ies: {TraceActivation: {iE-Extensions: {MDTConfiguration: $mdt}}}
      support: not-needed
      control: {ies: {TraceActivation: absent}}
    - *goes-on

- id: HRA-062
  title: A handover with an optional IE is acknowledged ($row)
  clause: 8.4.2.2
  requirement: The target goes on with the handover whether or not it supports an optional IE marked ignore.
  parameters:
    - {row: srvcc, ies: {SRVCCOperationPossible: possible}}
    - {row: location, ies: {RequestType: {eventType: change-of-serve-cell}}}
    - {row: management-mdt, ies: {ManagementBasedMDTAllowed: allowed, ManagementBasedMDTPLMNList: [$cell.plmn]}}
    - {row: masked-imeisv, ies: {Masked-IMEISV: 3520990017ffff01}}
    - {row: expected-behaviour, ies: {ExpectedUEBehaviour: {expectedHOInterval: sec60}}}
    - {row: prose, ies: {ProSeAuthorized: {proSeDirectDiscovery: authorized}}}
    - {row: user-plane-ciot, ies: {UEUserPlaneCIoTSupportIndicator: supported}}
    - {row: v2x, ies: {V2XServicesAuthorized: {vehicleUE: authorized}, UESidelinkAggregateMaximumBitrate: {uESidelinkAggregateMaximumBitRate: 1000000}}}
    - {row: coverage, ies: {EnhancedCoverageRestricted: restricted}}
    - {row: nr-security, ies: {NRUESecurityCapabilities: {}}}
    - {row: pending-data, ies: {PendingDataIndication: true}}
  control: admitted  # that is the same request without the IE
  steps:
    - {send: HandoverRequest, ies: $ies, support: not-needed}
    - *goes-on

- id: HRA-063
  title: A location report follows a handover that asks for one directly
  clause: 8.4.2.2
  requirement: The target should do the location reporting that the Request Type asks for.
  requires: {features: [location-reporting]}
  preamble:
    - send: HandoverRequest
      ies: {RequestType: {eventType: direct}}
    - expect: HandoverRequestAcknowledge
  steps:
    # The text does not say whether the report waits for the UE.
    - either:
        - - {expect: LocationReport, ies: {EUTRAN-CGI: $cell.ecgi}, otherwise: warn}
        - - silence: LocationReport
          - action: complete-handover
          - {expect: HandoverNotify, otherwise: inconclusive}
          - {expect: LocationReport, ies: {EUTRAN-CGI: $cell.ecgi}, otherwise: warn}

- id: HRA-064
  title: Reporting on a change of cell goes on after the handover
  clause: 8.4.2.2
  requirement: The target should do the location reporting that the Request Type asks for.
  requires: {features: [location-reporting]}
  preamble:
    - send: HandoverRequest
      ies: {RequestType: {eventType: change-of-serve-cell}}
    - expect: HandoverRequestAcknowledge
    - action: complete-handover
    - expect: HandoverNotify
  steps:
    # The target may report the arrival too.
    - either: [[{expect: LocationReport}], [{silence: LocationReport}]]
    - action: change-cell
    - expect: LocationReport
      ies: {EUTRAN-CGI: {cell-ID: {not: $cell.id}}}
      otherwise: warn
      if-missing: warn
