# Clause 10, applied to Overload Start (procedure 34) and Overload Stop (35). Neither has a failure
# message, so the eNB reports by Error Indication.
- id: OVL-045
  title: A Start without Overload Response is reported
  clause: 10.3.5
  requirement: For an Overload Start without Overload Response, the eNB sends Error Indication that names the procedure and the IE.
  steps:
    - {send: OverloadStart, damage: {omit: OverloadResponse}, control: undamaged}
    - expect: ErrorIndication
      ies:
        CriticalityDiagnostics:
          <<: &about-start
            {procedureCode: 34, triggeringMessage: initiating-message, procedureCriticality: ignore}
          iEsCriticalityDiagnostics: [{iE-ID: 101, iECriticality: reject, typeOfError: missing}]

- id: OVL-046
  title: A Start with an unknown action is reported
  clause: 10.3.4.2
  requirement: >-
    An action of a later release makes Overload Response, which is marked reject, not understood. The
    eNB sends Error Indication, naming the procedure and that IE.
  steps:
    - {send: OverloadStart, ies: {OverloadResponse: {overloadAction: extension-40}}, control: undamaged}
    - expect: ErrorIndication
      ies:
        CriticalityDiagnostics:
          <<: *about-start
          iEsCriticalityDiagnostics: [{iE-ID: 101, iECriticality: reject, typeOfError: not-understood}]

- id: OVL-047
  title: A Start with two actions is rejected as falsely constructed
  clause: 10.3.6
  requirement: >-
    For an Overload Start with a repeated IE, the eNB sends Error Indication with the cause
    abstract-syntax-error-falsely-constructed-message.
  steps:
    - {send: OverloadStart, damage: {repeat: OverloadResponse}, control: undamaged}
    - &falsely-constructed
      expect: ErrorIndication
      ies: {Cause: protocol/abstract-syntax-error-falsely-constructed-message}

- id: OVL-048
  title: A Start with its IEs in the wrong order is rejected as falsely constructed
  clause: 10.3.6
  requirement: >-
    For an Overload Start with IEs out of order, the eNB sends Error Indication with the cause
    abstract-syntax-error-falsely-constructed-message.
  requires: {release: 10, features: [load-reduction]} # only IEs that it knows have an order
  steps:
    - send: OverloadStart
      ies: {TrafficLoadReductionIndication: 50}
      damage: {order: reversed}
      control: undamaged
    - *falsely-constructed

- id: OVL-049
  title: A load reduction of 100 % is reported as a transfer syntax error
  clause: 10.2
  requirement: For a Traffic Load Reduction Indication outside 1 to 99, the eNB should send Error Indication.
  requires: {release: 10, features: [load-reduction]}
  steps:
    - send: OverloadStart
      ies: {TrafficLoadReductionIndication: 100}
      damage: {unchecked: true}
      control: {ies: {TrafficLoadReductionIndication: 99}}
    - expect: ErrorIndication
      prefer: {Cause: protocol/transfer-syntax-error}
      otherwise: warn

- id: OVL-050
  title: A Start with $ie is no error, supported or not
  clause: 10.3.4.2
  requirement: In Overload Start, $ie is marked ignore, so an eNB that does not support it sends no report.
  parameters:
    - {row: gummei, ie: GUMMEIList, value: [{pLMN-Identity: $mme.plmn}]}
    - {row: reduction, ie: TrafficLoadReductionIndication, value: 50}
  steps:
    - {send: OverloadStart, ies: {$ie: $value}, support: not-needed}
    - silence: ErrorIndication
    - send: HandoverRequest
    - either: # any answer shows that the eNB was listening
        - - {expect: HandoverRequestAcknowledge, otherwise: inconclusive}
        - - {expect: HandoverFailure, otherwise: inconclusive}

- id: OVL-051
  title: A Start with an unknown IE marked ignore takes effect
  clause: 10.3.4.2
  requirement: The eNB skips an unknown IE marked ignore in Overload Start, and applies the action.
  steps:
    - send: OverloadStart
      ies: &data {OverloadResponse: {overloadAction: reject-non-emergency-mo-dt}}
      damage: {add: {id: 9999, criticality: ignore, hex: "00"}}
    - &data-ue {action: connect-ue, with: {cause: mo-Data}}
    - &kept-out {silence: InitialUEMessage, ies: {RRC-Establishment-Cause: mo-Data}}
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

- id: OVL-052
  title: A Start with an unknown IE marked notify is reported, and takes effect
  clause: 10.3.4.2
  requirement: The eNB skips an unknown IE marked notify in Overload Start, names it in Error Indication, and applies the action.
  steps:
    - {send: OverloadStart, ies: *data, damage: {add: {id: 9999, criticality: notify, hex: "00"}}}
    - expect: ErrorIndication
      ies:
        CriticalityDiagnostics:
          <<: *about-start
          iEsCriticalityDiagnostics: [{iE-ID: 9999, iECriticality: notify}]
    - *data-ue
    - *kept-out
    - send: OverloadStop
    - *data-ue
    - *comes-back

- id: OVL-053
  title: A Start with an unknown IE marked reject is reported, and has no effect
  clause: 10.3.4.2
  requirement: The eNB names an unknown IE marked reject of Overload Start in Error Indication, and does not apply the action.
  preamble:
    - *data-ue
    - *comes
    - send: UEContextReleaseCommand
    - expect: UEContextReleaseComplete
    - action: disconnect-ue
  steps:
    - {send: OverloadStart, ies: *data, damage: &unknown {add: {id: 9999, criticality: reject, hex: "00"}}}
    - expect: ErrorIndication
      ies:
        CriticalityDiagnostics:
          <<: *about-start
          iEsCriticalityDiagnostics: [{iE-ID: 9999, iECriticality: reject}]
    - *data-ue
    - either:
        - - *comes
        - - silence: InitialUEMessage # one attempt can fail on the radio
          - action: disconnect-ue
          - *data-ue
          - either:
              - - *comes
              - - {silence: InitialUEMessage, for: $timers.ue}
                - send: OverloadStop
                - action: disconnect-ue
                - wait: $enb.timers.reject-wait
                - *data-ue
                - *comes
                - fail: The UE was kept out twice, and let through after Overload Stop.
    - send: UEContextReleaseCommand
    - {expect: UEContextReleaseComplete, otherwise: inconclusive}
    - action: disconnect-ue
    - {send: OverloadStart, ies: *data} # the control: without the unknown IE it has an effect
    - *data-ue
    - {<<: *kept-out, otherwise: inconclusive}
    - send: OverloadStop
    - *data-ue
    - *comes-back

- id: OVL-054
  title: A Stop with an unknown IE marked reject is reported, and has no effect
  clause: 10.3.4.2
  requirement: The eNB names an unknown IE marked reject of Overload Stop in Error Indication, and goes on applying the action.
  steps:
    - {send: OverloadStart, ies: *data}
    - {send: OverloadStop, damage: *unknown}
    - expect: ErrorIndication
      ies:
        CriticalityDiagnostics:
          procedureCode: 35
          triggeringMessage: initiating-message
          procedureCriticality: reject
          iEsCriticalityDiagnostics: [{iE-ID: 9999, iECriticality: reject}]
    - *data-ue
    - *kept-out
    - send: OverloadStop
    - *data-ue
    - *comes-back
