# These IEs have the criticality ignore, so an eNB admits the UE whether it supports them or not.
# What it does with most of them does not show on S1.
id: HRA-060
title: A handover with Trace Activation is acknowledged
clause: 8.4.2.2
requirement: The target starts the trace if it supports that, and admits the UE in any case.
control: admitted
steps:
  - send: HandoverRequest
    ies: {TraceActivation: {traceDepth: medium}}
  - expect: HandoverRequestAcknowledge
---
id: HRA-061
title: A handover with an MDT configuration is acknowledged ($row)
clause: 8.4.2.2
requirement: The target starts the MDT session if it supports that, and admits the UE in any case.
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
control: admitted
steps:
  - send: HandoverRequest
    ies: {TraceActivation: {iE-Extensions: {MDTConfiguration: $mdt}}}
  - expect: HandoverRequestAcknowledge
---
id: HRA-062
title: A handover with an optional IE is acknowledged ($row)
clause: 8.4.2.2
requirement: The target stores or uses the IE if it supports it, ignores it if not, and admits the UE.
requires: {release: $release}
parameters:
  - {row: srvcc, release: 8, ies: {SRVCCOperationPossible: possible}}
  - {row: location, release: 8, ies: {RequestType: {eventType: change-of-serve-cell}}}
  - {row: management-mdt, release: 11, ies: {ManagementBasedMDTAllowed: allowed, ManagementBasedMDTPLMNList: [$cell.plmn]}}
  - {row: masked-imeisv, release: 12, ies: {Masked-IMEISV: 3520990017ffff01}}
  - {row: expected-behaviour, release: 12, ies: {ExpectedUEBehaviour: {expectedHOInterval: sec60}}}
  - {row: prose, release: 12, ies: {ProSeAuthorized: {proSeDirectDiscovery: authorized}}}
  - {row: user-plane-ciot, release: 13, ies: {UEUserPlaneCIoTSupportIndicator: supported}}
  - {row: v2x, release: 14, ies: {V2XServicesAuthorized: {vehicleUE: authorized}, UESidelinkAggregateMaximumBitrate: {uESidelinkAggregateMaximumBitRate: 1000000}}}
  - {row: coverage, release: 14, ies: {EnhancedCoverageRestricted: restricted}}
  - {row: nr-security, release: 15, ies: {NRUESecurityCapabilities: {}}}
  - {row: pending-data, release: 14, ies: {PendingDataIndication: true}}
control: admitted
steps:
  - {send: HandoverRequest, ies: $ies}
  - expect: HandoverRequestAcknowledge
---
id: HRA-063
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
---
id: HRA-064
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
