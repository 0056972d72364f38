- id: ICS-001
  title: An attaching UE gets its context and default bearer
  clause: 8.3.1.2
  requirement: Initial Context Setup Response lists the bearer that was set up, with the eNB's address and tunnel id.
  etsi: TC_S1AP_eNB_CMP_01
  preamble:
    - {action: connect-ue, with: {request: attach}}
    - expect: InitialUEMessage
  steps:
    - send: InitialContextSetupRequest
    - expect: InitialContextSetupResponse
      ies:
        E-RABSetupListCtxtSURes: [{e-RAB-ID: 5, transportLayerAddress: present, gTP-TEID: present}]
        E-RABFailedToSetupListCtxtSURes: absent

# After a Service Request this is the MME's first message, and so brings its UE id.
- id: ICS-002
  title: The request establishes the S1 connection where there is none yet
  clause: 8.3.1.2
  requirement: The eNB takes the MME UE S1AP ID from Initial Context Setup Request, and the connection then carries signalling.
  ue: idle
  preamble:
    - {action: connect-ue, with: {request: service}}
    - expect: InitialUEMessage
  steps:
    - send: InitialContextSetupRequest
    - either:
        - - expect: InitialContextSetupResponse
        - - expect: InitialContextSetupFailure
            ies:
              Cause: {one-of: [unknown-mme-ue-s1ap-id, unknown-pair-ue-s1ap-id, message-not-compatible-with-receiver-state]}
            otherwise: inconclusive
          - fail: The eNB refuses the request for want of the connection that it is to establish.
    - send: DownlinkNASTransport
      ies: {NAS-PDU: $ue.nas.identity-request}
    - expect: UplinkNASTransport
      nas: identity-response
      within: $timers.ue
      if-missing: inconclusive
      ies: {MME-UE-S1AP-ID: $ue.mme-id}

- id: ICS-003
  title: A default bearer of QCI $qci is set up
  clause: 8.3.1.2
  requirement: The eNB attempts a non-GBR bearer of any QCI that it is declared to support, and reports it as set up.
  etsi: TC_S1AP_eNB_CMP_01
  parameters: {qci: [5, 6, 7, 8, 9]}
  requires: {qcis: [$qci]}
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies:
        E-RABToBeSetupListCtxtSUReq: [{e-RAB-ID: 5, e-RABlevelQoSParameters: {qCI: $qci}}]
    - expect: InitialContextSetupResponse
      ies: {E-RABSetupListCtxtSURes: [{e-RAB-ID: 5}]}

- id: ICS-004
  title: Several bearers are set up at once
  clause: 8.3.1.2
  requirement: The eNB attempts every bearer of the list, and reports each one that it set up.
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies:
        E-RABToBeSetupListCtxtSUReq: [{e-RAB-ID: 5}, {e-RAB-ID: 6}, {e-RAB-ID: 7}]
    - expect: InitialContextSetupResponse
      ies: {E-RABSetupListCtxtSURes: [{e-RAB-ID: 5}, {e-RAB-ID: 6}, {e-RAB-ID: 7}]}

- id: ICS-005
  title: A GBR bearer of QCI $qci is set up beside the default bearer
  clause: 8.3.1.2
  requirement: The eNB attempts a GBR bearer that has a supported QCI and GBR QoS information.
  parameters: {qci: [1, 2, 3, 4]}
  requires: {qcis: [$qci]}
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies:
        E-RABToBeSetupListCtxtSUReq:
          - {e-RAB-ID: 5}
          - {e-RAB-ID: 6, e-RABlevelQoSParameters: {qCI: $qci, gbrQosInformation: {}}}
    - &both-set-up
      expect: InitialContextSetupResponse
      ies: {E-RABSetupListCtxtSURes: [{e-RAB-ID: 5}, {e-RAB-ID: 6}]}

- id: ICS-006
  title: A bearer keeps the highest E-RAB ID
  clause: 8.3.1.2
  requirement: E-RAB IDs need not be consecutive. The eNB sets up bearer 15 and reports it under that id.
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies:
        E-RABToBeSetupListCtxtSUReq: [{e-RAB-ID: 5}, {e-RAB-ID: 15}]
    - expect: InitialContextSetupResponse
      ies: {E-RABSetupListCtxtSURes: [{e-RAB-ID: 5}, {e-RAB-ID: 15}]}

- id: ICS-007
  title: A bearer towards a gateway with $row is set up
  clause: 8.3.1.2
  requirement: An eNB with IPv6 on the user plane accepts a transport address of 128 or 160 bits.
  parameters:
    - {row: IPv6, address: "2001:db8::1"}
    - {row: IPv4 and IPv6, address: "192.0.2.1+2001:db8::1"}
  requires: {features: [ipv6]}
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies:
        E-RABToBeSetupListCtxtSUReq: [{e-RAB-ID: 5}, {e-RAB-ID: 6, transportLayerAddress: $address}]
    - *both-set-up

