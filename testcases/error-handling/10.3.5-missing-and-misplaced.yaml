id: ERR-021
title: A request without a failure message that lacks $ie gets Error Indication
clause: 10.3.5
requirement: E-RAB Setup Request without $ie, of criticality reject, gets Error Indication that names the procedure and the missing IE.
etsi: [TC_S1AP_eNB_ERR_05]
parameters:
  - {ie: eNB-UE-S1AP-ID, number: 8}
  - {ie: E-RABToBeSetupListBearerSUReq, number: 16}
ue: admitted
steps:
  - send: E-RABSetupRequest
    damage: {omit: $ie}
    control:  # the UE has not arrived, so the sound request may be refused for that
      then: [{silence: ErrorIndication, ies: {CriticalityDiagnostics: {iEsCriticalityDiagnostics: present}}}]
  - either:
      - - expect: ErrorIndication
          ies:
            CriticalityDiagnostics:
              procedureCode: 5
              triggeringMessage: initiating-message
              procedureCriticality: reject
              iEsCriticalityDiagnostics: &missing {contains: [{iE-ID: $number, iECriticality: reject, typeOfError: missing}]}
      # 8.2.1.3 can be read as making the response the message for an unsuccessful outcome.
      - - expect: E-RABSetupResponse
          ies: {E-RABSetupListBearerSURes: absent, CriticalityDiagnostics: {iEsCriticalityDiagnostics: *missing}}
        - warn: The eNB rejected the request in the response, not by Error Indication.
---
id: ERR-022
title: A class 2 message that lacks an IE of criticality reject gets Error Indication
clause: 10.3.5
requirement: Downlink NAS Transport without NAS-PDU gets Error Indication, which names the procedure and the missing IE.
ue: admitted
steps:
  - send: DownlinkNASTransport
    damage: {omit: NAS-PDU}
    control:  # the UE has not arrived, so the sound message may be an error for that
      then: [{silence: ErrorIndication, ies: {CriticalityDiagnostics: {iEsCriticalityDiagnostics: present}}}]
  - expect: ErrorIndication
    ies:
      CriticalityDiagnostics:
        procedureCode: 11
        triggeringMessage: initiating-message
        procedureCriticality: ignore
        iEsCriticalityDiagnostics: {contains: [{iE-ID: 26, iECriticality: reject, typeOfError: missing}]}
---
id: ERR-023
title: A request that lacks an IE of criticality ignore is carried out
clause: 10.3.5
requirement: The eNB releases the UE although UE Context Release Command lacks its Cause, which is marked ignore.
ue: admitted
steps:
  - {send: UEContextReleaseCommand, damage: {omit: Cause}, control: undamaged}
  - expect: UEContextReleaseComplete
---
id: ERR-024
title: A falsely constructed request without a failure message gets Error Indication
clause: 10.3.6
requirement: E-RAB Setup Request with misordered or repeated IEs gets Error Indication with the cause "falsely constructed message".
etsi: [TC_S1AP_eNB_ERR_07]
parameters:
  - {row: order, damage: {order: reversed}}
  - {row: repeat, damage: {repeat: E-RABToBeSetupListBearerSUReq}}
ue: admitted
steps:
  - send: E-RABSetupRequest
    damage: $damage
    control:  # the UE has not arrived, so the sound request may be refused for that
      then: [{silence: ErrorIndication, ies: {Cause: &falsely protocol/abstract-syntax-error-falsely-constructed-message}}]
  - either:
      - - {expect: ErrorIndication, ies: {Cause: *falsely}}
      # 8.2.1.3 can be read as making the response the message for an unsuccessful outcome.
      - - expect: E-RABSetupResponse
          ies: {E-RABSetupListBearerSURes: absent, E-RABFailedToSetupListBearerSURes: {each: {cause: *falsely}}}
        - warn: The eNB rejected the request in the response, not by Error Indication.
---
id: ERR-025
title: A falsely constructed class 2 message gets Error Indication
clause: 10.3.6
requirement: Paging with misordered or repeated IEs gets Error Indication with the cause "falsely constructed message", whatever their criticality.
parameters:
  - {row: order, damage: {order: [CNDomain]}}
  - {row: repeat, damage: {repeat: CNDomain}}
steps:
  - {send: Paging, damage: $damage, control: undamaged}
  - {expect: ErrorIndication, ies: {Cause: protocol/abstract-syntax-error-falsely-constructed-message}}
---
id: ERR-026
title: A conditional IE whose condition does not hold makes the request fail
clause: 10.3.6
requirement: Additional CS Fallback Indicator without a fallback of high priority fails the request with the cause "falsely constructed message".
requires: {release: 12, features: [cs-fallback, cs-fallback-priority]}
ue: attached
steps:
  - send: UEContextModificationRequest
    breaks: ie-wrongly-present
    ies: {AdditionalCSFallbackIndicator: no-restriction}
    damage: {criticality: {AdditionalCSFallbackIndicator: reject}}  # so that an eNB without the IE says so
    control: {ies: {AdditionalCSFallbackIndicator: absent}}
  - either:
      - - expect: UEContextModificationFailure
          ies: {Cause: protocol/abstract-syntax-error-falsely-constructed-message}
      - - expect: UEContextModificationFailure
          ies: {CriticalityDiagnostics: {iEsCriticalityDiagnostics: [{iE-ID: 187, typeOfError: not-understood}]}}
        - inconclusive: The eNB does not support Additional CS Fallback Indicator.
---
id: ERR-050
title: A falsely constructed response is handled locally
clause: 10.3.6
requirement: A repeated IE in a response calls for local error handling, not for Error Indication.
preamble:
  - action: update-configuration
  - expect: ENBConfigurationUpdate
steps:
  - {send: ENBConfigurationUpdateFailure, damage: {repeat: Cause}}
  - {silence: ErrorIndication, otherwise: warn}
  - {send: Paging, damage: {repeat: CNDomain}}  # the control
  - {expect: ErrorIndication, otherwise: inconclusive}
