id: CTX-001
title: The request to release a lost UE gives a fitting cause
clause: 8.3.2.2
requirement: The Cause of UE Context Release Request for a UE whose radio link failed says so.
etsi: TC_S1AP_eNB_CMP_09
ue: attached
steps:
  - action: lose-ue
  - send: DownlinkNASTransport  # with nothing to send, the eNB might see mere inactivity
  - expect: UEContextReleaseRequest
    within: $timers.ue
    if-missing: inconclusive
    prefer:
      Cause: {one-of: [radio-connection-with-ue-lost, failure-in-radio-interface-procedure]}
---
id: CTX-002
title: A release that the eNB asked for is completed
clause: 8.3.2.2
requirement: UE Context Release Request releases nothing by itself. The eNB answers the UE Context Release Command that follows with Complete.
etsi: TC_S1AP_eNB_CMP_09
ue: attached
preamble:
  - action: lose-ue
  - expect: UEContextReleaseRequest
    ies: {Cause: {save: cause}}
steps:
  - send: UEContextReleaseCommand
    ies: {Cause: $cause}
  - expect: UEContextReleaseComplete
