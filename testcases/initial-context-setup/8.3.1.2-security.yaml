- id: ICS-020
  title: Security is started with the key of the request
  clause: 8.3.1.2
  requirement: Initial Context Setup Response reports that security is established, so the eNB sends none for a key that the UE lacks.
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies: {SecurityKey: &wrong-key 5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a}
      control:
        ies: {SecurityKey: default}
        then: [{expect: InitialContextSetupResponse}]
    - either:
        - - {expect: InitialContextSetupFailure, within: $timers.ue, if-missing: inconclusive}
        - - {expect: UEContextReleaseRequest, within: $timers.ue}
          - silence: InitialContextSetupResponse
          - send: UEContextReleaseCommand
          - {expect: UEContextReleaseComplete, otherwise: inconclusive}

- id: ICS-021
  title: A UE that offers only $cipher and $integrity gets those
  clause: 8.3.1.2
  requirement: The eNB chooses from the UE's security capabilities, as its next handover container shows.
  parameters:
    - {cipher: EEA1, integrity: EIA1, rrc-cipher: eea1, rrc-integrity: eia1}
    - {cipher: EEA2, integrity: EIA2, rrc-cipher: eea2, rrc-integrity: eia2}
  requires: {cell: {allows: [$cipher, $integrity]}}
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies:
        UESecurityCapabilities: {encryptionAlgorithms: [$cipher], integrityProtectionAlgorithms: [$integrity]}
    - expect: InitialContextSetupResponse
    - action: trigger-handover
    - expect: HandoverRequired
      ies:
        Source-ToTarget-TransparentContainer:
          rRC-Container:
            as-Config:
              sourceSecurityAlgorithmConfig:
                cipheringAlgorithm: {one-of: [$rrc-cipher, eea0]}
                integrityProtAlgorithm: $rrc-integrity

- id: ICS-022
  title: An empty cipher bitmap still offers EEA0
  clause: 8.3.1.4
  requirement: Every UE supports EEA0, so in a cell that allows it the eNB attempts the context of a UE that lists no cipher.
  requires: {cell: {allows: [EEA0]}}
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies: {UESecurityCapabilities: {encryptionAlgorithms: []}}
    - expect: InitialContextSetupResponse

- id: ICS-023
  title: A UE with EIA0 alone is served where EIA0 is allowed
  clause: 8.3.1.2
  requirement: The eNB takes EIA0 into use if the UE has nothing else and the eNB's list allows it.
  requires: &null-allowed {release: 9, cell: {allows: [EIA0, EEA0]}}
  preamble:
    - &emergency-call {action: connect-ue, with: {cause: emergency}}
    - expect: InitialUEMessage
  steps:
    - send: InitialContextSetupRequest
      ies: &null-algorithms
        UESecurityCapabilities: {encryptionAlgorithms: [], integrityProtectionAlgorithms: []}
        E-RABToBeSetupListCtxtSUReq:
          - e-RABlevelQoSParameters: {allocationRetentionPriority: {priorityLevel: $enb.emergency-arp}}
    # A UE in normal service may refuse EIA0 (TS 36.331 5.3.1.2), so a failure proves nothing.
    - expect: InitialContextSetupResponse
    - action: trigger-handover
    - expect: HandoverRequired
      ies:
        Source-ToTarget-TransparentContainer:
          rRC-Container: {as-Config: {sourceSecurityAlgorithmConfig: {integrityProtAlgorithm: eia0-v920}}}

- id: ICS-024
  title: With EIA0 alone the key is ignored
  clause: 8.3.1.2
  requirement: Under EIA0 the eNB ignores the Security Key, so a key that the UE lacks does no harm.
  requires: *null-allowed
  preamble:
    - *emergency-call
    - expect: InitialUEMessage
  steps:
    - send: InitialContextSetupRequest
      ies: {<<: *null-algorithms, SecurityKey: *wrong-key}
      control: {ies: {SecurityKey: default}}
    - {expect: InitialContextSetupResponse, if-refused: fail}
