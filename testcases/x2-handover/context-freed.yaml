# Only an id shows that a context is gone: the target gives its own again, or takes the source's again.
# For a twin UE whose context stays it must not do the same.
- id: X2-061
  title: Handover Cancel frees the prepared handover
  clause: TS 36.423 8.2.4.2
  requirement: After Handover Cancel the target has no reference to the UE, so the source can use its id again.
  ues: {first: new, second: new}
  preamble: &prepared
    - {send: X2 HandoverRequest, ies: {Old-eNB-UE-X2AP-ID: $unused.x2-id}}
    - {expect: X2 HandoverRequestAcknowledge, ies: {New-eNB-UE-X2AP-ID: {save: given}}}
  steps:
    - {send: X2 HandoverCancel, ies: {Cause: radioNetwork/unspecified}}
    # Short, so that the target does not give the twin up for never arriving.
    - &taken {silence: X2 ErrorIndication, for: $first.radio-time}
    - &again {send: X2 HandoverRequest, ue: second, ies: {Old-eNB-UE-X2AP-ID: $unused.x2-id}, twin: same}
    - &freed
      either:
        - - {expect: X2 HandoverRequestAcknowledge, ue: second, ies: {New-eNB-UE-X2AP-ID: $given}, twin: opposite}
        - - {expect: X2 HandoverRequestAcknowledge, ue: second, twin: opposite}

- id: X2-062
  title: Handover Cancel with the source's id alone frees the handover
  clause: TS 36.423 8.2.4.2
  requirement: A Handover Cancel that crosses the acknowledgement lacks New eNB UE X2AP ID, and counts all the same.
  ues: {first: new, second: new}
  preamble: *prepared
  steps:
    - {send: X2 HandoverCancel, ies: {New-eNB-UE-X2AP-ID: absent, Cause: trelocprep-expiry}}
    - *taken
    - *again
    - *freed

- id: X2-087
  title: A list of candidate cells does not limit the cancel of an ordinary handover
  clause: TS 36.423 8.2.4.4
  requirement: Outside a conditional handover the target ignores Candidate Cells To Be Cancelled List, and frees the UE.
  requires: {release: 16, features: [conditional-handover]}
  ues: {first: new, second: new}
  preamble: *prepared
  steps:
    - send: X2 HandoverCancel
      ies: {CandidateCellsToBeCancelledList: [{eUTRANcellIdentifier: $cell.unknown-id}]}
    - *taken
    - *again
    - *freed

- id: X2-006
  title: X2 Setup drops a prepared handover
  clause: TS 36.423 8.3.3.1
  requirement: X2 Setup resets the interface, so the UE X2AP IDs of earlier handovers are free again.
  ues: {first: new, second: new}
  preamble: *prepared
  steps:
    - send: X2SetupRequest
    - {expect: X2SetupResponse, otherwise: inconclusive}
    - *again
    - *freed

- id: X2-012
  title: X2 Reset drops a prepared handover and keeps the setup
  clause: TS 36.423 8.3.4.2
  requirement: Reset deletes the UE contexts of that neighbour. A new handover needs no new X2 Setup.
  ues: {first: new, second: new}
  preamble: *prepared
  steps:
    - {send: X2 ResetRequest, ies: {Cause: misc/om-intervention}}
    - {expect: X2 ResetResponse, otherwise: inconclusive}
    - *again
    - *freed
