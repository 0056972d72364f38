id: ERR-030
title: A faulty Error Indication is not answered with another
clause: 10.5
requirement: An error of any kind in Error Indication is handled locally.
parameters:
  - {row: transfer-syntax, damage: {hex: {Cause: "70"}}, alike: {truncate: 3}}
  - {row: unknown-ie, damage: &unknown {add: {id: 9999, criticality: reject}}, alike: *unknown}
  - {row: repeated-ie, damage: {repeat: Cause}, alike: {repeat: CNDomain}}
steps:
  - {send: ErrorIndication, ies: {Cause: misc/unspecified}, damage: $damage}
  - silence: ErrorIndication
  - {send: Paging, damage: $alike}  # the control: in another message such an error is reported
  - {expect: ErrorIndication, otherwise: inconclusive}
