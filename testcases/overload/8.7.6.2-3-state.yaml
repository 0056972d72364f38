# How long an overload action lasts, what replaces it, and what it leaves alone.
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
  requirement: The action applies to every attempt until the overload ends, not only to the first.
  steps:
    - *reject-data
    - &data-ue {action: connect-ue, with: {cause: mo-Data}}
    - &kept-out {silence: InitialUEMessage, ies: {RRC-Establishment-Cause: mo-Data}}
    - action: disconnect-ue
    - *data-ue
    - *kept-out
    - send: OverloadStop
    - *data-ue
    - &control
      {expect: InitialUEMessage, ies: {RRC-Establishment-Cause: mo-Data}, otherwise: inconclusive}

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
    - {silence: InitialUEMessage, ies: {RRC-Establishment-Cause: mo-Signalling}}
    - send: OverloadStop
    - *signalling-ue
    - expect: InitialUEMessage
      ies: {RRC-Establishment-Cause: mo-Signalling}
      otherwise: inconclusive

- id: OVL-019
  title: A milder action replaces the running one
  clause: 8.7.6.2
  requirement: After a further Overload Start, the eNB lets through what only the old action marked.
  requires: {release: 10}
  preamble:
    - *reject-signalling
    - *signalling-ue
    - {silence: InitialUEMessage, ies: {RRC-Establishment-Cause: mo-Signalling}}
    - action: disconnect-ue
  steps:
    - *reject-data
    - *signalling-ue
    - either:
        - - expect: InitialUEMessage
            ies: {RRC-Establishment-Cause: mo-Signalling}
            otherwise: inconclusive
        - - {silence: InitialUEMessage, for: $timers.ue}
          - send: OverloadStop
          - *signalling-ue
          - {expect: InitialUEMessage, otherwise: inconclusive}
          - fail: The UE was let through only after Overload Stop, so the old action still applied.

- id: OVL-020
  title: The action outlasts an MME Configuration Update
  clause: 8.7.6.2
  requirement: The overload lasts until Overload Stop or S1 Setup. A configuration update does not end it.
  preamble:
    - *reject-data
    - send: MMEConfigurationUpdate
    - expect: MMEConfigurationUpdateAcknowledge
  steps: [*data-ue, *kept-out, {send: OverloadStop}, *data-ue, *control]

- id: OVL-021
  title: The action outlasts a Reset
  clause: 8.7.6.2
  requirement: Reset is about UE contexts. The standard does not name it as an end of overload.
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
    - *control

- id: OVL-022
  title: S1 Setup clears the overload
  clause: 8.7.3.1
  requirement: After a new S1 Setup the eNB lets every UE through, without an Overload Stop.
  preamble:
    - *data-ue
    - *control
    - send: UEContextReleaseCommand
    - expect: UEContextReleaseComplete
    - action: disconnect-ue
    - *reject-data
    - *data-ue
    - *kept-out
    - action: disconnect-ue
    - action: restart-s1
  steps:
    - *data-ue
    - {<<: *control, if-missing: fail}

- id: OVL-023
  title: A paged UE gets through an overload
  clause: 8.7.6.2
  requirement: No action marks mt-Access, so the eNB still pages, and passes on the UE's answer.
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
        - - expect: InitialUEMessage
        # One page can be missed on the radio, so an MME repeats it.
        - [{silence: InitialUEMessage}, {send: Paging}, {expect: InitialUEMessage}]

- id: OVL-024
  title: A UE that is already connected keeps its NAS transport
  clause: 8.7.6.2
  requirement: The actions are about new RRC connections. NAS messages on existing ones still pass.
  ue: attached
  preamble:
    - &ask {send: DownlinkNASTransport, ies: {NAS-PDU: $ue.nas.identity-request}}
    - {expect: UplinkNASTransport, nas: identity-response}
  steps:
    - *emergency-only
    - *ask
    - {expect: UplinkNASTransport, nas: identity-response}

- id: OVL-025
  title: A UE that is already connected is not released
  clause: 8.7.6.2
  requirement: The actions are about new RRC connections, and give no ground to release an existing one.
  ue: attached
  steps:
    - *emergency-only
    - silence: UEContextReleaseRequest
      ies:
        Cause:
          not: {one-of: [radioNetwork/user-inactivity, radioNetwork/radio-connection-with-ue-lost]}
      otherwise: warn # an eNB may ask for a release whenever it sees fit
    - send: UEContextReleaseCommand
    - {expect: UEContextReleaseComplete, otherwise: inconclusive}

- id: OVL-026
  title: An incoming handover is still admitted
  clause: 8.7.6.2
  requirement: The actions are about RRC connection establishment, and give no ground to refuse a handover.
  ue: admitted
  preamble:
    - send: UEContextReleaseCommand
    - expect: UEContextReleaseComplete
  steps:
    - *emergency-only
    - send: HandoverRequest
    - expect: HandoverRequestAcknowledge
      otherwise: warn # admission is the eNB's own decision
      if-missing: fail
