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
  requirement: The eNB stores the new rates, and hands them to the target of an X2 handover.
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
  requirement: The eNB goes on with the stored rates, and hands them to the target of an X2 handover.
  ue: attached
  preamble: [*new-rate, {expect: UEContextModificationResponse}]
  steps:
    - send: UEContextModificationRequest
      ies: {SubscriberProfileIDforRFP: 7}
    - expect: UEContextModificationResponse
    - {action: trigger-handover, with: {target: x2}}
    - *rate-handed-over

- id: CTX-016
  title: A new Subscriber Profile ID replaces the old one
  clause: 8.3.4.2
  requirement: The eNB stores the new Subscriber Profile ID, and hands it to the next target (8.4.2.4).
  ue: connected
  preamble:
    - {send: InitialContextSetupRequest, ies: {SubscriberProfileIDforRFP: 7}}
    - expect: InitialContextSetupResponse
  steps:
    - send: UEContextModificationRequest
      ies: {SubscriberProfileIDforRFP: 9}
    - expect: UEContextModificationResponse
    - action: trigger-handover
    - either:
        - - expect: HandoverRequired
            ies: {Source-ToTarget-TransparentContainer: {subscriberProfileIDforRFP: 9}}
        # An eNB may lack this IE (10.3.2), but must then refuse it when it is marked reject.
        - - expect: HandoverRequired
            ies: {Source-ToTarget-TransparentContainer: {subscriberProfileIDforRFP: absent}}
          - send: HandoverPreparationFailure
          - send: UEContextModificationRequest
            ies: {SubscriberProfileIDforRFP: 9}
            damage: {criticality: {SubscriberProfileIDforRFP: reject}}
          - {expect: UEContextModificationResponse, otherwise: inconclusive}
          - fail: The eNB accepts the Subscriber Profile ID even when marked reject, but did not hand it on.

# Told to change its key, the UE derives the one of its latest NAS security mode. After an attach
# that is the key that the tester sends. It is not a fresh one, so an eNB may refuse it.
- id: CTX-017
  title: A Security Key is accepted
  clause: 8.3.4.2
  requirement: The eNB answers a modification that brings a key. S1 does not show the change of keys on the radio.
  preamble: &attach
    - {action: connect-ue, with: {request: attach}}
    - expect: InitialUEMessage
    - send: InitialContextSetupRequest
    - expect: InitialContextSetupResponse
  steps:
    - send: UEContextModificationRequest
      ies: {SecurityKey: default}
    - either:
        - - expect: UEContextModificationResponse
        - - expect: UEContextModificationFailure
            ies: {Cause: {one-of: [failure-in-radio-interface-procedure, radio-connection-with-ue-lost]}}
          - inconclusive: The change of keys failed on the radio, which may be the UE's doing.
        - - expect: UEContextModificationFailure
          - warn: The eNB refused the key. It may lack re-keying (10.3.2), or have seen that the key is not fresh.

- id: CTX-018
  title: New security capabilities are taken into use with the key
  clause: 8.3.4.2
  requirement: The eNB changes to an integrity algorithm that the UE now offers, as its next handover container shows.
  parameters:
    - {integrity: EIA1, rrc-integrity: eia1}
    - {integrity: EIA2, rrc-integrity: eia2}
  requires: {release: 9, cell: {allows: [$integrity]}}
  preamble: *attach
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
  requirement: With no allowed integrity algorithm the update cannot be made, so the failure message is expected.
  requires: {release: 9, cell: {forbids: [EIA0]}}
  ue: attached
  preamble: [*new-rate, {expect: UEContextModificationResponse}]
  steps:
    - send: UEContextModificationRequest
      ies: {SecurityKey: default, UESecurityCapabilities: {integrityProtectionAlgorithms: []}}
    - expect: UEContextModificationFailure
      otherwise: warn
      prefer: {Cause: encryption-and-or-integrity-protection-algorithms-not-supported}

- id: CTX-020
  title: A hybrid cell accepts the loss of membership
  clause: 8.3.4.2
  requirement: The eNB answers a new CSG Membership Status in a hybrid cell. S1 does not show how it then ranks the UE.
  requires: {release: 9, cell: {access: hybrid}}
  ue: attached
  steps:
    - send: UEContextModificationRequest
      ies: {CSGMembershipStatus: not-member}
    - expect: UEContextModificationResponse

- id: CTX-021
  title: A closed cell stops serving a UE that is no longer a member
  clause: 8.3.4.2
  requirement: The eNB should hand the UE over or ask for its release.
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
            prefer: {Cause: csg-subscription-expiry}
        - - {expect: HandoverRequired, within: $timers.ue}

