id: TRF-001
title: The UE's CDMA2000 message is tunnelled to the MME
clause: 8.8.2.2
requirement: Uplink S1 CDMA2000 Tunnelling has the UE's ids, the RAT type, the sector and the message.
etsi: [TC_S1AP_eNB_STP_01]
requires: {features: [cdma2000]}
ue: attached
steps:
  - action: send-cdma2000
  - expect: UplinkS1cdma2000tunnelling
    ies: {cdma2000RATType: present, cdma2000SectorID: present, cdma2000PDU: present}
---
id: TRF-002
title: An E-RAB procedure during a handover to CDMA2000 is refused in its response
clause: 8.8.2.2
requirement: Between CDMA2000 HO Required Indication and the handover's status, the eNB sets up no bearer.
requires: {features: [cdma2000]}
ue: attached
preamble:
  - {action: send-cdma2000, with: {purpose: handover}}
  - {expect: UplinkS1cdma2000tunnelling, ies: {cdma2000HORequiredIndication: true, cdma2000RATType: {save: rat}}}
steps:
  - send: E-RABSetupRequest
  - expect: E-RABSetupResponse
    ies: {E-RABFailedToSetupListBearerSURes: [{e-RAB-ID: 6}]}
    prefer: {E-RABFailedToSetupListBearerSURes: [{cause: s1-inter-system-handover-triggered}]}
  - {send: DownlinkS1cdma2000tunnelling, ies: {cdma2000HOStatus: hOFailure, cdma2000RATType: $rat, cdma2000PDU: "0202"}}
  - send: E-RABSetupRequest
  - {expect: E-RABSetupResponse, ies: {E-RABSetupListBearerSURes: [{e-RAB-ID: 6}]}, otherwise: inconclusive}
---
id: TRF-003
title: A forwarding item without a whole downlink tunnel is a logical error
clause: 8.8.4
requirement: >-
  Downlink S1 CDMA2000 Tunnelling with a forwarding item that lacks its downlink address or TEID gets Error
  Indication with a cause, the procedure code and the triggering message (10.4).
requires: {release: 9}  # no feature promises data forwarding, so the runner finds out whether the list is supported
parameters:
  - {row: none, item: {e-RAB-ID: 5}}
  - {row: no-teid, item: {e-RAB-ID: 5, dL-transportLayerAddress: default}}
  - {row: uplink-only, item: {e-RAB-ID: 5, uL-TransportLayerAddress: default, uL-GTP-TEID: default}}
ue: attached
preamble:  # data is forwarded only in a handover to HRPD
  - {action: send-cdma2000, with: {purpose: handover}}
  - {expect: UplinkS1cdma2000tunnelling, ies: {cdma2000HORequiredIndication: true, cdma2000RATType: hRPD}}
steps:
  - send: DownlinkS1cdma2000tunnelling
    breaks: forwarding-tunnel-missing
    ies:
      {cdma2000HOStatus: hOSuccess, cdma2000RATType: hRPD, cdma2000PDU: "0202", E-RABSubjecttoDataForwardingList: [$item]}
    control: {ies: {E-RABSubjecttoDataForwardingList: [{dL-transportLayerAddress: default, dL-gTP-TEID: default}]}}
  - either:
      - - expect: ErrorIndication
          ies: {Cause: present, CriticalityDiagnostics: {procedureCode: 19, triggeringMessage: initiating-message}}
      - - {silence: ErrorIndication, for: $timers.response}
        - fail: The eNB did not report the item without a downlink tunnel.
---
id: TRF-004
title: A downlink CDMA2000 message is accepted, and an uplink tunnel in it is ignored
clause: 8.8.4
requirement: The eNB ignores the uplink TEID of a forwarding item in Downlink S1 CDMA2000 Tunnelling, and reports no error.
requires: {features: [cdma2000]}
ue: attached
preamble:
  - {action: send-cdma2000, with: {purpose: handover}}
  - {expect: UplinkS1cdma2000tunnelling, ies: {cdma2000HORequiredIndication: true, cdma2000RATType: {save: rat}}}
steps:
  - send: DownlinkS1cdma2000tunnelling
    ies:
      cdma2000HOStatus: hOSuccess
      cdma2000RATType: $rat
      cdma2000PDU: "0202"
      E-RABSubjecttoDataForwardingList:
        - {dL-transportLayerAddress: default, dL-gTP-TEID: default, uL-GTP-TEID: default}
    control: {ies: {E-RABSubjecttoDataForwardingList: [{uL-GTP-TEID: absent}]}}
  - silence: ErrorIndication
  - send: UEContextReleaseCommand
  - {expect: UEContextReleaseComplete, otherwise: inconclusive}
---
id: TRF-013
title: A plain downlink CDMA2000 message is accepted
clause: 8.8.2.1
requirement: The eNB does not interpret CDMA2000-PDU, so Downlink S1 CDMA2000 Tunnelling gets no Error Indication.
requires: {features: [cdma2000]}
ue: attached
preamble:
  - action: send-cdma2000
  - {expect: UplinkS1cdma2000tunnelling, ies: {cdma2000RATType: {save: rat}}}
steps:
  - {send: DownlinkS1cdma2000tunnelling, ies: &answer {cdma2000RATType: $rat, cdma2000PDU: "0202"}}
  - silence: ErrorIndication
  # The control: an eNB without the procedure would be silent here too.
  - {send: DownlinkS1cdma2000tunnelling, ies: *answer, damage: {add: {id: 9999, criticality: reject}}}
  - {expect: ErrorIndication, otherwise: inconclusive}
