id: X2-036
title: A handover with no admitted bearer fails
clause: TS 36.423 8.2.1.3
requirement: A target that admits no non-GBR bearer sends Handover Preparation Failure.
steps:
  - send: X2 HandoverRequest
    ies:
      UE-ContextInformation:
        e-RABs-ToBeSetup-List: [{e-RAB-Level-QoS-Parameters: {qCI: $enb.unsupported-qci}}]
    control:
      ies: {UE-ContextInformation: {e-RABs-ToBeSetup-List: [{e-RAB-Level-QoS-Parameters: {qCI: $enb.qci}}]}}
  - either:
      - - {expect: X2 HandoverPreparationFailure, prefer: {Cause: radioNetwork/*}}
      - - expect: X2 HandoverRequestAcknowledge
          ies: {E-RABs-Admitted-List: [{e-RAB-ID: 5}], E-RABs-NotAdmitted-List: absent}
        - warn: The eNB admitted a QCI that it does not declare. No rule forbids a default treatment.
---
id: X2-037
title: A handover with only a GBR bearer fails
clause: TS 36.423 8.2.1.3
requirement: A target that admits no non-GBR bearer sends Handover Preparation Failure.
steps:
  - send: X2 HandoverRequest
    breaks: no-default-bearer
    ies:
      UE-ContextInformation:
        e-RABs-ToBeSetup-List:
          - {e-RAB-ID: 6, e-RAB-Level-QoS-Parameters: {qCI: $enb.gbr-qci, gbrQosInformation: {}}}
    control: {ies: {UE-ContextInformation: {e-RABs-ToBeSetup-List: [{}, {e-RAB-ID: 5}]}}}
  - expect: X2 HandoverPreparationFailure
---
id: X2-038
title: A handover to a cell that the eNB does not have fails
clause: TS 36.423 8.2.1.3
requirement: Nothing can be admitted to an unknown target cell, so the target sends Handover Preparation Failure.
parameters:
  - {row: cell, target: {eUTRANcellIdentifier: $cell.unknown-id}}
  - {row: plmn, target: {pLMN-Identity: $enb.foreign-plmn}}
steps:
  - {send: X2 HandoverRequest, ies: {TargetCell-ID: $target}, control: {ies: {TargetCell-ID: default}}}
  - expect: X2 HandoverPreparationFailure
    prefer: {Cause: {one-of: [cell-not-available, ho-target-not-allowed, protocol/semantic-error]}}
---
id: X2-039
title: A handover with an RRC Context that does not decode fails
clause: TS 36.423 8.2.1.3
requirement: The target sends Handover Preparation Failure if the RRC Context lacks what TS 36.331 requires.
steps:
  - send: X2 HandoverRequest
    breaks: undecodable-container
    ies: {UE-ContextInformation: {rRC-Context: 0f}}
    control: {ies: {UE-ContextInformation: {rRC-Context: default}}}
  - expect: X2 HandoverPreparationFailure
---
id: X2-040
title: A handover with an incomplete RRC Context fails
clause: TS 36.423 8.2.1.3
requirement: Within E-UTRA, TS 36.331 requires AS-Config and AS-Context. Without them the preparation fails.
steps:
  - send: X2 HandoverRequest
    breaks: [as-config-missing, as-context-missing]
    ies: {UE-ContextInformation: {rRC-Context: {as-Config: absent, as-Context: absent}}}
    control: {ies: {UE-ContextInformation: {rRC-Context: default}}}
  - expect: X2 HandoverPreparationFailure
---
id: X2-041
title: The refusal of a conditional handover names the requested cell
clause: TS 36.423 8.2.1.3
requirement: Handover Preparation Failure for a conditional handover has Requested Target Cell ID.
requires: {release: 16, features: [conditional-handover]}
steps:
  - send: X2 HandoverRequest
    ies:
      TargetCell-ID: {eUTRANcellIdentifier: $cell.unknown-id}
      CHOinformation-REQ: {cho-trigger: cho-initiation}
  - expect: X2 HandoverPreparationFailure
    ies: {RequestedTargetCellID: {eUTRANcellIdentifier: $cell.unknown-id}}
---
id: X2-091
title: A handover whose RRC Context lacks only $part fails
clause: TS 36.423 8.2.1.3
requirement: The target sends Handover Preparation Failure if the RRC Context lacks $part, which TS 36.331 requires.
parameters:
  - {row: as-config, part: AS-Config, breaks: as-config-missing, rrc: {as-Config: absent}}
  - {row: as-context, part: AS-Context, breaks: as-context-missing, rrc: {as-Context: absent}}
  - {row: capability, part: the E-UTRA capability, breaks: capability-missing, rrc: {ue-RadioAccessCapabilityInfo: []}}
steps:
  - send: X2 HandoverRequest
    breaks: $breaks
    ies: {UE-ContextInformation: {rRC-Context: $rrc}}
    control: {ies: {UE-ContextInformation: {rRC-Context: default}}}
  - expect: X2 HandoverPreparationFailure