- id: CTX-022
  title: SRVCC becomes possible by a modification
  clause: 8.3.4.2
  requirement: The eNB stores SRVCC Operation Possible, and uses it to move a voice call to UTRAN.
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
    - {action: trigger-handover, with: {target: utran-srvcc}}
    - expect: HandoverRequired
      ies: {SRVCCHOIndication: present}

- id: CTX-023
  title: SRVCC stops being possible by a modification
  clause: 8.3.4.2
  requirement: The eNB removes SRVCC Operation Possible from the context, and asks for no SRVCC handover.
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
    - {action: trigger-handover, with: {target: utran-srvcc}}
    - {silence: HandoverRequired, ies: {SRVCCHOIndication: present}}
    - send: UEContextReleaseCommand
    - {expect: UEContextReleaseComplete, otherwise: inconclusive}

# Each has criticality ignore, so an eNB of any release either uses it or skips it.
- id: CTX-024
  title: A modification with $ie is accepted
  clause: 8.3.4.2
  requirement: The eNB reports success whether or not it supports the IE. S1 does not show its use.
  requires: {release: $release}
  parameters:
    - {ie: ProSeAuthorized, release: 12, value: {proSeDirectDiscovery: not-authorized}}
    - {ie: V2XServicesAuthorized, release: 14, value: {vehicleUE: not-authorized}}
    - {ie: UESidelinkAggregateMaximumBitrate, release: 14, value: {uESidelinkAggregateMaximumBitRate: 1000000}}
    - {ie: NRUESecurityCapabilities, release: 15, value: {}}
    - {ie: AerialUEsubscriptionInformation, release: 15, value: allowed}
    - {ie: AdditionalRRMPriorityIndex, release: 16, value: 1}
    - {ie: NRV2XServicesAuthorized, release: 16, value: {vehicleUE: not-authorized}}
  ue: attached
  steps:
    - send: UEContextModificationRequest
      ies: {uEaggregateMaximumBitrate: {}, $ie: $value}
    - expect: UEContextModificationResponse

- id: CTX-025
  title: CS fallback follows the response to a modification
  clause: 8.3.4.2
  requirement: The eNB answers the request first, and then moves the UE to a CS system by release or by handover.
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
            prefer: {Cause: *fallback-cause}
        - - {expect: HandoverRequired, within: $timers.ue, ies: *to-cs}
        - - {expect: UplinkS1cdma2000tunnelling, within: $timers.ue}

- id: CTX-026
  title: High-priority CS fallback overrides the stored restriction list ($row)
  clause: 8.3.4.2
  requirement: The eNB falls back although the context's Handover Restriction List forbids every other system.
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
    - expect: UEContextModificationResponse
    - *falls-back

# An eNB without CS fallback must fail these too, because the indicator has criticality reject.
- id: CTX-027
  title: CS fallback together with a Security Key fails
  clause: 8.3.4.4
  requirement: The eNB answers a request that has both IEs with UE Context Modification Failure.
  etsi: TC_S1AP_eNB_CMP_14
  requires: {release: 9}
  ue: attached
  preamble: [*new-rate, {expect: UEContextModificationResponse}]
  steps:
    - send: UEContextModificationRequest
      breaks: fallback-with-security
      ies: {CSFallbackIndicator: cs-fallback-required, SecurityKey: default}
    - expect: UEContextModificationFailure

- id: CTX-028
  title: CS fallback together with security capabilities fails
  clause: 8.3.4.4
  requirement: The eNB answers a request that has both IEs with UE Context Modification Failure.
  etsi: TC_S1AP_eNB_CMP_15
  requires: {release: 9}
  ue: attached
  preamble: [*new-rate, {expect: UEContextModificationResponse}]
  steps:
    - send: UEContextModificationRequest
      breaks: fallback-with-security
      ies: {CSFallbackIndicator: cs-fallback-required, UESecurityCapabilities: {}}
    - expect: UEContextModificationFailure

- id: CTX-029
  title: A CS fallback that came with a Security Key is not carried out
  clause: 8.3.4.4
  requirement: The eNB ignores both IEs, so the UE stays in the cell.
  requires: {release: 9, features: [cs-fallback]}
  ue: attached
  steps:
    - send: UEContextModificationRequest
      breaks: fallback-with-security
      ies: {CSFallbackIndicator: cs-fallback-required, SecurityKey: default}
    - expect: UEContextModificationFailure
    - {silence: UEContextReleaseRequest, ies: {Cause: *fallback-cause}, for: $timers.ue-silence}
    - {silence: HandoverRequired, ies: *to-cs, since: UEContextModificationFailure, for: $timers.ue-silence}
    - send: DownlinkNASTransport
      ies: {NAS-PDU: $ue.nas.identity-request}
    - {expect: UplinkNASTransport, nas: identity-response, otherwise: inconclusive}
