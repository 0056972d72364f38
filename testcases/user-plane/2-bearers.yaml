# Data follows the tunnels that S1AP has signalled. A ping in the preamble shows that the UE answers.
- id: UP-020
  title: The default bearer carries data both ways
  clause: 8.3.1.2
  requirement: The eNB delivers what comes in the bearer's tunnel, and sends the UE's data in well-formed G-PDUs to the address and TEID of Initial Context Setup Request.
  ue: attached
  steps:
    - {traffic: echo, packets: 20}

- id: UP-021
  title: Uplink data goes to the gateway's TEID $teid
  clause: TS 29.281 5.1
  requirement: The eNB uses whatever TEID the gateway has given, also one of all zeros.
  parameters: {teid: ["00000000", fffffffe]}
  ue: attached
  preamble:
    - traffic: echo
    - &release {send: UEContextReleaseCommand}
    - &released {expect: UEContextReleaseComplete}
    - &come-back {action: connect-ue, with: {request: service}}
    - expect: InitialUEMessage
  steps:
    - {send: InitialContextSetupRequest, ies: {E-RABToBeSetupListCtxtSUReq: [{gTP-TEID: $teid}]}}
    - expect: InitialContextSetupResponse
    # The sentence on a TEID of zero is from Release 15's text, and may be younger than the eNB.
    - {traffic: echo, if-missing: warn}

- id: UP-022
  title: Uplink data goes to a gateway that is not at the MME's address
  clause: 8.3.1.2
  requirement: The eNB sends a bearer's uplink data to the Transport Layer Address of Initial Context Setup Request.
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies: {E-RABToBeSetupListCtxtSUReq: [{transportLayerAddress: $mme.second-address}]}
    - expect: InitialContextSetupResponse
    - traffic: echo

- id: UP-023
  title: A UE that comes back from idle uses the new tunnel
  clause: 8.3.1.2
  requirement: After a service request, uplink data goes to the TEID of the new Initial Context Setup Request.
  ue: attached
  preamble:
    - traffic: echo
    - *release
    - *released
    - *come-back
    - expect: InitialUEMessage
  steps:
    - send: InitialContextSetupRequest
    - expect: InitialContextSetupResponse
    - traffic: echo

- id: UP-024
  title: Packets of $size octets pass unaltered, and once each
  clause: TS 29.281 4.2.1
  requirement: A tunnel carries each of the user's packets as it is.
  parameters: {size: [33, 1280]}
  ue: attached
  preamble:
    - traffic: echo
  steps:
    - {traffic: echo, size: $size, packets: 10, interval: 50ms}
    - {traffic: echo, size: $size, packets: 10, interval: 50ms, at-most: {duplicates: 0}, otherwise: warn}

- id: UP-025
  title: A dedicated $kind bearer has a tunnel of its own
  clause: 8.2.1.2
  requirement: A bearer that E-RAB Setup Response reports as set up carries data, and each bearer's uplink data goes to its own TEID.
  parameters:
    - {row: non-gbr, kind: non-GBR, qos: {qCI: $enb.qci}}
    - {row: gbr, kind: GBR, qos: {qCI: $enb.gbr-qci, gbrQosInformation: {}}}
  ue: attached
  preamble:
    - traffic: echo
  steps:
    - {send: E-RABSetupRequest, ies: {E-RABToBeSetupListBearerSUReq: [{e-RABlevelQoSParameters: $qos}]}}
    - &set-up {expect: E-RABSetupResponse, ies: {E-RABSetupListBearerSURes: [{e-RAB-ID: 6}]}}
    - &accepted {expect: UplinkNASTransport, nas: activate-bearer-answer, otherwise: inconclusive}
    - {traffic: echo, bearer: 6}
    - traffic: echo

- id: UP-026
  title: Bearers of one UE go to different gateways
  clause: 8.2.1.2
  requirement: Each bearer's uplink data goes to the Transport Layer Address that was given for that bearer.
  ue: attached
  preamble:
    - traffic: echo
  steps:
    - send: E-RABSetupRequest
      ies: {E-RABToBeSetupListBearerSUReq: [{transportLayerAddress: $mme.second-address}]}
    - *set-up
    - *accepted
    - {traffic: echo, bearer: 6, background: dedicated}
    - {traffic: echo, packets: 20}
    - stop-traffic: dedicated

