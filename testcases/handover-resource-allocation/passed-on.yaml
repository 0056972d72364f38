# What the target stored of a Handover Request shows when it hands the UE on over X2.
- id: HRA-099
  title: The next X2 handover carries the received UE Security Capabilities
  clause: 8.4.2.2
  requirement: The target stores the UE Security Capabilities, and as a source passes them on.
  preamble:
    - send: HandoverRequest
      ies:
        UESecurityCapabilities: &offered
          encryptionAlgorithms: [EEA1, EEA2, EEA3]
          integrityProtectionAlgorithms: [EIA1, EIA2, EIA3]
    - expect: HandoverRequestAcknowledge
    - action: complete-handover
    - expect: HandoverNotify
  steps:
    - &over-x2 {action: trigger-handover, with: {target: x2}}
    - expect: X2 HandoverRequest
      ies:
        UE-ContextInformation:
          uESecurityCapabilities:
            one-of:
              - *offered
              # To an eNB before Release 11, the bits of the third algorithms are reserved.
              - {encryptionAlgorithms: [EEA1, EEA2], integrityProtectionAlgorithms: [EIA1, EIA2]}

- id: HRA-100
  title: A trace that came with the handover goes on with the UE over X2
  clause: 8.4.2.2
  requirement: The target starts the requested trace, so its X2 Handover Request should have that Trace Activation.
  requires: {features: [trace]}
  preamble:
    - send: HandoverRequest
      ies: {TraceActivation: {traceDepth: medium}}
    - expect: HandoverRequestAcknowledge
    - action: complete-handover
    - expect: HandoverNotify
  steps:
    - *over-x2
    - {expect: X2 HandoverRequest, prefer: {TraceActivation: {traceDepth: medium}}}

- id: HRA-101
  title: The next X2 handover carries the consent to management based MDT ($row)
  clause: 8.4.2.2
  requirement: >-
    A target that supports management based MDT stores the consent and its PLMN list, and as a source
    passes them on within those PLMNs (TS 36.423 8.2.1.2).
  requires: {release: $release, features: [mdt]}
  parameters:
    - {row: consent, release: 10, plmns: absent, marked: {ManagementBasedMDTAllowed: ignore}}
    # An eNB with MDT may still lack the list. It then objects to the mark, and the case is inconclusive.
    - row: plmn-list
      release: 11
      plmns: [$cell.plmn, $enb.foreign-plmn]
      marked: {ManagementBasedMDTPLMNList: reject}
  preamble:
    - send: HandoverRequest
      ies: {ManagementBasedMDTAllowed: allowed, ManagementBasedMDTPLMNList: $plmns}
      damage: {criticality: $marked}
    - expect: HandoverRequestAcknowledge
    - action: complete-handover
    - expect: HandoverNotify
  steps:
    - *over-x2
    - either:
        - - expect: X2 HandoverRequest
            ies:
              TargetCell-ID: {pLMN-Identity: $cell.plmn}
              UE-ContextInformation:
                iE-Extensions: {ManagementBasedMDTallowed: allowed, ManagementBasedMDTPLMNList: $plmns}
        - - {expect: X2 HandoverRequest, ies: {TargetCell-ID: {pLMN-Identity: {not: $cell.plmn}}}}
          - inconclusive: The neighbour is in another PLMN, for which the consent need not hold.
