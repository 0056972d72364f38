- id: ICS-037
  title: CS fallback follows the response
  clause: 8.3.1.2
  requirement: Given a CS Fallback Indicator, the eNB sends Initial Context Setup Response first, and then moves the UE to a CS system by release or by handover.
  requires: {features: [cs-fallback]}
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies: {CSFallbackIndicator: cs-fallback-required}
    - either:
        - - expect: InitialContextSetupResponse
        - - expect: UEContextReleaseRequest
            ies:
              Cause: &fallback-cause
                one-of: [cs-fallback-triggered, ue-not-available-for-ps-service, interrat-redirection, redirection-towards-1xRTT]
            otherwise: inconclusive
          - &too-early {fail: The fallback began before the response.}
        - - expect: HandoverRequired
            ies: &to-cs {HandoverType: {one-of: [ltetoutran, ltetogeran]}}
            otherwise: inconclusive
          - *too-early
    - &falls-back
      either:
        - - {expect: UEContextReleaseRequest, within: $timers.ue, ies: {Cause: *fallback-cause}}
        - - {expect: UEContextReleaseRequest, within: $timers.ue, ies: {Cause: user-inactivity}}
          - fail: The eNB kept the UE until it was inactive, and did not fall back.
        - - expect: UEContextReleaseRequest
            within: $timers.ue
            ies: {Cause: {one-of: [radio-connection-with-ue-lost, failure-in-radio-interface-procedure]}}
          - inconclusive: The UE was lost, which may have been before the eNB could move it.
        # Any other cause means a fallback only if a UE without the indicator is not released so.
        - - expect: UEContextReleaseRequest
            within: $timers.ue
            ies: {Cause: {save: cause}}
            prefer: {Cause: *fallback-cause}
          - send: UEContextReleaseCommand
          - {expect: UEContextReleaseComplete, otherwise: inconclusive}
          - action: connect-ue
          - {expect: InitialUEMessage, otherwise: inconclusive}
          - send: InitialContextSetupRequest
          - {expect: InitialContextSetupResponse, otherwise: inconclusive}
          - {silence: UEContextReleaseRequest, ies: {Cause: $cause}, for: $timers.ue, otherwise: inconclusive}
          - send: UEContextReleaseCommand
          - {expect: UEContextReleaseComplete, otherwise: inconclusive}
        - - {expect: HandoverRequired, within: $timers.ue, ies: *to-cs, otherwise: inconclusive}
        - - {expect: UplinkS1cdma2000tunnelling, within: $timers.ue}

- id: ICS-038
  title: CS fallback goes ahead with a Registered LAI
  clause: 8.3.1.2
  requirement: Given a CS Fallback Indicator and a Registered LAI, the eNB sends Initial Context Setup Response and falls back.
  requires: {release: 9, features: [cs-fallback]}
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies: {CSFallbackIndicator: cs-fallback-required, RegisteredLAI: {}}
    - expect: InitialContextSetupResponse
    - *falls-back

- id: ICS-039
  title: High-priority CS fallback with "no restriction" overrides the restriction list
  clause: 8.3.1.2
  requirement: With high priority and the Additional CS Fallback Indicator "no restriction", the eNB falls back although the Handover Restriction List forbids every other system.
  requires: {release: 12, features: [cs-fallback-priority]}
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies:
        HandoverRestrictionList: {forbiddenInterRATs: all}
        CSFallbackIndicator: cs-fallback-high-priority
        AdditionalCSFallbackIndicator: no-restriction
      control:  # an eNB that never heeds the list has nothing to override
        ies: {AdditionalCSFallbackIndicator: restriction}
        then: &held-back
          - either: [[expect: InitialContextSetupResponse], [expect: InitialContextSetupFailure]]
          - {silence: HandoverRequired, ies: *to-cs, for: $timers.ue-silence}
          - {silence: UEContextReleaseRequest, ies: {Cause: *fallback-cause}}
          - send: UEContextReleaseCommand
          - expect: UEContextReleaseComplete
    - expect: InitialContextSetupResponse
    - *falls-back

# The additional indicator is conditional with criticality ignore, so its absence stops nothing (10.3.5).
- id: ICS-040
  title: High-priority CS fallback overrides a restriction list that leaves no target
  clause: 8.3.1.2
  requirement: With high priority and no Additional CS Fallback Indicator, the eNB falls back although the Handover Restriction List forbids every other system.
  requires: {release: 9, features: [cs-fallback-priority]}
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies:
        HandoverRestrictionList: {forbiddenInterRATs: all}
        CSFallbackIndicator: cs-fallback-high-priority
        AdditionalCSFallbackIndicator: absent
      control: {ies: {CSFallbackIndicator: cs-fallback-required}, then: *held-back}
    - expect: InitialContextSetupResponse
    - *falls-back

- id: ICS-041
  title: A restricted CS fallback asks for no handover to a forbidden system
  clause: 8.3.1.2
  requirement: In a CS fallback that does not override the Handover Restriction List, the eNB asks for no handover that the list forbids.
  parameters:
    - {row: normal, indicator: cs-fallback-required, additional: absent, feature: cs-fallback, release: 8}
    - {row: high-priority, indicator: cs-fallback-high-priority, additional: restriction, feature: cs-fallback-priority, release: 12}
  requires: {release: $release, features: [$feature]}
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies:
        HandoverRestrictionList: {forbiddenInterRATs: all}
        CSFallbackIndicator: $indicator
        AdditionalCSFallbackIndicator: $additional
      control:  # with a list that forbids nothing, the eNB must ask for that handover in the same time
        ies: {HandoverRestrictionList: {forbiddenInterRATs: absent}}
        then:
          - expect: InitialContextSetupResponse
          - {expect: HandoverRequired, within: $timers.ue-silence, ies: *to-cs}
    - either:
        - - expect: InitialContextSetupResponse
        - - expect: InitialContextSetupFailure
    - either:
        - - {silence: HandoverRequired, for: $timers.ue-silence}
        # Declaring CS fallback does not declare the list, which is marked ignore (10.3.2).
        - - {expect: HandoverRequired, within: $timers.ue-silence, ies: *to-cs, otherwise: inconclusive}
          - send: HandoverPreparationFailure
          - send: DownlinkNASTransport
            ies: {HandoverRestrictionList: {forbiddenInterRATs: all}}
            damage: {criticality: {HandoverRestrictionList: reject}}
          - either:
              - - expect: ErrorIndication
                - warn: The eNB asked for a forbidden handover, but does not support the Handover Restriction List.
              - - silence: ErrorIndication
                - send: UEContextReleaseCommand
                - {expect: UEContextReleaseComplete, otherwise: inconclusive}
                - fail: The eNB supports the Handover Restriction List, but asked for a handover that it forbids.
    - send: UEContextReleaseCommand
    - {expect: UEContextReleaseComplete, otherwise: inconclusive}
