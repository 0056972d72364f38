- id: RAB-001
  title: A further bearer is set up, with a tunnel of its own
  clause: 8.2.1.2
  requirement: E-RAB Setup Response lists the new bearer with an S1 tunnel that no other bearer has.
  etsi: [TC_S1AP_eNB_RAB_01]
  ue: connected
  preamble:
    - send: InitialContextSetupRequest
    - expect: InitialContextSetupResponse
      ies: {E-RABSetupListCtxtSURes: [{transportLayerAddress: {save: address}, gTP-TEID: {save: teid}}]}
  steps:
    - send: E-RABSetupRequest
    - expect: E-RABSetupResponse
      ies:
        E-RABSetupListBearerSURes:
          - all-of: [{e-RAB-ID: 6}, {not: {transportLayerAddress: $address, gTP-TEID: $teid}}]

- id: RAB-002
  title: Several bearers are set up by one request
  clause: 8.2.1.2
  requirement: E-RAB Setup Response gives a result for every requested bearer.
  ue: attached
  steps:
    - {send: E-RABSetupRequest, ies: {E-RABToBeSetupListBearerSUReq: [{e-RAB-ID: 6}, {e-RAB-ID: 15}]}}
    - {expect: E-RABSetupResponse, ies: {E-RABSetupListBearerSURes: [{e-RAB-ID: 6}, {e-RAB-ID: 15}]}}

- id: RAB-055
  title: Bearers beyond a UE's eighth each get a result
  clause: 8.2.1.2
  requirement: E-RAB Setup Response gives a result for every requested bearer, also where the UE would have more than eight.
  ue: attached
  steps:
    - send: E-RABSetupRequest
      ies: {E-RABToBeSetupListBearerSUReq: [{e-RAB-ID: 6}, {e-RAB-ID: 7}, {e-RAB-ID: 8}]}
    # An eNB that refuses these is not then asked for a ninth.
    - {expect: E-RABSetupResponse, ies: {E-RABFailedToSetupListBearerSURes: absent}, otherwise: inconclusive}
    - send: E-RABSetupRequest
      ies:
        E-RABToBeSetupListBearerSUReq:
          [{e-RAB-ID: 9}, {e-RAB-ID: 10}, {e-RAB-ID: 11}, {e-RAB-ID: 12}, {e-RAB-ID: 13}]
    # Any of them may fail. A standing check holds the two lists against the request.
    - expect: E-RABSetupResponse

- id: RAB-056
  title: E-RAB Setup before Initial Context Setup is answered
  clause: 10.4
  requirement: E-RAB Setup Request for a UE that has no context yet gets its response or an Error Indication.
  ue: connected
  steps:
    - send: E-RABSetupRequest
    # The text sets no time, so an eNB that waits for the context only warns. A crash fails.
    - either:
        - - {expect: E-RABSetupResponse, otherwise: warn}
        - - expect: ErrorIndication

- id: RAB-003
  title: A GBR bearer is set up
  clause: 8.2.1.2
  requirement: The eNB sets up a bearer of a GBR QCI that it declares, at 64 kbit/s.
  ue: attached
  steps:
    - send: E-RABSetupRequest
      ies: {E-RABToBeSetupListBearerSUReq: [{e-RABlevelQoSParameters: {qCI: $enb.gbr-qci, gbrQosInformation: {}}}]}
    - &set-up {expect: E-RABSetupResponse, ies: {E-RABSetupListBearerSURes: [{e-RAB-ID: 6}]}}

- id: RAB-004
  title: GBR QoS information is ignored for a non-GBR bearer
  clause: 9.2.1.15
  requirement: The eNB ignores GBR QoS Information on a bearer with a non-GBR QCI, and sets the bearer up.
  ue: attached
  steps:
    - send: E-RABSetupRequest
      ies: {E-RABToBeSetupListBearerSUReq: [{e-RABlevelQoSParameters: {gbrQosInformation: {}}}]}
      control: {ies: {E-RABToBeSetupListBearerSUReq: [{e-RABlevelQoSParameters: {gbrQosInformation: absent}}]}}
    - {<<: *set-up, if-refused: fail}

