id: HRA-027
title: A handover to a cell that the eNB does not have is refused
clause: 8.4.2.3
requirement: The target cannot prepare an unknown cell, and so sends Handover Failure.
steps:
  - send: HandoverRequest
    ies:
      Source-ToTarget-TransparentContainer: {targetCell-ID: {cell-ID: $cell.unknown-id}}
    control: {ies: {Source-ToTarget-TransparentContainer: {targetCell-ID: {cell-ID: $cell.id}}}}
  - expect: HandoverFailure
    prefer:
      Cause:
        one-of:
          - radioNetwork/cell-not-available
          - radioNetwork/unknown-targetID
          - radioNetwork/ho-target-not-allowed
          - radioNetwork/ho-failure-in-target-EPC-eNB-or-target-system
          - protocol/semantic-error
---
id: HRA-028
title: A handover to the same cell identity in another PLMN is refused
clause: 8.4.2.3
requirement: An E-UTRAN CGI is its PLMN and its cell identity. With a foreign PLMN it is no cell of this eNB.
steps:
  - send: HandoverRequest
    ies:
      Source-ToTarget-TransparentContainer: {targetCell-ID: {pLMNidentity: $enb.foreign-plmn}}
    control:
      ies: {Source-ToTarget-TransparentContainer: {targetCell-ID: {pLMNidentity: $cell.plmn}}}
  # The text does not say how much of the CGI the target must compare.
  - {expect: HandoverFailure, otherwise: warn}
---
id: HRA-029
title: A refused handover leaves its MME UE S1AP ID free
clause: 8.4.2.3
requirement: After Handover Failure the target holds no connection for the UE, so the MME may use the id again.
control: admitted
preamble:
  - send: HandoverRequest
    ies:
      MME-UE-S1AP-ID: $unused.mme-id
      Source-ToTarget-TransparentContainer: {targetCell-ID: {cell-ID: $cell.unknown-id}}
  - expect: HandoverFailure
steps:
  - send: HandoverRequest
    ies: {MME-UE-S1AP-ID: $unused.mme-id}
  - either:
      - - expect: HandoverRequestAcknowledge
      - - expect: HandoverFailure
          ies: {Cause: {one-of: [unknown-mme-ue-s1ap-id, unknown-pair-ue-s1ap-id]}}
        - fail: The eNB objects to the id of a UE that it has refused.
      - - expect: HandoverFailure
        - inconclusive: The eNB refused the second handover, and not for its id.
---
id: HRA-030
title: A refused handover leaves another prepared UE alone
clause: 8.4.2.3
requirement: Handover Failure concerns one UE. The target still holds the other, and releases it on command.
ues: {prepared: admitted, refused: new}
preamble:
  - send: HandoverRequest
    ue: refused
    ies:
      Source-ToTarget-TransparentContainer: {targetCell-ID: {cell-ID: $cell.unknown-id}}
  - {expect: HandoverFailure, ue: refused}
steps:
  - send: UEContextReleaseCommand
    ies: {Cause: radioNetwork/handover-cancelled}
  - expect: UEContextReleaseComplete
