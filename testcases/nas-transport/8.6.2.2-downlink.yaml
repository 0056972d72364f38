# S1 cannot see the UE receive a NAS message, but it sees the UE's answer to an Identity Request.
- id: NAS-011
  title: A NAS message reaches a UE that is $state, and its answer comes back
  clause: 8.6.2.2
  requirement: The eNB passes NAS messages to the UE and back, before and after Initial Context Setup.
  parameters: {state: [connected, attached]}
  ue: $state
  steps:
    - &ask {send: DownlinkNASTransport, ies: {NAS-PDU: $ue.nas.identity-request}}
    - &delivered
      either:
        - - {expect: UplinkNASTransport, nas: identity-response}
        - - expect: NASNonDeliveryIndication
          - inconclusive: The eNB returned the NAS message, which 8.6.2.4 allows.

- id: NAS-012
  title: The eNB does not interpret a NAS message
  clause: 8.6.2.2
  requirement: The NAS-PDU is opaque to the eNB. It raises no error over one that makes no sense as NAS.
  ue: attached
  steps:
    - {send: DownlinkNASTransport, ies: {NAS-PDU: 07ff0102}} # no EMM message has this type
    - silence: ErrorIndication
    - *ask
    - {expect: UplinkNASTransport, nas: identity-response, otherwise: inconclusive}

- id: NAS-013
  title: A NAS message that comes with $ie is delivered
  clause: 8.6.2.2
  requirement: >-
    In Downlink NAS Transport, $ie is marked ignore. Whether or not the eNB supports it, the NAS
    message goes to the UE.
  parameters:
    - {ie: UERadioCapability, value: default}
    - {ie: EnhancedCoverageRestricted, value: restricted}
    - {ie: CE-ModeBRestricted, value: not-restricted}
    - {ie: NRUESecurityCapabilities, value: default}
    - {ie: PendingDataIndication, value: "true"}
    - {ie: Subscription-Based-UE-DifferentiationInfo, value: {stationaryIndication: stationary}}
    - {ie: AdditionalRRMPriorityIndex, value: 1}
    - {ie: Masked-IMEISV, value: 3520990001ffff23}
  ue: connected
  preamble: [*ask, {expect: UplinkNASTransport, nas: identity-response}]
  steps:
    - send: DownlinkNASTransport
      ies: {NAS-PDU: $ue.nas.identity-request, $ie: $value}
      support: not-needed
    - *delivered

- id: NAS-014
  title: A Handover Restriction List that came with a NAS message is obeyed
  clause: 8.6.2.2
  requirement: >-
    The eNB stores the Handover Restriction List of Downlink NAS Transport, and
    proposes no handover into a tracking area that it forbids.
  ue: attached
  steps:
    - &forbid
      send: DownlinkNASTransport
      ies:
        HandoverRestrictionList:
          forbiddenTAs: [{pLMN-Identity: $neighbour.plmn, forbiddenTACs: [$neighbour.tac]}]
    - action: trigger-handover
    - &stays
      silence: HandoverRequired
      ies: &to-that-area {TargetID: {targeteNB-ID: {selected-TAI: {tAC: $neighbour.tac}}}}
    - action: trigger-handover # again, since one trigger can miss
    - *stays
    - &allow
      send: DownlinkNASTransport
      ies: {HandoverRestrictionList: {equivalentPLMNs: [$neighbour.plmn]}}
    - action: trigger-handover
    - {expect: HandoverRequired, ies: *to-that-area, otherwise: inconclusive}

- id: NAS-015
  title: A NAS message without a Handover Restriction List leaves the stored one in force
  clause: 8.6.2.2
  requirement: Downlink NAS Transport without a Handover Restriction List does not erase the stored list.
  ue: attached
  steps:
    - *forbid
    - send: DownlinkNASTransport
    - action: trigger-handover
    - *stays
    - action: trigger-handover
    - *stays
    - *allow
    - action: trigger-handover
    - {expect: HandoverRequired, ies: *to-that-area, otherwise: inconclusive}

