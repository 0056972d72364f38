# These cases show that the IE is accepted. Its effect needs the UE: see 8.2.1.2-stored.yaml.
# An eNB must go on without an IE marked ignore that it lacks (TS 36.413 10.3.4.2), but may weigh one
# that it has. Which it is does not show, so a refusal over such an IE warns.
id: X2-027
title: A Handover Restriction List does not stand in the way of the handover
clause: TS 36.423 8.2.1.2
requirement: The target admits a UE whose Handover Restriction List has its PLMN as the serving one, and forbids only other areas.
steps:
  - send: X2 HandoverRequest
    ies:
      UE-ContextInformation:
        handoverRestrictionList:
          equivalentPLMNs: [$enb.foreign-plmn]
          forbiddenTAs: [{forbiddenTACs: [$enb.foreign-tac]}]
          forbiddenLAs: [{forbiddenLACs: [1]}]
          forbiddenInterRATs: all
  - expect: X2 HandoverRequestAcknowledge
---
id: X2-028
title: Location Reporting Information is accepted
clause: TS 36.423 8.2.1.2
requirement: Location Reporting Information in X2 Handover Request does not make the preparation fail.
steps:
  - {send: X2 HandoverRequest, ies: {UE-ContextInformation: {locationReportingInformation: {}}}}
  - expect: X2 HandoverRequestAcknowledge
---
id: X2-029
title: A UE history of the greatest length is accepted
clause: TS 36.423 8.2.1.2
requirement: The target accepts UE History Information with 16 cells.
steps:
  - send: X2 HandoverRequest
    ies: {UE-HistoryInformation: [{}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}]}
  - expect: X2 HandoverRequestAcknowledge
---
id: X2-030
title: SRVCC Operation Possible is accepted
clause: TS 36.423 8.2.1.2
requirement: SRVCC Operation Possible in X2 Handover Request does not make the preparation fail. An eNB without SRVCC ignores it.
steps:
  - {send: X2 HandoverRequest, ies: {SRVCCOperationPossible: possible}, control: {ies: {SRVCCOperationPossible: absent}}}
  - {expect: X2 HandoverRequestAcknowledge, if-refused: warn}
---
id: X2-031
title: Trace Activation is accepted
clause: TS 36.423 8.2.1.2
requirement: Trace Activation in X2 Handover Request does not make the preparation fail. An eNB without trace or MDT goes on without it.
requires: {release: $release}
parameters:
  - {row: trace, release: 8, activation: {traceDepth: maximum}}
  - row: mdt
    release: 10
    activation:
      iE-Extensions:
        MDTConfiguration:
          mdt-Activation: immediate-MDT-and-Trace
          areaScopeOfMDT: pLMNWide
          m1reportingTrigger: periodic
          m1periodicReporting: {reportInterval: ms1024, reportAmount: r4}
steps:
  - {send: X2 HandoverRequest, ies: {TraceActivation: $activation}, control: {ies: {TraceActivation: absent}}}
  - {expect: X2 HandoverRequestAcknowledge, if-refused: warn}
---
id: X2-032
title: One Extended Trace Activation is accepted
clause: TS 36.423 9.1.1.1
requirement: The draft IE Extended Trace Activations in X2 Handover Request holds 1 to 15 further traces, and does not make the preparation fail.
steps:
  - send: X2 HandoverRequest
    ies:
      TraceActivation: {}
      ExtendedTraceActivations: [{traceActivation: {eUTRANTraceID: 00f1100001010001}}]
    control: {ies: {ExtendedTraceActivations: absent}}
  - {expect: X2 HandoverRequestAcknowledge, if-refused: warn}
