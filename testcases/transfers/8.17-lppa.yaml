# That a request is answered is a rule of LPPa (TS 36.455), not of S1AP, so silence only warns.
id: TRF-011
title: The answer to a UE's LPPa request comes back under its Routing ID
clause: 8.17.2.2
requirement: Uplink UE Associated LPPa Transport has the UE's ids, and the Routing ID of the E-SMLC that asked.
etsi: [TC_S1AP_eNB_LPP_01]
requires: {release: 9, features: [lppa]}
ue: attached
steps:
  - send: DownlinkUEAssociatedLPPaTransport
    # E-CID Measurement Initiation Request: the cell id, on demand.
    ies: {Routing-ID: 7, LPPa-PDU: 000200000117000003000200010000030001000005000600000b000100}
  - {expect: UplinkUEAssociatedLPPaTransport, ies: {Routing-ID: 7}, if-missing: warn}
---
id: TRF-012
title: The answer to an LPPa request about no UE comes back under its Routing ID
clause: 8.17.2.4
requirement: Uplink Non UE Associated LPPa Transport has the Routing ID of the E-SMLC that asked.
etsi: [TC_S1AP_eNB_LPP_02]
requires: {release: 9, features: [lppa]}
steps:
  - send: DownlinkNonUEAssociatedLPPaTransport
    # OTDOA Information Request: the PCI.
    ies: {Routing-ID: 7, LPPa-PDU: 00060000010d0000010009000600000a000100}
  - {expect: UplinkNonUEAssociatedLPPaTransport, ies: {Routing-ID: 7}, if-missing: warn}
