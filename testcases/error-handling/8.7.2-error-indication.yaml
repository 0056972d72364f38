id: ERR-042
title: Error Indication has a cause, diagnostics or both
clause: 8.7.2.2
requirement: Error Indication holds at least one of Cause and Criticality Diagnostics.
etsi: [TC_S1AP_eNB_MNP_04]
steps:
  - {send: Paging, damage: {procedure: {code: 200, criticality: reject}}, control: undamaged}
  - either:
      - - {expect: ErrorIndication, ies: {Cause: present}, if-missing: inconclusive}
      - - {expect: ErrorIndication, ies: {CriticalityDiagnostics: present}}
---
id: ERR-043
title: Error Indication about a UE's message has both ids of that UE
clause: 8.7.2.2
requirement: An Error Indication that UE-associated signalling provoked has the MME UE S1AP ID and the eNB UE S1AP ID.
etsi: [TC_S1AP_eNB_MNP_04]
ue: admitted
steps:
  - send: DownlinkNASTransport
    damage: {add: {id: 9999, criticality: reject}}
    control:  # the UE has not arrived, so the sound message may be an error for that
      then: [{silence: ErrorIndication, ies: {Cause: {not: message-not-compatible-with-receiver-state}}}]
  - expect: ErrorIndication
    if-missing: inconclusive
    ies: {MME-UE-S1AP-ID: $ue.mme-id, eNB-UE-S1AP-ID: $ue.enb-id}
---
id: ERR-044
title: Error Indication about a message for no UE has no UE ids
clause: 8.7.2.1
requirement: An error in non-UE-associated signalling is reported by non-UE-associated signalling.
steps:
  - {send: Paging, damage: {add: {id: 9999, criticality: reject}}, control: undamaged}
  - expect: ErrorIndication
    if-missing: inconclusive
    ies: {MME-UE-S1AP-ID: absent, eNB-UE-S1AP-ID: absent}
