- id: CTX-013
  title: A new aggregate bit rate is accepted
  clause: 8.3.4.2
  requirement: The eNB reports the update of the context with UE Context Modification Response.
  etsi: TC_S1AP_eNB_CMP_13
  ue: attached
  steps:
    - &new-rate
      send: UEContextModificationRequest
      ies:
        uEaggregateMaximumBitrate: {uEaggregateMaximumBitRateDL: 8000000, uEaggregateMaximumBitRateUL: 2000000}
    - expect: UEContextModificationResponse

- id: CTX-014
  title: A new aggregate bit rate replaces the old one
  clause: 8.3.4.2
  requirement: The eNB stores the UE Aggregate Maximum Bit Rate of UE Context Modification Request, and hands it to the target of an X2 handover.
  ue: attached
  steps:
    - *new-rate
    - expect: UEContextModificationResponse
    - {action: trigger-handover, with: {target: x2}}
    - &rate-handed-over
      expect: X2 HandoverRequest
      ies:
        UE-ContextInformation:
          uEaggregateMaximumBitRate:
            {uEaggregateMaximumBitRateDownlink: 8000000, uEaggregateMaximumBitRateUplink: 2000000}

- id: CTX-015
  title: A modification without an aggregate bit rate keeps the old one
  clause: 8.3.4.2
  requirement: After a UE Context Modification Request without a UE Aggregate Maximum Bit Rate, the eNB hands the stored one to the target of an X2 handover.
  ue: attached
  preamble: [*new-rate, {expect: UEContextModificationResponse}]
  steps:
    - send: UEContextModificationRequest
      ies: {SubscriberProfileIDforRFP: 7}
      support: not-needed
    - expect: UEContextModificationResponse
    - {action: trigger-handover, with: {target: x2}}
    - *rate-handed-over

- id: CTX-016
  title: A new Subscriber Profile ID replaces the old one
  clause: 8.3.4.2
  requirement: The eNB stores the Subscriber Profile ID of UE Context Modification Request, and hands it to the next target (8.4.2.4).
  ue: connected
  preamble:
    - {send: InitialContextSetupRequest, ies: {SubscriberProfileIDforRFP: 7}}
    - expect: InitialContextSetupResponse
  steps:
    - send: UEContextModificationRequest
      ies: {SubscriberProfileIDforRFP: 9}
    - expect: UEContextModificationResponse
    - action: trigger-handover
    - expect: HandoverRequired
      ies: {Source-ToTarget-TransparentContainer: {subscriberProfileIDforRFP: 9}}

- id: CTX-017
  title: A fresh Security Key is accepted
  clause: 8.3.4.2
  requirement: The eNB answers UE Context Modification Request with a fresh Security Key by the response.
  ue: attached
  preamble:
    - &authenticate {send: DownlinkNASTransport, ies: {NAS-PDU: $ue.nas.authentication-request}}
  steps:
    - &new-key {send: UEContextModificationRequest, ies: {SecurityKey: default}}
    - expect: UEContextModificationResponse

- id: CTX-041
  title: A fresh Security Key is taken into use
  clause: 8.3.4.2
  requirement: >-
    After UE Context Modification with a Security Key, the next X2 Handover Request has a KeNB* that
    follows from that key, and the chaining count 0.
  ue: attached
  preamble: [*authenticate]
  steps: &key-is-used
    - *new-key
    - expect: UEContextModificationResponse
    - {action: trigger-handover, with: {target: x2}}
    - expect: X2 HandoverRequest
      ies:
        UE-ContextInformation:
          aS-SecurityInformation: {key-eNodeB-star: $ue.kenb-star, nextHopChainingCount: 0}

- id: CTX-042
  title: A fresh Security Key sets the chaining count back
  clause: 8.3.4.2
  requirement: >-
    A Security Key in UE Context Modification Request replaces the stored next hop. The next X2
    Handover Request has a KeNB* that follows from that key, and the chaining count 0.
  requires: {release: 13, features: [suspend]}  # which is how a UE with a SIM gets a next hop here
  ue: connected
  preamble:
    - {send: InitialContextSetupRequest, ies: {UEUserPlaneCIoTSupportIndicator: supported}}
    - expect: InitialContextSetupResponse
    - action: suspend-ue
    - expect: UEContextSuspendRequest
    - send: UEContextSuspendResponse
    - action: resume-ue
    - expect: UEContextResumeRequest
    - {send: UEContextResumeResponse, ies: {SecurityContext: {}}}
    - *authenticate
  steps: *key-is-used

