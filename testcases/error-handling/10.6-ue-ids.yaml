# A connection that was released locally shows by the Error Indication that its next message gets.
# The eNB need only start the release, so that message waits a moment.
# The twin shows that the eNB would not have dropped the UE in that time anyway. It has not arrived,
# and may get Error Indication for that: so where the cause tells of wrong ids, the twin need only lack that cause.
- id: ERR-034
  title: A first returned message with an MME UE S1AP ID that is in use is reported
  clause: 10.6
  requirement: Path Switch Request Acknowledge with another UE's MME UE S1AP ID gets Error Indication with the ids received, and that UE's connection is released.
  ues: {ue: new, other: admitted}
  preamble:
    - send: X2 HandoverRequest
    - expect: X2 HandoverRequestAcknowledge
    - send: X2 SNStatusTransfer
    - action: complete-handover
    - expect: PathSwitchRequest
  steps:
    - {send: PathSwitchRequestAcknowledge, ies: {MME-UE-S1AP-ID: $other.mme-id}}
    - expect: ErrorIndication
      ies: {MME-UE-S1AP-ID: $other.mme-id, eNB-UE-S1AP-ID: $ue.enb-id, Cause: present}
      prefer: &wrong-id
        Cause: {one-of: [unknown-mme-ue-s1ap-id, unknown-enb-ue-s1ap-id, unknown-pair-ue-s1ap-id]}
    - wait: $timers.silence
    - {send: E-RABSetupRequest, ue: other, twin: same}
    - either:
        - - {expect: ErrorIndication, ue: other, twin: opposite, ies: *wrong-id}
        - - {expect: ErrorIndication, ue: other, twin: opposite, prefer: *wrong-id}

- id: ERR-035
  title: $message with two unknown ids is reported with those ids
  clause: 10.6
  requirement: A message for no known connection gets Error Indication with the ids received and a cause.
  parameters: {message: [DownlinkNASTransport, E-RABSetupRequest, InitialContextSetupRequest]}
  ues: {ue: new, known: new}
  steps:
    - {send: $message, ies: {MME-UE-S1AP-ID: $unused.mme-id, eNB-UE-S1AP-ID: $unused.enb-id}}
    - either:
        - - expect: ErrorIndication
            ies: {MME-UE-S1AP-ID: $unused.mme-id, eNB-UE-S1AP-ID: $unused.enb-id, Cause: present}
            prefer: *wrong-id
        - &unreported
          - {silence: ErrorIndication, for: $timers.response}
          - fail: The eNB did not report a message for an unknown UE.
    # The control comes last, so that an eNB which admits no UE can still fail.
    - &admit {send: HandoverRequest, ue: known}
    - &admitted {expect: HandoverRequestAcknowledge, ue: known, otherwise: inconclusive}
    - {send: $message, ue: known}
    - {silence: ErrorIndication, ue: known, ies: *wrong-id, otherwise: inconclusive}
    - &release {send: UEContextReleaseCommand, ue: known}
    - &released {expect: UEContextReleaseComplete, ue: known, otherwise: inconclusive}

- id: ERR-036
  title: A release command for an unknown UE is reported
  clause: 10.6
  requirement: UE Context Release Command for an unknown UE gets Error Indication with the id. It is no last message, since an answer follows it.
  ues: {ue: new, known: new}
  steps:
    - {send: UEContextReleaseCommand, ies: {UE-S1AP-IDs: {mME-UE-S1AP-ID: $unused.mme-id}}}
    - either:
        - - expect: ErrorIndication
            ies: {MME-UE-S1AP-ID: $unused.mme-id, Cause: present}
            prefer: *wrong-id
        - *unreported
    - *admit  # the control
    - *admitted
    - *release
    - *released

