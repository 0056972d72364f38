# How long an overload action lasts, what replaces it, and what it leaves alone.
# A rejected UE may be told to wait. So where the UE must get through, that is judged first, and only
# then is it shown that the action keeps this UE out.
- id: OVL-016
  title: Overload Start gets no reply
  clause: 8.7.6.2
  requirement: Overload Start has no response, and a valid one is no ground for Error Indication.
  steps:
    - &reject-data
      send: OverloadStart
      ies: {OverloadResponse: {overloadAction: reject-non-emergency-mo-dt}}
    - silence: ErrorIndication
    - send: OverloadStop
    - send: HandoverRequest
    - either: # any answer shows that the eNB was listening
        - - {expect: HandoverRequestAcknowledge, otherwise: inconclusive}
        - - {expect: HandoverFailure, otherwise: inconclusive}

- id: OVL-017
  title: The action also keeps out a UE that tries again
  clause: 8.7.6.2
  requirement: The action of Overload Start applies to every attempt until the overload ends, not only to the first.
  steps:
    - *reject-data
    - &data-ue {action: connect-ue, with: {cause: mo-Data}}
    - &kept-out {silence: InitialUEMessage, ies: {RRC-Establishment-Cause: mo-Data}}
    - action: disconnect-ue
    - wait: $enb.timers.reject-wait # or the UE would not try
    - *data-ue
    - *kept-out
    - send: OverloadStop
    - *data-ue
    - &comes-back
      either:
        - - &comes
            {expect: InitialUEMessage, ies: {RRC-Establishment-Cause: mo-Data}, otherwise: inconclusive}
        - - silence: InitialUEMessage # it may have been told to wait
          - action: disconnect-ue
          - wait: $enb.timers.reject-wait
          - *data-ue
          - *comes

- id: OVL-018
  title: A stricter action replaces the running one
  clause: 8.7.6.2
  requirement: After a further Overload Start, the eNB keeps out what the new action marks.
  requires: {release: 10}
  steps:
    - *reject-data
    - &reject-signalling
      send: OverloadStart
      ies: {OverloadResponse: {overloadAction: reject-rrc-cr-signalling}}
    - &signalling-ue {action: connect-ue, with: {cause: mo-Signalling}}
    - &no-signalling {silence: InitialUEMessage, ies: {RRC-Establishment-Cause: mo-Signalling}}
    - send: OverloadStop
    - *signalling-ue
    - &signals-again
      either:
        - - &signals
            {expect: InitialUEMessage, ies: {RRC-Establishment-Cause: mo-Signalling}, otherwise: inconclusive}
        - - silence: InitialUEMessage # it may have been told to wait
          - action: disconnect-ue
          - wait: $enb.timers.reject-wait
          - *signalling-ue
          - *signals

- id: OVL-019
  title: A milder action replaces the running one
  clause: 8.7.6.2
  requirement: After a further Overload Start, the eNB lets through what only the old action marked.
  requires: {release: 10}
  preamble:
    - *signalling-ue
    - *signals
    - send: UEContextReleaseCommand
    - expect: UEContextReleaseComplete
    - action: disconnect-ue
    - *reject-signalling
  steps:
    - *reject-data
    - *signalling-ue
    - either:
        - - *signals
        - - silence: InitialUEMessage # one attempt can fail on the radio
          - action: disconnect-ue
          - *signalling-ue
          - either:
              - - *signals
              - - {silence: InitialUEMessage, for: $timers.ue}
                - send: OverloadStop
                - action: disconnect-ue
                - wait: $enb.timers.reject-wait
                - *signalling-ue
                - *signals
                - fail: The UE was let through only after Overload Stop, so the old action still applied.
    - send: UEContextReleaseCommand
    - {expect: UEContextReleaseComplete, otherwise: inconclusive}
    - action: disconnect-ue
    - *reject-signalling
    - *signalling-ue
    - {<<: *no-signalling, otherwise: inconclusive}
    - send: OverloadStop
    - *signalling-ue
    - *signals-again

- id: OVL-020
  title: The action outlasts an MME Configuration Update
  clause: 8.7.6.2
  requirement: The overload lasts until Overload Stop or S1 Setup. A configuration update does not end it.
  preamble:
    - *reject-data
    - send: MMEConfigurationUpdate
    - expect: MMEConfigurationUpdateAcknowledge
  steps: [*data-ue, *kept-out, {send: OverloadStop}, *data-ue, *comes-back]

- id: OVL-021
  title: The action outlasts a Reset
  clause: 8.7.6.2
  requirement: The eNB goes on applying an overload action after Reset, which is only about UE contexts.
  preamble:
    - *reject-data
    - {send: Reset, ies: {ResetType: s1-Interface}}
    - expect: ResetAcknowledge
  steps:
    - *data-ue
    - {<<: *kept-out, otherwise: warn} # it does not rule that out in so many words either
    - send: OverloadStop
    - action: disconnect-ue
    - *data-ue
    - *comes-back