- id: CTX-018
  title: New security capabilities are taken into use with the key
  clause: 8.3.4.2
  requirement: After UE Context Modification Request with new UE Security Capabilities, the eNB uses an integrity algorithm among them, as its next handover container shows.
  parameters:
    - {row: EIA1, before: EIA2, integrity: EIA1, rrc-integrity: eia1}
    - {row: EIA2, before: EIA1, integrity: EIA2, rrc-integrity: eia2}
  requires: {release: 9, cell: {allows: [EIA1, EIA2]}}
  ue: connected
  preamble:
    - {send: InitialContextSetupRequest, ies: {UESecurityCapabilities: {integrityProtectionAlgorithms: [$before]}}}
    - expect: InitialContextSetupResponse
    - *authenticate
  steps:
    - send: UEContextModificationRequest
      ies: {SecurityKey: default, UESecurityCapabilities: {integrityProtectionAlgorithms: [$integrity]}}
    - {expect: UEContextModificationResponse, otherwise: inconclusive}
    - action: trigger-handover
    - expect: HandoverRequired
      ies:
        Source-ToTarget-TransparentContainer:
          rRC-Container: {as-Config: {sourceSecurityAlgorithmConfig: {integrityProtAlgorithm: $rrc-integrity}}}

# Unlike 8.3.1.4 and 8.4.2.4, this procedure's text does not name the mismatch, so success only warns.
- id: CTX-019
  title: Security capabilities that cannot be taken into use fail the modification
  clause: 8.3.4.3
  requirement: >-
    If the new UE Security Capabilities have no integrity algorithm that the cell allows, the eNB
    answers with UE Context Modification Failure, and its cause says so.
  requires: {release: 9, cell: {forbids: [EIA0]}}
  ue: attached
  preamble: [*authenticate]
  steps:
    - send: UEContextModificationRequest
      ies: {SecurityKey: default, UESecurityCapabilities: {integrityProtectionAlgorithms: []}}
      control: {ies: {UESecurityCapabilities: {integrityProtectionAlgorithms: [EIA1, EIA2]}}}
    - expect: UEContextModificationFailure
      otherwise: warn
      prefer: {Cause: encryption-and-or-integrity-protection-algorithms-not-supported}

- id: CTX-020
  title: A hybrid cell accepts the loss of membership
  clause: 8.3.4.2
  requirement: The eNB answers UE Context Modification Request with a new CSG Membership Status in a hybrid cell. S1 does not show how it then ranks the UE.
  requires: {release: 9, cell: {access: hybrid}}
  ue: attached
  steps:
    - send: UEContextModificationRequest
      ies: {CSGMembershipStatus: not-member}
    - expect: UEContextModificationResponse

- id: CTX-021
  title: A closed cell stops serving a UE that is no longer a member
  clause: 8.3.4.2
  requirement: Told by UE Context Modification Request that the UE in a closed cell is not a member, the eNB should hand it over or ask for its release.
  requires: {release: 9, cell: {access: closed}}
  ue: attached
  steps:
    - send: UEContextModificationRequest
      ies: {CSGMembershipStatus: not-member}
    - expect: UEContextModificationResponse
    - either:
        - - expect: UEContextReleaseRequest
            within: $timers.ue
            otherwise: warn
            ies: {Cause: csg-subscription-expiry}
        - &ue-lost
          - expect: UEContextReleaseRequest
            ies: {Cause: {one-of: [radio-connection-with-ue-lost, failure-in-radio-interface-procedure]}}
          - inconclusive: The eNB lost the UE.
        - - {expect: HandoverRequired, within: $timers.ue, twin: opposite}

- id: CTX-022
  title: SRVCC becomes possible by a modification
  clause: 8.3.4.2
  requirement: The eNB stores SRVCC Operation Possible from UE Context Modification Request, and uses it to move a voice call to UTRAN.
  requires: {release: 13, features: [srvcc, srvcc-update], qcis: [1]}
  ue: connected
  preamble:
    - send: InitialContextSetupRequest
      ies: &call
        E-RABToBeSetupListCtxtSUReq:
          - {e-RAB-ID: 5}
          - {e-RAB-ID: 6, e-RABlevelQoSParameters: {qCI: 1, gbrQosInformation: {}}}
    - &call-is-up
      expect: InitialContextSetupResponse
      ies: {E-RABFailedToSetupListCtxtSURes: absent}
  steps:
    - send: UEContextModificationRequest
      ies: {SRVCCOperationPossible: possible}
    - expect: UEContextModificationResponse
    - {action: trigger-handover, with: {target: utran-srvcc}, twin: same}
    - either:
        - - {expect: HandoverRequired, ies: {SRVCCHOIndication: present}, twin: opposite}
        # The kind of handover is the eNB's decision, so it must be shown to choose SRVCC here.
        - - expect: HandoverRequired
          - send: HandoverPreparationFailure
          - send: UEContextReleaseCommand
          - {expect: UEContextReleaseComplete, otherwise: inconclusive}
          - action: disconnect-ue
          - {action: connect-ue, with: {request: attach}}
          - {expect: InitialUEMessage, otherwise: inconclusive}
          - {send: InitialContextSetupRequest, ies: {<<: *call, SRVCCOperationPossible: possible}}
          - {<<: *call-is-up, otherwise: inconclusive}
          - {action: trigger-handover, with: {target: utran-srvcc}}
          - {expect: HandoverRequired, ies: {SRVCCHOIndication: present}, otherwise: inconclusive}
          - fail: The eNB uses SRVCC if Initial Context Setup makes it possible, but not if a modification does.

