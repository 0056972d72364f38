# The standing checks look at every message. These cases are where their findings have a rule.
- id: ERR-045
  title: S1AP goes with PPID 18
  clause: TS 36.412 7
  requirement: The payload protocol identifier of each S1AP message is 18, in network byte order.
  steps:
    - send: HandoverRequest
    - either:
        - - {expect: HandoverRequestAcknowledge, if-missing: inconclusive}
        - - expect: HandoverFailure
        - - expect: ErrorIndication
        - - {silence: HandoverRequestAcknowledge, for: $timers.response}  # any other answer will do
          - &unknown-procedure {send: Paging, damage: {procedure: {code: 200, criticality: reject}}}
          - {expect: ErrorIndication, if-missing: inconclusive}

- id: ERR-046
  title: Signalling about no UE keeps to the stream of S1 Setup
  clause: TS 36.412 7
  requirement: One pair of streams is kept for the procedures that are not associated with a UE.
  steps:
    - {send: MMEConfigurationUpdate, ies: {RelativeMMECapacity: default}}
    - either:
        - - {expect: MMEConfigurationUpdateAcknowledge, stream: non-ue, if-missing: inconclusive}
        - - {expect: MMEConfigurationUpdateFailure, stream: non-ue}
        - - {expect: ErrorIndication, stream: non-ue}
        - - {silence: MMEConfigurationUpdateAcknowledge, for: $timers.response}
          - *unknown-procedure
          - {expect: ErrorIndication, stream: non-ue, if-missing: inconclusive}

- id: ERR-047
  title: A UE's signalling keeps to one stream, which is not the non-UE stream
  clause: TS 36.412 7
  requirement: UE-associated signalling uses other streams than S1 Setup, and one UE does not change its stream.
  steps:
    - send: HandoverRequest
    - either:
        - - {expect: HandoverRequestAcknowledge, stream: ue, if-missing: inconclusive}
        - - expect: HandoverFailure
          - inconclusive: The eNB did not admit the UE, so it has no connection.
        - &no-handover
          - expect: ErrorIndication
          - inconclusive: The eNB does not take Handover Request.
    - send: UEContextReleaseCommand
    - {expect: UEContextReleaseComplete, stream: ue, if-missing: inconclusive}

- id: ERR-048
  title: A failure message is built as the ASN.1 says
  clause: 9.3.0
  requirement: Each message has its mandatory IEs, once, in order, with their criticalities, in aligned PER.
  steps:
    - send: HandoverRequest
      ies: {Source-ToTarget-TransparentContainer: {targetCell-ID: {cell-ID: $cell.unknown-id}}}
    - either:
        - - {expect: HandoverFailure, ies: {Cause: present}, if-missing: inconclusive}
        - - expect: HandoverRequestAcknowledge
          - inconclusive: The eNB admitted the UE to an unknown cell, so there is no failure message.
        - *no-handover

- id: ERR-049
  title: A UE's first message and two answers are built as the ASN.1 says, and keep its ids and stream
  clause: 9.3.0
  requirement: Each message has its mandatory IEs, once, in order, with their criticalities, in aligned PER.
  steps:
    - action: connect-ue
    - {expect: InitialUEMessage, stream: ue}
    - send: InitialContextSetupRequest
    - either:
        - - {expect: InitialContextSetupResponse, stream: ue, if-missing: inconclusive}
        - - {expect: InitialContextSetupFailure, stream: ue}
    - send: UEContextReleaseCommand
    - {expect: UEContextReleaseComplete, stream: ue, if-missing: inconclusive}
