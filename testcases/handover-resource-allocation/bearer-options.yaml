id: HRA-013
title: Proposed downlink forwarding is declined, or accepted with a whole tunnel
clause: 8.4.2.2
requirement: >-
  The target may accept forwarding or ask for it in the uplink. For each direction it then gives
  both the address and the TEID: the source cannot use half a tunnel (8.4.1.4).
steps:
  - send: HandoverRequest
    ies:
      Source-ToTarget-TransparentContainer:
        e-RABInformationList: [{e-RAB-ID: 5, dL-Forwarding: dL-Forwarding-proposed}]
  - expect: HandoverRequestAcknowledge
    ies:
      E-RABAdmittedList:
        - all-of:
            - one-of:
                - {dL-transportLayerAddress: present, dL-gTP-TEID: present}
                - {dL-transportLayerAddress: absent, dL-gTP-TEID: absent}
            - one-of:
                - {uL-TransportLayerAddress: present, uL-GTP-TEID: present}
                - {uL-TransportLayerAddress: absent, uL-GTP-TEID: absent}
---
id: HRA-014
title: A bearer is admitted although data forwarding is not possible
clause: 8.4.2.2
requirement: Data Forwarding Not Possible lets the target leave out the forwarding tunnels, and no more.
requires: {release: 9}
steps:
  - send: HandoverRequest
    ies:
      E-RABToBeSetupListHOReq:
        - iE-Extensions: {Data-Forwarding-Not-Possible: data-Forwarding-not-Possible}
      Source-ToTarget-TransparentContainer:
        e-RABInformationList: [{e-RAB-ID: 5, dL-Forwarding: dL-Forwarding-proposed}]
  - expect: HandoverRequestAcknowledge
    ies:
      E-RABAdmittedList: [{e-RAB-ID: 5}]
---
id: HRA-015
title: A non-IP bearer gets no header compression
clause: 8.4.2.2
requirement: The RRC command sets up no ROHC for an E-RAB whose Bearer Type is non-IP, though the UE has it.
requires: {release: 13, features: [non-ip]}
steps:
  - send: HandoverRequest
    ies:
      E-RABToBeSetupListHOReq: [{iE-Extensions: {BearerType: non-IP}}]
      Source-ToTarget-TransparentContainer:
        rRC-Container:
          ue-RadioAccessCapabilityInfo:
            - ueCapabilityRAT-Container:
                pdcp-Parameters: {supportedROHC-Profiles: {profile0x0001-r15: true, profile0x0002-r15: true}}
    control:  # the same bearer for IP must get ROHC
      ies: {E-RABToBeSetupListHOReq: [{iE-Extensions: absent}]}
      then:
        - expect: HandoverRequestAcknowledge
          ies:
            Target-ToSource-TransparentContainer:
              rRC-Container: &compressed
                radioResourceConfigDedicated:
                  drb-ToAddModList: {contains: [{pdcp-Config: {headerCompression: rohc}}]}
  - expect: HandoverRequestAcknowledge
    ies:
      Target-ToSource-TransparentContainer: {rRC-Container: {not: *compressed}}
---
id: HRA-016
title: A request for DAPS handover is answered for that bearer
clause: 8.4.2.2
requirement: The container for the source holds DAPS Response Information for each E-RAB that asked for DAPS.
requires: {release: 16, features: [daps]}
steps:
  - send: HandoverRequest
    ies:
      Source-ToTarget-TransparentContainer:
        e-RABInformationList: [{e-RAB-ID: 5, iE-Extensions: {DAPSRequestInfo: {}}}]
  - expect: HandoverRequestAcknowledge
    ies:
      Target-ToSource-TransparentContainer:
        iE-Extensions: {DAPSResponseInfoList: [{e-RAB-ID: 5}]}
---
id: HRA-017
title: A bearer that requires integrity protection fails if the UE lacks it
clause: 8.4.2.2
requirement: The target refuses an E-RAB with integrity protection "required" unless the UE offers EIA7.
requires: {release: 17, features: [user-plane-integrity]}
steps:
  - send: HandoverRequest
    ies:
      E-RABToBeSetupListHOReq:
        - {e-RAB-ID: 5}
        - e-RAB-ID: 6
          iE-Extensions: {SecurityIndication: {integrityProtectionIndication: required}}
      UESecurityCapabilities: {integrityProtectionAlgorithms: [EIA1, EIA2]}
    control:
      ies: {UESecurityCapabilities: {integrityProtectionAlgorithms: [EIA1, EIA2, EIA7]}}
  - expect: HandoverRequestAcknowledge
    ies:
      E-RABFailedToSetupListHOReqAck: [{e-RAB-ID: 6}]
    prefer:
      E-RABFailedToSetupListHOReqAck: [{cause: radioNetwork/up-integrity-protection-not-possible}]
---
id: HRA-018
title: With integrity protection $policy, the Security Result says $result
clause: 8.4.2.2
requirement: The target follows the Security Indication, and tells the source what it does.
requires: {release: 17, features: [user-plane-integrity]}
parameters:
  - {row: required, policy: required, result: performed}
  - {row: not-needed, policy: not-needed, result: not-performed}
steps:
  - send: HandoverRequest
    ies:
      E-RABToBeSetupListHOReq:
        - iE-Extensions: &policy {SecurityIndication: {integrityProtectionIndication: $policy}}
      Source-ToTarget-TransparentContainer:
        e-RABInformationList: [{e-RAB-ID: 5, iE-Extensions: *policy}]
      UESecurityCapabilities: {integrityProtectionAlgorithms: [EIA1, EIA2, EIA7]}
  - expect: HandoverRequestAcknowledge
    ies:
      Target-ToSource-TransparentContainer:
        iE-Extensions:
          E-RABSecurityResultList:
            - {e-RAB-ID: 5, securityResult: {integrityProtectionResult: $result}}
