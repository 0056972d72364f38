id: X2-042
title: Bearers that share an E-RAB ID are not admitted
clause: TS 36.423 8.2.1.4
requirement: The target admits none of the bearers that share an E-RAB ID in X2 Handover Request, and lists that id as not admitted.
parameters:
  - {row: adjacent, bearers: [{e-RAB-ID: 5}, {e-RAB-ID: 6}, {e-RAB-ID: 6}]}
  - {row: apart, bearers: [{e-RAB-ID: 6}, {e-RAB-ID: 5}, {e-RAB-ID: 6}]}
steps:
  - send: X2 HandoverRequest
    breaks: repeated-e-rab-id
    ies: {UE-ContextInformation: {e-RABs-ToBeSetup-List: $bearers}}
    control: {ies: {UE-ContextInformation: {e-RABs-ToBeSetup-List: [{}, {}, {e-RAB-ID: 7}]}}}
  - expect: X2 HandoverRequestAcknowledge
    ies:
      E-RABs-Admitted-List: [{e-RAB-ID: 5}]
      E-RABs-NotAdmitted-List: {each: {e-RAB-ID: 6}}
    prefer:
      E-RABs-NotAdmitted-List:
        all-of:
          - each: {cause: radioNetwork/multiple-E-RAB-ID-instances}
          - not: {contains: [{e-RAB-ID: 6}, {e-RAB-ID: 6}]}  # an id stands only once (9.1.1.2)
---
id: X2-043
title: A handover whose only bearers share an E-RAB ID fails
clause: TS 36.423 8.2.1.4
requirement: If all bearers of an X2 Handover Request share an E-RAB ID, none is admitted, so the target sends Handover Preparation Failure.
steps:
  - send: X2 HandoverRequest
    breaks: repeated-e-rab-id
    ies: {UE-ContextInformation: {e-RABs-ToBeSetup-List: [{e-RAB-ID: 5}, {e-RAB-ID: 5}]}}
    control: {ies: {UE-ContextInformation: {e-RABs-ToBeSetup-List: [{}, {e-RAB-ID: 6}]}}}
  - expect: X2 HandoverPreparationFailure
---
id: X2-044
title: A GBR bearer without GBR QoS information is not admitted
clause: TS 36.423 8.2.1.4
requirement: The target does not admit a bearer of X2 Handover Request that has a GBR QCI and no GBR QoS Information.
steps:
  - send: X2 HandoverRequest
    breaks: gbr-information-missing
    ies:
      UE-ContextInformation:
        e-RABs-ToBeSetup-List: [{e-RAB-ID: 5}, {e-RAB-ID: 6, e-RAB-Level-QoS-Parameters: {qCI: $enb.gbr-qci}}]
    control:
      ies:
        UE-ContextInformation: {e-RABs-ToBeSetup-List: [{}, {e-RAB-Level-QoS-Parameters: {gbrQosInformation: {}}}]}
  # No cause is preferred: invalid-QoS-combination came to X2AP only with dual connectivity.
  - expect: X2 HandoverRequestAcknowledge
    ies:
      E-RABs-Admitted-List: [{e-RAB-ID: 5}]
      E-RABs-NotAdmitted-List: [{e-RAB-ID: 6}]
---
id: X2-045
title: A handover with no cipher in common fails
clause: TS 36.423 8.2.1.4
requirement: The target sends Handover Preparation Failure for a UE whose ciphers, with EEA0, include none that it allows.
requires: {cell: {forbids: [EEA0]}}
steps:
  - send: X2 HandoverRequest
    ies: {UE-ContextInformation: {uESecurityCapabilities: {encryptionAlgorithms: []}}}
    control: {ies: {UE-ContextInformation: {uESecurityCapabilities: default}}}
  - expect: X2 HandoverPreparationFailure
    prefer: {Cause: encryption-and-or-integrity-protection-algorithms-not-supported}
---
id: X2-046
title: EEA0 counts as a cipher that every UE has
clause: TS 36.423 8.2.1.4
requirement: A target that allows EEA0 has a cipher in common with a UE that lists none.
requires: {cell: {allows: [EEA0]}}
steps:
  - send: X2 HandoverRequest
    ies: {UE-ContextInformation: {uESecurityCapabilities: {encryptionAlgorithms: []}}}
  - expect: X2 HandoverRequestAcknowledge
---
id: X2-047
title: A handover with no integrity algorithm in common fails
clause: TS 36.423 8.2.1.4
requirement: The target sends Handover Preparation Failure for a UE whose integrity algorithms, with EIA0, include none that it allows.
requires: {cell: {forbids: [EIA0]}}
steps:
  - send: X2 HandoverRequest
    ies: {UE-ContextInformation: {uESecurityCapabilities: {integrityProtectionAlgorithms: []}}}
    control: {ies: {UE-ContextInformation: {uESecurityCapabilities: default}}}
  - expect: X2 HandoverPreparationFailure
    prefer: {Cause: encryption-and-or-integrity-protection-algorithms-not-supported}
---
id: X2-048
title: A handover with a serving PLMN that the cell does not support fails
clause: TS 36.423 8.2.1.4
requirement: The target refuses a Handover Restriction List whose serving PLMN is not one of the cell's.
requires: {release: 9}
steps:
  - send: X2 HandoverRequest
    ies: {UE-ContextInformation: {handoverRestrictionList: {servingPLMN: $enb.foreign-plmn}}}
    control: {ies: {UE-ContextInformation: {handoverRestrictionList: {servingPLMN: $cell.plmn}}}}
  - expect: X2 HandoverPreparationFailure
