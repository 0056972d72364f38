id: HRA-019
title: A $access cell returns its CSG Id if the UE is $status
clause: 8.4.2.2
requirement: If the target cell is closed or hybrid, the acknowledgement holds its CSG Id.
requires: {release: 9, cell: {access: $access}}
parameters:
  - {row: closed, access: closed, status: member}
  - {row: hybrid-member, access: hybrid, status: member}
  - {row: hybrid-non-member, access: hybrid, status: not-member}
steps:
  - send: HandoverRequest
    ies: {CSG-Id: $cell.csg-id, CSGMembershipStatus: $status}
  - expect: HandoverRequestAcknowledge
    ies: {CSG-Id: $cell.csg-id}
---
id: HRA-020
title: A hybrid cell answers a foreign CSG Id with its own if the UE is $status
clause: 8.4.2.2
requirement: >-
  If a membership status comes with a CSG Id that the cell does not broadcast, the acknowledgement
  holds the CSG Id that it does broadcast.
requires: {release: 9, cell: {access: hybrid}}
parameters: {status: [member, not-member]}
steps:
  - send: HandoverRequest
    ies: {CSG-Id: $cell.foreign-csg-id, CSGMembershipStatus: $status}
  - expect: HandoverRequestAcknowledge
    ies: {CSG-Id: $cell.csg-id}
---
id: HRA-021
title: A closed cell admits a non-member's emergency bearer and no other
clause: 8.4.2.2
requirement: The target acknowledges, admitting the E-RABs with the emergency ARP and failing the rest.
requires: {release: 9, cell: {access: closed}}
steps:
  - send: HandoverRequest
    ies:
      E-RABToBeSetupListHOReq:
        - {e-RAB-ID: 5}
        - e-RAB-ID: 6
          e-RABlevelQosParameters: {allocationRetentionPriority: {priorityLevel: $enb.emergency-arp}}
      CSG-Id: $cell.csg-id
      CSGMembershipStatus: not-member
    control: {ies: {CSGMembershipStatus: member}}
  - expect: HandoverRequestAcknowledge
    if-refused: fail
    ies:
      E-RABAdmittedList: [{e-RAB-ID: 6}]
      E-RABFailedToSetupListHOReqAck: [{e-RAB-ID: 5}]
---
id: HRA-022
title: A closed cell refuses a non-member without an emergency bearer
clause: 8.4.2.2
etsi: TC_S1AP_eNB_HAS_09
requirement: A closed cell is expected to take a non-member only for E-RABs with the emergency ARP.
requires: {release: 9, cell: {access: closed}}
steps:
  - send: HandoverRequest
    ies: {CSG-Id: $cell.csg-id, CSGMembershipStatus: not-member}
    control: {ies: {CSGMembershipStatus: member}}
  # The text spells out only the emergency: the MME should have turned this UE away itself.
  - {expect: HandoverFailure, otherwise: warn}
---
id: HRA-023
title: An open cell refuses a CSG Id that comes without membership status
clause: 8.4.2.3
etsi: TC_S1AP_eNB_HAS_09
requirement: >-
  If a CSG Id that is not the target cell's comes without CSG Membership Status, the target sends
  Handover Failure. An eNB without CSG support rejects the IE by its criticality, to the same effect.
requires: {release: 9, cell: {access: open}}
steps:
  - send: HandoverRequest
    # The list stays in the control, and so shows that the eNB does not refuse every optional IE.
    ies: {CSG-Id: $cell.foreign-csg-id, CSGMembershipStatus: absent, HandoverRestrictionList: {}}
    control: {ies: {CSG-Id: absent}}
  # An open cell has no CSG Id to compare with, so the rule may be read not to apply.
  - {expect: HandoverFailure, otherwise: warn}
---
id: HRA-024
title: A $access cell refuses another group's CSG Id without membership status
clause: 8.4.2.3
requirement: The target compares the CSG Id with the one that its cell broadcasts, and sends Handover Failure.
requires: {release: 9, cell: {access: $access}}
parameters: {access: [closed, hybrid]}
steps:
  - send: HandoverRequest
    ies: {CSG-Id: $cell.foreign-csg-id, CSGMembershipStatus: absent}
    control: {ies: {CSG-Id: $cell.csg-id}}
  - expect: HandoverFailure
    prefer: {Cause: radioNetwork/invalid-CSG-Id}
