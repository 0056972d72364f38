# S1 Setup comes first (8.7.3.1). Unlike X2AP, S1AP does not say in words that an earlier message
# is a logical error, so an eNB that treats it otherwise is only warned.
id: ERR-028
title: A $message before the end of S1 Setup gets Error Indication
clause: 10.4
requirement: Without a failure message, a logical error gets a cause, the procedure code and the triggering message.
parameters:
  - {message: Reset, code: 14}
  - {message: Paging, code: 10}
preamble:
  - send: $message  # the control: after the setup it is no error
  - silence: ErrorIndication
  - action: restart-s1
  - expect: S1SetupRequest
steps:
  - send: $message
  - expect: ErrorIndication
    otherwise: warn
    ies:
      Cause: present
      CriticalityDiagnostics: {procedureCode: $code, triggeringMessage: initiating-message}
  - send: S1SetupResponse
---
id: ERR-029
title: A response to nothing is handled locally
clause: 10.4
requirement: A logical error in a response calls for local error handling, not for Error Indication.
ue: admitted
steps:
  - send: HandoverPreparationFailure
  - {silence: ErrorIndication, otherwise: warn}
  - {send: Paging, damage: {add: {id: 9999, criticality: reject}}}  # the control: this eNB does report errors
  - {expect: ErrorIndication, otherwise: inconclusive}