- id: UP-027
  title: What the UE sends by itself comes in the tunnel of bearer $bearer
  clause: 8.2.1.2
  requirement: The eNB sends the uplink data of each bearer to that bearer's address and TEID, also when there is no downlink data.
  parameters: {bearer: [5, 6]}
  ue: attached
  preamble:
    - send: E-RABSetupRequest
    - *set-up
    - *accepted
  steps:
    - {traffic: uplink, bearer: $bearer, packets: 20}

- id: UP-028
  title: A bearer carries data after its QoS has changed
  clause: 8.2.2.2
  requirement: A bearer that E-RAB Modify Response reports as modified goes on carrying data in the same tunnel.
  ue: attached
  preamble:
    - traffic: echo
  steps:
    - send: E-RABModifyRequest
      ies: {E-RABToBeModifiedListBearerModReq: [{e-RABLevelQoSParameters: {allocationRetentionPriority: {priorityLevel: 13}}}]}
    - &modified {expect: E-RABModifyResponse, ies: {E-RABModifyListBearerModRes: [{e-RAB-ID: 5}]}}
    - traffic: echo

- id: UP-029
  title: Uplink data follows a new gateway $what
  clause: 8.2.2.2
  requirement: After E-RAB Modify Request with Transport Information, the eNB sends the bearer's uplink data to that address and TEID.
  requires: {release: 12}
  parameters:
    - {row: teid, what: TEID, tunnel: {}}
    - {row: address, what: address, tunnel: {transportLayerAddress: $mme.second-address}}
  ue: attached
  preamble:
    - traffic: echo
  steps:
    - send: E-RABModifyRequest
      ies: {E-RABToBeModifiedListBearerModReq: [{iE-Extensions: {TransportInformation: $tunnel}}]}
    - either:
        - - *modified
        - - expect: ErrorIndication
          - inconclusive: The eNB does not support Transport Information, and need not (10.3.2).
    - traffic: echo

- id: UP-030
  title: A released bearer carries nothing, and the others go on
  clause: 8.2.3.2
  requirement: On E-RAB Release Command the eNB releases that bearer's tunnel and radio bearer, and no other.
  ue: attached
  preamble:
    - send: E-RABSetupRequest
    - *set-up
    - *accepted
    - {traffic: echo, bearer: 6}
  steps:
    - send: E-RABReleaseCommand
    - {expect: E-RABReleaseResponse, ies: {E-RABReleaseListBearerRelComp: [{e-RAB-ID: 6}]}}
    - {traffic: echo, bearer: 6, tunnel: old, arrives: none}
    - traffic: echo

- id: UP-031
  title: The tunnel is gone after UE Context Release
  clause: 8.3.3.2
  requirement: When it releases a UE's context the eNB releases its tunnels, so that a G-PDU in one gets an Error Indication.
  ue: attached
  preamble:
    - traffic: echo
    # Once the UE has left the air, only an Error Indication shows that the tunnel is gone.
    - {traffic: echo, tunnel: unknown, arrives: none, answer: ErrorIndication}
  steps:
    - *release
    - *released
    - wait: $timers.silence
    - {traffic: echo, tunnel: old, arrives: none, answer: ErrorIndication}

- id: UP-032
  title: A bearer whose move failed is released, or keeps its earlier tunnel
  clause: 8.2.4.2
  requirement: For a bearer in E-RAB Failed to Modify List, the eNB releases its resources or keeps the transport information that it had before.
  requires: {release: 12, features: [dual-connectivity]}
  ue: attached
  preamble:
    - send: E-RABSetupRequest
    - *set-up
    - *accepted
    - {traffic: echo, bearer: 6}
    - {action: move-bearer, with: {bearer: 6}}
    - {expect: E-RABModificationIndication, ies: {E-RABToBeModifiedListBearerModInd: [{e-RAB-ID: 6}]}}
  steps:
    - send: E-RABModificationConfirm
      ies: {E-RABFailedToModifyListBearerModConf: [{e-RAB-ID: 6, cause: transport/transport-resource-unavailable}]}
    - wait: $timers.silence
    - send: E-RABSetupRequest  # its answer tells whether the eNB still has the bearer
    - either:
        - - *set-up
        - - expect: E-RABSetupResponse
            ies: {E-RABFailedToSetupListBearerSURes: [{e-RAB-ID: 6, cause: multiple-E-RAB-ID-instances}]}
          - {traffic: echo, bearer: 6}
