# While the other cell is the better one, a source may prepare again at any time. So these cases
# make the serving cell the best again before they end a preparation.
- id: S1H-040
  title: The UE stays when the target refuses it, and can move later
  clause: 8.4.1.3
  requirement: After Handover Preparation Failure the source goes on serving the UE.
  ue: attached
  preamble:
    - handover: peer
      until: HandoverRequest
      HandoverRequest: {ies: {Source-ToTarget-TransparentContainer: {targetCell-ID: {cell-ID: $cell.unknown-id}}}}
    - {expect: HandoverFailure, enb: peer}
    - &stay-at-dut {action: move-ue, with: {to: dut}}
  steps:
    - send: HandoverPreparationFailure
    - &ask-the-ue {send: DownlinkNASTransport, ies: {NAS-PDU: $ue.nas.identity-request}}
    - &it-answers {expect: UplinkNASTransport, nas: identity-response, if-missing: inconclusive}
    - handover: peer

- id: S1H-041
  title: The target refuses a UE that has only a GBR bearer, and takes it with a non-GBR one
  clause: 8.4.2.3
  requirement: A target that admits no non-GBR E-RAB sends Handover Failure.
  starts-in: peer
  ue: attached
  preamble:
    - send: E-RABSetupRequest
      ies: {E-RABToBeSetupListBearerSUReq: [{e-RAB-ID: 6, e-RABlevelQoSParameters: {qCI: $enb.gbr-qci, gbrQosInformation: {}}}]}
    - {expect: E-RABSetupResponse, ies: {E-RABSetupListBearerSURes: [{e-RAB-ID: 6}]}}
  steps:
    - handover: dut
      until: HandoverRequest
      HandoverRequest:
        breaks: no-default-bearer
        ies: {E-RABToBeSetupListHOReq: [{e-RAB-ID: 6, e-RABlevelQosParameters: {qCI: $enb.gbr-qci, gbrQosInformation: {}}}]}
    - {expect: HandoverFailure, enb: dut}
    - &stay-at-peer {action: move-ue, with: {to: peer}}
    - send: HandoverPreparationFailure
    - handover: dut  # the control, with a count that the UE has to catch up with
      HandoverRequestAcknowledge: {ies: {E-RABAdmittedList: [{e-RAB-ID: 5}, {e-RAB-ID: 6}]}}

- id: S1H-042
  title: The source cancels a handover that the MME does not answer, and the UE can move later
  clause: 8.4.5.2
  requirement: After Handover Cancel Acknowledge the source has no prepared handover, and goes on serving the UE.
  ue: attached
  preamble:
    - {handover: peer, until: HandoverRequired}
    - *stay-at-dut
    - &cancelled {expect: HandoverCancel, within: $timers.ue}
  steps:
    - send: HandoverCancelAcknowledge
    - *ask-the-ue
    - *it-answers
    - handover: peer

- id: S1H-049
  title: The source cancels a handover that the target has prepared, and the UE can move later
  clause: 8.4.5.2
  requirement: After Handover Cancel Acknowledge the source has no prepared handover, and goes on serving the UE.
  ue: attached
  preamble:
    - {handover: peer, until: HandoverRequestAcknowledge}
    - *stay-at-dut
    - *cancelled
  steps:
    - send: HandoverCancelAcknowledge
    - {send: UEContextReleaseCommand, enb: peer}
    - {expect: UEContextReleaseComplete, enb: peer}
    - *ask-the-ue
    - *it-answers
    - handover: peer

- id: S1H-043
  title: The source ignores the target's command once it has cancelled
  clause: 8.4.1.3
  requirement: The source ignores a Handover Command that comes after it has begun Handover Cancel.
  ue: attached
  preamble:
    - {handover: peer, until: HandoverRequestAcknowledge}
    - *stay-at-dut
    - *cancelled
  steps:
    - send: HandoverCommand
    - send: HandoverCancelAcknowledge
    - {silence: [ENBStatusTransfer, ErrorIndication], since: HandoverCommand}
    - *ask-the-ue
    - *it-answers
    - {send: UEContextReleaseCommand, enb: peer}
    - {expect: UEContextReleaseComplete, enb: peer}
    - handover: peer  # the control: a command in time is obeyed

