# The MME counts one next hop at Initial Context Setup, and one more for each Handover Request
# (TS 33.401 7.2.8). So the first handover has the count 2. A UE gets in only with the right key.
- id: S1H-020
  title: The keys chain over three handovers
  clause: 8.4.2.2
  requirement: The target derives the UE's key from the Security Context, and tells the UE its Next Hop Chaining Count.
  starts-in: peer
  ue: attached
  steps:
    - handover: dut
      HandoverRequestAcknowledge:
        ies:
          Target-ToSource-TransparentContainer:
            rRC-Container: {securityConfigHO: {handoverType: {intraLTE: {keyChangeIndicator: false, nextHopChainingCount: 2}}}}
    - handover: peer
    - handover: dut
      HandoverRequestAcknowledge:
        ies:
          Target-ToSource-TransparentContainer:
            rRC-Container: {securityConfigHO: {handoverType: {intraLTE: {keyChangeIndicator: false, nextHopChainingCount: 4}}}}
    - {send: DownlinkNASTransport, ies: {NAS-PDU: $ue.nas.identity-request}}
    - {expect: UplinkNASTransport, nas: identity-response, otherwise: inconclusive}

- id: S1H-021
  title: The chaining count goes from 7 to 0
  clause: 8.4.2.2
  requirement: The target takes a Next Hop Chaining Count of 0 as it takes any other, and tells it to the UE.
  starts-in: peer
  ue: attached
  preamble: [handover: dut, handover: peer, handover: dut, handover: peer, handover: dut, handover: peer]
  steps:
    - handover: dut
      HandoverRequestAcknowledge:
        ies:
          Target-ToSource-TransparentContainer:
            rRC-Container: {securityConfigHO: {handoverType: {intraLTE: {keyChangeIndicator: false, nextHopChainingCount: 0}}}}

- id: S1H-022
  title: A UE whose key is not the target's does not count as arrived
  clause: 8.4.3.2
  requirement: >-
    Handover Notify says that the handover is complete. It is not if the UE's confirmation fails the
    integrity check under the key that follows from the Security Context.
  starts-in: peer
  ue: attached
  preamble: [handover: dut, handover: peer]  # the control: with the right key this UE gets in
  steps:
    - handover: dut
      until: HandoverCommand
      HandoverRequest: {ies: {SecurityContext: {nextHopParameter: 5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a}}}
      HandoverRequestAcknowledge:
        ies:
          Target-ToSource-TransparentContainer:
            rRC-Container: {not: {securityConfigHO: {handoverType: {intraLTE: {securityAlgorithmConfig: {integrityProtAlgorithm: eia0-v920}}}}}}
        otherwise: inconclusive
    - {expect: ENBStatusTransfer, enb: peer}  # the UE has been sent
    - {silence: HandoverNotify, enb: dut, for: $timers.ue-silence, since: HandoverRequest}
    - {send: UEContextReleaseCommand, enb: dut}
    - either:  # either shows that the eNB was listening
        - - {expect: UEContextReleaseComplete, enb: dut, otherwise: inconclusive}
        - - {expect: ErrorIndication, enb: dut, otherwise: inconclusive}
