- id: HRA-001
  title: An ordinary intra-LTE handover is acknowledged
  clause: 8.4.2.2
  etsi: TC_S1AP_eNB_HAS_06
  requirement: >-
    Having prepared resources for the one non-GBR bearer, the target sends Handover Request
    Acknowledge with that bearer in the admitted list and a container for the source.
  steps:
    - send: HandoverRequest
    - expect: HandoverRequestAcknowledge
      ies:
        E-RABAdmittedList: [{e-RAB-ID: 5}]
        Target-ToSource-TransparentContainer: {rRC-Container: present}

- id: HRA-002
  title: Each of three bearers gets a result
  clause: 8.4.2.2
  requirement: Every requested E-RAB stands once in the admitted list or in the failed list.
  steps:
    - send: HandoverRequest
      ies:
        E-RABToBeSetupListHOReq: [{e-RAB-ID: 7}, {e-RAB-ID: 5}, {e-RAB-ID: 6}]
    # Which ones it admits is the eNB's choice. The standing check counts the results.
    - expect: HandoverRequestAcknowledge

- id: HRA-003
  title: A bearer with the highest E-RAB ID is admitted under that id
  clause: 8.4.2.2
  requirement: The admitted list names the E-RAB by the id that the MME gave it, up to 15 (9.2.1.2).
  steps:
    - send: HandoverRequest
      ies:
        E-RABToBeSetupListHOReq: [{e-RAB-ID: 15}]
    - expect: HandoverRequestAcknowledge
      ies:
        E-RABAdmittedList: [{e-RAB-ID: 15}]

- id: HRA-005
  title: A bearer with an unsupported QCI is listed as failed, and the other is admitted
  clause: 8.4.2.2
  requirement: An E-RAB that the target does not admit stands in the failed list of the acknowledgement.
  steps:
    - send: HandoverRequest
      ies:
        E-RABToBeSetupListHOReq:
          - {e-RAB-ID: 5}
          - {e-RAB-ID: 6, e-RABlevelQosParameters: {qCI: $enb.unsupported-qci}}
      control: {ies: {E-RABToBeSetupListHOReq: [{}, {e-RABlevelQosParameters: {qCI: $enb.qci}}]}}
    - either:
        - - expect: HandoverRequestAcknowledge
            ies:
              E-RABAdmittedList: [{e-RAB-ID: 5}]
              E-RABFailedToSetupListHOReqAck: [{e-RAB-ID: 6}]
            prefer:
              E-RABFailedToSetupListHOReqAck: [{cause: radioNetwork/not-supported-QCI-value}]
        - - {expect: HandoverRequestAcknowledge, ies: {E-RABAdmittedList: [{e-RAB-ID: 5}, {e-RAB-ID: 6}]}}
          - warn: The eNB admitted a QCI that it does not declare. No rule forbids a default treatment.

- id: HRA-006
  title: An operator's own QCI in the first item does not cost the bearer after it
  clause: 8.4.2.2
  requirement: Whether or not it knows QCI 254, a target that acknowledges gives both E-RABs a result.
  steps:
    - send: HandoverRequest
      ies:
        E-RABToBeSetupListHOReq:
          - {e-RAB-ID: 6, e-RABlevelQosParameters: {qCI: 254}}
          - {e-RAB-ID: 5}
    - expect: HandoverRequestAcknowledge
      ies:
        E-RABAdmittedList: {contains: [{e-RAB-ID: 5}]}

- id: HRA-007
  title: GBR QoS information on a non-GBR bearer is ignored
  clause: 9.2.1.15
  requirement: The target admits a non-GBR bearer as if the guaranteed rates, here 10 Gbit/s, were absent.
  steps:
    - send: HandoverRequest
      ies:
        E-RABToBeSetupListHOReq:
          - e-RABlevelQosParameters:
              gbrQosInformation:
                e-RAB-MaximumBitrateDL: 10000000000
                e-RAB-GuaranteedBitrateDL: 10000000000
      control:
        ies: {E-RABToBeSetupListHOReq: [{e-RABlevelQosParameters: {gbrQosInformation: absent}}]}
    - expect: HandoverRequestAcknowledge
      if-refused: fail
      ies:
        E-RABAdmittedList: [{e-RAB-ID: 5}]