- id: RAB-005
  title: The bearer's NAS PDU reaches the UE
  clause: 8.2.1.2
  requirement: The eNB passes on the NAS PDU of a bearer that it sets up, so that the UE answers it.
  ue: attached
  steps:
    - send: E-RABSetupRequest
    - {<<: *set-up, otherwise: inconclusive}
    - either:
        - - {expect: UplinkNASTransport, nas: activate-bearer-answer}
        - - {silence: UplinkNASTransport, nas: activate-bearer-answer, for: $timers.response}
          - either:
              - - {expect: UplinkNASTransport, twin: opposite}  # any answer will do, such as EMM Status
              - - silence: UplinkNASTransport
                - {send: DownlinkNASTransport, ies: {NAS-PDU: $ue.nas.identity-request}}
                - {expect: UplinkNASTransport, nas: identity-response, otherwise: inconclusive}
                - fail: The UE did not answer the NAS PDU, though it answers one in Downlink NAS Transport.

- id: RAB-006
  title: A bearer that cannot be set up is listed as failed, with a precise cause
  clause: 8.2.1.2
  requirement: The eNB fails the bearer whose QCI it does not have, says why, and sets up the other.
  etsi: [TC_S1AP_eNB_RAB_02]
  ue: attached
  steps:
    - send: E-RABSetupRequest
      ies:
        E-RABToBeSetupListBearerSUReq:
          - {e-RAB-ID: 6}
          - &unsupported {e-RAB-ID: 7, e-RABlevelQoSParameters: {qCI: $enb.unsupported-qci}}
      control: {ies: {E-RABToBeSetupListBearerSUReq: [{}, {e-RABlevelQoSParameters: {qCI: $enb.qci}}]}}
    - either:
        - - expect: E-RABSetupResponse
            ies: &only-7-fails
              E-RABSetupListBearerSURes: [{e-RAB-ID: 6}]
              E-RABFailedToSetupListBearerSURes: [{e-RAB-ID: 7}]
            prefer:
              E-RABFailedToSetupListBearerSURes: [{cause: {one-of: [not-supported-QCI-value, invalid-qos-combination]}}]
        - - {expect: E-RABSetupResponse, ies: {E-RABSetupListBearerSURes: [{e-RAB-ID: 6}, {e-RAB-ID: 7}]}}
          - warn: The eNB set up a QCI that it does not declare. No rule forbids a default treatment.

- id: RAB-007
  title: The NAS PDU of a failed bearer does not reach the UE
  clause: 8.2.1.2
  requirement: The eNB keeps back the NAS PDU of a bearer that it does not set up.
  ue: attached
  steps:
    - send: E-RABSetupRequest
      ies: {E-RABToBeSetupListBearerSUReq: [{<<: *unsupported, nAS-PDU: $ue.nas.identity-request}]}
    - {expect: E-RABSetupResponse, ies: {E-RABSetupListBearerSURes: absent}, otherwise: inconclusive}
    - {silence: UplinkNASTransport, nas: identity-response, for: $timers.ue-silence}
    - send: E-RABSetupRequest  # with a QCI that it has, the eNB must pass the same PDU on
      ies: {E-RABToBeSetupListBearerSUReq: [{e-RAB-ID: 7, nAS-PDU: $ue.nas.identity-request}]}
    - {expect: E-RABSetupResponse, ies: {E-RABSetupListBearerSURes: [{e-RAB-ID: 7}]}, otherwise: inconclusive}
    - {expect: UplinkNASTransport, nas: identity-response, otherwise: inconclusive}

- id: RAB-008
  title: E-RAB Setup is accepted with a new UE-AMBR
  clause: 8.2.1.2
  requirement: The eNB accepts UE Aggregate Maximum Bit Rate in E-RAB Setup Request, and sets up the bearer.
  ue: attached
  steps:
    - {send: E-RABSetupRequest, ies: {uEaggregateMaximumBitrate: {uEaggregateMaximumBitRateDL: 20000000}}}
    - either:
        - - *set-up
        - - expect: ErrorIndication
            ies: {CriticalityDiagnostics: {iEsCriticalityDiagnostics: [{iE-ID: 66, typeOfError: not-understood}]}}
          - inconclusive: The eNB does not support UE Aggregate Maximum Bit Rate in this message, and need not (10.3.2).
        - - expect: ErrorIndication
          - fail: The eNB answered a sound message with Error Indication.

