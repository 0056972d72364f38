# The standard gives no tolerance. Each count is an exact two-sided binomial test at 99.9 %, so an
# eNB that draws lots correctly fails it at most once in a thousand runs.
# The control asks for 99 %, so that the radio may lose a few of the 100 UEs.
# The CIoT action is left out: the percentage is for traffic "to be rejected", and that action's is
# "not accepted".
- id: OVL-027
  title: A load reduction of $reduction % lets $rest % of the marked $cause through
  clause: 8.7.6.2
  requirement: >-
    With the action $action and a Traffic Load Reduction Indication, the eNB turns away that
    percentage of the traffic that the action marks.
  definitions:
    - &half {reduction: 50, rest: 50, release: 10}
    - &reject-data {action: reject-non-emergency-mo-dt, cause: mo-Data, release: 10}
  parameters:
    - {<<: *reject-data, row: 25, reduction: 25, rest: 75}
    - {<<: *reject-data, row: 75, reduction: 75, rest: 25}
    - {<<: *half, row: signalling, action: reject-rrc-cr-signalling, cause: mo-Signalling}
    - <<: *half
      row: emergency-only
      action: permit-emergency-sessions-and-mobile-terminated-services-only
      cause: mo-Data
    - <<: *half
      row: priority-only
      action: permit-high-priority-sessions-and-mobile-terminated-services-only
      cause: mo-Data
    - {<<: *half, row: delay-tolerant, action: reject-delay-tolerant-access, cause: delay-TolerantAccess}
    - <<: *half
      row: exception-only
      action: permit-high-priority-sessions-and-exception-reporting-and-mobile-terminated-services-only
      cause: mo-Data
      release: 13
  requires: {release: $release, features: [load-reduction]}
  preamble:
    - &crowd-of-the-row {action: connect-crowd, with: {cause: $cause, count: 100}}
    - &control {count: InitialUEMessage, of: 100, percent: 99, otherwise: inconclusive}
  steps:
    - send: OverloadStart
      ies: {OverloadResponse: {overloadAction: $action}, TrafficLoadReductionIndication: $reduction}
    - {silence: ErrorIndication, otherwise: inconclusive} # it may lack a later action
    - *crowd-of-the-row
    - {count: InitialUEMessage, of: 100, percent: $rest, confidence: 99.9}

- id: OVL-028
  title: A load reduction leaves unmarked traffic alone
  clause: 8.7.6.2
  requirement: The percentage in Overload Start applies only to the traffic that the action marks.
  requires: &supported {release: 10, features: [load-reduction]}
  preamble:
    - &signalling-crowd {action: connect-crowd, with: {cause: mo-Signalling, count: 100}}
    - *control
  steps:
    - send: OverloadStart
      ies:
        OverloadResponse: &data {overloadAction: reject-non-emergency-mo-dt}
        TrafficLoadReductionIndication: 75
    - *signalling-crowd
    # Which allows 87 to 100: more loss on the radio than the control does.
    - {count: InitialUEMessage, of: 100, percent: 95, confidence: 99.9}
    - &crowd {action: connect-crowd, with: {cause: mo-Data, count: 100}}
    - {count: InitialUEMessage, of: 100, percent: 25, otherwise: inconclusive}

- id: OVL-029
  title: A new percentage replaces the running one
  clause: 8.7.6.2
  requirement: After a further Overload Start, the eNB reduces the load by the new percentage alone.
  requires: *supported
  preamble: [*crowd, *control]
  steps:
    - {send: OverloadStart, ies: {OverloadResponse: *data, TrafficLoadReductionIndication: 80}}
    - {send: OverloadStart, ies: {OverloadResponse: *data, TrafficLoadReductionIndication: 20}}
    - *crowd
    - {count: InitialUEMessage, of: 100, percent: 80, confidence: 99.9}

- id: OVL-030
  title: A Start without a percentage replaces a load reduction
  clause: 8.7.6.2
  requirement: After a further Overload Start that has no percentage, no marked traffic reaches the MME.
  requires: *supported
  steps:
    - {send: OverloadStart, ies: {OverloadResponse: *data, TrafficLoadReductionIndication: 1}}
    - {send: OverloadStart, ies: {OverloadResponse: *data}}
    - &data-ue {action: connect-ue, with: {cause: mo-Data}}
    - {silence: InitialUEMessage, ies: {RRC-Establishment-Cause: mo-Data}}
    - send: OverloadStop
    - *data-ue
    - either:
        - - &comes
            {expect: InitialUEMessage, ies: {RRC-Establishment-Cause: mo-Data}, otherwise: inconclusive}
        - - silence: InitialUEMessage # it may have been told to wait
          - action: disconnect-ue
          - wait: $enb.timers.reject-wait
          - *data-ue
          - *comes

- id: OVL-031
  title: A load reduction of 99 % keeps marked traffic out, supported or not
  clause: 8.7.6.2
  requirement: >-
    An eNB with load reduction lets about 1 % of the marked traffic through. One without it ignores the
    percentage and lets none through. Neither ignores the action.
  steps:
    - send: OverloadStart
      ies: {OverloadResponse: *data, TrafficLoadReductionIndication: 99}
      support: not-needed
    - &few {action: connect-crowd, with: {cause: mo-Data, count: 20}}
    - {count: InitialUEMessage, of: 20, percent: 1, confidence: 99.9} # which allows 0
    - send: OverloadStop
    - wait: $enb.timers.reject-wait # the same UEs may be asked again
    - *few
    - {count: InitialUEMessage, of: 20, percent: 99, otherwise: inconclusive}

- id: OVL-055
  title: A load reduction under another action leaves unmarked $cause alone
  clause: 8.7.6.2
  requirement: With the action $action, the percentage in Overload Start does not apply to $cause.
  parameters:
    - {row: signalling, action: reject-rrc-cr-signalling, cause: highPriorityAccess}
    - row: emergency-only
      action: permit-emergency-sessions-and-mobile-terminated-services-only
      cause: emergency
  requires: *supported
  preamble: [*crowd-of-the-row, *control]
  steps:
    - send: OverloadStart
      ies: {OverloadResponse: {overloadAction: $action}, TrafficLoadReductionIndication: 75}
    - *crowd-of-the-row
    - {count: InitialUEMessage, of: 100, percent: 95, confidence: 99.9}
    - *crowd
    - {count: InitialUEMessage, of: 100, percent: 25, otherwise: inconclusive}