- id: CTX-023
  title: SRVCC stops being possible by a modification
  clause: 8.3.4.2
  requirement: After UE Context Modification Request with SRVCC Operation Not Possible, the eNB asks for no SRVCC handover.
  requires: {release: 13, features: [srvcc, srvcc-update], qcis: [1]}
  ue: connected
  preamble:
    - {send: InitialContextSetupRequest, ies: {<<: *call, SRVCCOperationPossible: possible}}
    - *call-is-up
    - {action: trigger-handover, with: {target: utran-srvcc}}
    - {expect: HandoverRequired, ies: {SRVCCHOIndication: present}}
    - send: HandoverPreparationFailure
  steps:
    - send: UEContextModificationRequest
      ies: {SRVCCOperationNotPossible: notPossible}
    - {expect: UEContextModificationResponse, otherwise: inconclusive}  # it may be preparing again
    - {action: trigger-handover, with: {target: utran-srvcc}, twin: same}
    - {silence: HandoverRequired, ies: {SRVCCHOIndication: present}, twin: opposite}
    - send: UEContextReleaseCommand
    - {expect: UEContextReleaseComplete, otherwise: inconclusive}

# Each has criticality ignore, so an eNB of any release either uses it or skips it.
- id: CTX-024
  title: A modification with $ie is accepted
  clause: 8.3.4.2
  requirement: The eNB answers UE Context Modification Request with $ie, whether or not it supports that IE.
  parameters:
    - {ie: ProSeAuthorized, value: {proSeDirectDiscovery: not-authorized}}
    - {ie: V2XServicesAuthorized, value: {vehicleUE: not-authorized}}
    - {ie: UESidelinkAggregateMaximumBitrate, value: {uESidelinkAggregateMaximumBitRate: 1000000}}
    - {ie: NRUESecurityCapabilities, value: {}}
    - {ie: AerialUEsubscriptionInformation, value: allowed}
    - {ie: AdditionalRRMPriorityIndex, value: 1}
    - {ie: NRV2XServicesAuthorized, value: {vehicleUE: not-authorized}}
  ue: attached
  steps:
    - send: UEContextModificationRequest
      ies: {uEaggregateMaximumBitrate: {}, $ie: $value}
      support: not-needed
      control: {ies: {$ie: absent}}
    - either:
        - - expect: UEContextModificationResponse
        - - expect: UEContextModificationFailure
            ies: {Cause: {one-of: [abstract-syntax-error-reject, abstract-syntax-error-ignore-and-notify]}}
            otherwise: inconclusive
          - fail: The eNB refused the request for an IE that it did not understand, though that is marked ignore.

- id: CTX-025
  title: CS fallback follows the response to a modification
  clause: 8.3.4.2
  requirement: The eNB first answers UE Context Modification Request with a CS Fallback Indicator, and then moves the UE to a CS system by release or by handover.
  requires: {release: 9, features: [cs-fallback]}
  ue: attached
  steps:
    - send: UEContextModificationRequest
      ies: {CSFallbackIndicator: cs-fallback-required, RegisteredLAI: {}}
    - either:
        - - expect: UEContextModificationResponse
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
        - - expect: UEContextReleaseRequest
            within: $timers.ue
            ies: {Cause: *fallback-cause}
        - *ue-lost
        - - {expect: UEContextReleaseRequest, ies: {Cause: user-inactivity}}
          - fail: The eNB did not fall back. It kept the UE until it was inactive.
        - - {expect: UEContextReleaseRequest, prefer: {Cause: *fallback-cause}, twin: opposite}
        - - {expect: HandoverRequired, within: $timers.ue, ies: *to-cs, otherwise: inconclusive, twin: opposite}
        - - {expect: UplinkS1cdma2000tunnelling, within: $timers.ue}

