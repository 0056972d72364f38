# No release has given procedure code 200 a meaning.
id: ERR-004
title: An unknown procedure marked $criticality is reported
clause: 10.3.4.1
requirement: Error Indication gives the procedure code, the triggering message and the procedure's criticality.
etsi: [TC_S1AP_eNB_ERR_01]
parameters: {criticality: [reject, notify]}
steps:
  - {send: MMEConfigurationUpdate, damage: {procedure: {code: 200, criticality: $criticality}}}
  - expect: ErrorIndication
    ies:
      CriticalityDiagnostics:
        {procedureCode: 200, triggeringMessage: initiating-message, procedureCriticality: $criticality}
---
id: ERR-005
title: An outcome of an unknown procedure is reported as an outcome
clause: 10.3.4.1
requirement: The rule holds for any message with an unknown code. The diagnostics give its true type.
etsi: [TC_S1AP_eNB_ERR_01]
parameters:
  - {kind: successfulOutcome, trigger: successful-outcome}
  - {kind: unsuccessfulOutcome, trigger: unsuccessfull-outcome}
steps:
  - {send: MMEConfigurationUpdate, damage: {procedure: {code: 200, criticality: reject, kind: $kind}}}
  - expect: ErrorIndication
    ies:
      CriticalityDiagnostics: {procedureCode: 200, triggeringMessage: $trigger, procedureCriticality: reject}
---
id: ERR-006
title: An unknown procedure marked ignore is ignored
clause: 10.3.4.1
requirement: The eNB does not answer it, and goes on working.
etsi: [TC_S1AP_eNB_ERR_01]
steps:
  - {send: MMEConfigurationUpdate, damage: {procedure: {code: 200, criticality: ignore}}}
  - silence: ErrorIndication
  - send: HandoverRequest
  - {expect: HandoverRequestAcknowledge, otherwise: inconclusive}
---
id: ERR-007
title: A message whose type cannot be decoded is reported
clause: 10.3.4.1A
requirement: The eNB sends Error Indication with a fitting cause.
parameters:
  - {row: fourth-of-three, octets: "601e0003000000"}  # S1AP-PDU has three alternatives
  - {row: no-procedure-code, octets: "00"}
steps:
  - {send: raw, hex: $octets}
  - {expect: ErrorIndication, ies: {Cause: present}, prefer: {Cause: protocol/*}}
