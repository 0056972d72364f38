# The UE is attached here, so its S-TMSI or GUMMEI names this MME. Where a case is about another
# GUMMEI, the MME first announces that it serves that one too, as a gateway would.
- id: OVL-032
  title: An action for a list of GUMMEIs keeps out a UE that names one by its $identity
  clause: 8.7.6.2
  requirement: >-
    The action applies to the traffic of every listed GUMMEI. An eNB without support for the list
    applies it to all traffic, and so to this UE too.
  parameters:
    - {identity: s-tmsi, cause: mo-Data}
    - {identity: gummei, cause: mo-Signalling}
  requires: {release: 10}
  ue: idle
  steps:
    - send: OverloadStart
      ies:
        OverloadResponse: &reject {overloadAction: reject-rrc-cr-signalling}
        GUMMEIList: [&ours {pLMN-Identity: $mme.plmn, mME-Code: $mme.code}]
      support: not-needed
    - &ue {action: connect-ue, with: {cause: $cause, identity: $identity}}
    - {silence: InitialUEMessage, ies: {RRC-Establishment-Cause: $cause}}
    - &stop-ours {send: OverloadStop, ies: {GUMMEIList: [*ours]}}
    - *ue
    - either:
        - - &arrives
            {expect: InitialUEMessage, ies: {RRC-Establishment-Cause: $cause}, otherwise: inconclusive}
        - - silence: InitialUEMessage # it may have been told to wait
          - action: camp-ue
          - wait: $enb.timers.reject-wait
          - *ue
          - *arrives
  finally: [*stop-ours]

- id: OVL-033
  title: An action applies to the last GUMMEI of the list too
  clause: 8.7.6.2
  requirement: The action applies to the traffic of every listed GUMMEI, wherever it stands in the list.
  requires: &supported {release: 10, features: [overload-gummei]}
  ue: idle
  preamble:
    - &serve-both
      send: MMEConfigurationUpdate
      ies: {ServedGUMMEIs: [{servedMMECs: [$mme.code, $mme.foreign-code]}]}
    - &acknowledged {expect: MMEConfigurationUpdateAcknowledge}
  steps:
    - &start-both
      send: OverloadStart
      ies:
        OverloadResponse: *reject
        GUMMEIList: [&other {pLMN-Identity: $mme.plmn, mME-Code: $mme.foreign-code}, *ours]
    - &our-ue {action: connect-ue, with: {cause: mo-Data, identity: s-tmsi}}
    - &kept-out {silence: InitialUEMessage, ies: {RRC-Establishment-Cause: mo-Data}}
    - *stop-ours
    - *our-ue
    - &comes-back
      either:
        - - &comes
            {expect: InitialUEMessage, ies: {RRC-Establishment-Cause: mo-Data}, otherwise: inconclusive}
        - - silence: InitialUEMessage # it may have been told to wait
          - action: camp-ue
          - wait: $enb.timers.reject-wait
          - *our-ue
          - *comes
  finally: &restore
    - {send: OverloadStop, ies: {GUMMEIList: [*other, *ours]}}
    - {send: MMEConfigurationUpdate, ies: {ServedGUMMEIs: default}}

- id: OVL-034
  title: An action for another GUMMEI lets this MME's UEs through
  clause: 8.7.6.2
  requirement: The eNB applies the action only to the traffic of the GUMMEIs that Overload Start lists.
  requires: *supported
  ue: idle
  preamble:
    - *serve-both
    - *acknowledged
    - *our-ue
    - *comes
    - send: UEContextReleaseCommand
    - expect: UEContextReleaseComplete
  steps:
    - &start-other {send: OverloadStart, ies: {OverloadResponse: *reject, GUMMEIList: [*other]}}
    - *our-ue
    - either:
        - - *comes
        - - silence: InitialUEMessage # one attempt can fail on the radio
          - action: camp-ue
          - *our-ue
          - either:
              - - *comes
              - - {silence: InitialUEMessage, for: $timers.ue}
                - send: OverloadStop
                - action: camp-ue
                - wait: $enb.timers.reject-wait
                - *our-ue
                - *comes
                - fail: The UE was kept out twice, and let through after Overload Stop.
    - send: UEContextReleaseCommand
    - {expect: UEContextReleaseComplete, otherwise: inconclusive}
    - &start-ours {send: OverloadStart, ies: {OverloadResponse: *reject, GUMMEIList: [*ours]}}
    - *our-ue
    - {<<: *kept-out, otherwise: inconclusive} # last, since a rejected UE may be told to wait
    - *stop-ours
    - *our-ue
    - *comes-back
  finally: *restore

