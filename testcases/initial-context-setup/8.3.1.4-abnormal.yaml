- id: ICS-060
  title: A bearer of QCI $qci without GBR QoS information fails
  clause: 8.3.1.4
  requirement: The eNB lists a GBR bearer that lacks GBR QoS information as failed, and sets up the other.
  etsi: TC_S1AP_eNB_CMP_03
  parameters: {qci: [1, 2, 3, 4]}
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      breaks: gbr-information-missing
      ies:
        E-RABToBeSetupListCtxtSUReq: [{e-RAB-ID: 5}, {e-RAB-ID: 6, e-RABlevelQoSParameters: {qCI: $qci}}]
      control:
        ies: {E-RABToBeSetupListCtxtSUReq: [{}, {e-RABlevelQoSParameters: {gbrQosInformation: {}}}]}
    - expect: InitialContextSetupResponse
      if-refused: fail
      ies:
        E-RABSetupListCtxtSURes: [{e-RAB-ID: 5}]
        E-RABFailedToSetupListCtxtSURes: [{e-RAB-ID: 6}]

- id: ICS-061
  title: A GBR bearer does not borrow the GBR QoS information of another
  clause: 8.3.1.4
  requirement: Of two bearers with the same GBR QCI, the one without GBR QoS information fails.
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      breaks: gbr-information-missing
      ies:
        E-RABToBeSetupListCtxtSUReq:
          - {e-RAB-ID: 5}
          - {e-RAB-ID: 6, e-RABlevelQoSParameters: {qCI: $enb.gbr-qci, gbrQosInformation: {}}}
          - {e-RAB-ID: 7, e-RABlevelQoSParameters: {qCI: $enb.gbr-qci}}
      control:
        ies: {E-RABToBeSetupListCtxtSUReq: [{}, {}, {e-RABlevelQoSParameters: {gbrQosInformation: {}}}]}
    - expect: InitialContextSetupResponse
      ies:
        E-RABSetupListCtxtSURes: [{e-RAB-ID: 5}, {e-RAB-ID: 6}]
        E-RABFailedToSetupListCtxtSURes: [{e-RAB-ID: 7}]

- id: ICS-062
  title: The procedure fails if its only bearer lacks GBR QoS information
  clause: 8.3.1.4
  requirement: When the only bearer has a GBR QCI and no GBR QoS Information, the eNB sends Initial Context Setup Failure.
  etsi: TC_S1AP_eNB_CMP_03
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      breaks: [gbr-information-missing, no-default-bearer]
      ies:
        E-RABToBeSetupListCtxtSUReq: [{e-RABlevelQoSParameters: {qCI: 1}}]
      control:
        ies: {E-RABToBeSetupListCtxtSUReq: [{e-RABlevelQoSParameters: {qCI: $enb.qci}}]}
    - expect: InitialContextSetupFailure

- id: ICS-063
  title: Bearers that share an E-RAB ID all fail ($row)
  clause: 8.3.1.4
  requirement: The eNB sets up none of the bearers with a repeated E-RAB ID, lists that id once as failed, and sets up the other.
  etsi: TC_S1AP_eNB_CMP_04
  parameters:
    - {row: adjacent, bearers: [{e-RAB-ID: 5}, {e-RAB-ID: 6}, {e-RAB-ID: 6}]}
    - {row: apart, bearers: [{e-RAB-ID: 6}, {e-RAB-ID: 5}, {e-RAB-ID: 6}]}
    - {row: thrice, bearers: [{e-RAB-ID: 5}, {e-RAB-ID: 6}, {e-RAB-ID: 6}, {e-RAB-ID: 6}]}
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      breaks: repeated-e-rab-id
      ies: {E-RABToBeSetupListCtxtSUReq: $bearers}
      control:
        ies: {E-RABToBeSetupListCtxtSUReq: [{e-RAB-ID: 5}, {e-RAB-ID: 6}]}
    - expect: InitialContextSetupResponse
      if-refused: fail
      ies:
        E-RABSetupListCtxtSURes: [{e-RAB-ID: 5}]
        E-RABFailedToSetupListCtxtSURes: {each: {e-RAB-ID: 6}}
      # 9.1.4.3 wants an id only once, while 8.3.1.2 wants a result for all the requested bearers.
      prefer:
        E-RABFailedToSetupListCtxtSURes: {in-order: [{e-RAB-ID: 6}]}

