id: HOP-001
title: A better LTE neighbour brings Handover Required of type intra-LTE
clause: 8.4.1.2
requirement: >-
  Handover Required within LTE has the type intralte, a target eNB id, and a Source eNB to
  Target eNB Transparent Container.
etsi: [TC_S1AP_eNB_HAS_01]
ue: attached
steps:
  - action: trigger-handover
  - expect: HandoverRequired
    ies:
      HandoverType: intralte
      TargetID: targeteNB-ID
      Source-ToTarget-TransparentContainer: {rRC-Container: present}
    prefer: {SRVCCHOIndication: absent}
---
id: HOP-002
title: Handover Required gives a cause that fits a better neighbour
clause: 8.4.1.2
requirement: Handover Required for a neighbour with better radio conditions has a Cause that says so.
ue: attached
steps:
  - action: trigger-handover
  - expect: HandoverRequired
    ies: {Cause: present}
    prefer:
      Cause: {one-of: [handover-desirable-for-radio-reason, time-critical-handover]}
---
id: HOP-003
title: The Target ID names the neighbour's eNB and tracking area
clause: 9.2.1.6
requirement: The Target ID of Handover Required holds the target's eNB id and a tracking area of the target, not of the source.
ue: attached
steps:
  - action: trigger-handover
  - expect: HandoverRequired
    ies:
      TargetID:
        targeteNB-ID:
          global-ENB-ID:
            eNB-ID:
              one-of:
                - {macroENB-ID: $neighbour.enb-id}
                - {homeENB-ID: $neighbour.cell}
                - short-macroENB-ID
                - long-macroENB-ID
          selected-TAI: {tAC: $neighbour.tac}
    # A shared cell has other PLMNs than the declared one.
    prefer: {TargetID: {targeteNB-ID: {selected-TAI: {pLMNidentity: $neighbour.plmn}}}}
---
# TS 36.413 leaves both IEs optional, but without them the MME cannot check the UE's access.
id: HOP-004
title: Handover to a closed cell gives its CSG Id and no access mode
clause: 8.4.1.2
requirement: Handover Required for a closed cell has its CSG Id, and no Cell Access Mode, which would turn off the MME's access control.
requires: {release: 9, features: [csg]}
ue: attached
steps:
  - {action: trigger-handover, with: {target: closed}}
  - expect: HandoverRequired
    prefer: {CSG-Id: present, CellAccessMode: absent}
---
id: HOP-005
title: Handover to a hybrid cell gives its CSG Id and access mode
clause: 8.4.1.2
requirement: Handover Required for a hybrid cell has its CSG Id and Cell Access Mode.
requires: {release: 9, features: [csg]}
ue: attached
steps:
  - {action: trigger-handover, with: {target: hybrid}}
  - expect: HandoverRequired
    prefer: {CSG-Id: present, CellAccessMode: hybrid}
---
id: HOP-006
title: No second preparation starts while the first is running
clause: 8.4.1.1
requirement: A UE has one handover preparation at a time, however many measurement reports it sends.
ue: handing-over
steps:
  - action: trigger-handover
  # A lab that is slower than TS1RELOCprep has missed the preparation.
  - {silence: HandoverCancel, ies: {Cause: tS1relocprep-expiry}, for: 0ms, otherwise: inconclusive}
  - either:
      - - expect: HandoverCancel
        - send: HandoverCancelAcknowledge
      # The cancel at the end of TS1RELOCprep is only recommended.
      - - {expect: HandoverRequired, not-before: $enb.timers.ts1relocprep, since: HandoverRequired}
      - - {silence: HandoverRequired, beyond: $enb.timers.ts1relocprep, since: HandoverRequired}
  - send: UEContextReleaseCommand
  - {expect: UEContextReleaseComplete, otherwise: inconclusive}
