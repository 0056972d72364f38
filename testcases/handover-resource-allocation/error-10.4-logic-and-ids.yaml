- id: HRA-090
  title: An aggregate maximum bit rate of zero both ways is refused
  clause: 10.4
  requirement: That is a logical error (9.2.1.20), which the target answers with Handover Failure.
  requires: {release: 10}
  control: admitted
  steps:
    - send: HandoverRequest
      breaks: zero-ambr
      ies:
        uEaggregateMaximumBitrate: {uEaggregateMaximumBitRateDL: 0, uEaggregateMaximumBitRateUL: 0}
    - expect: HandoverFailure

- id: HRA-091
  title: A handover whose only bearer has the priority level 0 is refused
  clause: 10.4
  requirement: That is a logical error (9.2.1.60), which the target answers with Handover Failure.
  requires: {release: 10}
  control: admitted
  steps:
    - send: HandoverRequest
      breaks: reserved-value
      ies:
        E-RABToBeSetupListHOReq:
          - e-RABlevelQosParameters: {allocationRetentionPriority: {priorityLevel: 0}}
    - expect: HandoverFailure

- id: HRA-092
  title: A request of the type $type is refused
  clause: 10.4
  requirement: A handover to another system makes no sense at a target eNB, which is expected to send Handover Failure.
  parameters: {type: [ltetoutran, ltetogeran]}
  control: admitted
  steps:
    - send: HandoverRequest
      breaks: wrong-handover-type
      ies: {HandoverType: $type}
    # The text does not name this among the logical errors.
    - {expect: HandoverFailure, otherwise: warn}

- id: HRA-093
  title: The cause of a failure is the error that ended it, not an IE marked notify
  clause: 10.5
  requirement: The cause reflects what terminated the procedure, here the unknown cell.
  control: admitted
  steps:
    - send: HandoverRequest
      ies:
        Source-ToTarget-TransparentContainer: {targetCell-ID: {cell-ID: $cell.unknown-id}}
      damage: {add: {id: 9999, criticality: notify, position: first}}
    - either:
        - - expect: HandoverFailure
            ies: {Cause: {not: protocol/abstract-syntax-error-ignore-and-notify}}
        - - expect: HandoverRequestAcknowledge
          - inconclusive: The eNB admitted the UE to an unknown cell, so the procedure did not fail.

- id: HRA-094
  title: An MME UE S1AP ID that another UE has gets an Error Indication
  clause: 10.6
  requirement: The target sends Error Indication with a cause and only the id that it received.
  ues: {ue: new, holder: admitted}
  steps:
    - send: HandoverRequest
      ies: {MME-UE-S1AP-ID: $holder.mme-id}
    - expect: ErrorIndication
      ies: {MME-UE-S1AP-ID: $holder.mme-id, eNB-UE-S1AP-ID: absent, Cause: present}
      prefer: &wrong-id
        Cause: {one-of: [unknown-mme-ue-s1ap-id, unknown-enb-ue-s1ap-id, unknown-pair-ue-s1ap-id]}

- id: HRA-095
  title: The UE whose MME UE S1AP ID came a second time is released locally
  clause: 10.6
  requirement: The target drops the connection that had the id, so a later message for it finds no UE.
  ues: {holder: admitted, newcomer: new}
  preamble:
    - send: HandoverRequest
      ue: newcomer
      ies: {MME-UE-S1AP-ID: $holder.mme-id}
    - {expect: ErrorIndication, ue: newcomer}
  steps:
    - wait: $timers.silence # the eNB need only start the release
    - send: UEContextModificationRequest
      ies: {uEaggregateMaximumBitrate: {}}
    - {expect: ErrorIndication, prefer: *wrong-id}
