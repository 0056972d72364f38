# The UE-AMBR is 128 kbit/s, and 400 kbit/s are offered. The standard names no averaging time, so
# the rate counts only in the flow's second half and may be half as much again as the limit.
- id: UP-040
  title: The $way is limited to the UE-AMBR of Initial Context Setup
  clause: 8.3.1.2
  requirement: The eNB limits the UE's non-GBR traffic to the UE Aggregate Maximum Bit Rate.
  parameters:
    - {row: downlink, way: downlink, ambr: {uEaggregateMaximumBitRateDL: 128000}}
    - {row: uplink, way: uplink, ambr: {uEaggregateMaximumBitRateUL: 128000}}
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies: {uEaggregateMaximumBitrate: $ambr}
      control:  # without the limit the radio must carry more
        ies: {uEaggregateMaximumBitrate: {uEaggregateMaximumBitRateDL: 100000000, uEaggregateMaximumBitRateUL: 50000000}}
        then:
          - expect: InitialContextSetupResponse
          - traffic: echo
          - &fast {traffic: echo, rate: 400kbit/s, size: 1000, for: 2s, at-least: {rate: 300kbit/s}}
    - expect: InitialContextSetupResponse
    - traffic: echo
    - &limited {traffic: echo, rate: 400kbit/s, size: 1000, for: 6s, at-most: {rate: 192kbit/s}}

- id: UP-041
  title: The $way is limited to the UE-AMBR of UE Context Modification
  clause: 8.3.4.2
  requirement: The eNB replaces the UE Aggregate Maximum Bit Rate by that of UE Context Modification Request, and limits the UE's non-GBR traffic to it.
  parameters:
    - {row: downlink, way: downlink, ambr: {uEaggregateMaximumBitRateDL: 128000}}
    - {row: uplink, way: uplink, ambr: {uEaggregateMaximumBitRateUL: 128000}}
  ue: attached
  preamble:
    - traffic: echo
    - *fast
  steps:
    - {send: UEContextModificationRequest, ies: {uEaggregateMaximumBitrate: $ambr}}
    - expect: UEContextModificationResponse
    - *limited

- id: UP-042
  title: The UE-AMBR of $procedure is enforced
  clause: $clause
  requirement: The eNB replaces the UE Aggregate Maximum Bit Rate by that of an E-RAB procedure, and limits the UE's non-GBR traffic to it.
  parameters:
    - {row: setup, procedure: E-RAB Setup, clause: 8.2.1.2, request: E-RABSetupRequest, answer: E-RABSetupResponse, done: {E-RABSetupListBearerSURes: [{e-RAB-ID: 6}]}}
    - {row: modify, procedure: E-RAB Modify, clause: 8.2.2.2, request: E-RABModifyRequest, answer: E-RABModifyResponse, done: {E-RABModifyListBearerModRes: [{e-RAB-ID: 5}]}}
  ue: attached
  preamble:
    - traffic: echo
    - *fast
  steps:
    - {send: $request, ies: &low {uEaggregateMaximumBitrate: {uEaggregateMaximumBitRateDL: 128000}}}
    - {expect: $answer, ies: $done, otherwise: inconclusive}
    - *limited

- id: UP-043
  title: The UE-AMBR of E-RAB Release is enforced
  clause: 8.2.3.2
  requirement: The eNB replaces the UE Aggregate Maximum Bit Rate by that of E-RAB Release Command, and limits the UE's non-GBR traffic to it.
  ue: attached
  preamble:
    - send: E-RABSetupRequest
    - &set-up {expect: E-RABSetupResponse, ies: {E-RABSetupListBearerSURes: [{e-RAB-ID: 6}]}}
    - traffic: echo
    - *fast
  steps:
    - {send: E-RABReleaseCommand, ies: *low}
    - {expect: E-RABReleaseResponse, otherwise: inconclusive}
    - *limited

- id: UP-044
  title: The UE-AMBR does not limit a GBR bearer
  clause: 9.2.1.20
  requirement: The UE Aggregate Maximum Bit Rate applies to the non-GBR bearers only.
  ue: attached
  preamble:
    - send: E-RABSetupRequest
      ies:
        E-RABToBeSetupListBearerSUReq:
          - e-RABlevelQoSParameters:
              qCI: $enb.gbr-qci
              gbrQosInformation:
                {e-RAB-MaximumBitrateDL: 256000, e-RAB-MaximumBitrateUL: 256000, e-RAB-GuaranteedBitrateDL: 256000, e-RAB-GuaranteedBitrateUL: 256000}
    - *set-up
    - {expect: UplinkNASTransport, nas: activate-bearer-answer}
    - {traffic: echo, bearer: 6}
    - &guaranteed {traffic: echo, bearer: 6, rate: 200kbit/s, size: 500, for: 2s, at-least: {rate: 128kbit/s}}
  steps:
    - send: UEContextModificationRequest
      ies: {uEaggregateMaximumBitrate: {uEaggregateMaximumBitRateDL: 64000, uEaggregateMaximumBitRateUL: 64000}}
    - expect: UEContextModificationResponse
    - *guaranteed
    # An eNB that enforces no UE-AMBR at all has not shown the rule.
    - {traffic: echo, rate: 200kbit/s, size: 1000, for: 4s, at-most: {rate: 96kbit/s}, otherwise: inconclusive}
