- id: X2-066
  title: A whole handover ends with Path Switch on S1 and UE Context Release on X2
  clause: TS 36.423 8.2.3.2
  requirement: Once the UE has come, the target sends Path Switch Request to the MME, and then UE Context Release to the source.
  etsi: [TC_S1AP_eNB_HAS_11]
  preamble:
    - send: X2 HandoverRequest
    - expect: X2 HandoverRequestAcknowledge
  steps:
    - send: X2 SNStatusTransfer
    - action: complete-handover
    - either:
        - - expect: PathSwitchRequest
        # The radio may have lost the UE before the eNB heard it out, so the handover is tried again.
        - - {silence: PathSwitchRequest, for: $timers.ue}
          - send: X2 HandoverCancel
          - action: disconnect-ue
          - send: X2 HandoverRequest
          - {expect: X2 HandoverRequestAcknowledge, otherwise: inconclusive}
          - send: X2 SNStatusTransfer
          - action: complete-handover
          - {expect: PathSwitchRequest, if-missing: fail}
    - send: PathSwitchRequestAcknowledge
    - expect: X2 UEContextRelease

- id: X2-067
  title: Path Switch Request names the UE, its new cell and its security capabilities
  clause: 8.4.4.2
  requirement: Path Switch Request has the MME UE S1AP ID and the UE Security Capabilities that the source gave, and the target's cell and TAI.
  etsi: [TC_S1AP_eNB_HAS_11]
  preamble:
    - send: X2 HandoverRequest
      ies:
        UE-ContextInformation:
          # Neither the usual lists, nor just the algorithms that are chosen.
          uESecurityCapabilities: &algorithms
            {encryptionAlgorithms: [EEA2], integrityProtectionAlgorithms: [EIA1, EIA2]}
    - expect: X2 HandoverRequestAcknowledge
  steps:
    - send: X2 SNStatusTransfer
    - action: complete-handover
    - expect: PathSwitchRequest
      ies:
        SourceMME-UE-S1AP-ID: $ue.mme-id
        EUTRAN-CGI: $cell.ecgi
        TAI: $cell.tai
        UESecurityCapabilities: *algorithms
    - send: PathSwitchRequestAcknowledge

- id: X2-068
  title: Path Switch Request lists the admitted bearers
  clause: 8.4.4.2
  requirement: Path Switch Request lists each admitted bearer once. One that is left out counts as released by the eNB.
  preamble:
    - send: X2 HandoverRequest
      ies: {UE-ContextInformation: {e-RABs-ToBeSetup-List: [{e-RAB-ID: 5}, {e-RAB-ID: 6}]}}
    - {expect: X2 HandoverRequestAcknowledge, ies: {E-RABs-NotAdmitted-List: absent}}
    - {send: X2 SNStatusTransfer, ies: {E-RABs-SubjectToStatusTransfer-List: [{e-RAB-ID: 5}, {e-RAB-ID: 6}]}}
  steps:
    - action: complete-handover
    - expect: PathSwitchRequest
      ies:
        E-RABToBeSwitchedDLList: {one-of: [[{e-RAB-ID: 5}, {e-RAB-ID: 6}], [{e-RAB-ID: 5..6}]]}
      prefer:
        E-RABToBeSwitchedDLList: [{e-RAB-ID: 5}, {e-RAB-ID: 6}]
    - send: PathSwitchRequestAcknowledge

- id: X2-069
  title: Path Switch Request gives the GUMMEI of the UE's MME
  clause: 8.4.4.2
  requirement: Path Switch Request has Source MME GUMMEI if the eNB knows it, and the source's Handover Request gave it.
  requires: {release: 10}
  preamble: &prepared
    - send: X2 HandoverRequest
    - expect: X2 HandoverRequestAcknowledge
    - send: X2 SNStatusTransfer
  steps:
    - action: complete-handover
    # "Available" is defined by TS 36.300, which has not been checked: hence no more than a warning.
    - expect: PathSwitchRequest
      prefer: {SourceMME-GUMMEI: {mME-Group-ID: $mme.group-id, mME-Code: $mme.code}}
    - send: PathSwitchRequestAcknowledge

- id: X2-070
  title: Path Switch Request from a hybrid cell says so
  clause: 8.4.4.2
  requirement: Path Switch Request from a hybrid cell should have CSG Id, Cell Access Mode and CSG Membership Status, or the MME refuses it.
  requires: {release: 11, cell: {access: hybrid}}
  preamble: *prepared
  steps:
    - action: complete-handover
    - expect: PathSwitchRequest
      prefer: {CSG-Id: $cell.csg-id, CellAccessMode: hybrid, CSGMembershipStatus: member}
    - {send: PathSwitchRequestAcknowledge, ies: {CSGMembershipStatus: member}}

