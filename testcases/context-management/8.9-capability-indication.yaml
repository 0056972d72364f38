# TS 36.413 does not say when the eNB sends it, so its absence proves nothing.
id: CTX-039
title: The capability indication holds the UE's E-UTRA capability
clause: 8.9.2
requirement: The UE Radio Capability is a UERadioAccessCapabilityInformation message with what the UE reported.
etsi: TC_S1AP_eNB_UEC_01
preamble:
  - {action: connect-ue, with: {request: attach}}
  - expect: InitialUEMessage
steps:
  - send: InitialContextSetupRequest
    ies: {UERadioCapability: absent}
  - expect: UECapabilityInfoIndication
    within: $timers.ue
    if-missing: inconclusive
    ies:
      UERadioCapability: {ue-CapabilityRAT-ContainerList: {contains: [{rat-Type: eutra}]}}
  - {expect: InitialContextSetupResponse, otherwise: inconclusive}