- id: ICS-064
  title: The procedure fails if all its bearers share an E-RAB ID
  clause: 8.3.1.4
  requirement: When all bearers of the request share one E-RAB ID, none is set up, and the eNB sends Initial Context Setup Failure.
  etsi: TC_S1AP_eNB_CMP_04
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      breaks: repeated-e-rab-id
      ies:
        E-RABToBeSetupListCtxtSUReq: [{e-RAB-ID: 5}, {e-RAB-ID: 5}]
      control:
        ies: {E-RABToBeSetupListCtxtSUReq: [{}, {e-RAB-ID: 6}]}
    - expect: InitialContextSetupFailure

- id: ICS-065
  title: A UE with no allowed cipher is rejected ($row)
  clause: 8.3.1.4
  requirement: If neither the UE's ciphers nor EEA0 are allowed, the eNB sends Initial Context Setup Failure.
  etsi: TC_S1AP_eNB_CMP_05
  parameters:
    - {row: EEA0 only, offered: [], forbidden: [EEA0]}
    - {row: EEA3, offered: [EEA3], forbidden: [EEA0, EEA3]}
  requires: {cell: {forbids: $forbidden}}
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies: {UESecurityCapabilities: {encryptionAlgorithms: $offered}}
      control: &usual-algorithms {ies: {UESecurityCapabilities: default}}
    - &no-algorithm
      expect: InitialContextSetupFailure
      prefer: {Cause: encryption-and-or-integrity-protection-algorithms-not-supported}

- id: ICS-066
  title: A UE with no allowed integrity algorithm is rejected ($row)
  clause: 8.3.1.4
  requirement: If neither the UE's integrity algorithms nor EIA0 are allowed, the eNB sends Initial Context Setup Failure.
  etsi: TC_S1AP_eNB_CMP_06
  parameters:
    - {row: EIA0 only, offered: [], forbidden: [EIA0]}
    - {row: EIA3, offered: [EIA3], forbidden: [EIA0, EIA3]}
  requires: {cell: {forbids: $forbidden}}
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies: {UESecurityCapabilities: {integrityProtectionAlgorithms: $offered}}
      control: *usual-algorithms
    - *no-algorithm

- id: ICS-067
  title: A hybrid cell rejects a request without membership status
  clause: 8.3.1.4
  requirement: For a UE in a hybrid cell, the eNB fails a request that lacks the CSG Membership Status.
  etsi: TC_S1AP_eNB_CMP_07
  requires: {release: 9, cell: {access: hybrid}}
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      breaks: membership-missing
      ies: {CSGMembershipStatus: absent}
      control: {ies: {CSGMembershipStatus: member}}
    - expect: InitialContextSetupFailure

- id: ICS-068
  title: A bearer with both correlation ids fails
  clause: 8.3.1.4
  requirement: A bearer with a Correlation ID and a SIPTO Correlation ID fails, and with it a request that has no other bearer.
  etsi: TC_S1AP_eNB_CMP_08
  requires: {release: 12, features: [lipa, sipto]}
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      breaks: both-correlation-ids
      ies:
        E-RABToBeSetupListCtxtSUReq:
          - {e-RAB-ID: 5, iE-Extensions: {Correlation-ID: "00000001", SIPTO-Correlation-ID: "00000002"}}
      control:
        ies: {E-RABToBeSetupListCtxtSUReq: [{iE-Extensions: {Correlation-ID: absent}}]}
    - expect: InitialContextSetupFailure
