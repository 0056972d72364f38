- id: S1H-030
  title: The source offers every bearer of the UE
  clause: 8.4.1.2
  requirement: The RRC container of Handover Required has a DRB for each E-RAB, so that the target can take them all over.
  ue: attached
  preamble:
    - &two-more {send: E-RABSetupRequest, ies: {E-RABToBeSetupListBearerSUReq: [{e-RAB-ID: 6}, {e-RAB-ID: 7}]}}
    - &both-set-up {expect: E-RABSetupResponse, ies: {E-RABSetupListBearerSURes: [{e-RAB-ID: 6}, {e-RAB-ID: 7}]}}
  steps:
    - handover: peer
      HandoverRequired: &all-three-drbs
        ies:
          Source-ToTarget-TransparentContainer:
            rRC-Container:
              as-Config:
                sourceRadioResourceConfig:
                  drb-ToAddModList: [{eps-BearerIdentity: 5}, {eps-BearerIdentity: 6}, {eps-BearerIdentity: 7}]
      HandoverRequestAcknowledge: &all-three {ies: {E-RABAdmittedList: [{e-RAB-ID: 5}, {e-RAB-ID: 6}, {e-RAB-ID: 7}]}}

- id: S1H-031
  title: The target takes several bearers over, and passes them all on
  clause: 8.4.2.2
  requirement: The target lists each E-RAB that it has prepared, and has a DRB for each once the UE has come.
  starts-in: peer
  ue: attached
  preamble: [*two-more, *both-set-up]
  steps:
    - {handover: dut, HandoverRequired: *all-three-drbs, HandoverRequestAcknowledge: *all-three}
    - {handover: peer, HandoverRequired: *all-three-drbs}

# A GBR bearer without its rates is the one that a target must not admit (8.4.2.4).
- id: S1H-032
  title: The target tells the UE to release the bearer that it has not admitted
  clause: 8.4.2.2
  requirement: >-
    The target's RRC command releases the DRB of an E-RAB that it has not admitted, or has a full
    configuration without it.
  starts-in: peer
  ue: attached
  preamble:
    - &one-more {send: E-RABSetupRequest}
    - &set-up {expect: E-RABSetupResponse, ies: {E-RABSetupListBearerSURes: [{e-RAB-ID: 6}]}}
    - handover: dut
      until: HandoverRequired
      HandoverRequired:
        ies:
          Source-ToTarget-TransparentContainer:
            rRC-Container:
              as-Config: {sourceRadioResourceConfig: {drb-ToAddModList: {contains: [{eps-BearerIdentity: 6, drb-Identity: {save: drb}}]}}}
  steps:
    - handover: dut
      from: HandoverRequest
      until: HandoverRequestAcknowledge
      HandoverRequest: &second-inadmissible
        breaks: gbr-information-missing
        ies: {E-RABToBeSetupListHOReq: [{e-RAB-ID: 5}, {e-RAB-ID: 6, e-RABlevelQosParameters: {qCI: 4}}]}
      HandoverRequestAcknowledge:
        ies: &only-the-first {E-RABAdmittedList: [{e-RAB-ID: 5}], E-RABFailedToSetupListHOReqAck: [{e-RAB-ID: 6}]}
        otherwise: inconclusive
        prefer:
          Target-ToSource-TransparentContainer:
            rRC-Container:
              one-of:
                - {radioResourceConfigDedicated: {drb-ToReleaseList: {contains: [$drb]}}}
                - {nonCriticalExtension: {nonCriticalExtension: {fullConfig-r9: present}}}

- id: S1H-033
  title: The source goes on, or cancels, when the target has not admitted a bearer
  clause: 8.4.1.2
  requirement: >-
    A Handover Command with bearers to release is no error. The source hands the UE over with the others, or
    cancels the handover.
  ue: attached
  preamble:
    - *one-more
    - *set-up
    - {handover: peer, until: HandoverRequestAcknowledge, HandoverRequest: *second-inadmissible, HandoverRequestAcknowledge: {ies: *only-the-first}}
  steps:
    - {send: HandoverCommand, enb: dut, support: not-needed}
    - either:
        - - {expect: HandoverNotify, enb: peer, if-missing: inconclusive}
          - {handover: peer, from: UEContextReleaseCommand}
        - - {expect: HandoverCancel, enb: dut, ies: {Cause: {not: protocol/*}}}
          - {action: move-ue, with: {to: dut}}
          - send: HandoverCancelAcknowledge
          - {send: UEContextReleaseCommand, enb: peer}
          - {expect: UEContextReleaseComplete, enb: peer}
          - handover: peer  # the control: it does not cancel every handover
        - - {expect: HandoverCancel, enb: dut, ies: {Cause: protocol/*}}
          - &taken-for-an-error {fail: The source takes the list of bearers to release for a protocol error.}
        - - {expect: ErrorIndication, enb: dut}
          - *taken-for-an-error

- id: S1H-034
  title: A bearer that the target has not admitted is gone in the next handover
  clause: 8.4.2.2
  requirement: The target keeps no resources for an E-RAB that it has listed as failed.
  starts-in: peer
  ue: attached
  preamble:
    - *one-more
    - *set-up
    - {handover: dut, HandoverRequest: *second-inadmissible, HandoverRequestAcknowledge: {ies: *only-the-first}}
  steps:
    - handover: peer
      HandoverRequired: &only-the-default
        ies:
          Source-ToTarget-TransparentContainer:
            rRC-Container: {as-Config: {sourceRadioResourceConfig: {drb-ToAddModList: [{eps-BearerIdentity: 5}]}}}
            e-RABInformationList: {none: {e-RAB-ID: 6}}

- id: S1H-035
  title: The target releases a bearer that came by handover
  clause: 8.2.3.2
  requirement: An E-RAB that came by handover is released like any other, with its DRB.
  starts-in: peer
  ue: attached
  preamble:
    - *one-more
    - *set-up
    - {handover: dut, HandoverRequestAcknowledge: {ies: {E-RABAdmittedList: [{e-RAB-ID: 5}, {e-RAB-ID: 6}]}}}
  steps:
    - send: E-RABReleaseCommand
    - {expect: E-RABReleaseResponse, ies: {E-RABReleaseListBearerRelComp: [{e-RAB-ID: 6}]}}
    - {handover: peer, HandoverRequired: *only-the-default}
