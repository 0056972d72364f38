id: ERR-030
title: A faulty Error Indication is not answered with another
clause: 10.5
requirement: An error of any kind in Error Indication is handled locally.
parameters:
  - {row: transfer-syntax, damage: {hex: {Cause: "70"}}}
  - {row: unknown-ie, damage: {add: {id: 9999, criticality: reject}}}
  - {row: repeated-ie, damage: {repeat: Cause}}
steps:
  - {send: ErrorIndication, ies: {Cause: misc/unspecified}, damage: $damage}
  - silence: ErrorIndication
  - send: HandoverRequest
  - {expect: HandoverRequestAcknowledge, otherwise: inconclusive}
---
id: ERR-031
title: The cause of a failure is the error that ended the procedure
clause: 10.5
requirement: An earlier IE marked notify does not become the cause when an unknown cell ends the handover.
steps:
  - send: HandoverRequest
    ies: {Source-ToTarget-TransparentContainer: {targetCell-ID: {cell-ID: $cell.unknown-id}}}
    damage: {add: {id: 9999, criticality: notify, position: first}}
  - either:
      - - expect: HandoverFailure
          ies: {Cause: {not: protocol/abstract-syntax-error-ignore-and-notify}}
      - - expect: HandoverRequestAcknowledge
        - inconclusive: The eNB admitted the UE to an unknown cell, so the procedure did not fail.
