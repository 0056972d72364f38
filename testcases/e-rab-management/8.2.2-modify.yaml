- id: RAB-018
  title: A bearer's priority is modified
  clause: 8.2.2.2
  requirement: The eNB accepts a new priority level for a bearer, and lists it as modified in E-RAB Modify Response.
  etsi: [TC_S1AP_eNB_RAB_08]
  definitions:
    - &higher {e-RAB-ID: 5, e-RABLevelQoSParameters: {allocationRetentionPriority: {priorityLevel: 13}}}
    - &modify {send: E-RABModifyRequest, ies: {E-RABToBeModifiedListBearerModReq: [*higher]}}
    - &modified {expect: E-RABModifyResponse, ies: {E-RABModifyListBearerModRes: [{e-RAB-ID: 5}]}}
  ue: attached
  steps:
    - *modify
    - *modified

- id: RAB-019
  title: Several bearers are modified by one request
  clause: 8.2.2.2
  requirement: E-RAB Modify Response gives a result for each requested bearer.
  ue: attached
  preamble: &second-bearer
    - send: E-RABSetupRequest
    - {expect: E-RABSetupResponse, ies: {E-RABSetupListBearerSURes: [{e-RAB-ID: 6}]}}
  steps:
    - send: E-RABModifyRequest
      ies: {E-RABToBeModifiedListBearerModReq: [*higher, {<<: *higher, e-RAB-ID: 6}]}
    - {expect: E-RABModifyResponse, ies: {E-RABModifyListBearerModRes: [{e-RAB-ID: 5}, {e-RAB-ID: 6}]}}

- id: RAB-020
  title: The NAS PDU of a modified bearer reaches the UE
  clause: 8.2.2.2
  requirement: The eNB passes on the NAS PDU of a bearer that it modifies, so that the UE answers it.
  ue: attached
  steps:
    - &with-nas
      send: E-RABModifyRequest
      ies: {E-RABToBeModifiedListBearerModReq: [{<<: *higher, nAS-PDU: $ue.nas.identity-request}]}
    - {<<: *modified, otherwise: inconclusive}
    - either:
        - - {expect: UplinkNASTransport, nas: identity-response}
        - - {silence: UplinkNASTransport, nas: identity-response, for: $timers.response}
          - either:
              - - {expect: UplinkNASTransport, twin: opposite}  # any answer will do, such as EMM Status
              - - silence: UplinkNASTransport
                - {send: DownlinkNASTransport, ies: {NAS-PDU: $ue.nas.identity-request}}
                - {expect: UplinkNASTransport, nas: identity-response, otherwise: inconclusive}
                - fail: The UE did not answer the NAS PDU, though it answers one in Downlink NAS Transport.

- id: RAB-021
  title: A change that cannot be made is listed as failed, with a precise cause
  clause: 8.2.2.2
  requirement: The eNB fails the change to a QCI that it does not have, says why, and makes the other.
  etsi: [TC_S1AP_eNB_RAB_09]
  ue: attached
  preamble: *second-bearer
  steps:
    - send: E-RABModifyRequest
      ies:
        E-RABToBeModifiedListBearerModReq:
          - *higher
          - &unsupported
            e-RAB-ID: 6
            e-RABLevelQoSParameters: {qCI: $enb.unsupported-qci, allocationRetentionPriority: {priorityLevel: 13}}
      control: {ies: {E-RABToBeModifiedListBearerModReq: [{}, {e-RABLevelQoSParameters: {qCI: $enb.qci}}]}}
    - either:
        - - expect: E-RABModifyResponse
            ies: &only-6-fails
              E-RABModifyListBearerModRes: [{e-RAB-ID: 5}]
              E-RABFailedToModifyList: {each: {e-RAB-ID: 6}}
            prefer:
              E-RABFailedToModifyList: [{cause: {one-of: [not-supported-QCI-value, invalid-qos-combination]}}]
        - - {expect: E-RABModifyResponse, ies: {E-RABModifyListBearerModRes: [{e-RAB-ID: 5}, {e-RAB-ID: 6}]}}
          - warn: The eNB changed to a QCI that it does not declare. No rule forbids a default treatment.

