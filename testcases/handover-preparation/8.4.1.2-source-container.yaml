- id: HOP-015
  title: The container names the target cell
  clause: 9.2.1.7
  requirement: Target Cell ID in the container of Handover Required is the cell to which the UE is to go.
  ue: attached
  steps:
    - action: trigger-handover
    - expect: HandoverRequired
      ies:
        Source-ToTarget-TransparentContainer: {targetCell-ID: {cell-ID: $neighbour.cell}}

- id: HOP-016
  title: The RRC container holds the UE's configuration and context
  clause: 9.2.1.7
  requirement: In Handover Required within LTE, HandoverPreparationInformation has AS-Config and AS-Context (TS 36.331 10.2.2).
  ue: attached
  steps:
    - action: trigger-handover
    - expect: HandoverRequired
      ies:
        Source-ToTarget-TransparentContainer:
          rRC-Container: {as-Config: present, as-Context: {reestablishmentInfo: present}}

- id: HOP-017
  title: The RRC container holds the UE's E-UTRA capability
  clause: 9.2.1.7
  requirement: >-
    HandoverPreparationInformation in Handover Required has the E-UTRA capability of a UE that uses
    no UE Radio Capability ID (TS 36.331 10.2.2).
  ue: attached
  steps:
    - action: trigger-handover
    - expect: HandoverRequired
      ies:
        Source-ToTarget-TransparentContainer:
          rRC-Container: {ue-RadioAccessCapabilityInfo: {contains: [{rat-Type: eutra}]}}

- id: HOP-019
  title: The UE's history starts with the serving cell
  clause: 9.2.1.42
  requirement: UE History Information in Handover Required lists the cells that served the UE, the most recent first.
  ue: attached
  steps:
    - action: trigger-handover
    - expect: HandoverRequired
      ies:
        Source-ToTarget-TransparentContainer:
          uE-HistoryInformation:
            first: &serving {e-UTRAN-Cell: {global-Cell-ID: {cell-ID: $cell.id}}}

- id: HOP-020
  title: The serving cell goes on top of the history that the UE came with
  clause: 9.2.1.42
  requirement: In Handover Required, the eNB adds its own cell to the top of the UE History Information that it received, and keeps the rest in order.
  definitions:
    - &previous {e-UTRAN-Cell: {global-Cell-ID: {cell-ID: $neighbour.cell}, time-UE-StayedInCell: 20}}
    - &older {e-UTRAN-Cell: {global-Cell-ID: {cell-ID: 0xABCDE01}, time-UE-StayedInCell: 300}}
  preamble:
    - send: HandoverRequest
      ies: {Source-ToTarget-TransparentContainer: {uE-HistoryInformation: [*previous, *older]}}
    - expect: HandoverRequestAcknowledge
    - action: complete-handover
    - expect: HandoverNotify
  steps:
    - action: trigger-handover
    - expect: HandoverRequired
      ies:
        Source-ToTarget-TransparentContainer:
          uE-HistoryInformation: {in-order: [*serving, *previous, *older]}

- id: HOP-021
  title: A full history makes room for the serving cell
  clause: 9.2.1.42
  requirement: With 16 cells in the received UE History Information, Handover Required still has the serving cell on top. The oldest cell should make room.
  preamble:
    - send: HandoverRequest
      ies:
        Source-ToTarget-TransparentContainer:
          uE-HistoryInformation:
            [*previous, *older, *older, *older, *older, *older, *older, *older,
             *older, *older, *older, *older, *older, *older, *older, *older]
    - expect: HandoverRequestAcknowledge
    - action: complete-handover
    - expect: HandoverNotify
  steps:
    - action: trigger-handover
    - expect: HandoverRequired
      ies:
        Source-ToTarget-TransparentContainer:
          uE-HistoryInformation: {all-of: [{first: *serving}, {contains: [*older]}]}
      prefer:
        Source-ToTarget-TransparentContainer: {uE-HistoryInformation: {contains: [*previous]}}

- id: HOP-063
  title: The RRC container names the algorithms that are in use
  clause: 9.2.1.7
  requirement: >-
    AS-Config in Handover Required holds the UE's current security algorithms (TS 36.331 10.3). They
    cannot be EEA2 or EIA2 for a UE whose security capabilities have neither.
  requires: {cell: {allows: [EEA1, EIA1]}}
  ue: connected
  preamble:
    - send: InitialContextSetupRequest
      ies: {UESecurityCapabilities: {encryptionAlgorithms: [EEA1], integrityProtectionAlgorithms: [EIA1]}}
    - expect: InitialContextSetupResponse
  steps:
    - action: trigger-handover
    - expect: HandoverRequired
      ies:
        Source-ToTarget-TransparentContainer:
          rRC-Container:
            as-Config:
              sourceSecurityAlgorithmConfig:
                cipheringAlgorithm: {one-of: [eea0, eea1]}
                integrityProtAlgorithm: eia1
