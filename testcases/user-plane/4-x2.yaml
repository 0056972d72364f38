# The tester is the other eNB as well as the gateway. A UE that arrives must have mme.ue-address.
- id: UP-060
  title: Uplink data follows the $what of Path Switch Request Acknowledge
  clause: 8.4.4.2
  requirement: The eNB sends a bearer's uplink data to the address and TEID in E-RAB To Be Switched in Uplink List.
  parameters:
    - {row: teid, what: TEID, item: {}}
    - {row: address, what: address, item: {transportLayerAddress: $mme.second-address}}
  preamble:
    - send: X2 HandoverRequest
    - expect: X2 HandoverRequestAcknowledge
    - send: X2 SNStatusTransfer
    - action: complete-handover
    - expect: PathSwitchRequest
  steps:
    - {send: PathSwitchRequestAcknowledge, ies: {E-RABToBeSwitchedULList: [$item]}}
    - &released {expect: X2 UEContextRelease, otherwise: inconclusive}
    - traffic: echo

- id: UP-061
  title: The target delivers what was forwarded before the UE arrived
  clause: TS 36.423 8.2.1.2
  requirement: A target that accepts downlink forwarding gives the UE the packets that come in its DL GTP Tunnel Endpoint.
  preamble:
    - send: X2 HandoverRequest
      ies: {UE-ContextInformation: {e-RABs-ToBeSetup-List: [{dL-Forwarding: dL-forwardingProposed}]}}
    - {expect: X2 HandoverRequestAcknowledge, ies: {E-RABs-Admitted-List: [{dL-GTP-TunnelEndpoint: present}]}}
    - send: X2 SNStatusTransfer
  steps:
    - {traffic: echo, tunnel: forwarding, packets: 5, background: forwarded}
    - wait: 120ms
    - action: complete-handover
    - {expect: PathSwitchRequest, otherwise: inconclusive}
    - send: PathSwitchRequestAcknowledge
    - {gtpu: EndMarker, tunnel: forwarding}
    - *released
    - {traffic: echo, otherwise: inconclusive}
    - stop-traffic: forwarded

- id: UP-062
  title: The source forwards data and the End Marker to the target's tunnel
  clause: TS 36.423 8.2.1.2
  requirement: A source whose proposal of downlink forwarding was accepted sends what it cannot deliver, and then the End Marker, to the DL GTP Tunnel Endpoint.
  ue: attached
  preamble:
    - traffic: echo
    - {action: trigger-handover, with: {target: x2}}
    - expect: X2 HandoverRequest
      ies: {UE-ContextInformation: {e-RABs-ToBeSetup-List: [{dL-Forwarding: present}]}}
  steps:
    - {send: X2 HandoverRequestAcknowledge, ies: {E-RABs-Admitted-List: [{dL-GTP-TunnelEndpoint: {}}]}}
    - {expect: X2 SNStatusTransfer, otherwise: inconclusive}
    - {traffic: echo, packets: 5, background: late}
    - wait: 120ms
    - gtpu: EndMarker
    # No sentence of TS 36.423 makes the source forward. Data in a wrong tunnel fails all the same.
    - {stop-traffic: late, arrives: any, at-least: {forwarded: 1}, answer: EndMarker, if-missing: warn}
    - send: X2 UEContextRelease

- id: UP-063
  title: The target numbers its packets from the count of SN Status Transfer
  clause: TS 36.423 8.2.2.2
  requirement: The target gives the first downlink packet without a PDCP SN the DL COUNT Value, so its own SN Status Transfer later counts on from there.
  preamble:
    - send: X2 HandoverRequest
    - expect: X2 HandoverRequestAcknowledge
  steps:
    - send: X2 SNStatusTransfer
      ies: {E-RABs-SubjectToStatusTransfer-List: [{dL-COUNTvalue: {pDCP-SN: 1000, hFN: 0}}]}
    - action: complete-handover
    - {expect: PathSwitchRequest, otherwise: inconclusive}
    - send: PathSwitchRequestAcknowledge
    - *released
    - {traffic: echo, otherwise: inconclusive}
    - {action: trigger-handover, with: {target: x2}}
    - {expect: X2 HandoverRequest, otherwise: inconclusive}
    - send: X2 HandoverRequestAcknowledge
    - expect: X2 SNStatusTransfer
      # At least one ping has reached the UE, and at most 15 were sent.
      ies: {E-RABs-SubjectToStatusTransfer-List: [{dL-COUNTvalue: {pDCP-SN: 1001..1015, hFN: 0}}]}
      otherwise: warn  # a target that uses full configuration rightly ignores the counts
      if-missing: inconclusive
    - send: X2 UEContextRelease
