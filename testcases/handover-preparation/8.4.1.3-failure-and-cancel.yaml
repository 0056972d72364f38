- id: HOP-040
  title: The UE is still served after Handover Preparation Failure
  clause: 8.4.1.3
  requirement: Handover Preparation Failure ends the preparation, not the UE's connection.
  definitions:
    - &ask-the-ue {send: DownlinkNASTransport, ies: {NAS-PDU: $ue.nas.identity-request}}
    # While the neighbour stays better, a new preparation may start at any time.
    - &still-served
      either:
        - - {expect: UplinkNASTransport, nas: identity-response, if-missing: inconclusive}
        - - expect: HandoverRequired
        - - expect: NASNonDeliveryIndication
          - inconclusive: The eNB knows the UE, but did not deliver a NAS message to it.
        - - expect: UEContextReleaseRequest
          - inconclusive: The eNB chose to give up the UE, as it may.
  ue: handing-over
  steps:
    - send: HandoverPreparationFailure
    - *ask-the-ue
    - *still-served

- id: HOP-041
  title: Handover Preparation Failure ends the preparation
  clause: 8.4.1.3
  requirement: After Handover Preparation Failure that preparation is in the way of neither an E-RAB Setup nor a new Handover Required.
  ue: handing-over
  steps:
    - {send: HandoverPreparationFailure, ies: {Cause: no-radio-resources-available-in-target-cell}}
    - send: E-RABSetupRequest
    - either:
        - &interrupted
          - expect: E-RABSetupResponse
            ies: {E-RABFailedToSetupListBearerSURes: [{cause: s1-intra-system-handover-triggered}]}
          - expect: HandoverRequired  # a new handover may interrupt the setup (8.2.1.2)
        - - &set-up {expect: E-RABSetupResponse, ies: {E-RABSetupListBearerSURes: present}, otherwise: inconclusive}
          # Some eNBs set up bearers during a preparation too, so a new one must be able to start.
          - &prepares-anew
            either:
              - &prepares [{expect: HandoverRequired}]
              - - {silence: HandoverRequired, for: 0ms}
                - action: trigger-handover
                - either:
                    - *prepares
                    - &cancels-late
                      - expect: HandoverCancel
                      - warn: The eNB cancels a preparation that has already failed.
        - &refused
          - expect: E-RABSetupResponse
          - inconclusive: The eNB failed the bearer, but did not give a handover as the reason.
        - *prepares
        - *cancels-late

- id: HOP-042
  title: Handover Preparation Failure counts even without its cause
  clause: 10.3.5
  requirement: The Cause of Handover Preparation Failure has criticality ignore. Without it the eNB ends the preparation as usual, and reports no error.
  ue: handing-over
  steps:
    - {send: HandoverPreparationFailure, damage: {omit: Cause}}
    - send: E-RABSetupRequest
    - either:
        - *interrupted
        - [*set-up, &no-error {silence: ErrorIndication, for: 0ms}, *prepares-anew]
        - *refused
        - *prepares
        - *cancels-late
    - *no-error
    - send: UEContextReleaseCommand
    - {expect: UEContextReleaseComplete, otherwise: inconclusive}

- id: HOP-043
  title: An unanswered preparation is cancelled when TS1RELOCprep expires
  clause: 8.4.1.3
  requirement: With no answer by the end of TS1RELOCprep, the eNB should send Handover Cancel with a fitting cause.
  etsi: [TC_S1AP_eNB_HAS_05]
  ue: handing-over
  steps:
    - expect: HandoverCancel
      at: $enb.timers.ts1relocprep
      since: HandoverRequired
      prefer: {Cause: tS1relocprep-expiry}
      otherwise: warn
  finally:
    - send: HandoverCancelAcknowledge

- id: HOP-044
  title: A Handover Command after the cancel is ignored
  clause: 8.4.1.3
  requirement: Once it has sent Handover Cancel, the eNB neither obeys nor reports a Handover Command.
  ue: handing-over
  preamble: &cancelling
    - {expect: HandoverCancel, within: $timers.ue}
  steps:
    - send: HandoverCommand
    - silence: [ENBStatusTransfer, ErrorIndication]
    - send: HandoverCancelAcknowledge
    - action: trigger-handover
    - {expect: HandoverRequired, otherwise: inconclusive}
    - {silence: ENBStatusTransfer, for: 0ms}
    # The control: the same command is obeyed while a preparation is running.
    - send: HandoverCommand
    - {expect: ENBStatusTransfer, within: $timers.ue, otherwise: inconclusive}

- id: HOP-045
  title: A failure after the cancel is ignored, and the acknowledgement ends the cancel
  clause: 8.4.1.3
  requirement: >-
    Once it has sent Handover Cancel, the eNB does not react to Handover Preparation Failure.
    It takes the acknowledgement that follows, and goes on serving the UE.
  etsi: [TC_S1AP_eNB_HAS_12]
  ue: handing-over
  preamble: *cancelling
  steps:
    - send: HandoverPreparationFailure
    - send: HandoverCancelAcknowledge
    - *ask-the-ue
    - *still-served
    - {silence: ErrorIndication, for: 0ms}
    - send: UEContextReleaseCommand
    - {expect: UEContextReleaseComplete, otherwise: inconclusive}

# The standard does not say how soon the eNB must notice, so this only warns.
- id: HOP-046
  title: A cancel that is never acknowledged counts as done
  clause: 8.4.5.4
  requirement: When it finds Handover Cancel Acknowledge missing, the eNB treats the cancellation as successful.
  ue: handing-over
  preamble: *cancelling
  steps:
    - send: E-RABSetupRequest
    - either:
        - - {expect: E-RABSetupResponse, ies: {E-RABSetupListBearerSURes: present}, otherwise: inconclusive}
        - - expect: HandoverRequired
        - - {silence: E-RABSetupResponse, for: $timers.ue}
          - warn: The eNB still holds back an E-RAB procedure for the acknowledgement.
          - send: HandoverCancelAcknowledge
          - {expect: E-RABSetupResponse, otherwise: inconclusive}

# The text stops the timer only for a command. But it recommends the cancel only if no answer came.
- id: HOP-047
  title: A failed preparation is not cancelled when TS1RELOCprep would have expired
  clause: 8.4.1.3
  requirement: Handover Cancel for the expiry of TS1RELOCprep is for a preparation that got no answer.
  ue: handing-over
  steps:
    - send: HandoverPreparationFailure
    - either:
        - *cancels-late
        - - expect: HandoverRequired  # a new preparation has a timer of its own
        - - {silence: HandoverCancel, beyond: $enb.timers.ts1relocprep, since: HandoverRequired}
          # The control: a preparation that gets no answer is cancelled, within the time that was watched.
          - action: trigger-handover
          - {expect: HandoverRequired, otherwise: inconclusive}
          - {expect: HandoverCancel, at: $enb.timers.ts1relocprep, otherwise: inconclusive}
          - send: HandoverCancelAcknowledge
