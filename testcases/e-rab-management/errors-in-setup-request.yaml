# E-RAB Setup has no failure message, so clause 10 calls for Error Indication. The UE has not arrived,
# so the sound request of a control may fail too, but not with the same error.
id: RAB-045
title: E-RAB Setup without the eNB's UE id gets Error Indication that names the missing IE
clause: 10.3.5
requirement: E-RAB Setup Request without eNB UE S1AP ID gets Error Indication, with the procedure and the missing IE in Criticality Diagnostics.
etsi: [TC_S1AP_eNB_ERR_05]
ue: admitted
steps:
  - send: E-RABSetupRequest
    damage: {omit: eNB-UE-S1AP-ID}
    control:
      then: [{silence: ErrorIndication, ies: {CriticalityDiagnostics: {iEsCriticalityDiagnostics: present}}}]
  - either:
      - - expect: ErrorIndication
          ies:
            CriticalityDiagnostics:
              procedureCode: 5
              triggeringMessage: initiating-message
              procedureCriticality: reject
              iEsCriticalityDiagnostics: &missing [{iE-ID: 8, iECriticality: reject, typeOfError: missing}]
      # 8.2.1.3 can be read as making the response the message for an unsuccessful outcome.
      - - expect: E-RABSetupResponse
          ies: {E-RABSetupListBearerSURes: absent, CriticalityDiagnostics: {iEsCriticalityDiagnostics: *missing}}
        - warn: The eNB rejected the request in the response, not by Error Indication.
---
id: RAB-046
title: E-RAB Setup with an IE twice gets Error Indication for a falsely constructed message
clause: 10.3.6
requirement: E-RAB Setup Request with E-RAB to be Setup List twice gets Error Indication with the cause "falsely constructed message".
etsi: [TC_S1AP_eNB_ERR_07]
ue: admitted
steps:
  - send: E-RABSetupRequest
    damage: {repeat: E-RABToBeSetupListBearerSUReq}
    control:
      then: [{silence: ErrorIndication, ies: {Cause: &falsely abstract-syntax-error-falsely-constructed-message}}]
  - either:
      - - {expect: ErrorIndication, ies: {Cause: *falsely}}
      # 8.2.1.3 can be read as making the response the message for an unsuccessful outcome.
      - - expect: E-RABSetupResponse
          ies: {E-RABSetupListBearerSURes: absent, E-RABFailedToSetupListBearerSURes: {each: {cause: *falsely}}}
        - warn: The eNB rejected the request in the response, not by Error Indication.
---
id: RAB-047
title: E-RAB Setup that pairs an eNB UE id in use with another MME UE id gets Error Indication
clause: 10.6
requirement: E-RAB Setup Request whose pair of UE ids names no connection gets Error Indication with those ids.
etsi: [TC_S1AP_eNB_ERR_08]
ue: admitted
steps:
  - send: E-RABSetupRequest
    ies: {MME-UE-S1AP-ID: $unused.mme-id}
    control:
      ies: {MME-UE-S1AP-ID: $ue.mme-id}
      then:
        - silence: ErrorIndication
          ies: &unknown
            Cause: {one-of: [unknown-pair-ue-s1ap-id, unknown-enb-ue-s1ap-id, unknown-mme-ue-s1ap-id]}
  - expect: ErrorIndication
    ies: {MME-UE-S1AP-ID: $unused.mme-id, eNB-UE-S1AP-ID: $ue.enb-id}
    prefer: *unknown
