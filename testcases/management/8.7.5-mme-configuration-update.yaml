- id: MGT-022
  title: An MME Configuration Update with $what is acknowledged
  clause: 8.7.5.2
  requirement: The eNB answers an MME Configuration Update that it accepts with MME Configuration Update Acknowledge.
  etsi: [TC_S1AP_eNB_MNP_07]
  requires: {release: $release}
  parameters:
    - {what: no IE, release: 8, ies: {}}
    - {what: a name, release: 8, ies: {MMEname: s1tester}}
    - {what: a capacity, release: 8, ies: {RelativeMMECapacity: 100}}
    - {what: another MME code, release: 8, ies: {ServedGUMMEIs: [{servedMMECs: [$mme.code, $mme.foreign-code]}]}}
    - {what: dedicated cores, release: 14, ies: {ServedDCNs: [{dCN-ID: 1, relativeDCNCapacity: 255}]}}
  steps:
    - {send: MMEConfigurationUpdate, ies: $ies}
    - expect: MMEConfigurationUpdateAcknowledge
  finally: &restore
    - {send: MMEConfigurationUpdate, ies: {ServedGUMMEIs: default, RelativeMMECapacity: default}}

- id: MGT-023
  title: What an MME Configuration Update leaves out stays as it was
  clause: 8.7.5.2
  requirement: After an update without Served GUMMEIs, the eNB still sends its UEs to this MME.
  ue: connected # the control
  preamble:
    - send: UEContextReleaseCommand
    - expect: UEContextReleaseComplete
    - action: disconnect-ue
    - {send: MMEConfigurationUpdate, ies: {RelativeMMECapacity: default}}
    - expect: MMEConfigurationUpdateAcknowledge
  steps:
    - action: connect-ue
    - either:
        - - expect: InitialUEMessage
        # The radio may have failed. So try again, and then see whether the GUMMEIs bring the UE back.
        - - &no-ue {silence: InitialUEMessage, for: $timers.ue}
          - action: disconnect-ue
          - action: connect-ue
          - either:
              - - expect: InitialUEMessage
              - - *no-ue
                - action: disconnect-ue
                - {send: MMEConfigurationUpdate, ies: {ServedGUMMEIs: default}}
                - {expect: MMEConfigurationUpdateAcknowledge, otherwise: inconclusive}
                - action: connect-ue
                - {expect: InitialUEMessage, otherwise: inconclusive}
                - fail: The eNB sent no UE to this MME until it was given Served GUMMEIs again.
  finally: *restore

- id: MGT-024
  title: MME Configuration Update leaves the UE contexts alone
  clause: 8.7.5.1
  requirement: MME Configuration Update does not affect existing UE contexts.
  ues: {known: admitted, stranger: new}
  preamble:
    # The control: this eNB does not confirm the release of a UE that it does not know.
    - {send: UEContextReleaseCommand, ue: stranger, ies: {UE-S1AP-IDs: uE-S1AP-ID-pair}}
    - {expect: ErrorIndication, ue: stranger}
    - {send: MMEConfigurationUpdate, ies: {ServedGUMMEIs: default}}
    - expect: MMEConfigurationUpdateAcknowledge
  steps:
    - send: UEContextReleaseCommand
    - expect: UEContextReleaseComplete

- id: MGT-025
  title: An update to a PLMN that the eNB lacks is refused, if at all, by its failure message
  clause: 8.7.5.3
  requirement: >-
    The standard does not say which updates an eNB accepts. One that it cannot accept gets MME
    Configuration Update Failure with a fitting cause, and S1 goes on with the data as they were.
  etsi: [TC_S1AP_eNB_MNP_08]
  preamble:  # the control
    - &usual {send: MMEConfigurationUpdate, ies: {ServedGUMMEIs: default}}
    - expect: MMEConfigurationUpdateAcknowledge
  steps:
    - {send: MMEConfigurationUpdate, ies: {ServedGUMMEIs: [{servedPLMNs: [$enb.foreign-plmn]}]}}
    - either:
        - - expect: MMEConfigurationUpdateFailure
            ies: {TimeToWait: absent}
            prefer: &precise {Cause: {not: {one-of: [radioNetwork/unspecified, protocol/unspecified, misc/unspecified]}}}
          - *usual
          - either:
              - - expect: MMEConfigurationUpdateAcknowledge
              - - {expect: MMEConfigurationUpdateFailure, ies: {Cause: message-not-compatible-with-receiver-state}}
                - fail: After it refused an update the eNB says that S1 is not operational.
              - - expect: MMEConfigurationUpdateFailure
                - inconclusive: The eNB refused the usual update too, as it may.
        - - {expect: MMEConfigurationUpdateFailure, prefer: *precise} # with a time for which the MME must not ask again
        - - expect: MMEConfigurationUpdateAcknowledge
          - inconclusive: The eNB accepted the update, as it may, so there is no refusal to judge.
  finally: *restore