- id: ICS-008
  title: A bearer without priority is set up
  clause: 8.3.1.2
  requirement: Priority level 15, no priority, is a valid value. The eNB attempts such a bearer whatever its pre-emption flags.
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies:
        E-RABToBeSetupListCtxtSUReq:
          - {e-RAB-ID: 5}
          - e-RAB-ID: 6
            e-RABlevelQoSParameters:
              allocationRetentionPriority: {priorityLevel: 15, pre-emptionCapability: may-trigger-pre-emption}
    - *both-set-up

- id: ICS-009
  title: GBR QoS information on a non-GBR bearer is ignored
  clause: 9.2.1.15
  requirement: The eNB ignores GBR QoS Information on a bearer with a non-GBR QCI, and sets that bearer up as it does without.
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies:
        E-RABToBeSetupListCtxtSUReq:
          - e-RAB-ID: 5
            e-RABlevelQoSParameters:
              gbrQosInformation:  # more than a cell could reserve
                e-RAB-MaximumBitrateDL: 4000000000
                e-RAB-MaximumBitrateUL: 4000000000
                e-RAB-GuaranteedBitrateDL: 4000000000
                e-RAB-GuaranteedBitrateUL: 4000000000
      control:
        ies: {E-RABToBeSetupListCtxtSUReq: [{e-RABlevelQoSParameters: {gbrQosInformation: absent}}]}
    - expect: InitialContextSetupResponse
      if-refused: fail
      ies: {E-RABSetupListCtxtSURes: [{e-RAB-ID: 5}]}

- id: ICS-010
  title: A bearer that cannot be set up fails alone
  clause: 8.3.1.2
  requirement: Initial Context Setup Response lists the bearer of an unsupported QCI as failed, and the other one as set up.
  etsi: TC_S1AP_eNB_CMP_02
  parameters:
    - row: last
      bearers: [{e-RAB-ID: 5}, {e-RAB-ID: 6, e-RABlevelQoSParameters: {qCI: $enb.unsupported-qci}}]
      sound: [{}, {e-RABlevelQoSParameters: {qCI: $enb.qci}}]
    - row: first
      bearers: [{e-RAB-ID: 6, e-RABlevelQoSParameters: {qCI: $enb.unsupported-qci}}, {e-RAB-ID: 5}]
      sound: [{e-RABlevelQoSParameters: {qCI: $enb.qci}}, {}]
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies: {E-RABToBeSetupListCtxtSUReq: $bearers}
      control:
        ies: {E-RABToBeSetupListCtxtSUReq: $sound}
    - either:
        - - expect: InitialContextSetupResponse
            ies:
              E-RABSetupListCtxtSURes: [{e-RAB-ID: 5}]
              E-RABFailedToSetupListCtxtSURes: [{e-RAB-ID: 6}]
            if-refused: warn  # by 10.3.1, an unsupported value may also be read to fail the whole request
        - - {expect: InitialContextSetupResponse, ies: {E-RABSetupListCtxtSURes: [{e-RAB-ID: 5}, {e-RAB-ID: 6}]}}
          - warn: The eNB set up a QCI that it does not declare. No rule forbids a default treatment.

- id: ICS-011
  title: Each failed bearer has a cause that tells why
  clause: 8.3.1.2
  requirement: The cause of a failed bearer should be precise enough for the MME to know the reason.
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      breaks: repeated-e-rab-id
      ies:
        E-RABToBeSetupListCtxtSUReq:
          - {e-RAB-ID: 5}
          - {e-RAB-ID: 6, e-RABlevelQoSParameters: {qCI: $enb.unsupported-qci}}
          - {e-RAB-ID: 7}
          - {e-RAB-ID: 7}
      control:
        ies: {E-RABToBeSetupListCtxtSUReq: [{}, {e-RABlevelQoSParameters: {qCI: $enb.qci}}, {}]}
    - expect: InitialContextSetupResponse
      prefer:
        E-RABFailedToSetupListCtxtSURes:
          - {e-RAB-ID: 6, cause: {one-of: [not-supported-QCI-value, invalid-qos-combination]}}
          - {e-RAB-ID: 7, cause: multiple-E-RAB-ID-instances}