---
id: X2-033
title: Fifteen Extended Trace Activations are accepted
clause: TS 36.423 9.1.1.1
requirement: An X2 Handover Request with Trace Activation and 15 Extended Trace Activations, which is the limit, is acknowledged.
steps:
  - send: X2 HandoverRequest
    ies:
      TraceActivation: {}
      ExtendedTraceActivations:
        - traceActivation: {eUTRANTraceID: 00f1100001010001}
        - traceActivation: {eUTRANTraceID: 00f1100001020001}
        - traceActivation: {eUTRANTraceID: 00f1100001030001}
        - traceActivation: {eUTRANTraceID: 00f1100001040001}
        - traceActivation: {eUTRANTraceID: 00f1100001050001}
        - traceActivation: {eUTRANTraceID: 00f1100001060001}
        - traceActivation: {eUTRANTraceID: 00f1100001070001}
        - traceActivation: {eUTRANTraceID: 00f1100001080001}
        - traceActivation: {eUTRANTraceID: 00f1100001090001}
        - traceActivation: {eUTRANTraceID: 00f11000010a0001}
        - traceActivation: {eUTRANTraceID: 00f11000010b0001}
        - traceActivation: {eUTRANTraceID: 00f11000010c0001}
        - traceActivation: {eUTRANTraceID: 00f11000010d0001}
        - traceActivation: {eUTRANTraceID: 00f11000010e0001}
        - traceActivation: {eUTRANTraceID: 00f11000010f0001}
    control: {ies: {ExtendedTraceActivations: absent}}
  - {expect: X2 HandoverRequestAcknowledge, if-refused: warn}
---
id: X2-034
title: Sixteen Extended Trace Activations are a transfer syntax error
clause: TS 36.423 10
requirement: An X2 Handover Request with more than 15 Extended Trace Activations does not decode, and should be reported by Error Indication.
steps:
  - send: X2 HandoverRequest
    ies:
      ExtendedTraceActivations:
        - traceActivation: {eUTRANTraceID: 00f1100001010001}
        - traceActivation: {eUTRANTraceID: 00f1100001020001}
        - traceActivation: {eUTRANTraceID: 00f1100001030001}
        - traceActivation: {eUTRANTraceID: 00f1100001040001}
        - traceActivation: {eUTRANTraceID: 00f1100001050001}
        - traceActivation: {eUTRANTraceID: 00f1100001060001}
        - traceActivation: {eUTRANTraceID: 00f1100001070001}
        - traceActivation: {eUTRANTraceID: 00f1100001080001}
        - traceActivation: {eUTRANTraceID: 00f1100001090001}
        - traceActivation: {eUTRANTraceID: 00f11000010a0001}
        - traceActivation: {eUTRANTraceID: 00f11000010b0001}
        - traceActivation: {eUTRANTraceID: 00f11000010c0001}
        - traceActivation: {eUTRANTraceID: 00f11000010d0001}
        - traceActivation: {eUTRANTraceID: 00f11000010e0001}
        - traceActivation: {eUTRANTraceID: 00f11000010f0001}
        - traceActivation: {eUTRANTraceID: 00f1100001100001}
    damage: {unchecked: true}
    control:
      ies: {ExtendedTraceActivations: [{}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}]}
  - {expect: X2 ErrorIndication, otherwise: warn, prefer: {Cause: protocol/transfer-syntax-error}}
---
id: X2-035
title: The optional IEs of later releases are accepted
clause: TS 36.423 8.2.1.2
requirement: The optional IEs marked ignore of Releases 10 to 15 do not make a handover preparation fail.
requires: {release: 15}
steps:
  - send: X2 HandoverRequest
    ies:
      UE-ContextInformation: {iE-Extensions: {ManagementBasedMDTallowed: allowed}}
      MobilityInformation: 1
      Masked-IMEISV: 3500000000ffff01
      ExpectedUEBehaviour: {expectedHOInterval: sec60}
      ProSeAuthorized: {proSeDirectDiscovery: not-authorized}
      V2XServicesAuthorized: {vehicleUE: not-authorized}
      AerialUEsubscriptionInformation: not-allowed
    control:
      ies: {UE-ContextInformation: {iE-Extensions: absent}, MobilityInformation: absent, Masked-IMEISV: absent,
        ExpectedUEBehaviour: absent, ProSeAuthorized: absent, V2XServicesAuthorized: absent,
        AerialUEsubscriptionInformation: absent}
  - {expect: X2 HandoverRequestAcknowledge, if-refused: warn}
