# The lab's change must leave the profile true: the cells keep their tracking areas and CSGs.
id: MGT-016
title: A list of tracking areas in eNB Configuration Update is complete
clause: 8.7.4.2
requirement: The MME overwrites its list, so Supported TAs, if present, holds the unchanged areas too.
etsi: [TC_S1AP_eNB_MNP_06]
steps:
  - action: update-configuration
  - either:
      - - {expect: ENBConfigurationUpdate, ies: {SupportedTAs: {contains: [{tAC: $cell.tac}]}}}
      - - {expect: ENBConfigurationUpdate, ies: {SupportedTAs: absent}}
        - inconclusive: The update has no Supported TAs. Let update-configuration add a tracking area.
  - send: ENBConfigurationUpdateAcknowledge
---
id: MGT-017
title: A list of CSGs in eNB Configuration Update is complete
clause: 8.7.4.2
requirement: The MME overwrites its list, so CSG Id List, if present, holds the unchanged CSGs too.
requires: {cell: {access: closed}}
steps:
  - action: update-configuration
  - either:
      - - {expect: ENBConfigurationUpdate, ies: {CSG-IdList: {contains: [{cSG-Id: $cell.csg-id}]}}}
      - - {expect: ENBConfigurationUpdate, ies: {CSG-IdList: absent}}
        - inconclusive: The update has no CSG Id List. Let update-configuration add a CSG.
  - send: ENBConfigurationUpdateAcknowledge
---
id: MGT-018
title: eNB Configuration Update leaves the UE contexts alone
clause: 8.7.4.1
requirement: eNB Configuration Update does not affect existing UE contexts.
ues: {known: new, stranger: new, next: new}
preamble:
  # The control: this eNB does not confirm the release of a UE that it does not know.
  - {send: UEContextReleaseCommand, ue: stranger, ies: {UE-S1AP-IDs: uE-S1AP-ID-pair}}
  - {expect: ErrorIndication, ue: stranger}
  - action: update-configuration
  - expect: ENBConfigurationUpdate
  - send: HandoverRequest # only now, since the change itself may restart a cell
  - expect: HandoverRequestAcknowledge
  - send: ENBConfigurationUpdateAcknowledge
  - {send: HandoverRequest, ue: next} # its answer shows that the acknowledgement has been read
  - {expect: HandoverRequestAcknowledge, ue: next}
steps:
  - send: UEContextReleaseCommand
  - expect: UEContextReleaseComplete
---
id: MGT-019
title: No different update is sent while one is unanswered
clause: 8.7.4.2
requirement: Until the MME has answered, the eNB may repeat its update unchanged, but sends no other.
steps:
  - action: update-configuration
  - either:
      - - {expect: ENBConfigurationUpdate, ies: {DefaultPagingDRX: {save: drx}}}
        - action: update-configuration
        - {silence: ENBConfigurationUpdate, ies: {DefaultPagingDRX: {not: $drx}}}
      - - {expect: ENBConfigurationUpdate, ies: {eNBname: {save: name}}}
        - action: update-configuration
        - {silence: ENBConfigurationUpdate, ies: {eNBname: {not: $name}}}
      - - expect: ENBConfigurationUpdate
        - inconclusive: The update has neither a paging DRX nor a name by which to tell it from the next.
  - send: ENBConfigurationUpdateAcknowledge
  - {expect: ENBConfigurationUpdate, otherwise: inconclusive}
  - send: ENBConfigurationUpdateAcknowledge
---
id: MGT-020
title: The eNB waits out Time To Wait before a new update
clause: 8.7.4.3
requirement: After a failure with Time To Wait, the eNB starts no eNB Configuration Update for that long.
preamble:
  - action: update-configuration
  - expect: ENBConfigurationUpdate
steps:
  - send: ENBConfigurationUpdateFailure
    ies: {Cause: misc/om-intervention, TimeToWait: v10s}
    control:  # without the IE, the eNB and the lab must be quicker than that
      ies: {TimeToWait: absent}
      then:
        - action: update-configuration
        - {expect: ENBConfigurationUpdate, within: 8s, since: ENBConfigurationUpdateFailure}
        - send: ENBConfigurationUpdateAcknowledge
  - action: update-configuration # since it need not try again by itself
  - {expect: ENBConfigurationUpdate, not-before: 10s, since: ENBConfigurationUpdateFailure}
  - send: ENBConfigurationUpdateAcknowledge
---
id: MGT-021
title: S1 goes on after the MME has refused an update
clause: 8.7.4.3
requirement: After eNB Configuration Update Failure the eNB continues to operate S1.
ues: {before: new, after: new}
preamble:
  - action: update-configuration
  - expect: ENBConfigurationUpdate
  - send: HandoverRequest # the control, only now since the change itself may restart a cell
  - expect: HandoverRequestAcknowledge
  - send: UEContextReleaseCommand
  - expect: UEContextReleaseComplete
steps:
  - {send: ENBConfigurationUpdateFailure, ies: {Cause: misc/om-intervention}}
  - {send: HandoverRequest, ue: after}
  - either:
      - - {expect: HandoverRequestAcknowledge, ue: after}
      - - {expect: HandoverFailure, ue: after, ies: {Cause: message-not-compatible-with-receiver-state}}
        - fail: After the refused update the eNB says that S1 is not operational.
      - - {expect: HandoverFailure, ue: after}
        - inconclusive: The eNB refused the handover, as it may.