- id: RAB-022
  title: A bearer outlives a change that failed
  clause: 8.2.2.2
  requirement: The eNB keeps a bearer that it failed to modify, so that it is still there to be released.
  ue: attached
  preamble:
    - send: E-RABSetupRequest
    - {expect: E-RABSetupResponse, ies: {E-RABSetupListBearerSURes: [{e-RAB-ID: 6}]}}
    - {send: E-RABModifyRequest, ies: {E-RABToBeModifiedListBearerModReq: [*unsupported]}}
    - {expect: E-RABModifyResponse, ies: {E-RABModifyListBearerModRes: absent}}
  steps:
    - send: E-RABReleaseCommand
    - {expect: E-RABReleaseResponse, ies: {E-RABReleaseListBearerRelComp: [{e-RAB-ID: 6}]}}
    - send: E-RABReleaseCommand  # an eNB that calls any bearer released shows nothing
    - {expect: E-RABReleaseResponse, ies: {E-RABFailedToReleaseList: [{e-RAB-ID: 6}]}, otherwise: inconclusive}

- id: RAB-023
  title: The NAS PDU of a failed change does not reach the UE
  clause: 8.2.2.2
  requirement: The eNB keeps back the NAS PDU of a bearer that it does not modify.
  ue: attached
  steps:
    - send: E-RABModifyRequest
      ies: {E-RABToBeModifiedListBearerModReq: [{<<: *unsupported, e-RAB-ID: 5, nAS-PDU: $ue.nas.identity-request}]}
    - {expect: E-RABModifyResponse, ies: {E-RABModifyListBearerModRes: absent}, otherwise: inconclusive}
    - {silence: UplinkNASTransport, nas: identity-response, for: $timers.ue-silence}
    - *with-nas  # with an ordinary change, the eNB must pass the same PDU on
    - {<<: *modified, otherwise: inconclusive}
    - {expect: UplinkNASTransport, nas: identity-response, otherwise: inconclusive}

- id: RAB-024
  title: E-RAB Modify is accepted with a new UE-AMBR
  clause: 8.2.2.2
  requirement: The eNB accepts UE Aggregate Maximum Bit Rate in E-RAB Modify Request, and modifies the bearer.
  ue: attached
  steps:
    - send: E-RABModifyRequest
      ies:
        uEaggregateMaximumBitrate: {uEaggregateMaximumBitRateDL: 20000000}
        E-RABToBeModifiedListBearerModReq: [*higher]
    - either:
        - - *modified
        - - expect: ErrorIndication
            ies: {CriticalityDiagnostics: {iEsCriticalityDiagnostics: [{iE-ID: 66, typeOfError: not-understood}]}}
          - inconclusive: The eNB does not support UE Aggregate Maximum Bit Rate in this message, and need not (10.3.2).
        - - expect: ErrorIndication
          - fail: The eNB answered a sound message with Error Indication.

- id: RAB-025
  title: Beside a new gateway address, the QoS and the NAS PDU are ignored
  clause: 8.2.2.2
  requirement: >-
    With Transport Information the eNB only moves the tunnel. It does not fail the bearer for its QoS,
    and does not pass on its NAS PDU.
  requires: {release: 12}
  ue: attached
  steps:
    - send: E-RABModifyRequest
      ies:
        E-RABToBeModifiedListBearerModReq:
          - e-RABLevelQoSParameters: {qCI: 1}  # would fail, for want of GBR QoS information
            nAS-PDU: $ue.nas.identity-request
            iE-Extensions: {TransportInformation: {}}
      control: {ies: {E-RABToBeModifiedListBearerModReq: [{e-RABLevelQoSParameters: {qCI: $enb.qci}}]}}
    - either:
        - - {<<: *modified, if-refused: fail}
        - - expect: ErrorIndication
          - inconclusive: The eNB does not support Transport Information, and need not (10.3.2).
    - {silence: UplinkNASTransport, nas: identity-response, for: $timers.ue-silence}
    - *with-nas  # with an ordinary change, the eNB must pass the same PDU on
    - {<<: *modified, otherwise: inconclusive}
    - {expect: UplinkNASTransport, nas: identity-response, otherwise: inconclusive}

