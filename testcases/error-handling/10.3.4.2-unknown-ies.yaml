# No release has given the IE ids 9998 and 9999 a meaning.
- id: ERR-008
  title: A request without a failure message is stopped by an unknown IE marked reject
  clause: 10.3.4.2
  requirement: UE Context Release Command with an unknown IE marked reject is not carried out. Error Indication names the procedure and the IE.
  ue: admitted
  steps:
    - {send: UEContextReleaseCommand, damage: {add: {id: 9999, criticality: reject}}}
    - expect: ErrorIndication
      ies:
        CriticalityDiagnostics:
          procedureCode: 23
          triggeringMessage: initiating-message
          procedureCriticality: reject
          iEsCriticalityDiagnostics: {contains: [&rejected {iE-ID: 9999, iECriticality: reject, typeOfError: not-understood}]}
    - silence: UEContextReleaseComplete
    - send: UEContextReleaseCommand
    - {expect: UEContextReleaseComplete, otherwise: inconclusive}

- id: ERR-009
  title: An unknown IE marked notify is reported in the response
  clause: 10.3.4.2
  requirement: The eNB carries out a request with an unknown IE marked notify, and names that IE in its response.
  ue: admitted
  steps:
    - {send: UEContextReleaseCommand, damage: {add: {id: 9999, criticality: notify}}, control: undamaged}
    - expect: UEContextReleaseComplete
      ies:
        CriticalityDiagnostics:
          iEsCriticalityDiagnostics: {contains: [&notified {iE-ID: 9999, iECriticality: notify, typeOfError: not-understood}]}

- id: ERR-010
  title: An unknown IE marked ignore does not disturb a request, even in first place
  clause: 10.3.4.2
  requirement: The eNB goes on as if an unknown IE marked ignore were not there. Only known IEs count for the order (10.3.6).
  ue: admitted
  steps:
    - send: UEContextReleaseCommand
      damage: {add: {id: 9999, criticality: ignore, position: first}}
      control: undamaged
    - expect: UEContextReleaseComplete
      ies: {CriticalityDiagnostics: {not: {iEsCriticalityDiagnostics: {contains: [{iE-ID: 9999}]}}}}

- id: ERR-011
  title: An unknown IE marked $criticality in a class 2 message is reported
  clause: 10.3.4.2
  requirement: Paging with an unknown IE marked $criticality gets Error Indication, which names the procedure and the IE.
  parameters: {criticality: [reject, notify]}
  steps:
    - {send: Paging, damage: {add: {id: 9999, criticality: $criticality}}, control: undamaged}
    - expect: ErrorIndication
      ies:
        CriticalityDiagnostics:
          procedureCode: 10
          triggeringMessage: initiating-message
          procedureCriticality: ignore
          iEsCriticalityDiagnostics: {contains: [{iE-ID: 9999, iECriticality: $criticality, typeOfError: not-understood}]}

- id: ERR-012
  title: An unknown IE marked ignore in a class 2 message is not reported
  clause: 10.3.4.2
  requirement: Paging with an unknown IE marked ignore gets no Error Indication.
  steps:
    - {send: Paging, damage: {add: {id: 9999, criticality: ignore}}}
    - silence: ErrorIndication
    - &reportable {send: Paging, damage: {add: {id: 9999, criticality: reject}}}  # the control
    - &reported {expect: ErrorIndication, otherwise: inconclusive}

- id: ERR-013
  title: A class 2 message with an unknown IE marked notify is carried out
  clause: 10.3.4.2
  requirement: The eNB reports an unknown IE marked notify in Downlink NAS Transport by Error Indication, and still delivers the NAS message.
  ue: attached
  steps:
    - send: DownlinkNASTransport
      ies: {NAS-PDU: $ue.nas.identity-request}
      damage: {add: {id: 9999, criticality: notify}}
      control: {then: [{expect: UplinkNASTransport, nas: identity-response}, silence: ErrorIndication]}
    - {expect: ErrorIndication, ies: {CriticalityDiagnostics: {iEsCriticalityDiagnostics: {contains: [*notified]}}}}
    - {expect: UplinkNASTransport, nas: identity-response}

