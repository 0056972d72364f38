- id: HRA-036
  title: A handover from UTRAN is acknowledged, with the NAS security parameters for the UE
  clause: 8.4.2.2
  etsi: TC_S1AP_eNB_HAS_07
  requirement: >-
    The target admits the UE without AS-Config, and its RRC command passes on the NAS Security
    Parameters to E-UTRAN unchanged (9.2.3.31).
  requires: {features: [from-utran]}
  steps:
    - send: HandoverRequest
      ies:
        HandoverType: utrantolte
        SecurityContext: {nextHopChainingCount: 0}
        NASSecurityParameterstoE-UTRAN: 0a1b2c3d2208
    - &passed-on
      expect: HandoverRequestAcknowledge
      ies:
        Target-ToSource-TransparentContainer:
          rRC-Container:
            securityConfigHO: {handoverType: {interRAT: {nas-SecurityParamToEUTRA: 0a1b2c3d2208}}}

- id: HRA-037
  title: A handover from GERAN is acknowledged without an E-UTRA capability
  clause: 8.4.2.2
  etsi: TC_S1AP_eNB_HAS_08
  requirement: >-
    A BSS sends the UE's GERAN capability and never its E-UTRA one (TS 36.331 10.2.2). The target
    admits the UE, and its RRC command passes on the NAS security parameters.
  requires: {features: [from-geran]}
  steps:
    - send: HandoverRequest
      ies:
        HandoverType: gerantolte
        Source-ToTarget-TransparentContainer:
          rRC-Container:
            # MS Radio Access Capability (TS 24.008): E-GSM, with PS handover to E-UTRA FDD and TDD.
            ue-RadioAccessCapabilityInfo:
              - {rat-Type: geran-ps, ueCapabilityRAT-Container: 1853432b2042000400f8}
        SecurityContext: {nextHopChainingCount: 0}
        NASSecurityParameterstoE-UTRAN: 0a1b2c3d2208
    - *passed-on

- id: HRA-038
  title: A UE from UTRAN is given a radio bearer for each admitted E-RAB
  clause: 8.4.2.2
  requirement: >-
    The admitted list holds only E-RABs with prepared resources. This UE has no E-UTRA configuration
    yet, so the RRC command sets up a DRB for each (TS 36.331 5.4.2).
  requires: {features: [from-utran]}
  steps:
    - send: HandoverRequest
      ies:
        HandoverType: utrantolte
        E-RABToBeSetupListHOReq: [{e-RAB-ID: 5}, {e-RAB-ID: 6}]
        SecurityContext: {nextHopChainingCount: 0}
    - expect: HandoverRequestAcknowledge
      ies:
        E-RABAdmittedList: [{e-RAB-ID: 5}, {e-RAB-ID: 6}]
        Target-ToSource-TransparentContainer:
          rRC-Container:
            radioResourceConfigDedicated:
              drb-ToAddModList: [{eps-BearerIdentity: 5}, {eps-BearerIdentity: 6}]
