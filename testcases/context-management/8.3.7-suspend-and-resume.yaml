- id: CTX-034
  title: A suspension is requested with the UE's ids and location
  clause: 8.3.7.2
  requirement: UE Context Suspend Request names the UE's connection and, if it has User Location Information, the UE's cell.
  etsi: TC_S1AP_eNB_CMP_18
  requires: &suspend {release: 13, features: [suspend]}
  ue: connected
  preamble:
    - &set-up
      send: InitialContextSetupRequest
      ies:
        UEUserPlaneCIoTSupportIndicator: supported
        E-RABToBeSetupListCtxtSUReq: [{e-RAB-ID: 5}, {e-RAB-ID: 6}]
    - &both-bearers {expect: InitialContextSetupResponse, ies: {E-RABFailedToSetupListCtxtSURes: absent}}
  steps:
    - action: suspend-ue
    - expect: UEContextSuspendRequest
      ies:
        UserLocationInformation: {one-of: [absent, {eutran-cgi: {cell-ID: $cell.id}, tai: {tAC: $cell.tac}}]}
    - send: UEContextSuspendResponse

- id: CTX-035
  title: A suspended UE resumes on its old connection
  clause: 8.3.8.2
  requirement: The eNB keeps the suspended context, asks to resume it under the same ids, and serves the UE again.
  etsi: TC_S1AP_eNB_CMP_19
  requires: *suspend
  ue: connected
  preamble: &suspended
    - *set-up
    - *both-bearers
    - action: suspend-ue
    - expect: UEContextSuspendRequest
    - send: UEContextSuspendResponse
  steps:
    - action: resume-ue
    - expect: UEContextResumeRequest
      ies: {MME-UE-S1AP-ID: $ue.mme-id, eNB-UE-S1AP-ID: $ue.enb-id}
    - send: UEContextResumeResponse
    - send: DownlinkNASTransport
      ies: {NAS-PDU: $ue.nas.identity-request}
    - {expect: UplinkNASTransport, nas: identity-response, if-missing: inconclusive}

- id: CTX-036
  title: A bearer that the MME could not resume is released
  clause: 8.3.8.2
  requirement: The eNB releases each bearer in the E-RAB Failed To Resume List of UE Context Resume Response, so that its E-RAB ID is free again.
  requires: *suspend
  ue: connected
  preamble: *suspended
  steps:
    - action: resume-ue
    - expect: UEContextResumeRequest
    - send: UEContextResumeResponse
      ies: {E-RABFailedToResumeListResumeRes: [{e-RAB-ID: 6}]}
      control:  # a bearer that was resumed must keep its id
        ies: {E-RABFailedToResumeListResumeRes: absent}
        then:
          - send: E-RABSetupRequest
          - {expect: E-RABSetupResponse, ies: {E-RABFailedToSetupListBearerSURes: [{e-RAB-ID: 6}]}}
    - send: E-RABSetupRequest
    - either:
        - - {expect: E-RABSetupResponse, ies: {E-RABSetupListBearerSURes: [{e-RAB-ID: 6}]}}
        - - expect: E-RABSetupResponse
            ies: {E-RABFailedToSetupListBearerSURes: [{cause: multiple-E-RAB-ID-instances}]}
          - fail: The eNB still has the bearer that failed to resume.

- id: CTX-037
  title: A UE whose resumption fails is released
  clause: 8.3.8.3
  requirement: On UE Context Resume Failure the eNB releases the S1 connection, so a later message on it gets an Error Indication (10.6).
  requires: *suspend
  ue: connected
  preamble:
    - *set-up
    - *both-bearers
    - action: suspend-ue
    - expect: UEContextSuspendRequest
    - send: UEContextSuspendResponse
    - action: resume-ue
    - expect: UEContextResumeRequest
  steps:
    - send: UEContextResumeFailure
    - wait: $timers.silence  # nothing tells when the release on the radio is over
    - {send: E-RABSetupRequest, twin: same}
    - either:
        - - expect: ErrorIndication
            twin: opposite
            ies: {Cause: {one-of: [unknown-enb-ue-s1ap-id, unknown-mme-ue-s1ap-id, unknown-pair-ue-s1ap-id]}}
        - - {expect: ErrorIndication, twin: opposite}

- id: CTX-038
  title: The Security Context of the $row response is stored
  clause: 8.3.8.2
  requirement: The eNB stores the Security Context of the $row response, and the next X2 Handover Request has its chaining count and a KeNB* that follows from its next hop.
  parameters:
    - {row: suspend, on-suspend: {nextHopChainingCount: 2}, on-resume: absent}
    - {row: resume, on-suspend: absent, on-resume: {nextHopChainingCount: 2}}
  requires: *suspend
  ue: connected
  preamble: [*set-up, *both-bearers, {action: suspend-ue}, {expect: UEContextSuspendRequest}]
  steps:
    - {send: UEContextSuspendResponse, ies: {SecurityContext: $on-suspend}}
    - action: resume-ue
    - expect: UEContextResumeRequest
    - {send: UEContextResumeResponse, ies: {SecurityContext: $on-resume}}
    - {action: trigger-handover, with: {target: x2}}
    - expect: X2 HandoverRequest
      ies:
        UE-ContextInformation:
          aS-SecurityInformation: {key-eNodeB-star: $ue.kenb-star, nextHopChainingCount: 2}