# These IEs belong on the default bearer of a further PDN connection. The UE has asked for none, so it
# gets a harmless NAS message in place of one that activates a dedicated bearer.
- id: RAB-009
  title: A bearer is accepted with $ie
  clause: 8.2.1.2
  requirement: The eNB sets up a bearer that has $ie.
  parameters:
    - {ie: Correlation-ID, value: "00000001", needs: {release: 10, features: [lipa]}}
    - {ie: SIPTO-Correlation-ID, value: "00000002", needs: {release: 12, features: [sipto]}}
    - {ie: Ethernet-Type, value: "true", needs: {release: 16}}
  requires: $needs
  ue: attached
  steps:
    - send: E-RABSetupRequest
      ies: {E-RABToBeSetupListBearerSUReq: [{nAS-PDU: $ue.nas.information, iE-Extensions: {$ie: $value}}]}
    - *set-up

- id: RAB-010
  title: For a UE without user-plane integrity, only the bearer that requires it fails
  clause: 8.2.1.2
  requirement: A bearer fails if integrity protection is required and cannot be given. One that only prefers it is set up.
  requires: {release: 17, features: [user-plane-integrity]}
  ue: connected
  preamble:
    - send: InitialContextSetupRequest
      ies: {UESecurityCapabilities: {integrityProtectionAlgorithms: [EIA1, EIA2]}}
    - expect: InitialContextSetupResponse
  steps:
    - send: E-RABSetupRequest
      ies:
        E-RABToBeSetupListBearerSUReq:
          - {e-RAB-ID: 6, iE-Extensions: {SecurityIndication: {integrityProtectionIndication: preferred}}}
          - {e-RAB-ID: 7, iE-Extensions: {SecurityIndication: {integrityProtectionIndication: required}}}
      control:
        ies:
          E-RABToBeSetupListBearerSUReq:
            - {}
            - {iE-Extensions: {SecurityIndication: {integrityProtectionIndication: preferred}}}
    - expect: E-RABSetupResponse
      ies: *only-7-fails
      prefer: {E-RABFailedToSetupListBearerSURes: [{cause: up-integrity-protection-not-possible}]}

- id: RAB-011
  title: E-RAB Setup Response tells where the UE is
  clause: 8.2.1.2
  requirement: An eNB that supports it gives the UE's cell and tracking area in User Location Information.
  requires: {release: 17, features: [user-location]}
  ue: attached
  steps:
    - send: E-RABSetupRequest
    - expect: E-RABSetupResponse
      ies: {UserLocationInformation: {one-of: [absent, {eutran-cgi: {cell-ID: $cell.id}, tai: {tAC: $cell.tac}}]}}
      prefer: {UserLocationInformation: present}  # an eNB may support it at release only

# Whether the handover falls within the setup is up to the lab's timing. The order holds either way.
- id: RAB-012
  title: A handover that follows hard on E-RAB Setup does not overtake the response
  clause: 8.2.1.2
  requirement: The eNB answers E-RAB Setup Request, if need be by failing its bearers, before it asks for a handover.
  etsi: [TC_S1AP_eNB_RAB_03]
  ue: attached
  steps:
    - send: E-RABSetupRequest
    - action: trigger-handover
    - either:
        - - expect: E-RABSetupResponse
          - {expect: HandoverRequired, within: $timers.ue, otherwise: inconclusive}
        - - expect: HandoverRequired
          - fail: The eNB asked for the handover before it had answered the request.

- id: RAB-013
  title: A bearer of QCI $qci without GBR QoS information fails
  clause: 8.2.1.4
  requirement: The eNB fails the GBR bearer that lacks GBR QoS Information, and sets up the one that has it.
  etsi: [TC_S1AP_eNB_RAB_04]
  parameters: {qci: [1, 2, 3, 4]}
  requires: {qcis: [$qci]}
  ue: attached
  steps:
    - send: E-RABSetupRequest
      breaks: gbr-information-missing
      ies:
        E-RABToBeSetupListBearerSUReq:
          - {e-RAB-ID: 6, e-RABlevelQoSParameters: {qCI: $qci, gbrQosInformation: {}}}
          - {e-RAB-ID: 7, e-RABlevelQoSParameters: {qCI: $qci}}
      control: {ies: {E-RABToBeSetupListBearerSUReq: [{}, {e-RABlevelQoSParameters: {gbrQosInformation: {}}}]}}
    - {expect: E-RABSetupResponse, ies: *only-7-fails}

