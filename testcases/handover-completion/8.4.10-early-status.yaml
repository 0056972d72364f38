- id: HOC-009
  title: Early status for a handover without DAPS is ignored
  clause: 8.4.10.4
  requirement: &ignored >-
    The eNB ignores MME Early Status Transfer for a UE with no prepared DAPS handover. It reports no
    error, and keeps the UE.
  requires: {release: 16}
  definitions:
    - &unknown-procedure
      silence: ErrorIndication
      ies: {Cause: {one-of: [transfer-syntax-error, abstract-syntax-error-reject, abstract-syntax-error-ignore-and-notify]}}
      otherwise: inconclusive
    - &no-reaction {silence: [ErrorIndication, HandoverNotify], for: 0ms}
    - &no-release {silence: UEContextReleaseRequest, ies: {Cause: protocol/*}, for: 0ms}
    # An eNB that lacks the procedure ignores it too, but not when it is marked reject.
    - &marked-reject {send: MMEEarlyStatusTransfer, damage: {procedure: {criticality: reject}}}
    - &known {silence: ErrorIndication, ies: {Cause: {not: radioNetwork/*}}, otherwise: inconclusive}
  ue: admitted
  steps:
    - send: MMEEarlyStatusTransfer
    - *unknown-procedure
    - *no-reaction
    - *no-release
    - *marked-reject
    - *known
    - send: UEContextReleaseCommand
    # The target may have stopped waiting for the UE by now.
    - {expect: UEContextReleaseComplete, otherwise: inconclusive}

- id: HOC-010
  title: Early status for a UE that is being served is ignored
  clause: 8.4.10.4
  requirement: *ignored
  requires: {release: 16}
  ue: attached
  steps:
    - send: MMEEarlyStatusTransfer
    - *unknown-procedure
    - *no-reaction
    - *no-release
    - *marked-reject
    - *known
    - send: UEContextReleaseCommand
    - expect: UEContextReleaseComplete
