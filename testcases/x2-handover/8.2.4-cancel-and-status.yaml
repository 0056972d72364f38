id: X2-063
title: Handover Cancel for an unknown UE is ignored
clause: TS 36.423 8.2.4.4
requirement: The target ignores a Handover Cancel for a context that does not exist.
ues: {ue: new, control: new}
steps:
  - {send: X2 HandoverCancel, ies: {Old-eNB-UE-X2AP-ID: $unused.x2-id}}
  - silence: X2 ErrorIndication
  - {send: X2 HandoverRequest, ue: control}
  - {expect: X2 HandoverRequestAcknowledge, ue: control, otherwise: inconclusive}
---
id: X2-064
title: SN Status Transfer for a prepared handover is accepted
clause: TS 36.423 8.2.2.2
requirement: The target takes SN Status Transfer for an admitted bearer without reporting an error.
ues: {ue: new, control: new}
preamble:
  - send: X2 HandoverRequest
  - expect: X2 HandoverRequestAcknowledge
steps:
  - send: X2 SNStatusTransfer
    ies:
      E-RABs-SubjectToStatusTransfer-List:
        - {uL-COUNTvalue: {pDCP-SN: 4095, hFN: 1}, dL-COUNTvalue: {pDCP-SN: 17, hFN: 2}}
  - silence: X2 ErrorIndication
  - {send: X2 HandoverRequest, ue: control}
  - {expect: X2 HandoverRequestAcknowledge, ue: control, otherwise: inconclusive}
---
id: X2-065
title: SN Status Transfer without a prepared handover is ignored
clause: TS 36.423 8.2.2.3
requirement: The target ignores SN Status Transfer for a UE for which it has prepared no handover.
ues: {ue: new, control: new}
steps:
  - {send: X2 SNStatusTransfer, ies: {Old-eNB-UE-X2AP-ID: $unused.x2-id}}
  # 10.6 asks for a report of unknown ids, so one with such a cause draws only the standing warning.
  - silence: X2 ErrorIndication
    ies:
      Cause: {not: {one-of: [unknown-old-eNB-UE-X2AP-ID, unknown-new-eNB-UE-X2AP-ID, unknown-pair-of-UE-X2AP-ID]}}
  - {send: X2 HandoverRequest, ue: control}
  - {expect: X2 HandoverRequestAcknowledge, ue: control, otherwise: inconclusive}
---
id: X2-094
title: $name for an unknown UE is ignored
clause: TS 36.423 8.2
requirement: The eNB ignores $name for a UE that has no conditional or DAPS handover ($clause).
requires: {release: 16, features: [conditional-handover]}
parameters:
  - {row: success, name: Handover Success, message: X2 HandoverSuccess, clause: 8.2.5.4}
  - {row: cancel, name: Conditional Handover Cancel, message: X2 ConditionalHandoverCancel, clause: 8.2.6.4}
  - {row: early-status, name: Early Status Transfer, message: X2 EarlyStatusTransfer, clause: 8.2.7.3}
ues: {ue: new, control: new}
steps:
  - {send: $message, ies: {Old-eNB-UE-X2AP-ID: $unused.x2-id}}
  # As in X2-065, a report of the unknown ids only warns.
  - silence: X2 ErrorIndication
    ies:
      Cause: {not: {one-of: [unknown-old-eNB-UE-X2AP-ID, unknown-new-eNB-UE-X2AP-ID, unknown-pair-of-UE-X2AP-ID]}}
  - {send: X2 HandoverRequest, ue: control}
  - {expect: X2 HandoverRequestAcknowledge, ue: control, otherwise: inconclusive}