- id: HRA-009
  title: A bearer whose gateway has $row is admitted
  clause: 9.2.2.1
  requirement: An eNB with IPv6 on S1-U takes a transport layer address of 128 or 160 bits.
  requires: {release: 10, features: [ipv6]}
  parameters:
    - {row: IPv6, address: "2001:db8::1"}
    - {row: dual-stack, address: "192.0.2.1+2001:db8::1"}
  steps:
    - send: HandoverRequest
      ies:
        E-RABToBeSetupListHOReq: [{transportLayerAddress: $address}]
    - expect: HandoverRequestAcknowledge

- id: HRA-010
  title: Three requests in a row are each answered for their own UE
  clause: 8.4.2.2
  requirement: The target answers every Handover Request, under that UE's id and with that UE's bearers.
  ues: {first: new, second: new, third: new}
  steps:
    - {send: HandoverRequest, ue: first, ies: {E-RABToBeSetupListHOReq: [{e-RAB-ID: 5}]}}
    - {send: HandoverRequest, ue: second, ies: {E-RABToBeSetupListHOReq: [{e-RAB-ID: 6}]}}
    - {send: HandoverRequest, ue: third, ies: {E-RABToBeSetupListHOReq: [{e-RAB-ID: 7}]}}
    - {expect: HandoverRequestAcknowledge, ue: first, ies: {E-RABAdmittedList: [{e-RAB-ID: 5}]}}
    # The cell need not have room for them all.
    - either:
        - - {expect: HandoverRequestAcknowledge, ue: second, ies: {E-RABAdmittedList: [{e-RAB-ID: 6}]}}
        - - {expect: HandoverFailure, ue: second}
    - either:
        - - {expect: HandoverRequestAcknowledge, ue: third, ies: {E-RABAdmittedList: [{e-RAB-ID: 7}]}}
        - - {expect: HandoverFailure, ue: third}

- id: HRA-102
  title: A request with the MME UE S1AP ID $id is answered under that id
  clause: 9.2.3.3
  requirement: The target answers under the MME UE S1AP ID of the request, which may be any from 0 to 4294967295.
  parameters:
    - {row: smallest, id: 0}
    - {row: four-octets, id: 16777216}
    - {row: largest, id: 4294967295}
  steps:
    - {send: HandoverRequest, ies: {MME-UE-S1AP-ID: $id}}
    - {expect: HandoverRequestAcknowledge, ies: {MME-UE-S1AP-ID: $id}}

- id: HRA-011
  title: Two prepared UEs have different eNB UE S1AP IDs
  clause: 9.2.3.4
  requirement: The eNB UE S1AP ID names one UE within the eNB.
  ues: {second: new, first: admitted}
  steps:
    - send: HandoverRequest
    - expect: HandoverRequestAcknowledge
      ies:
        eNB-UE-S1AP-ID: {not: $first.enb-id}

- id: HRA-012
  title: Two prepared UEs have different downlink tunnels
  clause: 9.2.2.2
  requirement: The address and TEID of an admitted E-RAB name that bearer alone.
  ues: {second: new, first: new}
  preamble:
    - {send: HandoverRequest, ue: first}
    - expect: HandoverRequestAcknowledge
      ue: first
      ies:
        E-RABAdmittedList: [{transportLayerAddress: {save: address}, gTP-TEID: {save: teid}}]
  steps:
    - send: HandoverRequest
    - expect: HandoverRequestAcknowledge
      ies:
        E-RABAdmittedList: {none: {transportLayerAddress: $address, gTP-TEID: $teid}}
