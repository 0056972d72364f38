# Clause 10 of TS 36.423 takes over clause 10 of TS 36.413, whose subclauses the requirements name.
id: X2-052
title: A Handover Request without $ie is rejected
clause: TS 36.423 10
requirement: An X2 Handover Request without $ie, which has criticality reject, gets a Handover Preparation Failure that names the IE (10.3.5).
parameters:
  - {ie: TargetCell-ID, number: 11}
  - {ie: GUMMEI-ID, number: 23}
  - {ie: UE-ContextInformation, number: 14}
steps:
  - {send: X2 HandoverRequest, damage: {omit: $ie}}
  - expect: X2 HandoverPreparationFailure
    ies:
      CriticalityDiagnostics:
        iEsCriticalityDiagnostics: [{iE-ID: $number, iECriticality: reject, typeOfError: missing}]
---
id: X2-053
title: A Handover Request without the source's UE id gets Error Indication
clause: TS 36.423 10
requirement: An X2 Handover Request without Old eNB UE X2AP ID gets an Error Indication that names the procedure and the IE (10.3.5).
steps:
  - {send: X2 HandoverRequest, damage: {omit: Old-eNB-UE-X2AP-ID}, control: undamaged}
  - expect: X2 ErrorIndication
    ies:
      CriticalityDiagnostics:
        procedureCode: 0
        triggeringMessage: initiating-message
        procedureCriticality: reject
        iEsCriticalityDiagnostics: [{iE-ID: 10, iECriticality: reject, typeOfError: missing}]
---
id: X2-054
title: A Handover Request without $ie goes on
clause: TS 36.423 10
requirement: An X2 Handover Request without $ie, which has criticality ignore, is handled as usual (10.3.5).
parameters: {ie: [Cause, UE-HistoryInformation]}
steps:
  - {send: X2 HandoverRequest, damage: {omit: $ie}}
  - expect: X2 HandoverRequestAcknowledge
---
id: X2-055
title: An unknown IE marked reject makes the handover fail
clause: TS 36.423 10
requirement: An X2 Handover Request with an unknown IE marked reject gets a Handover Preparation Failure that names the IE (10.3.4.2).
parameters:
  - {row: ie, content: {id-9999: {criticality: reject}}}
  - {row: extension, content: {UE-ContextInformation: {iE-Extensions: {id-9999: {criticality: reject}}}}}
steps:
  - {send: X2 HandoverRequest, ies: $content}
  - expect: X2 HandoverPreparationFailure
    ies:
      CriticalityDiagnostics:
        iEsCriticalityDiagnostics: {contains: [{iE-ID: 9999, iECriticality: reject, typeOfError: not-understood}]}
---
id: X2-056
title: An unknown IE marked notify is reported in the acknowledgement
clause: TS 36.423 10
requirement: The target skips an unknown IE marked notify in X2 Handover Request, and names it in the acknowledgement (10.3.4.2).
steps:
  - {send: X2 HandoverRequest, damage: {add: {id: 9999, criticality: notify}}}
  - expect: X2 HandoverRequestAcknowledge
    ies:
      CriticalityDiagnostics:
        iEsCriticalityDiagnostics: [{iE-ID: 9999, iECriticality: notify, typeOfError: not-understood}]
---
id: X2-057
title: An unknown IE marked ignore is ignored
clause: TS 36.423 10
requirement: The target skips an unknown IE marked ignore in X2 Handover Request, and does not report it (10.3.4.2).
parameters:
  - {row: ie, content: {id-9999: {criticality: ignore}}}
  - {row: extension, content: {UE-ContextInformation: {iE-Extensions: {id-9999: {criticality: ignore}}}}}
steps:
  - {send: X2 HandoverRequest, ies: $content}
  - expect: X2 HandoverRequestAcknowledge
    ies: {CriticalityDiagnostics: {not: {iEsCriticalityDiagnostics: {contains: [{iE-ID: 9999}]}}}}
---
id: X2-058
title: A falsely constructed Handover Request is rejected as such
clause: TS 36.423 10
requirement: An X2 Handover Request with IEs out of order or repeated gets Handover Preparation Failure, as falsely constructed (10.3.6).
parameters:
  - {row: order, damage: {order: [Old-eNB-UE-X2AP-ID, GUMMEI-ID]}}
  - {row: repeat, damage: {repeat: Cause}}
steps:
  - {send: X2 HandoverRequest, damage: $damage}
  - expect: X2 HandoverPreparationFailure
    ies: {Cause: protocol/abstract-syntax-error-falsely-constructed-message}
---
id: X2-059
title: An unknown X2AP procedure marked reject gets Error Indication
clause: TS 36.423 10
requirement: An unknown procedure marked reject gets an Error Indication with its code, the triggering message and the criticality (10.3.4.1).
steps:
  - {send: X2 ENBConfigurationUpdate, damage: {procedure: {code: 200, criticality: reject}}, control: undamaged}
  - expect: X2 ErrorIndication
    ies:
      CriticalityDiagnostics:
        {procedureCode: 200, triggeringMessage: initiating-message, procedureCriticality: reject}
---
# New eNB UE X2AP ID is not judged: 10.6 leaves it out, while TS 36.423 8.3.2.2 asks for it.
id: X2-060
title: A Handover Request with a UE id that is in use gets Error Indication
clause: TS 36.423 10
requirement: An X2 Handover Request with the Old eNB UE X2AP ID of another UE gets an Error Indication with that id and a cause (10.6).
ues: {first: new, second: new}
preamble:
  - {send: X2 HandoverRequest, ies: {Old-eNB-UE-X2AP-ID: $unused.x2-id}}
  - expect: X2 HandoverRequestAcknowledge
steps:
  - send: X2 HandoverRequest
    ue: second
    ies: {Old-eNB-UE-X2AP-ID: $unused.x2-id}
    control: {ies: {Old-eNB-UE-X2AP-ID: default}}
  - expect: X2 ErrorIndication
    ue: second
    ies: {Old-eNB-UE-X2AP-ID: $unused.x2-id, Cause: present}
