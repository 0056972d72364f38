- id: CTX-030
  title: A capability match is answered for a served UE
  clause: 8.3.5.2
  requirement: The eNB answers UE Radio Capability Match Request with a Voice Support Match Indicator.
  etsi: TC_S1AP_eNB_CMP_16
  requires: &match {release: 11, features: [radio-capability-match]}
  ue: attached
  steps:
    - send: UERadioCapabilityMatchRequest
    - &answer
      expect: UERadioCapabilityMatchResponse
      ies: {VoiceSupportMatchIndicator: present}

- id: CTX-031
  title: A capability match that brings the capability is answered
  clause: 8.3.5.2
  requirement: The eNB answers UE Radio Capability Match Request that has the UE Radio Capability with a Voice Support Match Indicator.
  requires: *match
  ue: attached
  steps:
    - send: UERadioCapabilityMatchRequest
      ies: {UERadioCapability: {}}
    - *answer

- id: CTX-032
  title: A capability match establishes the S1 connection where there is none yet
  clause: 8.3.5.2
  requirement: The eNB takes the MME UE S1AP ID from the request and answers it, before Initial Context Setup.
  requires: *match
  ue: idle
  preamble:
    - {action: connect-ue, with: {request: service}}
    - expect: InitialUEMessage
  steps:
    - send: UERadioCapabilityMatchRequest
      ies: {UERadioCapability: {}}
    - expect: UERadioCapabilityMatchResponse
      ies: {MME-UE-S1AP-ID: $ue.mme-id}
