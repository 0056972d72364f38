# The actions that later releases added, against every RRC establishment cause.
# An eNB that lacks one of them says so by Error Indication: Overload Response is marked reject.
- id: OVL-007
  title: Permitting only high-priority and terminating access keeps out $cause
  clause: 8.7.6.2
  requirement: >-
    Under the action permit-high-priority-sessions-and-mobile-terminated-services-only, no UE whose
    RRC establishment cause is $cause reaches the MME.
  parameters:
    - {cause: emergency, release: 10}
    - {cause: mo-Signalling, release: 10}
    - {cause: mo-Data, release: 10}
    - {cause: delay-TolerantAccess, release: 10}
    - {cause: mo-VoiceCall, release: 12}
    - {cause: mo-ExceptionData, release: 13}
  requires: {release: $release}
  steps:
    - &start-priority
      send: OverloadStart
      ies:
        OverloadResponse:
          overloadAction: permit-high-priority-sessions-and-mobile-terminated-services-only
    - &ue {action: connect-ue, with: {cause: $cause}}
    - &kept-out
      either:
        - - {silence: InitialUEMessage, ies: {RRC-Establishment-Cause: $cause}}
        - &unsupported
          - expect: ErrorIndication
          - inconclusive: The eNB does not support this action, which 10.3.2 allows.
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

- id: OVL-008
  title: Permitting only high-priority and terminating access lets $cause through
  clause: 8.7.6.2
  requirement: >-
    The action permit-high-priority-sessions-and-mobile-terminated-services-only does not mark the RRC
    establishment cause $cause, so such a UE still reaches the MME.
  parameters: {cause: [highPriorityAccess, mt-Access]}
  requires: {release: 10}
  preamble: &the-cause-gets-through-without-overload
    - *ue
    - {expect: InitialUEMessage, ies: {RRC-Establishment-Cause: $cause}}
    - send: UEContextReleaseCommand
    - expect: UEContextReleaseComplete
    - action: disconnect-ue
  steps:
    - *start-priority
    - *ue
    - &let-through
      either:
        - - *comes
        - *unsupported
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

- id: OVL-009
  title: Rejecting delay-tolerant access keeps out $cause
  clause: 8.7.6.2
  requirement: >-
    Under the action reject-delay-tolerant-access, no UE whose RRC establishment cause is $cause
    reaches the MME.
  parameters: {cause: [delay-TolerantAccess]}
  requires: {release: 10}
  steps:
    - &start-delay-tolerant
      send: OverloadStart
      ies: {OverloadResponse: {overloadAction: reject-delay-tolerant-access}}
    - *ue
    - *kept-out
    - send: OverloadStop
    - *ue
    - *comes-back

- id: OVL-010
  title: Rejecting delay-tolerant access lets $cause through
  clause: 8.7.6.2
  requirement: >-
    The action reject-delay-tolerant-access does not mark the RRC establishment cause $cause, so such
    a UE still reaches the MME.
  parameters:
    - {cause: emergency, release: 10}
    - {cause: highPriorityAccess, release: 10}
    - {cause: mt-Access, release: 10}
    - {cause: mo-Signalling, release: 10}
    - {cause: mo-Data, release: 10}
    - {cause: mo-VoiceCall, release: 12}
    - {cause: mo-ExceptionData, release: 13}
  requires: {release: $release}
  preamble: *the-cause-gets-through-without-overload
  steps:
    - *start-delay-tolerant
    - *ue
    - *let-through
    - send: UEContextReleaseCommand
    - {expect: UEContextReleaseComplete, otherwise: inconclusive}
    - action: disconnect-ue
    - &tolerant-ue {action: connect-ue, with: {cause: delay-TolerantAccess}} # the control: the action is in force
    - {silence: InitialUEMessage, ies: {RRC-Establishment-Cause: delay-TolerantAccess}, otherwise: inconclusive}
    - send: OverloadStop
    - *tolerant-ue
    - either:
        - - &tolerant-comes
            {expect: InitialUEMessage, ies: {RRC-Establishment-Cause: delay-TolerantAccess}, otherwise: inconclusive}
        - - silence: InitialUEMessage
          - action: disconnect-ue
          - wait: $enb.timers.reject-wait
          - *tolerant-ue
          - *tolerant-comes

- id: OVL-011
  title: Permitting only high-priority, exception and terminating access keeps out $cause
  clause: 8.7.6.2
  requirement: >-
    Under the action
    permit-high-priority-sessions-and-exception-reporting-and-mobile-terminated-services-only, no UE
    whose RRC establishment cause is $cause reaches the MME.
  parameters: {cause: [emergency, mo-Signalling, mo-Data, delay-TolerantAccess, mo-VoiceCall]}
  requires: {release: 13}
  steps:
    - &start-exception
      send: OverloadStart
      ies:
        OverloadResponse:
          overloadAction: permit-high-priority-sessions-and-exception-reporting-and-mobile-terminated-services-only
    - *ue
    - *kept-out
    - send: OverloadStop
    - *ue
    - *comes-back