- id: OVL-022
  title: S1 Setup clears the overload
  clause: 8.7.3.1
  requirement: After a new S1 Setup the eNB lets every UE through, without an Overload Stop.
  preamble:
    - *data-ue
    - *comes
    - send: UEContextReleaseCommand
    - expect: UEContextReleaseComplete
    - action: disconnect-ue
    - *reject-data
    - action: restart-s1
  steps:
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
    - *reject-data
    - *data-ue
    - {<<: *kept-out, otherwise: inconclusive}
    - send: OverloadStop
    - *data-ue
    - *comes-back

- id: OVL-023
  title: A paged UE gets through an overload
  clause: 8.7.6.2
  requirement: No overload action marks mt-Access, so the eNB still pages, and passes on the UE's answer.
  requires: {release: 9}
  ue: idle
  preamble:
    - wait: $timers.silence # for the UE to settle in its cell
    - send: Paging
    - {expect: InitialUEMessage, ies: {RRC-Establishment-Cause: mt-Access}}
    - send: UEContextReleaseCommand
    - expect: UEContextReleaseComplete
    - action: camp-ue
    - wait: $timers.silence
  steps:
    - &emergency-only
      send: OverloadStart
      ies:
        OverloadResponse:
          overloadAction: permit-emergency-sessions-and-mobile-terminated-services-only
    - send: Paging
    - either:
        - - &answers
            {expect: InitialUEMessage, ies: {RRC-Establishment-Cause: mt-Access}, otherwise: inconclusive}
        - - silence: InitialUEMessage # one page can be missed on the radio
          - send: Paging
          - either:
              - - *answers
              - - {silence: InitialUEMessage, for: $timers.ue}
                - send: OverloadStop
                - wait: $enb.timers.reject-wait
                - send: Paging
                - *answers
                - fail: The UE's answer to a page reached the MME only after Overload Stop.
    - send: UEContextReleaseCommand
    - {expect: UEContextReleaseComplete, otherwise: inconclusive}
    - action: disconnect-ue
    - *data-ue # the control: the action is in force
    - {<<: *kept-out, otherwise: inconclusive}
    - send: OverloadStop
    - *data-ue
    - *comes-back

- id: OVL-024
  title: A UE that is already connected keeps its NAS transport
  clause: 8.7.6.2
  requirement: Overload actions are about new RRC connections. NAS messages on existing ones still pass.
  ue: attached
  preamble:
    - &ask {send: DownlinkNASTransport, ies: {NAS-PDU: $ue.nas.identity-request}}
    - {expect: UplinkNASTransport, nas: identity-response}
  steps:
    - *emergency-only
    - *ask
    - either:
        - - {expect: UplinkNASTransport, nas: identity-response}
        - - expect: NASNonDeliveryIndication
          - inconclusive: The eNB returned the NAS message, which 8.6.2.4 allows.
    - send: UEContextReleaseCommand
    - {expect: UEContextReleaseComplete, otherwise: inconclusive}
    - action: disconnect-ue
    - *data-ue # the control: the action is in force
    - {<<: *kept-out, otherwise: inconclusive}
    - send: OverloadStop
    - *data-ue
    - *comes-back

- id: OVL-025
  title: A UE that is already connected is not released
  clause: 8.7.6.2
  requirement: Overload actions are about new RRC connections, and give no ground to release an existing one.
  ue: attached
  steps:
    - *emergency-only
    - either:
        - - silence: UEContextReleaseRequest
          - send: UEContextReleaseCommand
          - {expect: UEContextReleaseComplete, otherwise: inconclusive}
          - action: disconnect-ue
          - *data-ue # the control: the action is in force
          - {<<: *kept-out, otherwise: inconclusive}
          - send: OverloadStop
          - *data-ue
          - *comes-back
        - - expect: UEContextReleaseRequest
            ies:
              Cause:
                not: {one-of: [radioNetwork/user-inactivity, radioNetwork/radio-connection-with-ue-lost]}
            otherwise: inconclusive
            twin: opposite
          # An eNB may ask for a release whenever it sees fit.
          - warn: The eNB asked to release the UE after Overload Start.

# It needs no UE on the air, and so cannot tell whether the eNB heeds Overload Start. OVL-056 does.
- id: OVL-026
  title: Handover Request is still answered after Overload Start
  clause: 8.7.6.2
  requirement: After Overload Start, whether or not it applies the action, the eNB still answers Handover Request.
  ue: admitted
  preamble:
    - send: UEContextReleaseCommand
    - expect: UEContextReleaseComplete
  steps:
    - *emergency-only
    - send: HandoverRequest
    - expect: HandoverRequestAcknowledge

- id: OVL-056
  title: An incoming handover is admitted while new connections are kept out
  clause: 8.7.6.2
  requirement: Overload actions are about RRC connection establishment, so the eNB still serves Handover Request.
  ues: {caller: new, visitor: new}
  steps:
    - *emergency-only
    - {send: HandoverRequest, ue: visitor}
    - {expect: HandoverRequestAcknowledge, ue: visitor}
    - *data-ue # the control: the action is in force
    - {<<: *kept-out, otherwise: inconclusive}
    - send: OverloadStop
    - *data-ue
    - *comes-back
