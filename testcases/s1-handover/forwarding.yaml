# The tester sees forwarded data only on the indirect path, so these cases insist on that.
- id: S1H-080
  title: The source forwards the data that comes after the UE has left
  clause: TS 23.401 5.5.1.2.2
  requirement: The source should forward the downlink data of a bearer for which it has proposed that and been given a tunnel.
  definitions:
    - &proposed
      ies: {Source-ToTarget-TransparentContainer: {e-RABInformationList: {contains: [{e-RAB-ID: 5, dL-Forwarding: present}]}}}
      otherwise: inconclusive
    - &accepted
      ies: {E-RABAdmittedList: [{e-RAB-ID: 5, dL-transportLayerAddress: present, dL-gTP-TEID: present}]}
      otherwise: inconclusive
  ue: attached
  preamble:
    - &five-pings {traffic: echo, packets: 5, arrives: all}
    - handover: peer
      with: {arrives: "no"}
      forwarding: indirect
      until: ENBStatusTransfer
      HandoverRequired: *proposed
      HandoverRequestAcknowledge: *accepted
  steps:
    - {traffic: echo, interval: 2ms, arrives: any, at-least: {forwarded: 1}, enb: dut, otherwise: warn}

- id: S1H-081
  title: The source passes the End Marker on to the target
  clause: TS 23.401 5.5.1.2.2
  requirement: If data is forwarded, the source passes the End Marker of the old path on in the forwarding tunnel.
  ue: attached
  preamble: [*five-pings]
  steps:
    - {traffic: echo, interval: 5ms, background: data}
    - {traffic: echo, interval: 100ms, background: marked}
    - {handover: peer, forwarding: indirect, until: HandoverNotify, HandoverRequired: *proposed, HandoverRequestAcknowledge: *accepted}
    - {stop-traffic: data, arrives: any, at-least: {forwarded: 1}, otherwise: inconclusive}
    - {stop-traffic: marked, arrives: any, answer: EndMarker, enb: dut}

- id: S1H-082
  title: The target delivers what is forwarded to it
  clause: 8.4.2.2
  requirement: A target that has given a tunnel for downlink forwarding should deliver its packets to the UE.
  definitions:
    - &sound-status
      ies:
        eNB-StatusTransfer-TransparentContainer:
          bearers-SubjectToStatusTransferList:
            - one-of: [{uL-COUNTvalue: {pDCP-SN: 5..8, hFN: 0}, dL-COUNTvalue: {pDCP-SN: 5, hFN: 0}}, {iE-Extensions: present}]
  starts-in: peer
  ue: attached
  preamble:
    - *five-pings
    - {handover: dut, until: ENBStatusTransfer, HandoverRequired: *proposed, HandoverRequestAcknowledge: *accepted, ENBStatusTransfer: *sound-status}
  steps:
    - {traffic: echo, enb: dut, tunnel: forwarding, packets: 5, interval: 1ms, background: forwarded}
    - {handover: dut, from: HandoverNotify}
    - {traffic: echo, otherwise: inconclusive}  # the control: the target does carry data
    - {stop-traffic: forwarded, enb: dut, otherwise: warn}

# Its results give the loss and the gap of the handover. They are not judged: either eNB may have caused them.
- id: S1H-083
  title: The source forwards running traffic while the UE is on its way
  clause: TS 23.401 5.5.1.2.2
  requirement: The source should forward the downlink data that comes between the UE's leaving and the switch of the path.
  ue: attached
  preamble: [*five-pings]
  steps:
    - {traffic: echo, interval: 5ms, background: ping}
    - wait: 200ms
    - {handover: peer, forwarding: indirect, until: HandoverCommand, HandoverRequired: *proposed, HandoverRequestAcknowledge: *accepted}
    - {silence: HandoverNotify, enb: peer, for: 15ms, since: HandoverCommand}  # or there is nothing to forward
    - {handover: peer, from: HandoverNotify, until: HandoverNotify}
    - wait: 200ms
    - {handover: peer, from: UEContextReleaseCommand}
    - {stop-traffic: ping, at-least: {forwarded: 1}, enb: dut, otherwise: warn}
