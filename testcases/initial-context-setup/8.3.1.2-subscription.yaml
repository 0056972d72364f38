id: ICS-052
title: A hybrid cell serves a UE whose status is $status
clause: 8.3.1.2
requirement: With a CSG Membership Status of either value, the eNB attempts the context in a hybrid cell.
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
requirement: The CSG Membership Status is optional outside hybrid cells. The eNB attempts the context without it.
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
requirement: The eNB uses or skips $ie, which is marked ignore, and does not reject Initial Context Setup Request for it.
parameters:
  - {ie: SRVCCOperationPossible, ies: {SRVCCOperationPossible: possible}}
  - {ie: Masked-IMEISV, ies: {Masked-IMEISV: 3512345600ffff01}}
  - {ie: ExpectedUEBehaviour, ies: {ExpectedUEBehaviour: {expectedActivity: {expectedActivityPeriod: 181}, expectedHOInterval: sec60}}}
  - {ie: ProSeAuthorized, ies: {ProSeAuthorized: {proSeDirectDiscovery: authorized}}}
  - {ie: UEUserPlaneCIoTSupportIndicator, ies: {UEUserPlaneCIoTSupportIndicator: supported}}
  - {ie: V2XServicesAuthorized, ies: {V2XServicesAuthorized: &vehicle {vehicleUE: authorized}}}
  - {ie: UESidelinkAggregateMaximumBitrate, ies: {V2XServicesAuthorized: *vehicle, UESidelinkAggregateMaximumBitrate: {uESidelinkAggregateMaximumBitRate: 1000000}}}
  - {ie: EnhancedCoverageRestricted, ies: {EnhancedCoverageRestricted: restricted}}
  - {ie: NRUESecurityCapabilities, ies: {NRUESecurityCapabilities: {}}}
  - {ie: CE-ModeBRestricted, ies: {CE-ModeBRestricted: restricted}}
  - {ie: AerialUEsubscriptionInformation, ies: {AerialUEsubscriptionInformation: allowed}}
  - {ie: PendingDataIndication, ies: {PendingDataIndication: "true"}}
  - {ie: Subscription-Based-UE-DifferentiationInfo, ies: {Subscription-Based-UE-DifferentiationInfo: {stationaryIndication: stationary}}}
  - {ie: AdditionalRRMPriorityIndex, ies: {AdditionalRRMPriorityIndex: 1}}
  - {ie: NRV2XServicesAuthorized, ies: {NRV2XServicesAuthorized: {vehicleUE: authorized}}}
  - {ie: NRUESidelinkAggregateMaximumBitrate, ies: {NRV2XServicesAuthorized: *vehicle, NRUESidelinkAggregateMaximumBitrate: {uEaggregateMaximumBitRate: 1000000}}}
  - {ie: PC5QoSParameters, ies: {NRV2XServicesAuthorized: *vehicle, PC5QoSParameters: {pc5QoSFlowList: [{pQI: 55}]}}}
ue: connected
steps:
  - send: InitialContextSetupRequest
    ies: $ies
    support: not-needed
    control: {ies: {$ie: absent}}
  # An eNB may refuse any UE, but not for a syntax error in an IE that it has to use or skip.
  - either:
      - - expect: InitialContextSetupResponse
      - - expect: InitialContextSetupFailure
          ies:
            Cause:
              one-of:
                - transfer-syntax-error
                - abstract-syntax-error-reject
                - abstract-syntax-error-ignore-and-notify
                - abstract-syntax-error-falsely-constructed-message
          otherwise: inconclusive
        - fail: The eNB rejects the request for an IE that is marked ignore.
---
# ICS-055 reads the rate back, which needs X2.
id: ICS-101
title: The largest UE Aggregate Maximum Bit Rate is accepted
clause: 8.3.1.2
requirement: The eNB attempts the context of a UE whose UE Aggregate Maximum Bit Rate is 10 Gbit/s, which needs 34 bits.
ue: connected
steps:
  - send: InitialContextSetupRequest
    ies:
      uEaggregateMaximumBitrate:
        {uEaggregateMaximumBitRateDL: 10000000000, uEaggregateMaximumBitRateUL: 10000000000}
    control: {ies: {uEaggregateMaximumBitrate: default}}
  - expect: InitialContextSetupResponse
---
id: ICS-055
title: The largest UE Aggregate Maximum Bit Rate is stored whole
clause: 8.3.1.2
requirement: The eNB stores an aggregate rate of 10 Gbit/s, which needs 34 bits, and hands it to an X2 target.
ue: connected
steps:
  - send: InitialContextSetupRequest
    ies:
      uEaggregateMaximumBitrate:
        {uEaggregateMaximumBitRateDL: 10000000000, uEaggregateMaximumBitRateUL: 10000000000}
  - expect: InitialContextSetupResponse
  - {action: trigger-handover, with: {target: x2}}
  - expect: X2 HandoverRequest
    ies:
      UE-ContextInformation:
        uEaggregateMaximumBitRate:
          {uEaggregateMaximumBitRateDownlink: 10000000000, uEaggregateMaximumBitRateUplink: 10000000000}