# "The erroneous AP ID(s)" may be the pair, or only the unknown id, which no connection has.
# So an eNB that keeps the UE is only warned.
- id: ERR-037
  title: A message with one wrong id is reported, and ends the connection that has the other
  clause: 10.6
  requirement: A message with one unknown UE id gets Error Indication with the ids received. The connection that has the other id should be released.
  etsi: [TC_S1AP_eNB_ERR_08]
  parameters:
    - {row: mme-id, mme: $unused.mme-id, enb: $ue.enb-id}
    - {row: enb-id, mme: $ue.mme-id, enb: $unused.enb-id}
  ue: admitted
  steps:
    - {send: E-RABSetupRequest, ies: {MME-UE-S1AP-ID: $mme, eNB-UE-S1AP-ID: $enb}}
    - expect: ErrorIndication
      ies: {MME-UE-S1AP-ID: $mme, eNB-UE-S1AP-ID: $enb, Cause: present}
      prefer: *wrong-id
    - wait: $timers.silence
    - &ask {send: E-RABSetupRequest, twin: same}
    - either:
        - - {expect: ErrorIndication, twin: opposite, otherwise: warn, ies: *wrong-id}
        - - {expect: ErrorIndication, twin: opposite, prefer: *wrong-id}

- id: ERR-038
  title: A message with the ids of two UEs is reported, and ends both connections
  clause: 10.6
  requirement: A message with the ids of two UEs gets Error Indication with the ids received, and both connections are released.
  etsi: [TC_S1AP_eNB_ERR_08]
  ues: {first: admitted, second: admitted}
  steps:
    - {send: E-RABSetupRequest, ies: {eNB-UE-S1AP-ID: $second.enb-id}}
    - expect: ErrorIndication
      ies: {MME-UE-S1AP-ID: $first.mme-id, eNB-UE-S1AP-ID: $second.enb-id, Cause: present}
      prefer: *wrong-id
    - wait: $timers.silence
    - {send: E-RABSetupRequest, ue: second}
    - either:
        - - {expect: ErrorIndication, ue: second, ies: *wrong-id}
        - - {expect: ErrorIndication, ue: second, ies: {Cause: message-not-compatible-with-receiver-state}}
          - inconclusive: The cause does not say that the ids are unknown, so the connection may be there.
        - - {expect: ErrorIndication, ue: second, prefer: *wrong-id}
    - *ask  # the UE that was admitted first would be dropped first
    - &gone
      either:
        - - {expect: ErrorIndication, twin: opposite, ies: *wrong-id}
        - - {expect: ErrorIndication, twin: opposite, prefer: *wrong-id}

- id: ERR-039
  title: Wrong ids leave the other UEs alone
  clause: 10.6
  requirement: The eNB releases only the connections that have one of the erroneous ids.
  ues: {stranger: new, other: admitted}
  preamble:
    # Also the control: this eNB does not confirm the release of a UE that it does not know.
    - {send: UEContextReleaseCommand, ies: {UE-S1AP-IDs: uE-S1AP-ID-pair}}
    - expect: ErrorIndication
  steps:
    - {send: UEContextReleaseCommand, ue: other}
    - {expect: UEContextReleaseComplete, ue: other}

# The clause lists no last messages. Nothing follows Path Switch Request Failure, so it is taken
# as one, and an eNB that reads this otherwise is only warned.
- id: ERR-040
  title: A last message with a wrong id ends the connection without a report
  clause: 10.6
  requirement: After a last message with a wrong id, the eNB releases the connection that has either id, and sends no Error Indication.
  ue: admitted
  steps:
    - {send: PathSwitchRequestFailure, ies: {MME-UE-S1AP-ID: $unused.mme-id}}
    - {silence: ErrorIndication, otherwise: warn}
    - *ask
    - either:
        - - {expect: ErrorIndication, twin: opposite, otherwise: warn, if-missing: inconclusive, ies: *wrong-id}
        - - {expect: ErrorIndication, twin: opposite, prefer: *wrong-id}

- id: ERR-041
  title: When the MME reports wrong ids, the eNB releases the connection too
  clause: 10.6
  requirement: After an Error Indication about a pair of ids, both nodes release that connection locally.
  ue: admitted
  steps:
    - send: ErrorIndication
      ies: {MME-UE-S1AP-ID: $ue.mme-id, eNB-UE-S1AP-ID: $ue.enb-id, Cause: unknown-pair-ue-s1ap-id}
    - wait: $timers.silence
    - *ask
    - *gone
