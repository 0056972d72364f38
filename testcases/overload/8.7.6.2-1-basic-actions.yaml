# The three actions that every release has, against every RRC establishment cause.
# A row's release is the first that has its cause and says how the action treats it.
# A UE that is turned away may come back with another cause, so each silence names its own.
# An eNB without overload control may ignore Overload Start (10.3.2) if it rejects Overload Stop
# by Error Indication (10.3.4.1). Every overload case is then inconclusive.
- id: OVL-001
  title: Rejecting non-emergency data keeps out $cause
  clause: 8.7.6.2
  requirement: >-
    Under the action reject-non-emergency-mo-dt, no UE whose RRC establishment cause is $cause reaches
    the MME.
  parameters:
    - {cause: mo-Data, release: 8}
    - {cause: delay-TolerantAccess, release: 10}
    - {cause: mo-VoiceCall, release: 12}
  requires: {release: $release}
  steps:
    - &start-data
      send: OverloadStart
      ies: {OverloadResponse: {overloadAction: reject-non-emergency-mo-dt}}
    - &ue {action: connect-ue, with: {cause: $cause}}
    - {silence: InitialUEMessage, ies: {RRC-Establishment-Cause: $cause}}
    - send: OverloadStop
    - *ue
    - &comes-back
      either:
        - - &comes
            {expect: InitialUEMessage, ies: {RRC-Establishment-Cause: $cause}, otherwise: inconclusive}
        - - silence: InitialUEMessage # it may have been told to wait
          - action: disconnect-ue
          - wait: $enb.timers.reject-wait
          - *ue
          - *comes

- id: OVL-002
  title: Rejecting non-emergency data lets $cause through
  clause: 8.7.6.2
  requirement: >-
    The action reject-non-emergency-mo-dt does not mark the RRC establishment cause $cause, so such a
    UE still reaches the MME.
  parameters:
    - {cause: emergency, release: 8}
    - {cause: highPriorityAccess, release: 9}
    - {cause: mt-Access, release: 8}
    - {cause: mo-Signalling, release: 8}
    - {cause: mo-ExceptionData, release: 13}
  requires: {release: $release}
  preamble: &the-cause-gets-through-without-overload
    - *ue
    - {expect: InitialUEMessage, ies: {RRC-Establishment-Cause: $cause}}
    - send: UEContextReleaseCommand
    - expect: UEContextReleaseComplete
    - action: disconnect-ue
  steps:
    - *start-data
    - *ue
    - &let-through
      either:
        - - *comes
        - - silence: InitialUEMessage # one attempt can fail on the radio
          - action: disconnect-ue
          - *ue
          - either:
              - - *comes
              - - {silence: InitialUEMessage, for: $timers.ue}
                - send: OverloadStop
                - action: disconnect-ue
                - wait: $enb.timers.reject-wait
                - *ue
                - *comes
                - fail: The UE was kept out twice, and let through after Overload Stop.
    - send: UEContextReleaseCommand
    - {expect: UEContextReleaseComplete, otherwise: inconclusive}
    - action: disconnect-ue
    - &data-ue {action: connect-ue, with: {cause: mo-Data}} # the control: the action is in force
    - &no-data
      {silence: InitialUEMessage, ies: {RRC-Establishment-Cause: mo-Data}, otherwise: inconclusive}
    - send: OverloadStop
    - *data-ue
    - &data-comes-back
      either:
        - - &data-comes
            {expect: InitialUEMessage, ies: {RRC-Establishment-Cause: mo-Data}, otherwise: inconclusive}
        - - silence: InitialUEMessage
          - action: disconnect-ue
          - wait: $enb.timers.reject-wait
          - *data-ue
          - *data-comes

- id: OVL-003
  title: Rejecting signalling keeps out $cause
  clause: 8.7.6.2
  requirement: >-
    Under the action reject-rrc-cr-signalling, no UE whose RRC establishment cause is $cause reaches
    the MME.
  parameters:
    - {cause: mo-Signalling, release: 8}
    - {cause: mo-Data, release: 9}
    - {cause: delay-TolerantAccess, release: 10}
    - {cause: mo-VoiceCall, release: 12}
  requires: {release: $release}
  steps:
    - &start-signalling
      send: OverloadStart
      ies: {OverloadResponse: {overloadAction: reject-rrc-cr-signalling}}
    - *ue
    - {silence: InitialUEMessage, ies: {RRC-Establishment-Cause: $cause}}
    - send: OverloadStop
    - *ue
    - *comes-back

- id: OVL-004
  title: Rejecting signalling lets $cause through
  clause: 8.7.6.2
  requirement: >-
    The action reject-rrc-cr-signalling does not mark the RRC establishment cause $cause, so such a UE
    still reaches the MME.
  parameters:
    - {cause: emergency, release: 8}
    - {cause: highPriorityAccess, release: 9}
    - {cause: mt-Access, release: 9}
    - {cause: mo-ExceptionData, release: 13}
  requires: {release: $release}
  preamble: *the-cause-gets-through-without-overload
  steps:
    - *start-signalling
    - *ue
    - *let-through
    - send: UEContextReleaseCommand
    - {expect: UEContextReleaseComplete, otherwise: inconclusive}
    - action: disconnect-ue
    - *data-ue
    - *no-data
    - send: OverloadStop
    - *data-ue
    - *data-comes-back

- id: OVL-005
  title: Permitting only emergency and terminating access keeps out $cause
  clause: 8.7.6.2
  requirement: >-
    Under the action permit-emergency-sessions-and-mobile-terminated-services-only, no UE whose RRC
    establishment cause is $cause reaches the MME.
  parameters:
    - {cause: highPriorityAccess, release: 9}
    - {cause: mo-Signalling, release: 8}
    - {cause: mo-Data, release: 8}
    - {cause: delay-TolerantAccess, release: 10}
    - {cause: mo-VoiceCall, release: 12}
    - {cause: mo-ExceptionData, release: 13}
  requires: {release: $release}
  steps:
    - &start-emergency
      send: OverloadStart
      ies:
        OverloadResponse:
          overloadAction: permit-emergency-sessions-and-mobile-terminated-services-only
    - *ue
    - {silence: InitialUEMessage, ies: {RRC-Establishment-Cause: $cause}}
    - send: OverloadStop
    - *ue
    - *comes-back

- id: OVL-006
  title: Permitting only emergency and terminating access lets $cause through
  clause: 8.7.6.2
  requirement: >-
    The action permit-emergency-sessions-and-mobile-terminated-services-only does not mark the RRC
    establishment cause $cause, so such a UE still reaches the MME.
  parameters:
    - {cause: emergency, release: 8}
    - {cause: mt-Access, release: 9}
  requires: {release: $release}
  preamble: *the-cause-gets-through-without-overload
  steps:
    - *start-emergency
    - *ue
    - *let-through
    - send: UEContextReleaseCommand
    - {expect: UEContextReleaseComplete, otherwise: inconclusive}
    - action: disconnect-ue
    - *data-ue
    - *no-data
    - send: OverloadStop
    - *data-ue
    - *data-comes-back