- id: RAB-014
  title: Bearers that share an E-RAB ID all fail
  clause: 8.2.1.4
  requirement: The eNB fails every bearer whose id comes more than once, and sets up the other.
  etsi: [TC_S1AP_eNB_RAB_05]
  parameters:
    - {row: adjacent, bearers: [{e-RAB-ID: 6}, {e-RAB-ID: 7}, {e-RAB-ID: 7}]}
    - {row: apart, bearers: [{e-RAB-ID: 7}, {e-RAB-ID: 6}, {e-RAB-ID: 7}]}
  ue: attached
  steps:
    - send: E-RABSetupRequest
      breaks: repeated-e-rab-id
      ies: {E-RABToBeSetupListBearerSUReq: $bearers}
      control: {ies: {E-RABToBeSetupListBearerSUReq: [{}, {}, {e-RAB-ID: 8}]}}
    - expect: E-RABSetupResponse
      ies:
        E-RABSetupListBearerSURes: [{e-RAB-ID: 6}]
        E-RABFailedToSetupListBearerSURes: {each: {e-RAB-ID: 7}}
      prefer:  # an id may stand only once in the response (9.1.3.2)
        E-RABFailedToSetupListBearerSURes: {in-order: [{cause: multiple-E-RAB-ID-instances}]}

- id: RAB-015
  title: A bearer with the id of an active one fails
  clause: 8.2.1.4
  requirement: The eNB fails the new bearer whose id is in use, and sets up the other.
  etsi: [TC_S1AP_eNB_RAB_06]
  ue: attached
  steps:
    - send: E-RABSetupRequest
      ies: {E-RABToBeSetupListBearerSUReq: [{e-RAB-ID: 5}, {e-RAB-ID: 6}]}
      control: {ies: {E-RABToBeSetupListBearerSUReq: [{e-RAB-ID: 7}, {}]}}
    - expect: E-RABSetupResponse
      ies:
        E-RABSetupListBearerSURes: [{e-RAB-ID: 6}]
        E-RABFailedToSetupListBearerSURes: [{e-RAB-ID: 5}]
      prefer: {E-RABFailedToSetupListBearerSURes: [{cause: multiple-E-RAB-ID-instances}]}

- id: RAB-016
  title: An active bearer outlives a setup that repeats its id
  clause: 8.2.1.4
  requirement: When E-RAB Setup Request repeats the id of an active bearer, that bearer is still there to be released.
  ue: attached
  preamble:
    - send: E-RABSetupRequest
    - *set-up
    - send: E-RABSetupRequest
    - {expect: E-RABSetupResponse, ies: {E-RABSetupListBearerSURes: absent}}
  steps:
    - send: E-RABReleaseCommand
    - {expect: E-RABReleaseResponse, ies: {E-RABReleaseListBearerRelComp: [{e-RAB-ID: 6}]}}
    - send: E-RABReleaseCommand  # an eNB that calls any bearer released shows nothing
    - {expect: E-RABReleaseResponse, ies: {E-RABFailedToReleaseList: [{e-RAB-ID: 6}]}, otherwise: inconclusive}

- id: RAB-017
  title: A bearer with both correlation ids fails
  clause: 8.2.1.4
  requirement: The eNB fails the bearer that has Correlation ID and SIPTO Correlation ID, and sets up the other.
  etsi: [TC_S1AP_eNB_RAB_07]
  requires: {release: 12, features: [lipa, sipto]}  # an eNB without them ignores the IEs
  ue: attached
  steps:
    - send: E-RABSetupRequest
      breaks: both-correlation-ids
      ies:
        E-RABToBeSetupListBearerSUReq:
          - {e-RAB-ID: 6, nAS-PDU: $ue.nas.information, iE-Extensions: {SIPTO-Correlation-ID: "00000003"}}
          - e-RAB-ID: 7
            nAS-PDU: $ue.nas.information
            iE-Extensions: {Correlation-ID: "00000001", SIPTO-Correlation-ID: "00000002"}
      control: {ies: {E-RABToBeSetupListBearerSUReq: [{}, {iE-Extensions: {SIPTO-Correlation-ID: absent}}]}}
    - {expect: E-RABSetupResponse, ies: *only-7-fails}
