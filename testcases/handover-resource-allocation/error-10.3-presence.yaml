- id: HRA-082
  title: A request without $ie gets Handover Failure that names it
  clause: 10.3.5
  requirement: >-
    The target rejects a request that lacks a mandatory IE of criticality reject with its failure
    message, not by Error Indication, and reports the IE as missing.
  parameters:
    - {row: security-context, ie: SecurityContext, number: 40}
    - {row: handover-type, ie: HandoverType, number: 1}
    - {row: ambr, ie: uEaggregateMaximumBitrate, number: 66}
    - {row: bearers, ie: E-RABToBeSetupListHOReq, number: 53}
    - {row: container, ie: Source-ToTarget-TransparentContainer, number: 104}
    - {row: capabilities, ie: UESecurityCapabilities, number: 107}
  control: admitted
  steps:
    - send: HandoverRequest
      damage: {omit: $ie}
    - expect: HandoverFailure
      ies:
        CriticalityDiagnostics:
          iEsCriticalityDiagnostics:
            contains: [{iE-ID: $number, iECriticality: reject, typeOfError: missing}]

- id: HRA-083
  title: A request without the MME UE S1AP ID gets an Error Indication
  clause: 10.3.5
  requirement: >-
    Handover Failure cannot be filled without the MME UE S1AP ID, so the target sends Error Indication, whose
    diagnostics name the procedure and the missing IE.
  steps:
    - send: HandoverRequest
      damage: {omit: MME-UE-S1AP-ID}
      control: undamaged
    - expect: ErrorIndication
      ies:
        CriticalityDiagnostics:
          procedureCode: 1
          triggeringMessage: initiating-message
          procedureCriticality: reject
          iEsCriticalityDiagnostics: {contains: [{iE-ID: 0, typeOfError: missing}]}

- id: HRA-084
  title: A request without its Cause is acknowledged
  clause: 10.3.5
  requirement: Cause is mandatory but has the criticality ignore, so the target goes on without it.
  control: admitted
  steps:
    - send: HandoverRequest
      damage: {omit: Cause}
    - expect: HandoverRequestAcknowledge

- id: HRA-085
  title: A handover from UTRAN without NAS security parameters is rejected
  clause: 10.3.5
  requirement: A handover from UTRAN needs NAS Security Parameters to E-UTRAN. Handover Failure reports them as missing.
  requires: {features: [from-utran]}
  steps:
    - send: HandoverRequest
      breaks: ie-missing
      ies: {HandoverType: utrantolte, NASSecurityParameterstoE-UTRAN: absent}
      control: {ies: {NASSecurityParameterstoE-UTRAN: default}}
    - expect: HandoverFailure
      ies:
        CriticalityDiagnostics:
          iEsCriticalityDiagnostics: {contains: [{iE-ID: 136, typeOfError: missing}]}

- id: HRA-086
  title: A request with its IEs in reverse order is rejected as falsely constructed
  clause: 10.3.6
  requirement: For IEs in the wrong order the target sends Handover Failure with the cause "falsely constructed message".
  control: admitted
  steps:
    - send: HandoverRequest
      damage: {order: reversed}
    - &falsely-constructed
      expect: HandoverFailure
      ies: {Cause: protocol/abstract-syntax-error-falsely-constructed-message}

- id: HRA-087
  title: A request with only its Cause out of place is rejected as falsely constructed
  clause: 10.3.6
  requirement: The wrong order fails the procedure even if the misplaced IE has the criticality ignore.
  control: admitted
  steps:
    - send: HandoverRequest
      damage: {order: [MME-UE-S1AP-ID, Cause]}
    - *falsely-constructed

- id: HRA-088
  title: A request with $ie twice is rejected as falsely constructed
  clause: 10.3.6
  requirement: >-
    For a repeated IE, whatever its criticality, the target sends Handover Failure with the cause
    "falsely constructed message".
  parameters: {ie: [SecurityContext, E-RABToBeSetupListHOReq, Cause]}
  control: admitted
  steps:
    - send: HandoverRequest
      damage: {repeat: $ie}
    - *falsely-constructed

- id: HRA-089
  title: An intra-LTE request with NAS security parameters is rejected as falsely constructed
  clause: 10.3.6
  requirement: NAS Security Parameters to E-UTRAN in a handover that is not from UTRAN or GERAN get Handover Failure.
  steps:
    - send: HandoverRequest
      breaks: ie-wrongly-present
      ies: {HandoverType: intralte, NASSecurityParameterstoE-UTRAN: 0a1b2c3d2208}
      control: {ies: {NASSecurityParameterstoE-UTRAN: absent}}
    - either:
        - - *falsely-constructed
        # An eNB without inter-system handover need not understand the IE (10.3.2).
        - - expect: HandoverFailure
            ies:
              CriticalityDiagnostics:
                iEsCriticalityDiagnostics: {contains: [{iE-ID: 136, typeOfError: not-understood}]}
