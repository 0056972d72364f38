- id: OVL-039
  title: Overload Stop lets the UEs through again
  clause: 8.7.7.2
  requirement: After Overload Stop the eNB resumes normal operation towards the MME.
  preamble:
    - {action: connect-ue, with: {cause: mo-Signalling}}
    - {expect: InitialUEMessage, ies: {RRC-Establishment-Cause: mo-Signalling}}
    - send: UEContextReleaseCommand
    - expect: UEContextReleaseComplete
    - action: disconnect-ue
    - send: OverloadStart
      ies: {OverloadResponse: {overloadAction: reject-rrc-cr-signalling}}
    - {action: connect-ue, with: {cause: mo-Signalling}}
    - {silence: InitialUEMessage, ies: {RRC-Establishment-Cause: mo-Signalling}}
    - action: disconnect-ue
  steps:
    - send: OverloadStop
    - {action: connect-ue, with: {cause: mo-Signalling}}
    - expect: InitialUEMessage
      ies: {RRC-Establishment-Cause: mo-Signalling}
      otherwise: inconclusive
      if-missing: fail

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
    - *data-ue
    - &kept-out {silence: InitialUEMessage, ies: {RRC-Establishment-Cause: mo-Data}}
    - action: disconnect-ue
  steps:
    - send: OverloadStop
    - *data-ue
    - {<<: *comes, if-missing: fail}

- id: OVL-041
  title: A Start after a Stop takes effect again
  clause: 8.7.6.2
  requirement: Each Overload Start puts the MME in overload, also after an earlier overload has ended.
  preamble: [*start, {send: OverloadStop}]
  steps: [*start, *data-ue, *kept-out, {send: OverloadStop}, *data-ue, *comes]

- id: OVL-042
  title: A Stop with nothing running does not undo a later Start
  clause: 8.7.6.2
  requirement: Overload Start takes effect, whatever Overload Stops came before it.
  preamble:
    - send: OverloadStop
    - wait: $timers.silence # a complaint about it is not this case's matter
  steps: [*start, *data-ue, *kept-out, {send: OverloadStop}, *data-ue, *comes]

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
  requirement: The eNB takes the MME to be free of overload, and goes on as before.
  steps:
    - send: OverloadStop
    - {silence: ErrorIndication, otherwise: warn} # one may read 10.4 as calling for it
    - send: HandoverRequest
    - *listening
