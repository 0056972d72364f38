# Only the id shows that the context is gone: while it is in use, the eNB must refuse it (X2-060).
id: X2-061
title: Handover Cancel frees the prepared handover
clause: TS 36.423 8.2.4.2
requirement: The target removes every reference to the UE, so the source can use its id again.
ues: {first: new, second: new}
preamble:
  - {send: X2 HandoverRequest, ies: {Old-eNB-UE-X2AP-ID: $unused.x2-id}}
  - expect: X2 HandoverRequestAcknowledge
steps:
  - send: X2 HandoverCancel
  - silence: X2 ErrorIndication
  - {send: X2 HandoverRequest, ue: second, ies: {Old-eNB-UE-X2AP-ID: $unused.x2-id}}
  - {expect: X2 HandoverRequestAcknowledge, ue: second}
---
id: X2-062
title: Handover Cancel with the source's id alone frees the handover
clause: TS 36.423 8.2.4.2
requirement: A cancel that crosses the acknowledgement lacks the target's id, and counts all the same.
ues: {first: new, second: new}
preamble:
  - {send: X2 HandoverRequest, ies: {Old-eNB-UE-X2AP-ID: $unused.x2-id}}
  - expect: X2 HandoverRequestAcknowledge
steps:
  - {send: X2 HandoverCancel, ies: {New-eNB-UE-X2AP-ID: absent, Cause: trelocprep-expiry}}
  - silence: X2 ErrorIndication
  - {send: X2 HandoverRequest, ue: second, ies: {Old-eNB-UE-X2AP-ID: $unused.x2-id}}
  - {expect: X2 HandoverRequestAcknowledge, ue: second}
---
id: X2-063
title: Handover Cancel for an unknown UE is ignored
clause: TS 36.423 8.2.4.4
requirement: The target ignores a cancel for a context that does not exist.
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
requirement: The target takes the PDCP status of an admitted bearer without reporting an error.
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
requirement: The target ignores the status of a UE for which it has prepared no handover.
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
id: X2-087
title: A list of candidate cells does not limit the cancel of an ordinary handover
clause: TS 36.423 8.2.4.4
requirement: The list is only for conditional handovers. The target ignores it, and frees the handover.
requires: {release: 16, features: [conditional-handover]}
ues: {first: new, second: new}
preamble:
  - {send: X2 HandoverRequest, ies: {Old-eNB-UE-X2AP-ID: $unused.x2-id}}
  - expect: X2 HandoverRequestAcknowledge
steps:
  - send: X2 HandoverCancel
    ies: {CandidateCellsToBeCancelledList: [{eUTRANcellIdentifier: $cell.unknown-id}]}
  - silence: X2 ErrorIndication
  - {send: X2 HandoverRequest, ue: second, ies: {Old-eNB-UE-X2AP-ID: $unused.x2-id}}
  - {expect: X2 HandoverRequestAcknowledge, ue: second}
