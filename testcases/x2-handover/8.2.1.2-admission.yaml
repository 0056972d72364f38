id: X2-016
title: A Handover Request with one non-GBR bearer is acknowledged
clause: TS 36.423 8.2.1.2
requirement: The target admits the bearer and returns the RRC message that brings the UE to it.
steps:
  - send: X2 HandoverRequest
  - expect: X2 HandoverRequestAcknowledge
    ies:
      E-RABs-Admitted-List: [{e-RAB-ID: 5}]
      E-RABs-NotAdmitted-List: absent
      TargeteNBtoSource-eNBTransparentContainer: {mobilityControlInfo: present, securityConfigHO: present}
---
id: X2-017
title: Each of several bearers is listed as admitted
clause: TS 36.423 8.2.1.2
requirement: Every requested bearer is in the admitted list or in the list of those not admitted.
steps:
  - send: X2 HandoverRequest
    ies: {UE-ContextInformation: {e-RABs-ToBeSetup-List: [{e-RAB-ID: 5}, {e-RAB-ID: 15}, {e-RAB-ID: 6}]}}
  # The standing checks fail a bearer that is in neither list.
  - expect: X2 HandoverRequestAcknowledge
    ies: {E-RABs-Admitted-List: [{e-RAB-ID: 5}, {e-RAB-ID: 15}, {e-RAB-ID: 6}]}
---
id: X2-018
title: A GBR bearer with its QoS information is admitted
clause: TS 36.423 8.2.1.2
requirement: A GBR bearer for which the target has prepared resources is in E-RABs Admitted List.
steps:
  - send: X2 HandoverRequest
    ies:
      UE-ContextInformation:
        e-RABs-ToBeSetup-List:
          - {e-RAB-ID: 5}
          - {e-RAB-ID: 6, e-RAB-Level-QoS-Parameters: {qCI: $enb.gbr-qci, gbrQosInformation: {}}}
  - expect: X2 HandoverRequestAcknowledge
    ies: {E-RABs-Admitted-List: [{e-RAB-ID: 5}, {e-RAB-ID: 6}]}
---
id: X2-019
title: A bearer that cannot be admitted is listed with a cause, and the handover goes on
clause: TS 36.423 8.2.1.2
requirement: With one non-GBR bearer admitted the target acknowledges, and lists the refused ones with a cause.
steps:
  - send: X2 HandoverRequest
    ies:
      UE-ContextInformation:
        e-RABs-ToBeSetup-List:
          - {e-RAB-ID: 6, e-RAB-Level-QoS-Parameters: {qCI: $enb.unsupported-qci}}
          - {e-RAB-ID: 5}
    control:
      ies: {UE-ContextInformation: {e-RABs-ToBeSetup-List: [{e-RAB-Level-QoS-Parameters: {qCI: $enb.qci}}, {}]}}
  - either:
      - - expect: X2 HandoverRequestAcknowledge
          ies:
            E-RABs-Admitted-List: [{e-RAB-ID: 5}]
            E-RABs-NotAdmitted-List: [{e-RAB-ID: 6}]
          prefer:
            E-RABs-NotAdmitted-List: [{cause: {one-of: [not-supported-QCI-value, radioNetwork/unspecified]}}]
      - - {expect: X2 HandoverRequestAcknowledge, ies: {E-RABs-Admitted-List: [{e-RAB-ID: 5}, {e-RAB-ID: 6}]}}
        - warn: The eNB admitted a QCI that it does not declare. No rule forbids a default treatment.
---
id: X2-020
title: Downlink forwarding is accepted only where it is proposed
clause: TS 36.423 8.2.1.2
requirement: A DL GTP Tunnel Endpoint accepts proposed forwarding, so a bearer without the proposal has none.
steps:
  - send: X2 HandoverRequest
    ies:
      UE-ContextInformation:
        e-RABs-ToBeSetup-List: [{e-RAB-ID: 5, dL-Forwarding: dL-forwardingProposed}, {e-RAB-ID: 6}]
  - expect: X2 HandoverRequestAcknowledge
    # A target that declines all forwarding shows nothing.
    ies: {E-RABs-Admitted-List: [{e-RAB-ID: 5, dL-GTP-TunnelEndpoint: present}, {e-RAB-ID: 6}]}
    otherwise: inconclusive
    prefer:
      E-RABs-Admitted-List: {none: {e-RAB-ID: 6, dL-GTP-TunnelEndpoint: present}}
---
id: X2-021
title: The target prepares security from the source's key count
clause: TS 36.423 8.2.1.2
requirement: The RRC message for the UE has the Next Hop Chaining Count of the AS Security Information.
parameters: {count: [0, 7]}
steps:
  - send: X2 HandoverRequest
    ies: {UE-ContextInformation: {aS-SecurityInformation: {nextHopChainingCount: $count}}}
  - expect: X2 HandoverRequestAcknowledge
    ies:
      TargeteNBtoSource-eNBTransparentContainer:
        securityConfigHO: {handoverType: {intraLTE: {nextHopChainingCount: $count}}}
