id: PWS-016
title: PWS Restart Indication names the eNB, the cells and their tracking areas
clause: 8.12.3.2
requirement: The MME learns which cells of which eNB have lost their warnings.
etsi: [TC_S1AP_eNB_WTP_03]
requires: {release: 12, features: [warning]}
steps:
  - action: restart-warning-cells
  - expect: PWSRestartIndication
    ies:
      Global-ENB-ID: $enb.global-id
      ECGIListForRestart: {contains: [$cell.ecgi]}
      TAIListForRestart: {contains: [$cell.tai]}
---
id: PWS-017
title: PWS Failure Indication names the eNB and the cell
clause: 8.12.4.2
requirement: The MME learns in which cells of which eNB warning broadcast has failed.
etsi: [TC_S1AP_eNB_WTP_04]
requires: {release: 13, features: [warning]}
steps:
  - action: fail-warning-cells
  - expect: PWSFailureIndication
    ies:
      Global-ENB-ID: $enb.global-id
      PWSfailedECGIList: {contains: [$cell.ecgi]}
