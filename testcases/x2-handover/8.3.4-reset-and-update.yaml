id: X2-011
title: X2 Reset is answered
clause: TS 36.423 8.3.4.2
requirement: The eNB answers Reset Request with Reset Response.
steps:
  - {send: X2 ResetRequest, ies: {Cause: misc/om-intervention}}
  - expect: X2 ResetResponse
---
id: X2-013
title: An empty configuration update is acknowledged
clause: TS 36.423 8.3.5.2
requirement: The eNB acknowledges an eNB Configuration Update that has no IEs.
steps:
  - send: X2 ENBConfigurationUpdate
  - {expect: X2 ENBConfigurationUpdateAcknowledge, if-refused: fail}
---
id: X2-014
title: A cell that the neighbour modifies is known by its new data
clause: TS 36.423 8.3.5.2
requirement: The eNB overwrites the cell's data, so a source cell that has left the CSG can no longer hand over into it.
requires: {release: 10, cell: {access: closed}}
preamble:
  - send: X2SetupRequest
    ies: {ServedCells: [{servedCellInfo: {iE-Extensions: {CSG-Id: $cell.csg-id}}}]}
  - expect: X2SetupResponse
steps:
  - send: X2 ENBConfigurationUpdate
    ies:
      ServedCellsToModify:
        - old-ecgi: &source {pLMN-Identity: $neighbour.plmn, eUTRANcellIdentifier: $neighbour.cell}
          servedCellInfo: {cellId: *source, tAC: $neighbour.tac, broadcastPLMNs: [$neighbour.plmn]}
    control:  # the cell stays in the CSG
      ies: {ServedCellsToModify: [{servedCellInfo: {iE-Extensions: {CSG-Id: $cell.csg-id}}}]}
      then:
        - expect: X2 ENBConfigurationUpdateAcknowledge
        - send: X2 HandoverRequest
        - expect: X2 HandoverRequestAcknowledge
  - {expect: X2 ENBConfigurationUpdateAcknowledge, otherwise: inconclusive}
  - send: X2 HandoverRequest
  - expect: X2 HandoverPreparationFailure
finally:
  - send: X2SetupRequest
  - expect: X2SetupResponse
---
id: X2-015
title: X2AP uses PPID 27, and keeps UE signalling off the non-UE stream
clause: TS 36.422 7
requirement: X2AP goes with PPID 27. One stream is kept for non-UE signalling, and UEs use the others.
steps:
  - send: X2SetupRequest
  - {expect: X2SetupResponse, stream: non-ue}
  - send: X2 HandoverRequest
  - {expect: X2 HandoverRequestAcknowledge, stream: ue}