- id: NAS-016
  title: A Subscriber Profile ID that came with a NAS message goes to the next eNB
  clause: 8.6.2.2
  requirement: An eNB that supports the Subscriber Profile ID keeps it, and gives it to a handover target.
  requires: {release: 10}
  ue: attached
  steps:
    - {send: DownlinkNASTransport, ies: {SubscriberProfileIDforRFP: 77}}
    - action: trigger-handover
    - either:
        - - expect: HandoverRequired
            ies: {Source-ToTarget-TransparentContainer: {subscriberProfileIDforRFP: 77}}
        # An eNB may lack this IE here, but must then refuse it when it is marked reject (10.3.4.2).
        - - expect: HandoverRequired
            ies: {Source-ToTarget-TransparentContainer: {subscriberProfileIDforRFP: absent}}
          - send: HandoverPreparationFailure
          - send: DownlinkNASTransport
            ies: {NAS-PDU: $ue.nas.identity-request, SubscriberProfileIDforRFP: 77}
            damage: {criticality: {SubscriberProfileIDforRFP: reject}}
          - {expect: UplinkNASTransport, nas: identity-response, otherwise: inconclusive}
          - fail: The eNB accepts the Subscriber Profile ID even when marked reject, but did not hand it on.

- id: NAS-017
  title: SRVCC Operation Possible that came with a NAS message is used
  clause: 8.6.2.2
  requirement: The eNB stores SRVCC Operation Possible from Downlink NAS Transport, and hands a voice call over by SRVCC.
  requires: {release: 12, features: [srvcc], qcis: [1]}
  ue: attached
  preamble:
    - send: E-RABSetupRequest
      ies:
        E-RABToBeSetupListBearerSUReq: [{e-RABlevelQoSParameters: {qCI: 1, gbrQosInformation: {}}}]
    - {expect: E-RABSetupResponse, ies: {E-RABSetupListBearerSURes: present}}
  steps:
    - {send: DownlinkNASTransport, ies: {SRVCCOperationPossible: possible}}
    - {action: trigger-handover, with: {target: utran-srvcc}, twin: same}
    - either:
        - - {expect: HandoverRequired, ies: {SRVCCHOIndication: present}, twin: opposite}
        - - expect: HandoverRequired
            prefer: {SRVCCHOIndication: present} # the kind of handover is the eNB's decision

- id: NAS-018
  title: A delivery is confirmed when the MME asks for that
  clause: 8.6.2.2
  requirement: Asked for an acknowledgement, the eNB sends NAS Delivery Indication once the UE has the message.
  requires: {release: 14, features: [ciot, nas-delivery]}
  preamble: &ciot-ue
    - {action: connect-ue, with: {ciot: control-plane}}
    - expect: InitialUEMessage
  steps:
    - send: DownlinkNASTransport
      ies: {NAS-PDU: $ue.nas.identity-request, DLNASPDUDeliveryAckRequest: requested}
    - {expect: UplinkNASTransport, nas: identity-response, otherwise: inconclusive}
    - expect: NASDeliveryIndication

- id: NAS-019
  title: The UE's radio capability is reported when a NAS message asks for it
  clause: 8.6.2.2
  requirement: On UE Capability Info Request the eNB asks the UE, and sends UE Capability Info Indication.
  requires: {release: 15, features: [ciot]}
  preamble: *ciot-ue
  steps:
    - send: DownlinkNASTransport
      ies: {NAS-PDU: $ue.nas.identity-request, UECapabilityInfoRequest: requested}
      control: # it may report the capability unasked
        ies: {UECapabilityInfoRequest: absent}
        then: [{silence: UECapabilityInfoIndication, for: $timers.response}, {expect: UplinkNASTransport, nas: identity-response}]
    - {expect: UplinkNASTransport, nas: identity-response, otherwise: inconclusive}
    - expect: UECapabilityInfoIndication
      otherwise: warn # it is due only if the UE told its capability, which S1 does not show