---
id: X2-022
title: A UE with EIA0 alone is admitted where EIA0 is allowed
clause: TS 36.423 8.2.1.2
requirement: The target takes EIA0 into use for such a UE, here one with an emergency bearer.
requires: {release: 9, cell: {allows: [EIA0, EEA0]}}
steps:
  - send: X2 HandoverRequest
    ies:
      UE-ContextInformation:
        uESecurityCapabilities: {encryptionAlgorithms: [], integrityProtectionAlgorithms: []}
        e-RABs-ToBeSetup-List:
          - e-RAB-Level-QoS-Parameters: {allocationAndRetentionPriority: {priorityLevel: $enb.emergency-arp}}
    control: {ies: {UE-ContextInformation: {uESecurityCapabilities: default}}}
  - expect: X2 HandoverRequestAcknowledge
    if-refused: fail
    ies:
      TargeteNBtoSource-eNBTransparentContainer:
        securityConfigHO:
          handoverType:
            # Without the field the UE keeps the source's EIA0 (TS 36.331 5.3.5.4).
            intraLTE: {securityAlgorithmConfig: {one-of: [absent, {integrityProtAlgorithm: eia0-v920}]}}
---
id: X2-023
title: A hybrid cell admits a UE whose membership status is $status
clause: TS 36.423 8.2.1.2
requirement: A hybrid cell is open to members and to others, once the request says which the UE is.
requires: {release: 11, cell: {access: hybrid}}  # the source cell is of no CSG
parameters: {status: [member, not-member]}
steps:
  - {send: X2 HandoverRequest, ies: {CSGMembershipStatus: $status}}
  - expect: X2 HandoverRequestAcknowledge
---
id: X2-024
title: A closed cell admits a UE from a cell of the same CSG
clause: TS 36.423 8.3.3.2
requirement: The target takes the source cell's CSG ID from X2 Setup into account.
requires: {release: 10, cell: {access: closed}}
preamble:
  - send: X2SetupRequest
    ies: {ServedCells: [{servedCellInfo: {iE-Extensions: {CSG-Id: $cell.csg-id}}}]}
  - expect: X2SetupResponse
steps:
  - send: X2 HandoverRequest
  - expect: X2 HandoverRequestAcknowledge
finally:
  - send: X2SetupRequest
  - expect: X2SetupResponse
---
id: X2-025
title: A conditional handover is acknowledged as one
clause: TS 36.423 8.2.1.2
requirement: The acknowledgement has Conditional Handover Information Acknowledge, with the requested cell.
requires: {release: 16, features: [conditional-handover]}
steps:
  - {send: X2 HandoverRequest, ies: {CHOinformation-REQ: {cho-trigger: cho-initiation}}}
  - expect: X2 HandoverRequestAcknowledge
    ies: {CHOinformation-ACK: {requestedTargetCellID: {eUTRANcellIdentifier: $cell.id}}}
---
id: X2-026
title: A request for a DAPS handover is answered
clause: TS 36.423 8.2.1.2
requirement: A bearer with DAPS Request Information is admitted with DAPS Response Information.
requires: {release: 16, features: [daps]}
steps:
  - send: X2 HandoverRequest
    ies:
      UE-ContextInformation:
        e-RABs-ToBeSetup-List: [{dL-Forwarding: dL-forwardingProposed, iE-Extensions: {DAPSRequestInfo: {}}}]
  - expect: X2 HandoverRequestAcknowledge
    ies: {E-RABs-Admitted-List: [{iE-Extensions: {DAPSResponseInfo: present}}]}
---
id: X2-090
title: The target chooses among the UE's algorithms, here $cipher and $integrity
clause: TS 36.423 8.2.1.2
requirement: The RRC message for the UE names no algorithm that its UE Security Capabilities lack.
requires: {cell: {allows: [$cipher, $integrity]}}
parameters:
  - {row: snow, cipher: EEA1, integrity: EIA1, ciphers: [eea0, eea1], chosen: eia1}
  - {row: aes, cipher: EEA2, integrity: EIA2, ciphers: [eea0, eea2], chosen: eia2}
steps:
  - send: X2 HandoverRequest
    ies:
      UE-ContextInformation:
        uESecurityCapabilities: {encryptionAlgorithms: [$cipher], integrityProtectionAlgorithms: [$integrity]}
  - expect: X2 HandoverRequestAcknowledge
    ies:
      TargeteNBtoSource-eNBTransparentContainer:
        securityConfigHO:
          handoverType:
            intraLTE:
              securityAlgorithmConfig:
                one-of: [absent, {cipheringAlgorithm: {one-of: $ciphers}, integrityProtAlgorithm: $chosen}]
