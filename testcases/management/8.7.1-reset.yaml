# A context that is gone shows by Error Indication for a request with its ids (10.6).
# The preamble with the stranger is the control: it shows that this eNB answers unknown ids so.
# The twin shows that without the Reset the context would still be there.
- id: MGT-001
  title: A Reset of the whole interface is acknowledged
  clause: 8.7.1.2.1
  requirement: The eNB answers Reset with Reset Acknowledge, also when it has no UE.
  etsi: [TC_S1AP_eNB_MNP_01]
  steps:
    - &reset-all {send: Reset, ies: {ResetType: s1-Interface}}
    - expect: ResetAcknowledge

- id: MGT-002
  title: A Reset of the whole interface removes the context of a UE that is $state
  clause: 8.7.1.2.1
  requirement: On a Reset of the whole interface, the eNB removes every UE context, with its S1AP ids, before it acknowledges.
  parameters: {state: [admitted, attached]}
  ues: {known: $state, stranger: new}
  preamble: &unknown-ids-are-reported
    - {send: E-RABSetupRequest, ue: stranger}
    - {expect: ErrorIndication, ue: stranger}
  steps:
    - *reset-all
    - expect: ResetAcknowledge
    - &ask {send: E-RABSetupRequest, twin: same}
    - &gone
      either:
        - - expect: ErrorIndication
            twin: opposite
            ies: &ids-unknown
              Cause:
                one-of: [unknown-mme-ue-s1ap-id, unknown-enb-ue-s1ap-id, unknown-pair-ue-s1ap-id]
        - - expect: ErrorIndication
          - inconclusive: The cause does not say that the ids are unknown, so the context may be there.

- id: MGT-003
  title: After a Reset, S1 works without a new setup and the old ids are free
  clause: 8.7.1.2.1
  requirement: Reset leaves the configuration as it is, and frees the S1AP ids for new connections.
  ues: {old: admitted, new: new}
  steps:
    - *reset-all
    - {expect: ResetAcknowledge, otherwise: inconclusive}
    - {send: HandoverRequest, ue: new, ies: {MME-UE-S1AP-ID: $old.mme-id}, twin: same}
    - either:
        - - {expect: HandoverRequestAcknowledge, ue: new, twin: opposite}
        - - expect: HandoverFailure
            ue: new
            ies: {Cause: {one-of: [unknown-mme-ue-s1ap-id, message-not-compatible-with-receiver-state]}}
          - fail: After the Reset the eNB says that the old id is in use, or that S1 is not set up.
        - - {expect: HandoverFailure, ue: new}
          - inconclusive: The eNB refused the handover, as it may. Reset Acknowledge need not wait for the radio.

- id: MGT-004
  title: A Reset aborts a handover preparation
  clause: 8.7.1.2.1
  requirement: Reset aborts the procedures of the UEs that it names, so no timer of theirs expires later.
  ue: handing-over
  steps:
    - *reset-all
    - expect: ResetAcknowledge
    - {silence: HandoverCancel, beyond: $enb.timers.ts1relocprep, since: HandoverRequired, twin: opposite}
    - *reset-all
    - {expect: ResetAcknowledge, otherwise: inconclusive}

- id: MGT-005
  title: A partial Reset removes a UE that it names by $ids
  clause: 8.7.1.2.1
  requirement: On a partial Reset, the eNB finds the UE by either id, removes its context, and echoes each id that it was given.
  parameters:
    - {ids: both ids, item: {mME-UE-S1AP-ID: $ue.mme-id, eNB-UE-S1AP-ID: $ue.enb-id}}
    - {ids: the MME id, item: {mME-UE-S1AP-ID: $ue.mme-id}}
    - {ids: the eNB id, item: {eNB-UE-S1AP-ID: $ue.enb-id}}
  ues: {known: admitted, stranger: new}
  preamble: *unknown-ids-are-reported
  steps:
    - {send: Reset, ies: {ResetType: {partOfS1-Interface: [$item]}}}
    - {expect: ResetAcknowledge, ies: {UE-associatedLogicalS1-ConnectionListResAck: [$item]}}
    - *ask
    - *gone

- id: MGT-006
  title: A partial Reset removes every UE that it lists
  clause: 8.7.1.2.1
  requirement: The eNB removes the context of each UE that a partial Reset lists, not only that of the first or the last.
  ues: {second: admitted, first: admitted, stranger: new}
  preamble: *unknown-ids-are-reported
  steps:
    - send: Reset
      ies:
        ResetType:
          partOfS1-Interface:
            - &first {mME-UE-S1AP-ID: $first.mme-id, eNB-UE-S1AP-ID: $first.enb-id}
            - &second {mME-UE-S1AP-ID: $second.mme-id, eNB-UE-S1AP-ID: $second.enb-id}
    - expect: ResetAcknowledge
    - *ask  # about the second item
    - *gone
    - {send: E-RABSetupRequest, ue: first}
    - either:
        - - {expect: ErrorIndication, ue: first, ies: *ids-unknown}
        - - {expect: ErrorIndication, ue: first}
          - inconclusive: The cause does not say that the ids are unknown, so the context may be there.