- id: X2-071
  title: The source is not released before the path is switched
  clause: TS 36.423 8.2.3.2
  requirement: UE Context Release tells the source of success, so it follows Path Switch Request Acknowledge (TS 36.300).
  preamble: *prepared
  steps:
    - action: complete-handover
    - {expect: PathSwitchRequest, otherwise: inconclusive}
    - either:
        - - expect: X2 UEContextRelease
          - warn: The eNB released the source before the MME had switched the path.
        - - silence: X2 UEContextRelease
          - send: PathSwitchRequestAcknowledge
          - {expect: X2 UEContextRelease, otherwise: inconclusive}

- id: X2-072
  title: A bearer that the MME could not switch is released
  clause: 8.4.4.2
  requirement: The eNB regards the bearers in the E-RAB To Be Released List of Path Switch Request Acknowledge as fully released, so their ids are free.
  preamble:
    - send: X2 HandoverRequest
      ies: {UE-ContextInformation: {e-RABs-ToBeSetup-List: [{e-RAB-ID: 5}, {e-RAB-ID: 6}]}}
    - expect: X2 HandoverRequestAcknowledge
    - {send: X2 SNStatusTransfer, ies: {E-RABs-SubjectToStatusTransfer-List: [{e-RAB-ID: 5}, {e-RAB-ID: 6}]}}
    - action: complete-handover
    - {expect: PathSwitchRequest, ies: {E-RABToBeSwitchedDLList: [{e-RAB-ID: 5}, {e-RAB-ID: 6}]}}
  steps:
    - send: PathSwitchRequestAcknowledge
      ies: {E-RABToBeReleasedList: [{e-RAB-ID: 6, cause: transport/transport-resource-unavailable}]}
      control:  # while the bearer is there, its id must be refused
        ies: {E-RABToBeReleasedList: absent}
        then:
          - expect: X2 UEContextRelease
          - &same-id {send: E-RABSetupRequest, ies: {E-RABToBeSetupListBearerSUReq: [{e-RAB-ID: 6}]}}
          - {expect: E-RABSetupResponse, ies: {E-RABFailedToSetupListBearerSURes: [{e-RAB-ID: 6}]}}
    - {expect: X2 UEContextRelease, otherwise: inconclusive}
    - *same-id
    - either:
        - - {expect: E-RABSetupResponse, ies: {E-RABSetupListBearerSURes: [{e-RAB-ID: 6}]}}
        - - expect: E-RABSetupResponse
            ies: {E-RABFailedToSetupListBearerSURes: [{cause: multiple-E-RAB-ID-instances}]}
          - fail: The eNB says that the id of the released bearer is still in use.

- id: X2-073
  title: After Path Switch Request Failure the source is not told of success
  clause: 8.4.4.3
  requirement: What follows Path Switch Request Failure is the eNB's choice, but UE Context Release on X2 would report a successful handover.
  ues: {ue: new, control: new}
  preamble:
    # The control: after an acknowledgement the source is told.
    - send: X2 HandoverRequest
    - expect: X2 HandoverRequestAcknowledge
    - send: X2 SNStatusTransfer
    - action: complete-handover
    - expect: PathSwitchRequest
    - send: PathSwitchRequestAcknowledge
    - expect: X2 UEContextRelease
    - send: UEContextReleaseCommand
    - expect: UEContextReleaseComplete
    - action: disconnect-ue
    - send: X2 HandoverRequest
    - expect: X2 HandoverRequestAcknowledge
    - send: X2 SNStatusTransfer
    - action: complete-handover
    - expect: PathSwitchRequest
  steps:
    - {send: PathSwitchRequestFailure, ies: {Cause: ho-failure-in-target-EPC-eNB-or-target-system}}
    - {silence: X2 UEContextRelease, otherwise: warn}
    - {send: X2 HandoverRequest, ue: control}
    - {expect: X2 HandoverRequestAcknowledge, ue: control, otherwise: inconclusive}

- id: X2-074
  title: In a hybrid cell an acknowledgement without a membership status ends the path switch
  clause: 8.4.4.4
  requirement: In a hybrid cell, a Path Switch Request Acknowledge without CSG Membership Status counts as a failure, so no UE Context Release should go to the source.
  requires: {release: 11, cell: {access: hybrid}}
  ues: {ue: new, control: new}
  preamble:
    - send: X2 HandoverRequest
    - expect: X2 HandoverRequestAcknowledge
    - send: X2 SNStatusTransfer
    - action: complete-handover
    - expect: PathSwitchRequest
  steps:
    - send: PathSwitchRequestAcknowledge
      ies: {CSGMembershipStatus: absent}
      control: {ies: {CSGMembershipStatus: member}, then: [{expect: X2 UEContextRelease}]}
    - {silence: X2 UEContextRelease, otherwise: warn}
    - {send: X2 HandoverRequest, ue: control}
    - {expect: X2 HandoverRequestAcknowledge, ue: control, otherwise: inconclusive}
