id: ICS-052
title: A hybrid cell serves a UE whose status is $status
clause: 8.3.1.2
requirement: With a CSG Membership Status of either value, the eNB sets up the context in a hybrid cell.
parameters: {status: [member, not-member]}
requires: {release: 9, cell: {access: hybrid}}
ue: connected
steps:
  - send: InitialContextSetupRequest
    ies: {CSGMembershipStatus: $status}
  - expect: InitialContextSetupResponse
---
id: ICS-053
title: A closed cell needs no membership status
clause: 8.3.1.2
requirement: The CSG Membership Status is optional outside hybrid cells. The eNB sets up the context without it.
requires: {cell: {access: closed}}
ue: connected
steps:
  - send: InitialContextSetupRequest
    ies: {CSGMembershipStatus: absent}
  - expect: InitialContextSetupResponse
---
# Each has criticality ignore, so an eNB of any release either uses it or skips it.
id: ICS-054
title: The optional IE $ie is accepted
clause: 8.3.1.2
requirement: The eNB sets up the context whether or not it supports the IE. S1 does not show its use.
parameters:
  - {ie: SRVCCOperationPossible, value: possible}
  - {ie: Masked-IMEISV, value: 35123456ffff0001}
  - {ie: ExpectedUEBehaviour, value: {expectedActivity: {expectedActivityPeriod: 181}, expectedHOInterval: sec60}}
  - {ie: ProSeAuthorized, value: {proSeDirectDiscovery: authorized}}
  - {ie: UEUserPlaneCIoTSupportIndicator, value: supported}
  - {ie: V2XServicesAuthorized, value: {vehicleUE: authorized}}
  - {ie: UESidelinkAggregateMaximumBitrate, value: {uESidelinkAggregateMaximumBitRate: 1000000}}
  - {ie: EnhancedCoverageRestricted, value: restricted}
  - {ie: NRUESecurityCapabilities, value: {}}
  - {ie: CE-ModeBRestricted, value: restricted}
  - {ie: AerialUEsubscriptionInformation, value: allowed}
  - {ie: PendingDataIndication, value: "true"}
  - {ie: Subscription-Based-UE-DifferentiationInfo, value: {stationaryIndication: stationary}}
  - {ie: AdditionalRRMPriorityIndex, value: 1}
  - {ie: NRV2XServicesAuthorized, value: {vehicleUE: authorized}}
  - {ie: NRUESidelinkAggregateMaximumBitrate, value: {uEaggregateMaximumBitRate: 1000000}}
  - {ie: PC5QoSParameters, value: {pc5QoSFlowList: [{pQI: 55}]}}
ue: connected
steps:
  - {send: InitialContextSetupRequest, ies: {$ie: $value}}
  - expect: InitialContextSetupResponse
---
id: ICS-055
title: The largest UE Aggregate Maximum Bit Rate is accepted
clause: 8.3.1.2
requirement: The rate is a limit and reserves nothing. The eNB sets up the context at 10 Gbit/s, which needs 34 bits.
ue: connected
steps:
  - send: InitialContextSetupRequest
    ies:
      uEaggregateMaximumBitrate:
        {uEaggregateMaximumBitRateDL: 10000000000, uEaggregateMaximumBitRateUL: 10000000000}
  - expect: InitialContextSetupResponse
