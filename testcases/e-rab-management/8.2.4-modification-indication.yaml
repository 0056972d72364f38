- id: RAB-043
  title: E-RAB Modification Indication lists the bearer that moves and the one that stays
  clause: 8.2.4.4
  requirement: The indication names each of the UE's bearers once. Otherwise the MME releases the UE.
  etsi: [TC_S1AP_eNB_RAB_21]
  requires: &dual {release: 12, features: [dual-connectivity]}
  ue: attached
  preamble:
    - send: E-RABSetupRequest
    - &set-up {expect: E-RABSetupResponse, ies: {E-RABSetupListBearerSURes: [{e-RAB-ID: 6}]}}
  steps:
    - &move {action: move-bearer, with: {bearer: 6}}
    - expect: E-RABModificationIndication
      ies:
        one-of:
          - E-RABToBeModifiedListBearerModInd: [{e-RAB-ID: 6}]
            E-RABNotToBeModifiedListBearerModInd: [{e-RAB-ID: 5}]
          - E-RABToBeModifiedListBearerModInd: [{e-RAB-ID: 5}, {e-RAB-ID: 6}]
            E-RABNotToBeModifiedListBearerModInd: absent
    - {send: E-RABModificationConfirm, ies: {E-RABModifyListBearerModConf: [{e-RAB-ID: 6}]}}

- id: RAB-044
  title: A bearer that E-RAB Modification Confirm lists for release is gone
  clause: 8.2.4.2
  requirement: The eNB releases every resource of a bearer in E-RAB To Be Released List, and no longer knows it.
  requires: *dual
  ue: attached
  preamble:
    - send: E-RABSetupRequest
    - *set-up
    - *move
    - {expect: E-RABModificationIndication, ies: {E-RABToBeModifiedListBearerModInd: [{e-RAB-ID: 6}]}}
  steps:
    - send: E-RABModificationConfirm
      ies: {E-RABToBeReleasedListBearerModConf: [{e-RAB-ID: 6, cause: nas/normal-release}]}
      control:  # a bearer that was confirmed must still be there
        ies: {E-RABToBeReleasedListBearerModConf: absent, E-RABModifyListBearerModConf: [{e-RAB-ID: 6}]}
        then:
          - &modify
            send: E-RABModifyRequest
            ies:
              E-RABToBeModifiedListBearerModReq:
                - {e-RAB-ID: 6, e-RABLevelQoSParameters: {allocationRetentionPriority: {priorityLevel: 13}}}
          - {expect: E-RABModifyResponse, ies: {E-RABModifyListBearerModRes: [{e-RAB-ID: 6}]}}
    - *modify
    - {expect: E-RABModifyResponse, ies: {E-RABFailedToModifyList: [{e-RAB-ID: 6}]}}
