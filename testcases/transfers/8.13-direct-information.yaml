id: TRF-005
title: RIM information from the eNB has a routing address
clause: 8.13.2.1
requirement: RIM Transfer has the RIM Routing Address of its destination, with the RAC if that is an RNC.
etsi: [TC_S1AP_eNB_EIT_01]
requires: {features: [rim]}
steps:
  - action: send-ran-information
  - expect: ENBDirectInformationTransfer
    ies:
      Inter-SystemInformationTransferTypeEDT:
        rIMTransfer:
          rIMRoutingAddress: {one-of: [gERAN-Cell-ID, {targetRNC-ID: {rAC: present}}, eHRPD-Sector-ID]}
---
id: TRF-006
title: RIM information for the eNB is accepted without a routing address
clause: 8.14.2.1
requirement: MME Direct Information Transfer without RIM Routing Address gets no Error Indication, since the eNB is its final destination.
requires: {features: [rim]}
steps:
  - send: MMEDirectInformationTransfer
    ies: &rim
      Inter-SystemInformationTransferTypeMDT:
        rIMTransfer:
          # TS 48.018 RAN-INFORMATION-ACK, from an RNC to an eNB of PLMN 001-01.
          rIMInformation: 72548e0200f11000070000f110000019b054890100f110000101019d5a894b81054c8400000001
  - {silence: ErrorIndication, otherwise: warn}
  # The control: an eNB without the procedure would be silent here too.
  - {send: MMEDirectInformationTransfer, ies: *rim, damage: {add: {id: 9999, criticality: reject}}}
  - {expect: ErrorIndication, otherwise: inconclusive}
