# No release has given procedure code 200 a meaning. Paging only lends its IEs.
id: ERR-004
title: An unknown procedure marked $criticality is reported
clause: 10.3.4.1
requirement: >-
  An unknown procedure marked $criticality gets Error Indication with the procedure code, the triggering
  message and the procedure's criticality.
etsi: [TC_S1AP_eNB_ERR_01]
parameters: {criticality: [reject, notify]}
steps:
  - {send: Paging, damage: {procedure: {code: 200, criticality: $criticality}}, control: undamaged}
  - expect: ErrorIndication
    ies:
      CriticalityDiagnostics:
        {procedureCode: 200, triggeringMessage: initiating-message, procedureCriticality: $criticality}
---
id: ERR-005
title: An outcome of an unknown procedure is reported as an outcome
clause: 10.3.4.1
requirement: An outcome with an unknown procedure code marked reject gets Error Indication, which gives its type of message.
etsi: [TC_S1AP_eNB_ERR_01]
parameters:
  - {kind: successfulOutcome, trigger: successful-outcome}
  - {kind: unsuccessfulOutcome, trigger: unsuccessfull-outcome}
steps:
  - {send: Paging, damage: {procedure: {code: 200, criticality: reject, kind: $kind}}, control: undamaged}
  - expect: ErrorIndication
    ies:
      CriticalityDiagnostics: {procedureCode: 200, triggeringMessage: $trigger, procedureCriticality: reject}
---
id: ERR-006
title: An unknown procedure marked ignore is ignored
clause: 10.3.4.1
requirement: The eNB does not answer a message whose unknown procedure code is marked ignore.
etsi: [TC_S1AP_eNB_ERR_01]
steps:
  - {send: Paging, damage: {procedure: {code: 200, criticality: ignore}}}
  - silence: ErrorIndication
  - {send: Paging, damage: {procedure: {code: 200, criticality: reject}}}  # the control
  - {expect: ErrorIndication, otherwise: inconclusive}
---
id: ERR-007
title: A message whose type cannot be decoded is reported
clause: 10.3.4.1A
requirement: A message whose Type of Message cannot be decoded gets Error Indication with a fitting cause.
parameters:
  - {row: fourth-of-three, octets: "601e0003000000", unreported: fail}  # S1AP-PDU has three alternatives
  # This octet does give the type. The rest is a transfer syntax error, whose report is a "should" (10.2).
  - {row: no-procedure-code, octets: "00", unreported: warn}
steps:
  - {send: raw, hex: $octets}
  - {expect: ErrorIndication, ies: {Cause: present}, prefer: {Cause: protocol/*}, otherwise: $unreported}
