# A rejected UE may be told to wait. So where the UE must get through, that is judged first, and only
# then is it shown that the action keeps this UE out.
- id: OVL-039
  title: Overload Stop lets the UEs through again
  clause: 8.7.7.2
  requirement: After Overload Stop the eNB resumes normal operation towards the MME.
  preamble:
    - &signalling-ue {action: connect-ue, with: {cause: mo-Signalling}}
    - &signals
      {expect: InitialUEMessage, ies: {RRC-Establishment-Cause: mo-Signalling}, otherwise: inconclusive}
    - send: UEContextReleaseCommand
    - expect: UEContextReleaseComplete
    - action: disconnect-ue
    - &reject-signalling
      send: OverloadStart
      ies: {OverloadResponse: {overloadAction: reject-rrc-cr-signalling}}
  steps:
    - send: OverloadStop
    - *signalling-ue
    - either:
        - - *signals
        - - silence: InitialUEMessage # one attempt can fail on the radio
          - action: disconnect-ue
          - wait: $enb.timers.reject-wait
          - *signalling-ue
          - {<<: *signals, if-missing: fail}
    - send: UEContextReleaseCommand
    - {expect: UEContextReleaseComplete, otherwise: inconclusive}
    - action: disconnect-ue
    - *reject-signalling
    - *signalling-ue
    - {silence: InitialUEMessage, ies: {RRC-Establishment-Cause: mo-Signalling}, otherwise: inconclusive}
    - send: OverloadStop
    - *signalling-ue
    - either:
        - - *signals
        - - silence: InitialUEMessage # it may have been told to wait
          - action: disconnect-ue
          - wait: $enb.timers.reject-wait
          - *signalling-ue
          - *signals

- id: OVL-040
  title: One Stop ends the overload after two Starts
  clause: 8.7.7.2
  requirement: Overload Stop ends the overload, however many Overload Starts came before it.
  preamble:
    - &data-ue {action: connect-ue, with: {cause: mo-Data}}
    - &comes {expect: InitialUEMessage, ies: {RRC-Establishment-Cause: mo-Data}, otherwise: inconclusive}
    - send: UEContextReleaseCommand
    - expect: UEContextReleaseComplete
    - action: disconnect-ue
    - &start
      send: OverloadStart
      ies: {OverloadResponse: {overloadAction: reject-non-emergency-mo-dt}}
    - *start
  steps:
    - send: OverloadStop
    - *data-ue
    - either:
        - - *comes
        - - silence: InitialUEMessage # one attempt can fail on the radio
          - action: disconnect-ue
          - wait: $enb.timers.reject-wait
          - *data-ue
          - {<<: *comes, if-missing: fail}
    - send: UEContextReleaseCommand
    - {expect: UEContextReleaseComplete, otherwise: inconclusive}
    - action: disconnect-ue
    - *start
    - *data-ue
    - {silence: InitialUEMessage, ies: {RRC-Establishment-Cause: mo-Data}, otherwise: inconclusive}
    - send: OverloadStop
    - *data-ue
    - &comes-back
      either:
        - - *comes
        - - silence: InitialUEMessage # it may have been told to wait
          - action: disconnect-ue
          - wait: $enb.timers.reject-wait
          - *data-ue
          - *comes

- id: OVL-041
  title: A Start after a Stop takes effect again
  clause: 8.7.6.2
  requirement: Each Overload Start puts the MME in overload, also after an earlier overload has ended.
  preamble: [*start, {send: OverloadStop}]
  steps: &start-takes-effect
    - *start
    - *data-ue
    - {silence: InitialUEMessage, ies: {RRC-Establishment-Cause: mo-Data}}
    - send: OverloadStop
    - *data-ue
    - *comes-back

- id: OVL-042
  title: A Stop with nothing running does not undo a later Start
  clause: 8.7.6.2
  requirement: Overload Start takes effect, whatever Overload Stops came before it.
  preamble:
    - send: OverloadStop
    - wait: $timers.silence # a complaint about it is not this case's matter
  steps: *start-takes-effect

- id: OVL-043
  title: Overload Stop gets no reply
  clause: 8.7.7.2
  requirement: Overload Stop has no response, and a valid one is no ground for Error Indication.
  steps:
    - *start
    - send: OverloadStop
    - silence: ErrorIndication
    - send: HandoverRequest
    - &listening
      either: # any answer shows that the eNB was listening
        - - {expect: HandoverRequestAcknowledge, otherwise: inconclusive}
        - - {expect: HandoverFailure, otherwise: inconclusive}

- id: OVL-044
  title: A Stop with nothing running does no harm
  clause: 8.7.7.2
  requirement: After an Overload Stop with no overload running, the eNB goes on as before.
  steps:
    - send: OverloadStop
    - {silence: ErrorIndication, otherwise: warn} # one may read 10.4 as calling for it
    - send: HandoverRequest
    - *listening