- id: OVL-035
  title: An action replaces the one for the same GUMMEI, and not that for another
  clause: 8.7.6.2
  requirement: A further Overload Start with a GUMMEI List replaces the actions for those GUMMEIs, and no other.
  requires: {release: 13, features: [overload-gummei]}
  ue: idle
  preamble: [*serve-both, *acknowledged]
  steps:
    - *start-ours
    - send: OverloadStart
      ies: {OverloadResponse: {overloadAction: reject-delay-tolerant-access}, GUMMEIList: [*ours]}
    - *our-ue
    - either:
        - - *comes
        - - expect: ErrorIndication
          - inconclusive: The eNB does not support the second action, which 10.3.2 allows.
        - - silence: InitialUEMessage # one attempt can fail on the radio
          - action: camp-ue
          - *our-ue
          - either:
              - - *comes
              - - {silence: InitialUEMessage, for: $timers.ue}
                - *stop-ours
                - action: camp-ue
                - wait: $enb.timers.reject-wait
                - *our-ue
                - *comes
                - fail: The UE was let through only after Overload Stop, so the old action still applied.
    - send: UEContextReleaseCommand
    - {expect: UEContextReleaseComplete, otherwise: inconclusive}
    - *start-ours
    - *start-other
    - *our-ue
    - *kept-out
    - *stop-ours
    - *our-ue
    - *comes-back
  finally: *restore

- id: OVL-036
  title: A Stop that lists this MME lets its UEs through again
  clause: 8.7.7.2
  requirement: The eNB ceases to reject the traffic of the GUMMEIs that Overload Stop lists.
  requires: *supported
  ue: idle
  preamble:
    - *serve-both
    - *acknowledged
    - *our-ue
    - *comes
    - send: UEContextReleaseCommand
    - expect: UEContextReleaseComplete
    - *start-both
  steps:
    - *stop-ours
    - *our-ue
    - either:
        - - *comes
        - - silence: InitialUEMessage # one attempt can fail on the radio
          - action: camp-ue
          - wait: $enb.timers.reject-wait
          - *our-ue
          - {<<: *comes, if-missing: fail}
    - send: UEContextReleaseCommand
    - {expect: UEContextReleaseComplete, otherwise: inconclusive}
    - *start-both
    - *our-ue
    - {<<: *kept-out, otherwise: inconclusive} # last, since a rejected UE may be told to wait
    - *stop-ours
    - *our-ue
    - *comes-back
  finally: *restore

- id: OVL-037
  title: A Stop that lists another GUMMEI leaves this MME's action running
  clause: 8.7.7.2
  requirement: Overload Stop with a list ends the action for the listed GUMMEIs only.
  requires: *supported
  ue: idle
  preamble: [*serve-both, *acknowledged]
  steps:
    - *start-both
    - &stop-other {send: OverloadStop, ies: {GUMMEIList: [*other]}}
    - *our-ue
    - *kept-out
    - *stop-ours
    - *our-ue
    - *comes-back
  finally: *restore

- id: OVL-038
  title: A Stop for a GUMMEI that has no action is ignored
  clause: 8.7.7.2
  requirement: The eNB ignores a GUMMEI in Overload Stop that has no action. It reports no error, and other actions go on.
  requires: {release: 13, features: [overload-gummei]}
  ue: idle
  preamble: [*serve-both, *acknowledged]
  steps:
    - *start-ours
    - *stop-other
    - *our-ue
    - either:
        - - *kept-out
        - - expect: ErrorIndication
          - fail: The eNB reported the GUMMEI in place of ignoring it.
    - *stop-ours
    - *our-ue
    - *comes-back
  finally: *restore