- id: ICS-012
  title: A default bearer with a $ie is set up
  clause: 8.3.1.2
  requirement: An eNB with a local gateway attempts a default bearer that has a $ie. S1 does not show the local path.
  parameters:
    - {row: lipa, ie: Correlation-ID, feature: lipa, release: 10}
    - {row: sipto, ie: SIPTO-Correlation-ID, feature: sipto, release: 12}
  requires: {release: $release, features: [$feature]}
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies:
        E-RABToBeSetupListCtxtSUReq: [{e-RAB-ID: 5, iE-Extensions: {$ie: "00000001"}}]
    - expect: InitialContextSetupResponse
      ies: {E-RABSetupListCtxtSURes: [{e-RAB-ID: 5}]}

- id: ICS-013
  title: A bearer that requires integrity protection fails if the UE has none
  clause: 8.3.1.2
  requirement: The eNB refuses a bearer whose required user-plane integrity protection the UE does not support.
  requires: {release: 17, features: [user-plane-integrity]}
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies:
        UESecurityCapabilities: {integrityProtectionAlgorithms: [EIA1, EIA2]}
        E-RABToBeSetupListCtxtSUReq:
          - {e-RAB-ID: 5}
          - {e-RAB-ID: 6, iE-Extensions: {SecurityIndication: {integrityProtectionIndication: required}}}
      control:
        ies:
          E-RABToBeSetupListCtxtSUReq: [{}, {iE-Extensions: {SecurityIndication: {integrityProtectionIndication: not-needed}}}]
    - expect: InitialContextSetupResponse
      if-refused: fail
      ies:
        E-RABSetupListCtxtSURes: [{e-RAB-ID: 5}]
        E-RABFailedToSetupListCtxtSURes: [{e-RAB-ID: 6}]
      prefer:
        E-RABFailedToSetupListCtxtSURes: [{cause: up-integrity-protection-not-possible}]

- id: ICS-014
  title: A bearer whose integrity protection is $wish is set up without it
  clause: 8.3.1.2
  requirement: For a UE without user-plane integrity protection, the eNB attempts a bearer that does not require it.
  parameters: {wish: [preferred, not-needed]}
  requires: {release: 17, features: [user-plane-integrity]}
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies:
        UESecurityCapabilities: {integrityProtectionAlgorithms: [EIA1, EIA2]}
        E-RABToBeSetupListCtxtSUReq:
          - {e-RAB-ID: 5}
          - {e-RAB-ID: 6, iE-Extensions: {SecurityIndication: {integrityProtectionIndication: $wish}}}
    - *both-set-up

# The handover container holds the radio bearers that the eNB has configured in the UE.
- id: ICS-096
  title: The E-RAB ID of each bearer goes to the radio
  clause: 8.3.1.2
  requirement: The eNB gives each data radio bearer the E-RAB ID of the request as its EPS bearer identity.
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies:
        E-RABToBeSetupListCtxtSUReq: [{e-RAB-ID: 5}, {e-RAB-ID: 9}]
    - expect: InitialContextSetupResponse
      ies: {E-RABSetupListCtxtSURes: [{e-RAB-ID: 5}, {e-RAB-ID: 9}]}
    - action: trigger-handover
    - {silence: E-RABReleaseIndication, since: InitialContextSetupResponse, otherwise: inconclusive}
    - expect: HandoverRequired
      ies:
        Source-ToTarget-TransparentContainer:
          rRC-Container:
            as-Config:
              sourceRadioResourceConfig: {drb-ToAddModList: [{eps-BearerIdentity: 5}, {eps-BearerIdentity: 9}]}

- id: ICS-097
  title: A non-IP bearer gets no header compression
  clause: 8.3.1.2
  requirement: The eNB configures no IP header compression for a bearer whose Bearer Type is "non IP".
  requires: {release: 13}
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies:
        E-RABToBeSetupListCtxtSUReq: [{e-RAB-ID: 5, iE-Extensions: {BearerType: non-IP}}]
      control:  # the eNB and the UE must use ROHC on an IP bearer of this QCI
        ies: {E-RABToBeSetupListCtxtSUReq: [{iE-Extensions: absent}]}
        then:
          - expect: InitialContextSetupResponse
          - action: trigger-handover
          - expect: HandoverRequired
            ies:
              Source-ToTarget-TransparentContainer:
                rRC-Container:
                  as-Config:
                    sourceRadioResourceConfig: {drb-ToAddModList: [{pdcp-Config: {headerCompression: rohc}}]}
    - expect: InitialContextSetupResponse
    - action: trigger-handover
    - expect: HandoverRequired
      ies:
        Source-ToTarget-TransparentContainer:
          rRC-Container:
            as-Config:
              sourceRadioResourceConfig: {drb-ToAddModList: {none: {pdcp-Config: {headerCompression: rohc}}}}
