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
requires: {release: $release}
parameters:
  - {ie: SRVCCOperationPossible, release: 8, value: possible}
  - {ie: Masked-IMEISV, release: 12, value: 3512345600ffff01}
  - {ie: ExpectedUEBehaviour, release: 12, value: {expectedActivity: {expectedActivityPeriod: 181}, expectedHOInterval: sec60}}
  - {ie: ProSeAuthorized, release: 12, value: {proSeDirectDiscovery: authorized}}
  - {ie: UEUserPlaneCIoTSupportIndicator, release: 13, value: supported}
  - {ie: V2XServicesAuthorized, release: 14, value: {vehicleUE: authorized}}
  - {ie: UESidelinkAggregateMaximumBitrate, release: 14, value: {uESidelinkAggregateMaximumBitRate: 1000000}}
  - {ie: EnhancedCoverageRestricted, release: 14, value: restricted}
  - {ie: NRUESecurityCapabilities, release: 15, value: {}}
  - {ie: CE-ModeBRestricted, release: 14, value: restricted}
  - {ie: AerialUEsubscriptionInformation, release: 15, value: allowed}
  - {ie: PendingDataIndication, release: 14, value: "true"}
  - {ie: Subscription-Based-UE-DifferentiationInfo, release: 15, value: {stationaryIndication: stationary}}
  - {ie: AdditionalRRMPriorityIndex, release: 16, value: 1}
  - {ie: NRV2XServicesAuthorized, release: 16, value: {vehicleUE: authorized}}
  - {ie: NRUESidelinkAggregateMaximumBitrate, release: 16, value: {uEaggregateMaximumBitRate: 1000000}}
  - {ie: PC5QoSParameters, release: 16, value: {pc5QoSFlowList: [{pQI: 55}]}}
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
