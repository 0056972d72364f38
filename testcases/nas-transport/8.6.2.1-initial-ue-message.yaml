id: NAS-001
title: A UE's first NAS message comes in Initial UE Message, with its tracking area and cell
clause: 8.6.2.1
requirement: >-
  The eNB passes on the first NAS message with an eNB UE S1AP ID, and with the TAI and ECGI of
  one of its cells.
etsi: [TC_S1AP_eNB_NAS_01]
steps:
  - {action: connect-ue, with: {request: attach}}
  - expect: InitialUEMessage
    ies: {eNB-UE-S1AP-ID: present, NAS-PDU: present, TAI: $cell.tai, EUTRAN-CGI: $cell.ecgi}
---
id: NAS-002
title: A new UE does not get the id of a connected one
clause: 8.6.2.1
requirement: The eNB UE S1AP ID in Initial UE Message is unique among the UEs of the eNB.
ues: {first: attached, second: new}
steps:
  - {action: connect-ue, ue: second}
  - either:
      - - {expect: InitialUEMessage, ue: second, ies: {eNB-UE-S1AP-ID: {not: $first.enb-id}}}
      - - {expect: UEContextReleaseRequest, ue: first}
        - inconclusive: The eNB gave up the first UE before the second one came.
---
id: NAS-003
title: A new UE does not get the id of one that was admitted for a handover
clause: 8.6.2.1
requirement: The eNB UE S1AP ID in Initial UE Message is unique, also among UEs that have yet to arrive.
# An eNB may drop a UE that does not arrive, and use its id again. Whether it has done so shows on
# the other admitted UE.
ues: {caller: new, witness: admitted, visitor: admitted}
steps:
  - action: connect-ue
  - either:
      - - expect: InitialUEMessage
          ies: {eNB-UE-S1AP-ID: {not: {one-of: [$witness.enb-id, $visitor.enb-id]}}}
        - {send: UEContextReleaseCommand, ue: visitor}
        - {expect: UEContextReleaseComplete, ue: visitor, otherwise: inconclusive}
      - - {expect: InitialUEMessage, ies: {eNB-UE-S1AP-ID: $visitor.enb-id}}
        - {send: UEContextReleaseCommand, ue: witness}
        - {expect: UEContextReleaseComplete, ue: witness, otherwise: inconclusive}
        - {send: UEContextReleaseCommand, ue: witness} # the control: a UE that is gone gets another answer
        - either:
            - - {expect: ErrorIndication, ue: witness, otherwise: inconclusive}
              - &reused {fail: The new UE got the eNB UE S1AP ID of a UE that was admitted for a handover.}
            - - {expect: UEContextReleaseComplete, ue: witness}
              - &blind {inconclusive: "The eNB also completes the release of a UE that is gone, so it may have dropped both."}
      - - {expect: InitialUEMessage, ies: {eNB-UE-S1AP-ID: $witness.enb-id}}
        - {send: UEContextReleaseCommand, ue: visitor}
        - {expect: UEContextReleaseComplete, ue: visitor, otherwise: inconclusive}
        - {send: UEContextReleaseCommand, ue: visitor}
        - either:
            - [{expect: ErrorIndication, ue: visitor, otherwise: inconclusive}, *reused]
            - [{expect: UEContextReleaseComplete, ue: visitor}, *blind]
      - - {expect: UEContextReleaseRequest, ue: witness}
        - inconclusive: The eNB gave up an admitted UE before the other one came.
---
id: NAS-004
title: The S-TMSI that the UE gave for a $request request is passed on
clause: 8.6.2.1
requirement: An S-TMSI that the eNB received on the radio interface is in Initial UE Message.
parameters: {request: [service, tau, detach]}
ue: idle
steps:
  - {action: connect-ue, with: {request: $request, identity: s-tmsi}}
  - {expect: InitialUEMessage, ies: {S-TMSI: $ue.s-tmsi}}
---
id: NAS-005
title: A GUMMEI in Initial UE Message is the one that the UE gave
clause: 8.6.2.1
requirement: The eNB may leave out the UE's registered MME, but does not alter it.
ue: idle
steps:
  - {action: connect-ue, with: {identity: gummei}}
  - expect: InitialUEMessage
    ies:
      GUMMEI-ID:
        one-of:
          - absent
          - {pLMN-Identity: $mme.plmn, mME-Group-ID: $mme.group-id, mME-Code: $mme.code}
---
id: NAS-006
title: A closed cell gives its CSG Id
clause: 8.6.2.1
requirement: For a UE in a CSG cell, Initial UE Message has that cell's CSG Id and does not call it hybrid.
requires: {cell: {access: closed}}
steps:
  - action: connect-ue
  - {expect: InitialUEMessage, ies: {CSG-Id: $cell.csg-id, CellAccessMode: absent}}
---
id: NAS-007
title: A hybrid cell gives its CSG Id and its access mode
clause: 8.6.2.1
requirement: For a UE in a hybrid cell, Initial UE Message has the CSG Id and the Cell Access Mode.
requires: {release: 9, cell: {access: hybrid}}
steps:
  - action: connect-ue
  - {expect: InitialUEMessage, ies: {CSG-Id: $cell.csg-id, CellAccessMode: hybrid}}
---
id: NAS-008
title: An open cell gives no CSG Id
clause: 8.6.2.1
requirement: CSG Id and Cell Access Mode mark a closed or hybrid cell, and make the MME check membership.
requires: {cell: {access: open}}
steps:
  - action: connect-ue
  - {expect: InitialUEMessage, prefer: {CSG-Id: absent, CellAccessMode: absent}}
---
id: NAS-009
title: The establishment cause $cause is passed on
clause: 9.2.1.3a
requirement: RRC Establishment Cause in Initial UE Message is the cause that the UE gave.
parameters:
  - {cause: emergency, release: 8}
  - {cause: highPriorityAccess, release: 8}
  - {cause: mt-Access, release: 8}
  - {cause: mo-Signalling, release: 8}
  - {cause: mo-Data, release: 8}
  - {cause: delay-TolerantAccess, release: 10}
  - {cause: mo-VoiceCall, release: 12}
  - {cause: mo-ExceptionData, release: 13}
requires: {release: $release}
steps:
  - {action: connect-ue, with: {cause: $cause}}
  - {expect: InitialUEMessage, ies: {RRC-Establishment-Cause: $cause}}
---
id: NAS-010
title: An eNB with a gateway for LIPA gives its address
clause: 8.6.2.1
requirement: An eNB with an L-GW function for LIPA puts GW Transport Layer Address in Initial UE Message.
requires: {release: 10, features: [lipa]}
steps:
  - action: connect-ue
  - {expect: InitialUEMessage, ies: {GW-TransportLayerAddress: present}}
---
id: NAS-027
title: Initial UE Message names the cell and the tracking area that are configured
clause: 8.6.2.1
requirement: The TAI and ECGI in Initial UE Message are those that the vendor declares for the UE's cell.
requires: {cell: {declares: [id, plmn, tac]}} # else they would come from the eNB's own messages
steps:
  - action: connect-ue
  - {expect: InitialUEMessage, ies: {TAI: $cell.tai, EUTRAN-CGI: $cell.ecgi}}