- id: OVL-012
  title: Permitting only high-priority, exception and terminating access lets $cause through
  clause: 8.7.6.2
  requirement: >-
    The action
    permit-high-priority-sessions-and-exception-reporting-and-mobile-terminated-services-only does not
    mark the RRC establishment cause $cause, so such a UE still reaches the MME.
  parameters: {cause: [highPriorityAccess, mt-Access, mo-ExceptionData]}
  requires: {release: 13}
  preamble: *the-cause-gets-through-without-overload
  steps:
    - *start-exception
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

- id: OVL-013
  title: The CIoT action keeps out $cause from a control-plane-only UE
  clause: 8.7.6.2
  requirement: >-
    Under the action not-accept-mo-data-or-delay-tolerant-access-from-CP-CIoT, a UE that supports only
    control-plane CIoT does not reach the MME with the cause $cause.
  parameters: {cause: [mo-Data, delay-TolerantAccess]}
  requires: {release: 14, features: [ciot]}
  preamble:
    - &ciot-attach {action: connect-ue, with: {request: attach, ciot: control-plane}}
    - expect: InitialUEMessage
    - send: UEContextReleaseCommand
    - expect: UEContextReleaseComplete
    - action: camp-ue
  steps:
    - &start-ciot
      send: OverloadStart
      ies:
        OverloadResponse:
          overloadAction: not-accept-mo-data-or-delay-tolerant-access-from-CP-CIoT
    - &ciot-ue {action: connect-ue, with: {cause: $cause, ciot: control-plane}}
    - *kept-out
    - send: OverloadStop
    - *ciot-ue
    - either:
        - - *comes
        - - silence: InitialUEMessage # it may have been told to wait
          - action: camp-ue
          - wait: $enb.timers.reject-wait
          - *ciot-ue
          - *comes

- id: OVL-014
  title: The CIoT action lets $cause from a control-plane-only UE through
  clause: 8.7.6.2
  requirement: >-
    The action not-accept-mo-data-or-delay-tolerant-access-from-CP-CIoT does not mark the cause $cause,
    so a UE that supports only control-plane CIoT still reaches the MME with it.
  parameters: {cause: [highPriorityAccess, mt-Access, mo-Signalling, mo-ExceptionData]}
  requires: {release: 14, features: [ciot]}
  preamble:
    - *ciot-attach
    - expect: InitialUEMessage
    - send: UEContextReleaseCommand
    - expect: UEContextReleaseComplete
    - *ciot-ue
    - *comes
    - send: UEContextReleaseCommand
    - expect: UEContextReleaseComplete
    - action: camp-ue
  steps:
    - *start-ciot
    - *ciot-ue
    - either:
        - - *comes
        - *unsupported
        - - silence: InitialUEMessage # one attempt can fail on the radio
          - action: camp-ue
          - *ciot-ue
          - either:
              - - *comes
              - - {silence: InitialUEMessage, for: $timers.ue}
                - send: OverloadStop
                - action: camp-ue
                - wait: $enb.timers.reject-wait
                - *ciot-ue
                - *comes
                - fail: The UE was kept out twice, and let through after Overload Stop.
    - send: UEContextReleaseCommand
    - {expect: UEContextReleaseComplete, otherwise: inconclusive}
    - action: camp-ue
    - &ciot-data-ue {action: connect-ue, with: {cause: mo-Data, ciot: control-plane}} # the control: the action is in force
    - &no-ciot-data
      {silence: InitialUEMessage, ies: {RRC-Establishment-Cause: mo-Data}, otherwise: inconclusive}
    - send: OverloadStop
    - *ciot-data-ue
    - &ciot-data-comes-back
      either:
        - - &ciot-data-comes
            {expect: InitialUEMessage, ies: {RRC-Establishment-Cause: mo-Data}, otherwise: inconclusive}
        - - silence: InitialUEMessage
          - action: camp-ue
          - wait: $enb.timers.reject-wait
          - *ciot-data-ue
          - *ciot-data-comes

- id: OVL-015
  title: The CIoT action lets $cause from an ordinary UE through
  clause: 8.7.6.2
  requirement: >-
    The action not-accept-mo-data-or-delay-tolerant-access-from-CP-CIoT applies only to UEs that
    support nothing but control-plane CIoT. Any other UE still reaches the MME.
  parameters: {cause: [emergency, mo-Signalling, mo-Data, delay-TolerantAccess, mo-VoiceCall]}
  requires: {release: 14, features: [ciot]}
  preamble: *the-cause-gets-through-without-overload
  steps:
    - *start-ciot
    - *ue
    - *let-through
    - send: UEContextReleaseCommand
    - {expect: UEContextReleaseComplete, otherwise: inconclusive}
    - action: disconnect-ue
    - *ciot-data-ue
    - *no-ciot-data
    - send: OverloadStop
    - *ciot-data-ue
    - *ciot-data-comes-back
