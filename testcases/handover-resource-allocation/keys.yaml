id: HRA-120
title: The key of the next X2 handover follows from the Next Hop parameter
clause: 8.4.2.2
requirement: >-
  The target derives KeNB for its cell from the Security Context of Handover Request. Its next X2
  Handover Request has a KeNB* that follows from that KeNB, and the same chaining count (TS 33.401 7.2.8.4).
preamble:
  - {send: HandoverRequest, ies: {SecurityContext: {nextHopChainingCount: 3}}}
  - expect: HandoverRequestAcknowledge
  - action: complete-handover
  - expect: HandoverNotify
steps:
  - {action: trigger-handover, with: {target: x2}}
  - expect: X2 HandoverRequest
    ies:
      UE-ContextInformation:
        aS-SecurityInformation: {key-eNodeB-star: $ue.kenb-star, nextHopChainingCount: 3}
