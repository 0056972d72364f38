id: HRA-065
title: A full UE history of 16 cells is accepted
clause: 9.2.1.42
requirement: The target takes a UE History Information of the greatest length.
definitions:
  - &visit {e-UTRAN-Cell: {time-UE-StayedInCell: 4095}}
steps:
  - send: HandoverRequest
    ies:
      Source-ToTarget-TransparentContainer:
        uE-HistoryInformation: [*visit, *visit, *visit, *visit, *visit, *visit, *visit, *visit,
          *visit, *visit, *visit, *visit, *visit, *visit, *visit, *visit]
  - expect: HandoverRequestAcknowledge
---
id: HRA-066
title: A UE history with a cell of another system is accepted
clause: 9.2.1.43
requirement: The target takes a UE History Information with a GERAN cell, even if it has no inter-system handover.
steps:
  - send: HandoverRequest
    ies:
      Source-ToTarget-TransparentContainer:
        uE-HistoryInformation: [e-UTRAN-Cell, {gERAN-Cell: undefined}]
  - expect: HandoverRequestAcknowledge
---
id: HRA-067
title: The next handover carries the received UE history, under the eNB's own cell
clause: 8.4.2.2
requirement: The target keeps the UE History Information, adds its own cell at the top, and passes it on.
preamble:
  - send: HandoverRequest
    ies:
      Source-ToTarget-TransparentContainer:
        uE-HistoryInformation: [&earlier {e-UTRAN-Cell: {time-UE-StayedInCell: 1234}}]
  - expect: HandoverRequestAcknowledge
  - action: complete-handover
  - expect: HandoverNotify
steps:
  - action: trigger-handover
  - expect: HandoverRequired
    ies:
      Source-ToTarget-TransparentContainer:
        uE-HistoryInformation:
          in-order: [{e-UTRAN-Cell: {global-Cell-ID: $cell.ecgi}}, *earlier]
---
id: HRA-068
title: The next handover carries the received Subscriber Profile ID
clause: 8.4.2.2
requirement: The target stores the Subscriber Profile ID of the container, and as a source passes it on.
preamble:
  - send: HandoverRequest
    ies: {Source-ToTarget-TransparentContainer: {subscriberProfileIDforRFP: 42}}
  - expect: HandoverRequestAcknowledge
  - action: complete-handover
  - expect: HandoverNotify
steps:
  - action: trigger-handover
  - expect: HandoverRequired
    ies: {Source-ToTarget-TransparentContainer: {subscriberProfileIDforRFP: 42}}
---
id: HRA-069
title: A voice call that came with SRVCC Operation Possible can leave by SRVCC
clause: 8.4.2.2
requirement: The target stores SRVCC Operation Possible, and uses it when the call must move to UTRAN.
requires: {features: [srvcc], qcis: [1]}
steps:
  - send: HandoverRequest
    ies:
      E-RABToBeSetupListHOReq:
        - {e-RAB-ID: 5}
        - {e-RAB-ID: 6, e-RABlevelQosParameters: {qCI: 1, gbrQosInformation: {}}}
      SRVCCOperationPossible: possible
      # It gives the control's UE the same capability for UTRAN and SRVCC (docs/stimuli.md).
      HandoverRestrictionList: {forbiddenInterRATs: cdma2000}
    control:  # without the IE, the same call must not leave by SRVCC
      ies: {SRVCCOperationPossible: absent}
      then:
        - &both-admitted
          expect: HandoverRequestAcknowledge
          ies: {E-RABFailedToSetupListHOReqAck: absent}
          otherwise: inconclusive
        - action: complete-handover
        - expect: HandoverNotify
        - &to-utran {action: trigger-handover, with: {target: utran-srvcc}}
        - {silence: HandoverRequired, ies: {SRVCCHOIndication: present}}
  - *both-admitted
  - action: complete-handover
  - {expect: HandoverNotify, otherwise: inconclusive}
  - *to-utran
  # The eNB also weighs what the UE and the target can do, and may hand the call over as packets.
  - expect: HandoverRequired
    prefer: {SRVCCHOIndication: present}
---
id: HRA-070
title: The next X2 handover names the MME and the id that a HeNB gateway passed on
clause: 8.4.2.2
requirement: The target stores the GUMMEI and the MME UE S1AP ID 2, and uses them in X2 handovers.
requires: {release: 10, features: [henb-gateway]}
preamble:
  - send: HandoverRequest
    ies: {GUMMEI-ID: {mME-Code: $mme.foreign-code}, MME-UE-S1AP-ID-2: $unused.mme-id}
  - expect: HandoverRequestAcknowledge
  - action: complete-handover
  - expect: HandoverNotify
steps:
  - {action: trigger-handover, with: {target: x2}}
  - expect: X2 HandoverRequest
    ies:
      GUMMEI-ID: {mME-Code: $mme.foreign-code}
      UE-ContextInformation: {mME-UE-S1AP-ID: $unused.mme-id}