- id: RAB-026
  title: E-RAB Modify Response tells where the UE is
  clause: 8.2.2.2
  requirement: An eNB that supports it gives the UE's cell and tracking area in User Location Information.
  requires: {release: 17, features: [user-location]}
  ue: attached
  steps:
    - *modify
    - expect: E-RABModifyResponse
      ies: {UserLocationInformation: {one-of: [absent, {eutran-cgi: {cell-ID: $cell.id}, tai: {tAC: $cell.tac}}]}}
      prefer: {UserLocationInformation: present}  # an eNB may support it at release only

# Whether the handover falls within the change is up to the lab's timing. The order holds either way.
- id: RAB-027
  title: A handover that follows hard on E-RAB Modify does not overtake the response
  clause: 8.2.2.2
  requirement: The eNB answers E-RAB Modify Request, if need be by failing its bearers, before it asks for a handover.
  etsi: [TC_S1AP_eNB_RAB_10]
  ue: attached
  steps:
    - *modify
    - action: trigger-handover
    - either:
        - - expect: E-RABModifyResponse
          - {expect: HandoverRequired, within: $timers.ue, otherwise: inconclusive}
        - - expect: HandoverRequired
          - fail: The eNB asked for the handover before it had answered the request.

- id: RAB-028
  title: A change to a GBR QCI without GBR QoS information fails
  clause: 8.2.2.4
  requirement: The eNB does not make a non-GBR bearer a GBR bearer without GBR QoS Information. It makes the other change.
  etsi: [TC_S1AP_eNB_RAB_11]
  ue: attached
  preamble: *second-bearer
  steps:
    - send: E-RABModifyRequest
      breaks: gbr-information-missing
      ies:
        E-RABToBeModifiedListBearerModReq: [*higher, {e-RAB-ID: 6, e-RABLevelQoSParameters: {qCI: $enb.gbr-qci}}]
      control: {ies: {E-RABToBeModifiedListBearerModReq: [{}, {e-RABLevelQoSParameters: {gbrQosInformation: {}}}]}}
    - {expect: E-RABModifyResponse, ies: *only-6-fails}

- id: RAB-029
  title: Changes that share an E-RAB ID all fail
  clause: 8.2.2.4
  requirement: The eNB fails every change whose id comes more than once, and makes the other.
  etsi: [TC_S1AP_eNB_RAB_12]
  ue: attached
  preamble: *second-bearer
  steps:
    - send: E-RABModifyRequest
      breaks: repeated-e-rab-id
      ies: {E-RABToBeModifiedListBearerModReq: [{<<: *higher, e-RAB-ID: 6}, *higher, {<<: *higher, e-RAB-ID: 6}]}
      control: {ies: {E-RABToBeModifiedListBearerModReq: [{}, {}]}}
    - expect: E-RABModifyResponse
      ies: *only-6-fails
      prefer:  # an id may stand only once in the response (9.1.3.4)
        E-RABFailedToModifyList: {in-order: [{cause: multiple-E-RAB-ID-instances}]}

- id: RAB-030
  title: A change to an unknown bearer is listed as failed
  clause: 8.2.2.4
  requirement: The eNB fails the change to a bearer that it does not have, and makes the other.
  etsi: [TC_S1AP_eNB_RAB_13]
  ue: attached
  preamble: *second-bearer
  steps:
    - send: E-RABModifyRequest
      ies: {E-RABToBeModifiedListBearerModReq: [{<<: *higher, e-RAB-ID: 7}, *higher]}
      control: {ies: {E-RABToBeModifiedListBearerModReq: [{e-RAB-ID: 6}, {}]}}
    - expect: E-RABModifyResponse
      ies: {E-RABModifyListBearerModRes: [{e-RAB-ID: 5}], E-RABFailedToModifyList: [{e-RAB-ID: 7}]}
      prefer: {E-RABFailedToModifyList: [{cause: unknown-E-RAB-ID}]}
