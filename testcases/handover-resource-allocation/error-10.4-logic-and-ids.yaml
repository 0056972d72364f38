- id: HRA-090
  title: An aggregate maximum bit rate of zero both ways is refused
  clause: 10.4
  requirement: A UE Aggregate Maximum Bit Rate of zero both ways is a logical error (9.2.1.20), and gets Handover Failure.
  requires: {release: 10}
  steps:
    - send: HandoverRequest
      breaks: zero-ambr
      ies:
        uEaggregateMaximumBitrate: {uEaggregateMaximumBitRateDL: 0, uEaggregateMaximumBitRateUL: 0}
      control: {ies: {uEaggregateMaximumBitrate: default}}
    - expect: HandoverFailure

- id: HRA-091
  title: A handover whose only bearer has the priority level 0 is refused
  clause: 10.4
  requirement: The priority level 0 is a logical error (9.2.1.60). If the only E-RAB has it, the target sends Handover Failure.
  requires: {release: 10}
  steps:
    - send: HandoverRequest
      breaks: reserved-value
      ies:
        E-RABToBeSetupListHOReq:
          - e-RABlevelQosParameters: {allocationRetentionPriority: {priorityLevel: 0}}
      control:
        ies:
          E-RABToBeSetupListHOReq:
            - e-RABlevelQosParameters: {allocationRetentionPriority: {priorityLevel: default}}
    - expect: HandoverFailure

- id: HRA-092
  title: A request of the type $type is refused
  clause: 10.4
  requirement: A handover to another system makes no sense at a target eNB, which is expected to send Handover Failure.
  parameters: {type: [ltetoutran, ltetogeran]}
  steps:
    - send: HandoverRequest
      breaks: wrong-handover-type
      ies: {HandoverType: $type}
      control: {ies: {HandoverType: intralte}}
    # The text does not name this among the logical errors.
    - {expect: HandoverFailure, otherwise: warn}

- id: HRA-093
  title: The cause of a failure is the error that ended it, not an IE marked notify
  clause: 10.5
  requirement: The cause of Handover Failure reflects what ended the procedure, and not an IE marked notify.
  steps:
    - send: HandoverRequest
      ies:
        Source-ToTarget-TransparentContainer: {targetCell-ID: {cell-ID: $cell.unknown-id}}
      damage: {add: {id: 9999, criticality: notify, position: first}}
      control: {ies: {Source-ToTarget-TransparentContainer: {targetCell-ID: {cell-ID: $cell.id}}}}
    - either:
        - - expect: HandoverFailure
            ies: {Cause: {not: protocol/abstract-syntax-error-ignore-and-notify}}
            prefer: {Cause: {not: {one-of: [radioNetwork/unspecified, misc/unspecified]}}}
        - - expect: HandoverRequestAcknowledge
          - inconclusive: The eNB admitted the UE to an unknown cell, so the procedure did not fail.

- id: HRA-094
  title: An MME UE S1AP ID that another UE has gets an Error Indication
  clause: 10.6
  requirement: >-
    For a Handover Request whose MME UE S1AP ID is in use, the target sends Error Indication with a
    cause and that id. It is expected to add no id of its own.
  ues: {ue: new, holder: admitted}
  steps:
    - send: HandoverRequest
      ies: {MME-UE-S1AP-ID: $holder.mme-id}
      control:  # an eNB that is full refuses, but does not report an error for that
        ies: {MME-UE-S1AP-ID: default}
        then:
          - either: [[{expect: HandoverRequestAcknowledge}], [{expect: HandoverFailure}]]
    - either:
        - - &reported
            expect: ErrorIndication
            ies: {MME-UE-S1AP-ID: $holder.mme-id, Cause: present}
            prefer:
              eNB-UE-S1AP-ID: absent  # 10.6 wants only the received id, but 8.7.2.2 wants both
              Cause: &wrong-id {one-of: [unknown-mme-ue-s1ap-id, unknown-enb-ue-s1ap-id, unknown-pair-ue-s1ap-id]}
        - - {<<: *reported, ue: holder}  # with both ids of the first UE, it is about that one

- id: HRA-095
  title: The UE whose MME UE S1AP ID came a second time is released locally
  clause: 10.6
  requirement: >-
    If a Handover Request has an MME UE S1AP ID that is in use, the target drops the connection that
    had the id, so a later message for it gets Error Indication.
  ues: {holder: admitted, newcomer: new}
  steps:
    - send: HandoverRequest
      ue: newcomer
      ies: {MME-UE-S1AP-ID: $holder.mme-id}
    - either:
        - - {expect: ErrorIndication, ue: newcomer, otherwise: inconclusive}
        - - {expect: ErrorIndication, ue: holder, otherwise: inconclusive}
    - wait: $timers.silence # the eNB need only start the release
    # The UE never arrives, so the eNB may drop it on a timer of its own. It would drop the twin too.
    - send: UEContextModificationRequest
      ies: {uEaggregateMaximumBitrate: {}}
      twin: same
    - {expect: ErrorIndication, prefer: {Cause: *wrong-id}, twin: opposite}