- id: MGT-007
  title: A partial Reset spares the UEs that it does not list
  clause: 8.7.1.2.1
  requirement: The eNB removes only the contexts that the list of a partial Reset names.
  ues: {first: admitted, second: admitted, stranger: new}
  preamble:
    # The control: this eNB does not confirm the release of a UE that it does not know.
    - {send: UEContextReleaseCommand, ue: stranger, ies: {UE-S1AP-IDs: uE-S1AP-ID-pair}}
    - {expect: ErrorIndication, ue: stranger}
  steps:
    - {send: Reset, ies: {ResetType: {partOfS1-Interface: [*first]}}}
    - expect: ResetAcknowledge
    - {send: UEContextReleaseCommand, ue: second}
    - {expect: UEContextReleaseComplete, ue: second}
    - {send: UEContextReleaseCommand, ue: first}  # the control: the listed UE is gone
    - {expect: ErrorIndication, ue: first, otherwise: inconclusive}

- id: MGT-008
  title: The acknowledgement keeps the order of the list, unknown UEs included
  clause: 8.7.1.2.1
  requirement: Reset Acknowledge repeats every item in the order received, whether the UE is known or not.
  ues: {first: admitted, second: admitted}
  steps:
    - send: Reset
      ies:
        ResetType:
          partOfS1-Interface: &mixed
            - *second
            - &unknown {mME-UE-S1AP-ID: $unused.mme-id, eNB-UE-S1AP-ID: $unused.enb-id}
            - *first
    - expect: ResetAcknowledge
      ies: {UE-associatedLogicalS1-ConnectionListResAck: {in-order: *mixed}}

- id: MGT-009
  title: A partial Reset of an unknown UE is acknowledged
  clause: 8.7.1.2.1
  requirement: Reset Acknowledge repeats an unknown connection too. It is no error.
  steps:
    - {send: Reset, ies: {ResetType: {partOfS1-Interface: [*unknown]}}}
    - {expect: ResetAcknowledge, ies: {UE-associatedLogicalS1-ConnectionListResAck: [*unknown]}}

- id: MGT-010
  title: A partial Reset with only an empty item is acknowledged
  clause: 8.7.1.3.2
  requirement: The eNB ignores an item of a partial Reset that has neither id. It may echo it or leave it out.
  etsi: [TC_S1AP_eNB_MNP_03]
  steps:
    - &reset-nobody {send: Reset, breaks: empty-reset-item, ies: {ResetType: {partOfS1-Interface: [{}]}}}
    - expect: ResetAcknowledge
      ies:
        UE-associatedLogicalS1-ConnectionListResAck:
          one-of: [absent, [{mME-UE-S1AP-ID: absent, eNB-UE-S1AP-ID: absent}]]

- id: MGT-011
  title: An empty item resets no UE
  clause: 8.7.1.3.2
  requirement: The eNB ignores an item of a partial Reset that has neither id, and does not take it to mean every UE.
  ues: {known: admitted, stranger: new}
  preamble:
    # The control: this eNB does not confirm the release of a UE that it does not know.
    - {send: UEContextReleaseCommand, ue: stranger, ies: {UE-S1AP-IDs: uE-S1AP-ID-pair}}
    - {expect: ErrorIndication, ue: stranger}
    - *reset-nobody
    - expect: ResetAcknowledge
  steps:
    - send: UEContextReleaseCommand
    - expect: UEContextReleaseComplete

- id: MGT-012
  title: The eNB resets the whole interface
  clause: 8.7.1.2.2
  requirement: An eNB that has lost all its UE references sends Reset for the whole interface, with a cause.
  etsi: [TC_S1AP_eNB_MNP_02]
  steps:
    - {action: reset-s1, with: {scope: all}}
    - {expect: Reset, ies: {Cause: present, ResetType: s1-Interface}}
    - send: ResetAcknowledge

- id: MGT-013
  title: The eNB keeps no UE that it has reset itself
  clause: 8.7.1.2.2
  requirement: The MME forgets the UEs that the eNB's Reset names, so the eNB should not hold on to them.
  ues: {known: admitted, stranger: new, next: new}
  preamble:
    - {send: E-RABSetupRequest, ue: stranger}
    - {expect: ErrorIndication, ue: stranger}
  steps:
    - {action: reset-s1, with: {scope: all}}
    - {expect: Reset, ies: {ResetType: s1-Interface}, otherwise: inconclusive}
    - send: ResetAcknowledge
    - {send: HandoverRequest, ue: next} # its answer shows that the acknowledgement has been read
    - {expect: HandoverRequestAcknowledge, ue: next, otherwise: inconclusive}
    - *ask
    - {expect: ErrorIndication, twin: opposite, otherwise: warn} # the text spells out only the MME's side

- id: MGT-014
  title: The eNB's partial Reset names the UE by its right ids
  clause: 8.7.1.2.2
  requirement: Each item of the eNB's partial Reset has the UE's MME UE S1AP ID, its eNB UE S1AP ID, or both.
  ue: attached
  steps:
    - {action: reset-s1, with: {scope: ue}}
    - either:
        - - expect: Reset
            ies:
              ResetType:
                partOfS1-Interface:
                  contains:
                    - one-of:
                        - {mME-UE-S1AP-ID: $ue.mme-id, eNB-UE-S1AP-ID: {one-of: [absent, $ue.enb-id]}}
                        - {mME-UE-S1AP-ID: absent, eNB-UE-S1AP-ID: $ue.enb-id}
        - - {expect: Reset, ies: {ResetType: s1-Interface}}
          - inconclusive: The eNB reset the whole interface, as it may, so there is no item to judge.

- id: MGT-015
  title: A Reset that crosses the eNB's own is acknowledged
  clause: 8.7.1.3.3
  requirement: While its own Reset is unanswered, the eNB still acknowledges one from the MME.
  preamble:
    - {action: reset-s1, with: {scope: all}}
    - expect: Reset
  steps:
    - *reset-all
    - expect: ResetAcknowledge
    - send: ResetAcknowledge