- id: ERR-014
  title: A class 2 message with an unknown IE marked reject is not carried out
  clause: 10.3.4.2
  requirement: Downlink NAS Transport with an unknown IE marked reject gets Error Indication, and its NAS message does not reach the UE.
  ue: attached
  steps:
    - send: DownlinkNASTransport
      ies: {NAS-PDU: $ue.nas.identity-request}
      damage: {add: {id: 9999, criticality: reject}}
    - {expect: ErrorIndication, ies: {CriticalityDiagnostics: {iEsCriticalityDiagnostics: {contains: [*rejected]}}}}
    - {silence: UplinkNASTransport, nas: identity-response, for: $timers.ue-silence}
    - {send: DownlinkNASTransport, ies: {NAS-PDU: $ue.nas.identity-request}}
    - {expect: UplinkNASTransport, nas: identity-response, otherwise: inconclusive}

- id: ERR-015
  title: Each of several unknown IEs is reported
  clause: 10.3.4.2
  requirement: Paging with two unknown IEs marked reject gets Error Indication whose Criticality Diagnostics name both.
  steps:
    - send: Paging
      ies: {id-9998: {criticality: reject}, id-9999: {criticality: reject}}
      control: undamaged
    - expect: ErrorIndication
      ies: {CriticalityDiagnostics: {iEsCriticalityDiagnostics: {contains: [{iE-ID: 9998}, {iE-ID: 9999}]}}}

- id: ERR-016
  title: A request with a failure message is rejected by that message
  clause: 10.3.4.2
  requirement: MME Configuration Update with an unknown IE marked reject gets MME Configuration Update Failure, which names the IE.
  preamble:
    - {send: MMEConfigurationUpdate, ies: {RelativeMMECapacity: default}}
    - expect: MMEConfigurationUpdateAcknowledge
  steps:
    - send: MMEConfigurationUpdate
      ies: {RelativeMMECapacity: default}
      damage: {add: {id: 9999, criticality: reject}}
    - expect: MMEConfigurationUpdateFailure
      ies: {CriticalityDiagnostics: {iEsCriticalityDiagnostics: {contains: [*rejected]}}}

- id: ERR-017
  title: A later release's value in an IE marked ignore is ignored
  clause: 10.3.4.2
  requirement: The eNB carries out UE Context Release Command whose Cause, which is marked ignore, has an unknown value.
  ue: admitted
  steps:
    - {send: UEContextReleaseCommand, ies: {Cause: radioNetwork/extension-60}, control: undamaged}
    - expect: UEContextReleaseComplete

- id: ERR-018
  title: A later release's alternative in an IE marked reject is reported
  clause: 10.3.4.2
  requirement: UE Context Release Command with an unknown alternative of UE S1AP IDs, which is marked reject, gets Error Indication that names that IE.
  steps:
    - send: UEContextReleaseCommand
      damage: {hex: {UE-S1AP-IDs: "890100"}}  # added alternative 9
      control:  # the sound command is for an unknown UE, which is another error
        then: [{silence: ErrorIndication, ies: {CriticalityDiagnostics: {iEsCriticalityDiagnostics: present}}}]
    - expect: ErrorIndication
      ies:
        CriticalityDiagnostics:
          procedureCode: 23
          iEsCriticalityDiagnostics: {contains: [{iE-ID: 99, iECriticality: reject, typeOfError: not-understood}]}

- id: ERR-019
  title: An unknown IE marked notify in a response is reported
  clause: 10.3.4.2
  requirement: A response with an unknown IE marked notify gets Error Indication, which names the procedure and the IE.
  preamble: &updating
    - action: update-configuration
    - expect: ENBConfigurationUpdate
  steps:
    - {send: ENBConfigurationUpdateAcknowledge, damage: {add: {id: 9999, criticality: notify}}, control: undamaged}
    - expect: ErrorIndication
      ies:
        CriticalityDiagnostics:
          procedureCode: 29
          triggeringMessage: successful-outcome
          procedureCriticality: reject
          iEsCriticalityDiagnostics: {contains: [*notified]}

- id: ERR-020
  title: An unknown IE marked reject in a response is handled locally
  clause: 10.3.4.2
  requirement: An unknown IE marked reject in a response calls for local error handling, not for Error Indication.
  preamble: *updating
  steps:
    - {send: ENBConfigurationUpdateFailure, damage: {add: {id: 9999, criticality: reject}}}
    - {silence: ErrorIndication, otherwise: warn}
    - *reportable
    - *reported
