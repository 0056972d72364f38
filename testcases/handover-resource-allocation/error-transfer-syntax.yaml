- id: HRA-096
  title: A request that is cut short gets an Error Indication, and the next is served
  clause: 10.2
  requirement: >-
    An eNB that cannot decode a Handover Request should send Error Indication. It admits no UE whose
    Security Context is cut off (10.3.4.2).
  ues: {ue: new, next: new}
  steps:
    - send: HandoverRequest
      damage: {truncate: 10}
    - &not-admitted
      either:
        - - expect: ErrorIndication
            prefer: {Cause: protocol/transfer-syntax-error}
            otherwise: warn
        - - expect: HandoverFailure
          - warn: A transfer syntax error should get Error Indication, not Handover Failure.
        - - expect: HandoverRequestAcknowledge
          - fail: The eNB admitted the UE although it cannot have understood a mandatory IE.
    - {send: HandoverRequest, ue: next}
    - {expect: HandoverRequestAcknowledge, ue: next, otherwise: inconclusive}

- id: HRA-097
  title: A request with an undecodable $ie is not admitted ($row)
  clause: 10.2
  requirement: >-
    For a Handover Request whose $ie does not decode, the eNB should send Error Indication.
    If it decodes the rest, it has not understood an IE of criticality reject, and admits no UE (10.3.4.2).
  parameters:
    - {row: out-of-range, ie: HandoverType, hex: {HandoverType: "70"}}
    - {row: key-missing, ie: SecurityContext, hex: {SecurityContext: "10"}}
  steps:
    - send: HandoverRequest
      damage: {hex: $hex}
      control: undamaged
    - *not-admitted

- id: HRA-098
  title: A source's container that does not decode is refused
  clause: 8.4.2.3
  requirement: >-
    With no target cell and no RRC container the preparation fails, and the target sends Handover
    Failure. It may take this for a transfer syntax error and send Error Indication (10.2).
  steps:
    - send: HandoverRequest
      breaks: undecodable-container
      ies: {Source-ToTarget-TransparentContainer: "0020ff"}
      control: {ies: {Source-ToTarget-TransparentContainer: default}}
    - either:
        - - expect: HandoverFailure
        - - expect: ErrorIndication
