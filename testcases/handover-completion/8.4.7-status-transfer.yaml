# What the target does with the counts shows only on the user plane.
id: HOC-005
title: Status transfer for a prepared handover is taken without an answer ($row)
clause: 8.4.7.2
requirement: >-
  The target reports no error for MME Status Transfer before the UE has come, and does not take the
  message for the UE's arrival.
requires: {release: $release}
parameters:
  - {row: counts, release: 8, error: fail, bearer: {uL-COUNTvalue: {pDCP-SN: 4095, hFN: 7}, dL-COUNTvalue: {pDCP-SN: 12, hFN: 9}}}
  - {row: receive-status, release: 8, error: fail, bearer: {receiveStatusofULPDCPSDUs: default}}
  # An eNB without these extensions ignores them. One with them may object that the bearer has 12-bit SNs.
  - {row: 15-bit, release: 11, error: warn, bearer: {iE-Extensions: {ULCOUNTValueExtended: {}, DLCOUNTValueExtended: {}}}}
  - {row: 18-bit, release: 13, error: warn, bearer: {iE-Extensions: {ULCOUNTValuePDCP-SNlength18: {}, DLCOUNTValuePDCP-SNlength18: {}}}}
ues: {ue: admitted, control: new}
steps:
  - send: MMEStatusTransfer
    ies:
      eNB-StatusTransfer-TransparentContainer: {bearers-SubjectToStatusTransferList: [$bearer]}
    support: not-needed
  - silence: HandoverNotify
  - {silence: ErrorIndication, since: MMEStatusTransfer, otherwise: $error}
  - {send: HandoverRequest, ue: control}
  - {expect: HandoverRequestAcknowledge, ue: control, otherwise: inconclusive}
---
id: HOC-007
title: Status transfer for a UE without a prepared handover is ignored
clause: 8.4.7.4
requirement: The eNB ignores MME Status Transfer for a UE with no prepared handover. It reports no error, and keeps the UE.
ue: attached
steps:
  - send: MMEStatusTransfer
  - silence: [ErrorIndication, HandoverNotify]
  - {silence: UEContextReleaseRequest, ies: {Cause: protocol/*}, for: 0ms}
  - send: UEContextReleaseCommand
  - expect: UEContextReleaseComplete
