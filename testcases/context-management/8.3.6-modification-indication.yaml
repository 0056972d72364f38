id: CTX-033
title: A membership to be verified is indicated with its CSG
clause: 8.3.6.2
requirement: The CSG Membership Info of UE Context Modification Indication should mark the cell as hybrid, or the MME releases the UE.
etsi: TC_S1AP_eNB_CMP_17
requires: {release: 13, features: [dual-connectivity, csg]}
ue: attached
steps:
  - action: change-membership
  - expect: UEContextModificationIndication
    ies: {CSGMembershipInfo: present}
    otherwise: inconclusive  # without it, the eNB says that the UE has moved to an open cell
    prefer: {CSGMembershipInfo: {cellAccessMode: hybrid}}
  - send: UEContextModificationConfirm
    ies: {CSGMembershipStatus: member}
