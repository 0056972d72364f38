id: CTX-003
title: A served UE is released with the cause $cause
clause: 8.3.3.2
requirement: The eNB answers UE Context Release Command with the pair of ids by UE Context Release Complete, whatever the cause.
etsi: [TC_S1AP_eNB_CMP_10, TC_S1AP_eNB_CMP_11]
parameters:
  cause: [normal-release, detach, authentication-failure, load-balancing-tau-required, user-inactivity, om-intervention]
ue: attached
steps:
  - send: UEContextReleaseCommand
    ies: {UE-S1AP-IDs: uE-S1AP-ID-pair, Cause: $cause}
  - expect: UEContextReleaseComplete
---
# The MME knows both ids here, and must then send the pair. So an eNB may take the lone id for an error.
id: CTX-004
title: A UE that is $state is released by the MME's id alone
clause: 8.3.3.2
requirement: The eNB answers UE Context Release Command with the MME UE S1AP ID alone by UE Context Release Complete with both ids.
etsi: [TC_S1AP_eNB_CMP_10, TC_S1AP_eNB_CMP_11]
parameters: {state: [attached, admitted]}
ue: $state
steps:
  - send: UEContextReleaseCommand
    breaks: ue-id-pair-missing
    ies: {UE-S1AP-IDs: {mME-UE-S1AP-ID: $ue.mme-id}}
  - expect: UEContextReleaseComplete
    otherwise: warn
    ies: {MME-UE-S1AP-ID: $ue.mme-id, eNB-UE-S1AP-ID: $ue.enb-id}
---
id: CTX-005
title: A context prepared for a handover is released before the UE arrives
clause: 8.3.3.2
requirement: The target eNB answers UE Context Release Command for a cancelled handover with Complete, without waiting for the UE.
ue: admitted
steps:
  - send: UEContextReleaseCommand
    ies: {Cause: handover-cancelled}
  - expect: UEContextReleaseComplete
---
id: CTX-006
title: A connection without a context is released after the UE's $request request
clause: 8.3.3.2
requirement: The eNB answers UE Context Release Command with Complete also before Initial Context Setup, and as the MME's first message.
parameters: {request: [attach, service]}
ue: idle
preamble:
  - {action: connect-ue, with: {request: $request}}
  - expect: InitialUEMessage
steps:
  - send: UEContextReleaseCommand
  - expect: UEContextReleaseComplete
---
id: CTX-007
title: A UE is released while its handover is being prepared
clause: 8.3.3.2
requirement: The source eNB answers UE Context Release Command with Complete although Handover Required is unanswered.
ue: handing-over
steps:
  - send: UEContextReleaseCommand
    ies: {Cause: detach}
  - expect: UEContextReleaseComplete
---
id: CTX-008
title: The ids of a released UE are unknown
clause: 8.3.3.2
requirement: On UE Context Release Command the eNB releases the S1 connection, so a later message on it gets an Error Indication (10.6).
ue: admitted
steps:
  - send: UEContextReleaseCommand
  - expect: UEContextReleaseComplete
  - {send: E-RABSetupRequest, twin: same}
  - either:
      - - expect: ErrorIndication
          twin: opposite
          ies: &unknown
            Cause: {one-of: [unknown-enb-ue-s1ap-id, unknown-mme-ue-s1ap-id, unknown-pair-ue-s1ap-id]}
      - - {expect: ErrorIndication, twin: opposite, prefer: *unknown}
---
id: CTX-009
title: The MME's id of a released UE can be used again
clause: 8.3.3.2
requirement: On UE Context Release Command the eNB frees the MME UE S1AP ID, and accepts it for a new UE.
ues: {first: admitted, second: new}
steps:
  - send: UEContextReleaseCommand
  - expect: UEContextReleaseComplete
  - send: HandoverRequest
    ue: second
    ies: {MME-UE-S1AP-ID: $first.mme-id}
    twin: same
  - {expect: HandoverRequestAcknowledge, ue: second, twin: opposite}
---
id: CTX-010
title: The release of one UE leaves another alone
clause: 8.3.3.2
requirement: The eNB releases only the UE that UE Context Release Command names, so another's connection is still there.
ues: {first: admitted, second: admitted, witness: new}
steps:
  - send: UEContextReleaseCommand
  - expect: UEContextReleaseComplete
  - {send: UEContextReleaseCommand, ue: second}
  - either:
      - - {expect: UEContextReleaseComplete, ue: second}
        - send: UEContextReleaseCommand  # the control: a UE that is gone gets another answer
        - either:
            - - {expect: ErrorIndication, otherwise: inconclusive}
            - - expect: UEContextReleaseComplete
              - inconclusive: The eNB also completes the release of a UE that is gone, so its answer shows nothing.
            - - {silence: UEContextReleaseComplete, for: $timers.response}
              - {send: HandoverRequest, ue: witness}
              - {expect: HandoverRequestAcknowledge, ue: witness, otherwise: inconclusive}
      - - {expect: ErrorIndication, ue: second}
        - {send: HandoverRequest, ue: witness}  # the eNB's own timer may drop a UE that does not arrive
        - {expect: HandoverRequestAcknowledge, ue: witness, otherwise: inconclusive}
        - wait: $first.radio-time
        - {send: UEContextReleaseCommand, ue: witness}
        - {expect: UEContextReleaseComplete, ue: witness, otherwise: inconclusive}
        - fail: The other UE's connection was gone, though a UE that is left alone keeps its own for longer.
---
id: CTX-011
title: Release Complete tells where the UE was
clause: 8.3.3.2
requirement: The User Location Information of UE Context Release Complete names the cell and tracking area that served the UE.
requires: {release: 12, features: [user-location]}
preamble:
  - action: connect-ue
  - expect: InitialUEMessage
    ies: {EUTRAN-CGI: {save: ecgi}, TAI: {save: tai}}
  - send: InitialContextSetupRequest
  - expect: InitialContextSetupResponse
steps:
  - send: UEContextReleaseCommand
  - expect: UEContextReleaseComplete
    ies:
      UserLocationInformation: {eutran-cgi: $ecgi, tai: $tai}
---
id: CTX-012
title: A release command without a cause is carried out
clause: 10.3.5
requirement: The Cause of UE Context Release Command has criticality ignore, so the eNB releases the UE without it.
ue: admitted
steps:
  - send: UEContextReleaseCommand
    damage: {omit: Cause}
  - expect: UEContextReleaseComplete
---
id: CTX-040
title: A UE is released by the MME's id while the eNB's is not yet known
clause: 8.3.3.2
requirement: >-
  A UE Context Release Command that follows Handover Request at once can have only the MME UE S1AP ID.
  The eNB that admits the UE answers it with UE Context Release Complete.
steps:
  - send: HandoverRequest
  - send: UEContextReleaseCommand
    ies: {UE-S1AP-IDs: {mME-UE-S1AP-ID: $ue.mme-id}, Cause: handover-cancelled}
  - either:
      - - {expect: HandoverRequestAcknowledge, otherwise: inconclusive}
        - either:
            - - expect: UEContextReleaseComplete
            - - expect: ErrorIndication
              - warn: The eNB refused the release, though it had answered Handover Request by then.
      - - expect: UEContextReleaseComplete
      - - expect: ErrorIndication
        - inconclusive: The release came before the eNB had made a context for the UE.
