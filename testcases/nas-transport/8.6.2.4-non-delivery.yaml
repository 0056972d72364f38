- id: NAS-023
  title: A NAS message for a UE that is lost comes back
  clause: 8.6.2.4
  requirement: The eNB returns a NAS message that it cannot deliver in NAS Non Delivery Indication, unchanged and with a cause.
  etsi: [TC_S1AP_eNB_NAS_03]
  ue: attached
  preamble: &lost
    - action: lose-ue
    - expect: UEContextReleaseRequest
  steps:
    - &undeliverable {send: DownlinkNASTransport, ies: {NAS-PDU: "075501"}}
    - either:
        - - &returned {expect: NASNonDeliveryIndication, ies: {NAS-PDU: "075501"}}
        # The standard sets no time: the eNB may hold the message for as long as the UE could return.
        - - &held {silence: NASNonDeliveryIndication, for: $timers.response}
          - send: UEContextReleaseCommand
          - *returned
          - expect: UEContextReleaseComplete

- id: NAS-024
  title: A NAS message for a UE that was sent to another eNB comes back
  clause: 8.6.2.4
  requirement: After Handover Command the source returns a NAS message in NAS Non Delivery Indication, unchanged and with a fitting cause.
  etsi: [TC_S1AP_eNB_NAS_03]
  ue: handing-over
  preamble:
    - send: HandoverCommand
    - wait: $ue.radio-time # for the UE to leave
  steps:
    - *undeliverable
    - either:
        - - expect: NASNonDeliveryIndication
            ies: {NAS-PDU: "075501"}
            prefer: {Cause: radioNetwork/s1-intra-system-handover-triggered}
        - - expect: HandoverCancel
          - inconclusive: The eNB cancelled the handover, so the UE may still be there.
        - - expect: UplinkNASTransport
          - inconclusive: The UE had not left.
        - - *held
          - {send: UEContextReleaseCommand, ies: {Cause: radioNetwork/successful-handover}}
          - *returned
          - expect: UEContextReleaseComplete

- id: NAS-025
  title: A NAS message during handover preparation is delivered or comes back
  clause: 8.6.2.4
  requirement: While it prepares a handover, the eNB delivers a NAS message or reports that it did not.
  ue: handing-over
  steps:
    - {send: DownlinkNASTransport, ies: {NAS-PDU: $ue.nas.identity-request}}
    - send: HandoverPreparationFailure # so that an eNB that holds the message back can deliver it
    - either:
        - - {expect: UplinkNASTransport, nas: identity-response}
        - - expect: NASNonDeliveryIndication
            prefer: {Cause: radioNetwork/s1-intra-system-handover-triggered}
        - - *held
          - send: UEContextReleaseCommand
          - expect: NASNonDeliveryIndication
          - expect: UEContextReleaseComplete

- id: NAS-026
  title: A delivery that failed is not confirmed
  clause: 8.6.2.4
  requirement: Asked to acknowledge a NAS message that it cannot deliver, the eNB reports the non-delivery.
  requires: {release: 14, features: [nas-delivery]}
  ue: attached
  preamble: *lost
  steps:
    - {send: DownlinkNASTransport, ies: {DLNASPDUDeliveryAckRequest: requested}}
    - either:
        - - expect: NASNonDeliveryIndication
          - silence: NASDeliveryIndication
          - send: UEContextReleaseCommand
          - {expect: UEContextReleaseComplete, otherwise: inconclusive}
        - - expect: NASDeliveryIndication
          - fail: The eNB confirmed a delivery to a UE that it had lost.
        - - *held
          - send: UEContextReleaseCommand
          - expect: NASNonDeliveryIndication
          - expect: UEContextReleaseComplete