- id: CTX-026
  title: High-priority CS fallback overrides the stored restriction list ($row)
  clause: 8.3.4.2
  requirement: On UE Context Modification Request with a high-priority CS Fallback Indicator, the eNB falls back although the stored Handover Restriction List forbids every other system.
  parameters:
    - {row: no target left, additional: absent, release: 9}
    - {row: no restriction, additional: no-restriction, release: 12}
  requires: {release: $release, features: [cs-fallback-priority]}
  ue: connected
  preamble:
    - {send: InitialContextSetupRequest, ies: {HandoverRestrictionList: {forbiddenInterRATs: all}}}
    - expect: InitialContextSetupResponse
  steps:
    - send: UEContextModificationRequest
      ies: {CSFallbackIndicator: cs-fallback-high-priority, AdditionalCSFallbackIndicator: $additional}
      control:  # at normal priority, the list must hold the UE back
        ies: {CSFallbackIndicator: cs-fallback-required, AdditionalCSFallbackIndicator: absent}
        then:
          - either:
              - - expect: UEContextModificationFailure
              - - expect: UEContextModificationResponse
                - &no-redirection {silence: UEContextReleaseRequest, ies: {Cause: *fallback-cause}, for: $timers.ue-silence}
                - {silence: HandoverRequired, ies: *to-cs, since: UEContextModificationResponse, for: $timers.ue-silence}
    - expect: UEContextModificationResponse
    - *falls-back

# Each of the two IEs must be accepted alone: the indicator in the control, the other in the last steps.
- id: CTX-027
  title: CS fallback together with a Security Key fails
  clause: 8.3.4.4
  requirement: >-
    The eNB answers UE Context Modification Request with both CS Fallback Indicator and Security Key
    by the failure message, with an appropriate cause.
  etsi: TC_S1AP_eNB_CMP_14
  requires: {release: 9}
  ue: attached
  preamble: [*authenticate]
  steps:
    - &fallback-with-key
      send: UEContextModificationRequest
      breaks: fallback-with-security
      ies: {CSFallbackIndicator: cs-fallback-required, SecurityKey: default}
      control: {ies: {SecurityKey: absent}}
    - &fails
      expect: UEContextModificationFailure
      prefer:
        Cause:
          not: {one-of: [radioNetwork/unspecified, transport/unspecified, nas/unspecified, protocol/unspecified, misc/unspecified]}
    - *new-key
    - {expect: UEContextModificationResponse, otherwise: inconclusive}

- id: CTX-028
  title: CS fallback together with security capabilities fails
  clause: 8.3.4.4
  requirement: >-
    The eNB answers UE Context Modification Request with both CS Fallback Indicator and UE Security
    Capabilities by the failure message, with an appropriate cause.
  etsi: TC_S1AP_eNB_CMP_15
  requires: {release: 9}
  ue: attached
  steps:
    - send: UEContextModificationRequest
      breaks: fallback-with-security
      ies: {CSFallbackIndicator: cs-fallback-required, UESecurityCapabilities: {}}
      control: {ies: {UESecurityCapabilities: absent}}
    - *fails
    - {send: UEContextModificationRequest, ies: {UESecurityCapabilities: {}}}
    - {expect: UEContextModificationResponse, otherwise: inconclusive}

- id: CTX-029
  title: A CS fallback that came with a Security Key is not carried out
  clause: 8.3.4.4
  requirement: The eNB ignores a CS Fallback Indicator that comes with a Security Key, so the UE stays in the cell.
  requires: {release: 9, features: [cs-fallback]}
  ue: attached
  preamble: [*authenticate]
  steps:
    - <<: *fallback-with-key
      control: {ies: {SecurityKey: absent}, then: [{expect: UEContextModificationResponse}, *falls-back]}
    - expect: UEContextModificationFailure
    - *no-redirection
    - {silence: HandoverRequired, ies: *to-cs, since: UEContextModificationFailure, for: $timers.ue-silence}
    - send: DownlinkNASTransport
      ies: {NAS-PDU: $ue.nas.identity-request}
    - {expect: UplinkNASTransport, nas: identity-response, otherwise: inconclusive}

- id: CTX-043
  title: A Security Key that came with CS fallback is not taken into use
  clause: 8.3.4.4
  requirement: >-
    The eNB ignores a Security Key that comes with a CS Fallback Indicator, so the KeNB* of the next
    X2 Handover Request follows from the old key.
  requires: {release: 9}
  ue: attached
  preamble: [*authenticate]
  steps:
    - <<: *fallback-with-key
      control: {ies: {CSFallbackIndicator: absent}}
    - expect: UEContextModificationFailure
    - {action: trigger-handover, with: {target: x2}}
    - expect: X2 HandoverRequest
      ies: {UE-ContextInformation: {aS-SecurityInformation: {key-eNodeB-star: $ue.kenb-star}}}
