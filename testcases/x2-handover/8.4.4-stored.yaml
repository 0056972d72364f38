# What the MME's acknowledgement gave shows in the Handover Request that sends the UE on.
id: X2-075
title: The key of Path Switch Request Acknowledge is used for the next X2 handover
clause: 8.4.4.2
requirement: The eNB stores the Security Context, so the next X2 Handover Request has its chaining count and a KeNB* from its NH.
preamble:
  # The counts are apart, so that a target that merely counts on is seen.
  - {send: X2 HandoverRequest, ies: {UE-ContextInformation: {aS-SecurityInformation: {nextHopChainingCount: 3}}}}
  - expect: X2 HandoverRequestAcknowledge
  - send: X2 SNStatusTransfer
  - action: complete-handover
  - expect: PathSwitchRequest
  - send: PathSwitchRequestAcknowledge
    ies: {SecurityContext: {nextHopChainingCount: 5}}
  - expect: X2 UEContextRelease
steps:
  - {action: trigger-handover, with: {target: x2}}
  - expect: X2 HandoverRequest
    ies: {UE-ContextInformation: {aS-SecurityInformation: {key-eNodeB-star: $ue.kenb-star, nextHopChainingCount: 5}}}
---
id: X2-076
title: A new aggregate bit rate replaces the source's
clause: 8.4.4.2
requirement: The eNB keeps the UE Aggregate Maximum Bit Rate of Path Switch Request Acknowledge, and has it in its next X2 Handover Request.
preamble:
  - send: X2 HandoverRequest
  - expect: X2 HandoverRequestAcknowledge
  - send: X2 SNStatusTransfer
  - action: complete-handover
  - expect: PathSwitchRequest
  - send: PathSwitchRequestAcknowledge
    ies:
      uEaggregateMaximumBitrate: {uEaggregateMaximumBitRateDL: 3000000, uEaggregateMaximumBitRateUL: 1000000}
  - expect: X2 UEContextRelease
steps:
  - {action: trigger-handover, with: {target: x2}}
  - expect: X2 HandoverRequest
    ies:
      UE-ContextInformation:
        uEaggregateMaximumBitRate:
          {uEaggregateMaximumBitRateDownlink: 3000000, uEaggregateMaximumBitRateUplink: 1000000}
---
id: X2-077
title: Without a new aggregate bit rate the source's stays
clause: 8.4.4.2
requirement: If Path Switch Request Acknowledge has no UE Aggregate Maximum Bit Rate, the eNB keeps the one that it had.
preamble:
  - send: X2 HandoverRequest
    ies:
      UE-ContextInformation:
        uEaggregateMaximumBitRate: &rates
          {uEaggregateMaximumBitRateDownlink: 4000000, uEaggregateMaximumBitRateUplink: 2000000}
  - expect: X2 HandoverRequestAcknowledge
  - send: X2 SNStatusTransfer
  - action: complete-handover
  - expect: PathSwitchRequest
  - send: PathSwitchRequestAcknowledge
  - expect: X2 UEContextRelease
steps:
  - {action: trigger-handover, with: {target: x2}}
  - expect: X2 HandoverRequest
    ies: {UE-ContextInformation: {uEaggregateMaximumBitRate: *rates}}
---
id: X2-078
title: MME UE S1AP ID 2 is used for the next X2 handover
clause: 8.4.4.2
requirement: The eNB stores the MME UE S1AP ID 2 of Path Switch Request Acknowledge, and gives it to the next target as the UE's id at the MME.
requires: {release: 10, features: [henb-gateway]}
preamble:
  - send: X2 HandoverRequest
  - expect: X2 HandoverRequestAcknowledge
  - send: X2 SNStatusTransfer
  - action: complete-handover
  - expect: PathSwitchRequest
  - send: PathSwitchRequestAcknowledge
    ies: {MME-UE-S1AP-ID-2: $unused.mme-id}
  - expect: X2 UEContextRelease
steps:
  - {action: trigger-handover, with: {target: x2}}
  - expect: X2 HandoverRequest
    ies: {UE-ContextInformation: {mME-UE-S1AP-ID: $unused.mme-id}}
---
# This and the next hold only "if supported", and no feature declares that, so they warn.
id: X2-079
title: A restriction list in the acknowledgement replaces the source's
clause: 8.4.4.2
requirement: An eNB that supports Handover Restriction List in Path Switch Request Acknowledge overwrites its restrictions, and passes the new ones on.
requires: {release: 15}
preamble:
  - send: X2 HandoverRequest
    ies: {UE-ContextInformation: {handoverRestrictionList: {forbiddenInterRATs: geran}}}
  - expect: X2 HandoverRequestAcknowledge
  - send: X2 SNStatusTransfer
  - action: complete-handover
  - expect: PathSwitchRequest
  - send: PathSwitchRequestAcknowledge
    ies: {HandoverRestrictionList: {forbiddenInterRATs: utran}}
  - expect: X2 UEContextRelease
steps:
  - {action: trigger-handover, with: {target: x2}}
  - expect: X2 HandoverRequest
    prefer: {UE-ContextInformation: {handoverRestrictionList: {forbiddenInterRATs: utran}}}
---
id: X2-080
title: Security capabilities in the acknowledgement replace the source's
clause: 8.4.4.2
requirement: An eNB that supports UE Security Capabilities in Path Switch Request Acknowledge stores them, and passes them on.
requires: {release: 17}
preamble:
  - send: X2 HandoverRequest
    ies: {UE-ContextInformation: {uESecurityCapabilities: {encryptionAlgorithms: [EEA1, EEA2]}}}
  - expect: X2 HandoverRequestAcknowledge
  - send: X2 SNStatusTransfer
  - action: complete-handover
  - expect: PathSwitchRequest
  - send: PathSwitchRequestAcknowledge
    ies: {UESecurityCapabilities: {encryptionAlgorithms: [EEA1, EEA2, EEA3]}}
  - expect: X2 UEContextRelease
steps:
  - {action: trigger-handover, with: {target: x2}}
  - expect: X2 HandoverRequest
    prefer: {UE-ContextInformation: {uESecurityCapabilities: {encryptionAlgorithms: [EEA1, EEA2, EEA3]}}}
---
id: X2-095
title: A bearer that the MME could not switch is not handed on
clause: 8.4.4.2
requirement: A bearer in E-RAB To Be Released List is fully released, so the next X2 Handover Request lacks it.
preamble:
  - send: X2 HandoverRequest
    ies: {UE-ContextInformation: {e-RABs-ToBeSetup-List: &both [{e-RAB-ID: 5}, {e-RAB-ID: 6}]}}
  - expect: X2 HandoverRequestAcknowledge
  - {send: X2 SNStatusTransfer, ies: {E-RABs-SubjectToStatusTransfer-List: *both}}
  - action: complete-handover
  - {expect: PathSwitchRequest, ies: {E-RABToBeSwitchedDLList: *both}}
  - send: PathSwitchRequestAcknowledge
    ies: {E-RABToBeReleasedList: [{e-RAB-ID: 6, cause: transport/transport-resource-unavailable}]}
  - expect: X2 UEContextRelease
steps:
  - {action: trigger-handover, with: {target: x2}}
  - expect: X2 HandoverRequest
    ies: {UE-ContextInformation: {e-RABs-ToBeSetup-List: [{e-RAB-ID: 5}]}}
