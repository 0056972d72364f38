# A command may leave out the algorithms if those of the source, which AS-Config names, stay in use.
- id: HRA-052
  title: The UE is told the Next Hop Chaining Count $count of the Security Context
  clause: 8.4.2.2
  requirement: >-
    The target derives its key from the Security Context. So that the UE derives the same one, the
    RRC command has the received count and no key change (TS 33.401 7.2.8.4.3, TS 36.331 6.2.2).
  parameters: {count: [0, 1, 7]}
  steps:
    - send: HandoverRequest
      ies: {SecurityContext: {nextHopChainingCount: $count}}
    - expect: HandoverRequestAcknowledge
      ies:
        Target-ToSource-TransparentContainer:
          rRC-Container:
            securityConfigHO:
              handoverType: {intraLTE: {nextHopChainingCount: $count, keyChangeIndicator: false}}

- id: HRA-053
  title: A UE with only EEA1 and EIA1 is not told to use another algorithm
  clause: 8.4.2.2
  requirement: The target picks its algorithms from the UE Security Capabilities and the null algorithms.
  steps:
    - send: HandoverRequest
      ies:
        UESecurityCapabilities: {encryptionAlgorithms: [EEA1], integrityProtectionAlgorithms: [EIA1]}
        Source-ToTarget-TransparentContainer:
          rRC-Container:
            as-Config:
              sourceSecurityAlgorithmConfig: {cipheringAlgorithm: eea1, integrityProtAlgorithm: eia1}
    - expect: HandoverRequestAcknowledge
      ies:
        Target-ToSource-TransparentContainer:
          rRC-Container:
            securityConfigHO:
              handoverType:
                intraLTE:
                  securityAlgorithmConfig:
                    one-of:
                      - absent
                      - cipheringAlgorithm: {one-of: [eea0, eea1]}
                        integrityProtAlgorithm: {one-of: [eia0-v920, eia1]}

- id: HRA-054
  title: A UE that had no ciphering is given a cipher where EEA0 is forbidden
  clause: 8.4.2.2
  requirement: The target picks a cipher that it allows, and names it in the RRC command since it is new.
  requires: {cell: {forbids: [EEA0]}}
  steps:
    - send: HandoverRequest
      ies:
        Source-ToTarget-TransparentContainer:
          rRC-Container: {as-Config: {sourceSecurityAlgorithmConfig: {cipheringAlgorithm: eea0}}}
    - expect: HandoverRequestAcknowledge
      ies:
        Target-ToSource-TransparentContainer:
          rRC-Container:
            securityConfigHO:
              handoverType:
                intraLTE:
                  securityAlgorithmConfig: {cipheringAlgorithm: {one-of: [eea1, eea2, eea3-v1130]}}

- id: HRA-055
  title: A UE that also has newer algorithms is admitted
  clause: 8.4.2.2
  requirement: One algorithm in common is enough. Bits that the eNB does not know are no reason to refuse.
  steps:
    - send: HandoverRequest
      ies:
        UESecurityCapabilities:
          encryptionAlgorithms: [EEA1, EEA2, EEA3, EEA4]
          integrityProtectionAlgorithms: [EIA1, EIA2, EIA3, EIA4]
    - expect: HandoverRequestAcknowledge

- id: HRA-056
  title: A UE with no cipher but EEA0 is admitted where EEA0 is allowed
  clause: 8.4.2.4
  requirement: Every UE has EEA0, though it has no bit. A cell that allows EEA0 and admits such a UE does not cipher.
  requires: {cell: {allows: [EEA0]}}
  steps:
    - send: HandoverRequest
      ies:
        UESecurityCapabilities: {encryptionAlgorithms: []}
        Source-ToTarget-TransparentContainer:
          rRC-Container: {as-Config: {sourceSecurityAlgorithmConfig: {cipheringAlgorithm: eea0}}}
    - expect: HandoverRequestAcknowledge
      ies:
        Target-ToSource-TransparentContainer:
          rRC-Container:
            securityConfigHO:
              handoverType:
                intraLTE: {securityAlgorithmConfig: {one-of: [absent, {cipheringAlgorithm: eea0}]}}

- id: HRA-057
  title: A UE with only EIA0 is admitted with EIA0 where that is allowed
  clause: 8.4.2.2
  requirement: If the UE offers only EIA0 and the eNB allows it, the eNB takes it into use.
  requires: {release: 9, cell: {allows: [EEA0, EIA0]}}
  steps:
    - send: HandoverRequest
      ies:
        # Only an unauthenticated emergency call has EIA0 (TS 36.331 5.3.1.2).
        E-RABToBeSetupListHOReq:
          - e-RABlevelQosParameters: {allocationRetentionPriority: {priorityLevel: $enb.emergency-arp}}
        UESecurityCapabilities: {encryptionAlgorithms: [], integrityProtectionAlgorithms: []}
      control: &usual-algorithms {ies: {UESecurityCapabilities: default}}
    - expect: HandoverRequestAcknowledge
      if-refused: fail
      ies:
        Target-ToSource-TransparentContainer:
          rRC-Container:
            securityConfigHO:
              handoverType:
                intraLTE:
                  securityAlgorithmConfig: {one-of: [absent, {integrityProtAlgorithm: eia0-v920}]}

- id: HRA-058
  title: A UE with no allowed cipher is refused ($row)
  clause: 8.4.2.4
  requirement: If neither the UE's ciphers nor EEA0 are allowed in the eNB, it sends Handover Failure.
  requires: {cell: {forbids: $forbidden}}
  parameters:
    - {row: only-EEA0, offered: [], forbidden: [EEA0]}
    - {row: only-EEA3, offered: [EEA3], forbidden: [EEA0, EEA3]}
  steps:
    - send: HandoverRequest
      ies: {UESecurityCapabilities: {encryptionAlgorithms: $offered}}
      control: *usual-algorithms
    - expect: HandoverFailure
      prefer: &no-algorithm
        Cause: radioNetwork/encryption-and-or-integrity-protection-algorithms-not-supported

- id: HRA-059
  title: A UE with no allowed integrity algorithm is refused ($row)
  clause: 8.4.2.4
  requirement: If neither the UE's integrity algorithms nor EIA0 are allowed in the eNB, it sends Handover Failure.
  requires: {cell: {forbids: $forbidden}}
  parameters:
    - {row: only-EIA0, offered: [], forbidden: [EIA0]}
    - {row: only-EIA3, offered: [EIA3], forbidden: [EIA0, EIA3]}
  steps:
    - send: HandoverRequest
      ies: {UESecurityCapabilities: {integrityProtectionAlgorithms: $offered}}
      control: *usual-algorithms
    - {expect: HandoverFailure, prefer: *no-algorithm}
