# What the eNB "shall store" shows in its next handover.
id: ICS-025
title: The Subscriber Profile ID $id is stored
clause: 8.3.1.2
requirement: The eNB stores the Subscriber Profile ID, and hands it to the next target (8.4.2.4).
parameters: {id: [1, 256]}
ue: connected
steps:
  - send: InitialContextSetupRequest
    ies: {SubscriberProfileIDforRFP: $id}
  - expect: InitialContextSetupResponse
  - action: trigger-handover
  - expect: HandoverRequired
    ies: {Source-ToTarget-TransparentContainer: {subscriberProfileIDforRFP: $id}}
---
id: ICS-026
title: The UE Radio Capability is stored
clause: 8.3.1.2
requirement: The eNB stores the radio capability that the MME gave, and hands it to the next target.
ue: connected
steps:
  - send: InitialContextSetupRequest
    ies:
      UERadioCapability:
        ue-CapabilityRAT-ContainerList: [&category-2 {ueCapabilityRAT-Container: {ue-Category: 2}}]
  - {expect: InitialContextSetupResponse, otherwise: inconclusive}  # it is not this UE's true capability
  - silence: UECapabilityInfoIndication  # the eNB may ask the UE anew, and then holds the answer
    ies: {UERadioCapability: {ue-CapabilityRAT-ContainerList: {none: *category-2}}}
    for: $timers.ue-silence
    otherwise: inconclusive
  - action: trigger-handover
  - expect: HandoverRequired
    ies:
      Source-ToTarget-TransparentContainer:
        rRC-Container: {ue-RadioAccessCapabilityInfo: {contains: [{rat-Type: eutra}]}}
    prefer:  # it may also have asked later, or without telling the MME
      Source-ToTarget-TransparentContainer:
        rRC-Container: {ue-RadioAccessCapabilityInfo: {contains: [*category-2]}}
---
id: ICS-027
title: SRVCC Operation Possible is stored
clause: 8.3.1.2
requirement: The eNB stores that SRVCC is possible, and should then use it to move a voice call to UTRAN.
requires: {features: [srvcc], qcis: [1]}
ue: connected
steps:
  - send: InitialContextSetupRequest
    ies:
      SRVCCOperationPossible: possible
      E-RABToBeSetupListCtxtSUReq:
        - {e-RAB-ID: 5}
        - {e-RAB-ID: 6, e-RABlevelQoSParameters: {qCI: 1, gbrQosInformation: {}}}
    control:  # an eNB that uses SRVCC without the IE too shows nothing
      ies: {SRVCCOperationPossible: absent}
      then:
        - {expect: InitialContextSetupResponse, ies: {E-RABFailedToSetupListCtxtSURes: absent}}
        - {action: trigger-handover, with: {target: utran-srvcc}}
        - {silence: HandoverRequired, ies: {SRVCCHOIndication: present}}
        - send: UEContextReleaseCommand
        - expect: UEContextReleaseComplete
  - expect: InitialContextSetupResponse
    ies: {E-RABSetupListCtxtSURes: {contains: [{e-RAB-ID: 6}]}}
    otherwise: inconclusive
  - {action: trigger-handover, with: {target: utran-srvcc}}
  - expect: HandoverRequired  # the eNB may still choose a PS handover for the call
    prefer: {SRVCCHOIndication: present}
---
id: ICS-028
title: The UE Aggregate Maximum Bit Rate is stored
clause: 8.3.1.2
requirement: The eNB stores both rates, and hands them to the target of an X2 handover.
ue: connected
steps:
  - send: InitialContextSetupRequest
    ies:
      uEaggregateMaximumBitrate: {uEaggregateMaximumBitRateDL: 8000000, uEaggregateMaximumBitRateUL: 2000000}
  - expect: InitialContextSetupResponse
  - {action: trigger-handover, with: {target: x2}}
  - expect: X2 HandoverRequest
    ies:
      UE-ContextInformation:
        uEaggregateMaximumBitRate:
          {uEaggregateMaximumBitRateDownlink: 8000000, uEaggregateMaximumBitRateUplink: 2000000}
---
id: ICS-029
title: The UE Security Capabilities are stored whole
clause: 8.3.1.2
requirement: The eNB stores every algorithm that the UE offers, and hands them to the target of an X2 handover.
ue: connected
steps:
  - send: InitialContextSetupRequest
    ies:
      UESecurityCapabilities: &offered
        {encryptionAlgorithms: [EEA1, EEA2], integrityProtectionAlgorithms: [EIA1, EIA2]}
  - expect: InitialContextSetupResponse
  - {action: trigger-handover, with: {target: x2}}
  - expect: X2 HandoverRequest
    ies: {UE-ContextInformation: {uESecurityCapabilities: *offered}}
---
id: ICS-030
title: The key starts with a Next Hop Chaining Count of 0
clause: 8.3.1.2
requirement: The eNB ties the Security Key to the initial count, 0, which the first X2 handover carries.
ue: attached
steps:
  - {action: trigger-handover, with: {target: x2}}
  - expect: X2 HandoverRequest
    ies: {UE-ContextInformation: {aS-SecurityInformation: {nextHopChainingCount: 0}}}
---
id: ICS-031
title: The GUMMEI of the serving MME is used for X2 handover
clause: 8.3.1.2
requirement: An eNB behind a gateway stores the GUMMEI of the request, and names that MME to an X2 target.
requires: {release: 10, features: [henb-gateway]}
ue: connected
steps:
  - send: InitialContextSetupRequest
    ies: {GUMMEI-ID: {mME-Code: $mme.foreign-code}}
  - expect: InitialContextSetupResponse
  - {action: trigger-handover, with: {target: x2}}
  - expect: X2 HandoverRequest
    ies: {GUMMEI-ID: {mME-Code: $mme.foreign-code}}
---
id: ICS-032
title: MME UE S1AP ID 2 is used for X2 handover
clause: 8.3.1.2
requirement: An eNB behind a gateway stores the MME's own UE id, and gives that one to an X2 target.
requires: {release: 10, features: [henb-gateway]}
ue: connected
steps:
  - send: InitialContextSetupRequest
    ies: {GUMMEI-ID: {}, MME-UE-S1AP-ID-2: $unused.mme-id}
  - expect: InitialContextSetupResponse
  - {action: trigger-handover, with: {target: x2}}
  - expect: X2 HandoverRequest
    ies: {UE-ContextInformation: {mME-UE-S1AP-ID: $unused.mme-id}}
---
id: ICS-098
title: The Extended UE Aggregate Maximum Bit Rate replaces the plain one
clause: 9.2.1.20
requirement: Given extended aggregate rates, the eNB ignores the plain ones, and hands the extended ones to an X2 target.
requires: {release: 15}
ue: connected
steps:
  - send: InitialContextSetupRequest
    ies:
      uEaggregateMaximumBitrate:
        uEaggregateMaximumBitRateDL: 8000000
        uEaggregateMaximumBitRateUL: 2000000
        iE-Extensions:
          extended-uEaggregateMaximumBitRateDL: 20000000000
          extended-uEaggregateMaximumBitRateUL: 12000000000
  - expect: InitialContextSetupResponse
  - {action: trigger-handover, with: {target: x2}}
  - expect: X2 HandoverRequest
    ies:
      UE-ContextInformation:
        uEaggregateMaximumBitRate:
          iE-Extensions:
            extended-uEaggregateMaximumBitRateDownlink: 20000000000
            extended-uEaggregateMaximumBitRateUplink: 12000000000
