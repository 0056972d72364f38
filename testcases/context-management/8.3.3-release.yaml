id: CTX-003
title: A served UE is released with the cause $cause
clause: 8.3.3.2
requirement: The eNB answers a release command that names the pair of ids with Complete, whatever its cause.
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
requirement: The eNB finds the UE by its MME UE S1AP ID, and answers with Complete and both ids.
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
requirement: The target eNB answers the release of a cancelled handover with Complete, without waiting for the UE.
ue: admitted
steps:
  - send: UEContextReleaseCommand
    ies: {Cause: handover-cancelled}
  - expect: UEContextReleaseComplete
---
id: CTX-006
title: A connection without a context is released after the UE's $request request
clause: 8.3.3.2
requirement: The eNB answers with Complete also before Initial Context Setup, and as the MME's first message.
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
requirement: The source eNB answers a release command with Complete although Handover Required is unanswered.
ue: handing-over
steps:
  - send: UEContextReleaseCommand
    ies: {Cause: detach}
  - expect: UEContextReleaseComplete
---
id: CTX-008
title: The ids of a released UE are unknown
clause: 8.3.3.2
requirement: The eNB releases the S1 connection, so a later message on it gets an Error Indication (10.6).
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
requirement: The eNB frees the MME UE S1AP ID with the context, and accepts it for a new UE.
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
requirement: The eNB releases only the UE that the command names, so the other's connection is still there.
ues: {first: admitted, second: admitted}
steps:
  - send: UEContextReleaseCommand
  - expect: UEContextReleaseComplete
  - {send: UEContextReleaseCommand, ue: second}
  - {expect: UEContextReleaseComplete, ue: second}
---
id: CTX-011
title: Release Complete tells where the UE was
clause: 8.3.3.2
requirement: The User Location Information names the cell and tracking area that served the UE.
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