- id: S1H-044
  title: The target gives a prepared handover up, and takes the UE later
  clause: 8.3.3.2
  requirement: The target completes UE Context Release for a handover that is cancelled after its Acknowledge.
  starts-in: peer
  ue: attached
  preamble:
    - {handover: dut, until: HandoverRequestAcknowledge}
    - *stay-at-peer
    - send: HandoverPreparationFailure
  steps:
    - &give-up {send: UEContextReleaseCommand, enb: dut}
    - &given-up {expect: UEContextReleaseComplete, enb: dut}
    - handover: dut

- id: S1H-045
  title: The target gives a handover up that is cancelled before its answer
  clause: 8.3.3.2
  requirement: >-
    The MME does not yet know the target's id for the UE, and names only its own. The target completes
    that UE Context Release.
  starts-in: peer
  ue: attached
  steps:
    - {handover: dut, until: HandoverRequest}
    - *give-up
    - send: HandoverPreparationFailure
    - either:
        - [*given-up]
        - [{expect: HandoverRequestAcknowledge, enb: dut}, *given-up]
        - - {expect: HandoverFailure, enb: dut}
          - inconclusive: The eNB refused the UE, so there was nothing to release.

- id: S1H-046
  title: A UE does not get into a target that has given its handover up
  clause: 8.3.3.2
  requirement: On UE Context Release Command the target releases what it had prepared, so no Handover Notify follows.
  starts-in: peer
  ues: {ue: attached, other: new}
  preamble:
    - handover: dut  # the control: this UE gets in where it is expected
    - handover: peer
    - {handover: dut, until: HandoverRequestAcknowledge}
  steps:
    - *give-up
    - *given-up
    - send: HandoverCommand
    - {expect: ENBStatusTransfer, enb: peer}  # the UE has been sent
    - {silence: HandoverNotify, enb: dut, for: $timers.ue-silence, since: HandoverCommand}
    - {send: HandoverRequest, ue: other, enb: dut}  # an answer shows that the eNB was listening
    - either:
        - - {expect: HandoverRequestAcknowledge, ue: other, enb: dut, otherwise: inconclusive}
        - - {expect: HandoverFailure, ue: other, enb: dut, otherwise: inconclusive}

- id: S1H-047
  title: The target does not report a UE that never arrives, and gives it up when told
  clause: 8.4.3.2
  requirement: Neither its own Acknowledge nor MME Status Transfer tells the target that the UE has come.
  starts-in: peer
  ue: attached
  steps:
    - {handover: dut, with: {arrives: "no"}, until: MMEStatusTransfer}
    - {silence: HandoverNotify, enb: dut, since: HandoverRequest}
    - *give-up
    - either:
        - [*given-up]
        - - {expect: ErrorIndication, enb: dut}
          - inconclusive: The eNB had given the UE up by itself, as it may.

- id: S1H-048
  title: The source does not keep a UE that never arrives for ever
  clause: 8.3.3.3
  requirement: If the UE neither reaches the target nor comes back, the source asks for its release when TS1RELOCoverall expires.
  ue: attached
  preamble:
    - {handover: peer, with: {arrives: "no"}, until: MMEStatusTransfer}
  steps:
    - either:
        - - {expect: UEContextReleaseRequest, ies: {Cause: tS1relocoverall-expiry}, at: $enb.timers.ts1relocoverall, since: HandoverCommand}
        - - expect: UEContextReleaseRequest
          - inconclusive: The eNB gave the UE up for another cause, which hides TS1RELOCoverall.
        - [{expect: HandoverCancel}, &back {inconclusive: The UE may be back in the source cell.}]
        - [{expect: HandoverRequired}, *back]
        - - {silence: UEContextReleaseRequest, beyond: $enb.timers.ts1relocoverall, since: HandoverCommand}
          - *ask-the-ue
          - either:
              - [{expect: UplinkNASTransport}, *back]
              - - {expect: NASNonDeliveryIndication, otherwise: inconclusive}
                - fail: The UE is gone and TS1RELOCoverall has passed, but no release request has come.
