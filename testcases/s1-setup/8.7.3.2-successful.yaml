- id: SET-001
  title: S1 Setup Request comes first and is well formed
  clause: 8.7.3.2
  requirement: >-
    The first message on a new association is an S1 Setup Request that keeps to its ASN.1 and has the
    Global eNB ID, the supported tracking areas and the default paging DRX.
  etsi: [TC_S1AP_eNB_MNP_05]
  steps:
    - recall: S1SetupRequest

- id: SET-002
  title: S1 Setup Request lists the cell's tracking area and PLMN
  clause: 8.7.3.2
  requirement: Supported TAs holds the TAC of each cell, with the PLMNs that the cell broadcasts.
  etsi: [TC_S1AP_eNB_MNP_05]
  requires: {cell: {declares: [tac, plmn]}}
  steps:
    - recall: S1SetupRequest
      ies: {SupportedTAs: {contains: [{tAC: $cell.tac, broadcastPLMNs: {contains: [$cell.plmn]}}]}}

- id: SET-003
  title: S1 Setup Request lists the CSG of a closed cell
  clause: 8.7.3.2
  requirement: An eNB with CSG cells reports the id of each CSG.
  requires: {cell: {access: closed}}
  steps:
    - recall: S1SetupRequest
      ies: &own-csg {CSG-IdList: {contains: [{cSG-Id: $cell.csg-id}]}}

- id: SET-004
  title: S1 Setup Request lists the CSG of a hybrid cell
  clause: 8.7.3.2
  requirement: An eNB reports the id of each CSG that it supports.
  requires: {release: 9, cell: {access: hybrid}}
  steps:
    - recall: S1SetupRequest
      prefer: *own-csg # the "shall" is for CSG cells, and a hybrid cell is not strictly one

- id: SET-005
  title: S1 is operational with an MME that serves $what
  clause: 8.7.3.2
  requirement: The eNB accepts Served GUMMEIs with several entries on each of its levels.
  parameters:
    - what: several PLMNs
      served: [{servedPLMNs: [$enb.foreign-plmn, $mme.plmn]}]
    - what: several groups
      served: [{servedGroupIDs: [$mme.group-id, 0xFFFE, 0xFFFF]}]
    - what: several MME codes
      served: [{servedMMECs: [$mme.code, $mme.foreign-code]}]
    - what: several RATs # the first item is for LTE
      served: [{}, {servedGroupIDs: [1], servedMMECs: [$mme.foreign-code]}]
  ue: admitted # the control: with the usual response, it admits a UE
  preamble: &setup-begins
    - action: restart-s1
    - expect: S1SetupRequest
  steps:
    - {send: S1SetupResponse, ies: {ServedGUMMEIs: $served}}
    - send: HandoverRequest
    - &operational
      either:
        - - expect: HandoverRequestAcknowledge
        # A refusal may be chance, so ask again. The usual response then shows whether this one was
        # the reason, and restores S1 for later cases.
        - - expect: HandoverFailure
          - send: HandoverRequest
          - either:
              - - {expect: HandoverRequestAcknowledge, otherwise: inconclusive}
              - - expect: HandoverFailure
                - action: restart-s1
                - &again {expect: S1SetupRequest, otherwise: inconclusive}
                - send: S1SetupResponse
                - send: HandoverRequest
                - &admits {expect: HandoverRequestAcknowledge, otherwise: inconclusive}
                - fail: The eNB refused two handovers after this S1 Setup Response, but none after the usual one.
        - - expect: ErrorIndication
          - action: restart-s1
          - *again
          - send: S1SetupResponse
          - send: HandoverRequest
          - *admits
          - fail: The eNB reported an error after this S1 Setup Response, but not after the usual one.

- id: SET-006
  title: S1 is operational with an MME that has no name
  clause: 8.7.3.2
  requirement: MME Name is optional in S1 Setup Response.
  ue: admitted
  preamble: *setup-begins
  steps:
    - {send: S1SetupResponse, ies: {MMEname: absent}}
    - send: HandoverRequest
    - *operational

- id: SET-007
  title: S1 is operational after a response with $ie
  clause: 8.7.3.2
  requirement: $ie in S1 Setup Response is marked ignore. Whether or not the eNB supports it, the setup has succeeded.
  requires: {release: $release}
  parameters:
    - {ie: MMERelaySupportIndicator, release: 10, value: "true"}
    - {ie: ServedDCNs, release: 14, value: [{dCN-ID: 1, relativeDCNCapacity: 255}]}
    - {ie: IAB-Supported, release: 16, value: "true"}
  ue: admitted
  preamble: *setup-begins
  steps:
    - {send: S1SetupResponse, ies: {$ie: $value}}
    - send: HandoverRequest
    - *operational

- id: SET-008
  title: S1 Setup erases the UE contexts
  clause: 8.7.3.1
  requirement: Unless both sides agree to retain them, no UE context outlasts an S1 Setup.
  ues: {old: admitted, stranger: new}
  preamble:
    # The control: this is how the eNB answers for a UE that it does not know.
    - {send: E-RABSetupRequest, ue: stranger}
    - {expect: ErrorIndication, ue: stranger}
  steps:
    - action: restart-s1
    - {send: E-RABSetupRequest, twin: same}
    - either:
        - - expect: ErrorIndication
            twin: opposite
            ies:
              Cause:
                one-of: [unknown-mme-ue-s1ap-id, unknown-enb-ue-s1ap-id, unknown-pair-ue-s1ap-id]
        - - expect: ErrorIndication
          - inconclusive: The cause does not say that the ids are unknown, so the context may be there.

- id: SET-009
  title: S1 is not operational before the MME has answered
  clause: 8.7.3.2
  requirement: Other procedures run only once S1 Setup has finished. Until then the eNB carries out none.
  ues: {early: new, late: new}
  preamble: *setup-begins
  steps:
    - {send: HandoverRequest, ue: early}
    - either:
        - - {expect: HandoverFailure, ue: early}
        - - {expect: ErrorIndication, ue: early}
        # The MME is out of order here too, and the text does not say how the eNB must take that.
        - - {silence: HandoverRequestAcknowledge, ue: early, otherwise: warn}
    - send: S1SetupResponse
    - {send: HandoverRequest, ue: late}
    - {expect: HandoverRequestAcknowledge, ue: late, otherwise: inconclusive}

- id: SET-012
  title: A UE reaches an MME that lists the eNB's PLMN after another
  clause: 8.7.3.2
  requirement: The eNB sends its UEs to an MME that serves their PLMN, wherever that stands in Served PLMNs.
  preamble:
    - action: restart-s1
    - expect: S1SetupRequest
    - {send: S1SetupResponse, ies: {ServedGUMMEIs: [{servedPLMNs: [$enb.foreign-plmn, $mme.plmn]}]}}
  steps:
    - action: connect-ue
    - either:
        - - expect: InitialUEMessage
        # The radio may have failed. So try again, and then see whether the usual response brings the UE.
        - - &no-ue {silence: InitialUEMessage, for: $timers.ue}
          - action: disconnect-ue
          - action: connect-ue
          - either:
              - - expect: InitialUEMessage
              - - *no-ue
                - action: disconnect-ue
                - {silence: InitialUEMessage, for: $timers.silence, otherwise: inconclusive}  # one that was only slow
                - action: restart-s1
                - *again
                - send: S1SetupResponse
                - action: connect-ue
                - {expect: InitialUEMessage, otherwise: inconclusive}
                - fail: The eNB sent no UE to this MME until the UE's PLMN stood first.
