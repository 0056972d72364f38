# complete-handover succeeds only when the UE has arrived. The radio may still lose it before the eNB
# has heard it out, so it takes two handovers without Handover Notify to fail.
- id: HOC-001
  title: Handover Notify reports the UE's arrival, with its cell and tracking area
  clause: 8.4.3.2
  etsi: TC_S1AP_eNB_HAS_10
  requirement: >-
    When the UE has been identified in the target cell, the target sends Handover Notify. That the UE
    arrived is the word of the lab's complete-handover action.
  ue: admitted
  steps:
    - action: complete-handover
    - &notified
      either:
        - - &notify {expect: HandoverNotify, ies: {EUTRAN-CGI: $cell.ecgi, TAI: $cell.tai}}
        - - {silence: HandoverNotify, for: $timers.ue}
          - send: UEContextReleaseCommand
          - {expect: UEContextReleaseComplete, otherwise: inconclusive}
          - action: disconnect-ue
          - send: HandoverRequest
          - {expect: HandoverRequestAcknowledge, otherwise: inconclusive}
          - send: MMEStatusTransfer
          - action: complete-handover
          - {<<: *notify, if-missing: fail}

- id: HOC-002
  title: Handover Notify names the $access cell in which the UE arrived
  clause: 8.4.3.2
  requirement: The E-UTRAN CGI in Handover Notify is that of the target cell, whichever of the eNB's cells that is.
  requires: {release: 9, cell: {access: $access}}
  parameters: {access: [closed, hybrid]}
  ue: admitted
  steps:
    - action: complete-handover
    - *notified

- id: HOC-003
  title: No Handover Notify comes for a UE that has not arrived
  clause: 8.4.3.2
  requirement: Handover Notify says that the handover is complete. Admitting the UE is not enough.
  ues: {ue: new, control: new}
  steps:
    - send: HandoverRequest
    - {expect: HandoverRequestAcknowledge, otherwise: inconclusive}
    - silence: HandoverNotify
    - {send: HandoverRequest, ue: control}
    - {expect: HandoverRequestAcknowledge, ue: control, otherwise: inconclusive}

- id: HOC-004
  title: Of two prepared UEs, Handover Notify names the one that arrived
  clause: 8.4.3.2
  requirement: Handover Notify carries the ids of the UE that was identified in the cell.
  ues: {waiting: admitted, arriving: admitted}
  steps:
    - {action: complete-handover, ue: arriving}
    - either:
        - - {expect: HandoverNotify, ue: arriving}
        - - {expect: HandoverNotify, ue: waiting}
          - fail: Handover Notify names the UE that has not arrived.
    - {silence: HandoverNotify, ue: waiting}
    - {send: UEContextReleaseCommand, ue: arriving}
    - {expect: UEContextReleaseComplete, ue: arriving, otherwise: inconclusive}

- id: HOC-006
  title: The handover completes after a status transfer
  clause: 8.4.3.2
  requirement: After MME Status Transfer the target still awaits the UE, and reports its arrival by Handover Notify.
  ue: admitted
  steps:
    - send: MMEStatusTransfer
    - action: complete-handover
    - *notified
