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
