# The standard gives no tolerance. Each count is an exact two-sided binomial test at 99.9 %, so an
# eNB that draws lots correctly fails it at most once in a thousand runs.
# The control asks for 99 %, so that the radio may lose a few of the 100 UEs.
- id: OVL-027
  title: A load reduction of $reduction % lets $rest % of the marked traffic through
  clause: 8.7.6.2
  requirement: The eNB turns away the indicated percentage of the traffic that the action marks.
  parameters:
    - {reduction: 25, rest: 75}
    - {reduction: 75, rest: 25}
  requires: &supported {release: 10, features: [load-reduction]}
  preamble:
    - &crowd {action: connect-crowd, with: {cause: mo-Data, count: 100}}
    - &control {count: InitialUEMessage, of: 100, percent: 99, otherwise: inconclusive}
  steps:
    - send: OverloadStart
      ies:
        OverloadResponse: &data {overloadAction: reject-non-emergency-mo-dt}
        TrafficLoadReductionIndication: $reduction
    - *crowd
    - {count: InitialUEMessage, of: 100, percent: $rest, confidence: 99.9}

- id: OVL-028
  title: A load reduction leaves unmarked traffic alone
  clause: 8.7.6.2
  requirement: The percentage applies only to the traffic that the action marks.
  requires: *supported
  preamble:
    - &signalling-crowd {action: connect-crowd, with: {cause: mo-Signalling, count: 100}}
    - *control
  steps:
    - {send: OverloadStart, ies: {OverloadResponse: *data, TrafficLoadReductionIndication: 75}}
    - *signalling-crowd
    # Which allows 87 to 100: more loss on the radio than the control does.
    - {count: InitialUEMessage, of: 100, percent: 95, confidence: 99.9}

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
    - {action: connect-ue, with: {cause: mo-Data}}
    - {silence: InitialUEMessage, ies: {RRC-Establishment-Cause: mo-Data}}
    - send: OverloadStop
    - {action: connect-ue, with: {cause: mo-Data}}
    - {expect: InitialUEMessage, ies: {RRC-Establishment-Cause: mo-Data}, otherwise: inconclusive}

- id: OVL-031
  title: A load reduction of 99 % keeps marked traffic out, supported or not
  clause: 8.7.6.2
  requirement: >-
    An eNB with load reduction lets about 1 % of the marked traffic through. One without it ignores the
    percentage and lets none through. Neither ignores the action.
  requires: {release: 10}
  steps:
    - {send: OverloadStart, ies: {OverloadResponse: *data, TrafficLoadReductionIndication: 99}}
    - &few {action: connect-crowd, with: {cause: mo-Data, count: 20}}
    - {count: InitialUEMessage, of: 20, percent: 1, confidence: 99.9} # which allows 0
    - send: OverloadStop
    - *few
    - {count: InitialUEMessage, of: 20, percent: 99, otherwise: inconclusive}