---
id: X2-049
title: A handover to a hybrid cell without a membership status fails
clause: TS 36.423 8.2.1.4
requirement: The target refuses an X2 Handover Request for a hybrid cell that lacks CSG Membership Status.
requires: {release: 10, cell: {access: hybrid}}
steps:
  - send: X2 HandoverRequest
    breaks: membership-missing
    ies: {CSGMembershipStatus: absent}
    control: {ies: {CSGMembershipStatus: member}}
  - expect: X2 HandoverPreparationFailure
---
id: X2-050
title: A handover to a closed cell from outside its CSG fails
clause: TS 36.423 8.2.1.4
requirement: The target refuses an X2 Handover Request for a closed cell from a source cell that has no CSG ID, or that of another CSG.
requires: {release: 10, cell: {access: closed}}
parameters:
  - {row: no-csg, source: {}}
  - {row: other-csg, source: {iE-Extensions: {CSG-Id: $cell.foreign-csg-id}}}
preamble:
  - {send: X2SetupRequest, ies: {ServedCells: [{servedCellInfo: $source}]}}
  - expect: X2SetupResponse
steps:
  - send: X2 HandoverRequest
  - expect: X2 HandoverPreparationFailure
  - send: X2SetupRequest
    ies: {ServedCells: [{servedCellInfo: {iE-Extensions: {CSG-Id: $cell.csg-id}}}]}
  - {expect: X2SetupResponse, otherwise: inconclusive}
  - send: X2 HandoverRequest
  - {expect: X2 HandoverRequestAcknowledge, otherwise: inconclusive}
finally:
  - send: X2SetupRequest
  - expect: X2SetupResponse
---
id: X2-051
title: Replacing a conditional handover that was never prepared fails
clause: TS 36.423 8.2.1.4
requirement: The target refuses CHO-replace for a New eNB UE X2AP ID that has no conditional handover.
requires: {release: 16, features: [conditional-handover]}
ues: {first: new, second: new}
steps:
  - send: X2 HandoverRequest
    ies:
      Old-eNB-UE-X2AP-ID: $unused.x2-id
      CHOinformation-REQ: {cho-trigger: cho-replace, new-eNB-UE-X2AP-ID: $unused.x2-id}
    control:  # one that was prepared must be replaced
      ies: {CHOinformation-REQ: {cho-trigger: cho-initiation, new-eNB-UE-X2AP-ID: absent}}
      then:
        - {expect: X2 HandoverRequestAcknowledge, ies: {New-eNB-UE-X2AP-ID: {save: prepared}}}
        - send: X2 HandoverRequest
          ue: second
          ies:
            Old-eNB-UE-X2AP-ID: $unused.x2-id
            CHOinformation-REQ: {cho-trigger: cho-replace, new-eNB-UE-X2AP-ID: $prepared}
        - {expect: X2 HandoverRequestAcknowledge, ue: second}
  - expect: X2 HandoverPreparationFailure
---
id: X2-092
title: A bearer of QCI $qci without GBR QoS information is not admitted
clause: TS 36.423 8.2.1.4
requirement: The target refuses a bearer of any GBR QCI that lacks GBR QoS Information in X2 Handover Request.
requires: {qcis: [$qci]}
parameters: {qci: [2, 3, 4]}
steps:
  - send: X2 HandoverRequest
    breaks: gbr-information-missing
    ies:
      UE-ContextInformation:
        e-RABs-ToBeSetup-List: [{e-RAB-ID: 6, e-RAB-Level-QoS-Parameters: {qCI: $qci}}, {e-RAB-ID: 5}]
    control:
      ies:
        UE-ContextInformation: {e-RABs-ToBeSetup-List: [{e-RAB-Level-QoS-Parameters: {gbrQosInformation: {}}}, {}]}
  - expect: X2 HandoverRequestAcknowledge
    ies:
      E-RABs-Admitted-List: [{e-RAB-ID: 5}]
      E-RABs-NotAdmitted-List: [{e-RAB-ID: 6}]
---
# X2-045 and X2-047 offer nothing, which an eNB may refuse without comparing the lists.
id: X2-093
title: A handover fails if the UE's only $what is one that the cell forbids
clause: TS 36.423 8.2.1.4
requirement: The target sends Handover Preparation Failure for a UE that has no $what that it allows.
requires: {release: 11, cell: {forbids: $forbidden}}
parameters:
  - {row: cipher, what: cipher, forbidden: [EEA0, EEA3], offered: {encryptionAlgorithms: [EEA3]}}
  - {row: integrity, what: integrity algorithm, forbidden: [EIA0, EIA3], offered: {integrityProtectionAlgorithms: [EIA3]}}
steps:
  - send: X2 HandoverRequest
    ies: {UE-ContextInformation: {uESecurityCapabilities: $offered}}
    control: {ies: {UE-ContextInformation: {uESecurityCapabilities: default}}}
  - expect: X2 HandoverPreparationFailure
    prefer: {Cause: encryption-and-or-integrity-protection-algorithms-not-supported}
