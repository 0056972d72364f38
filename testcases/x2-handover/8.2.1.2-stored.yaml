# What the target stored shows only after the UE has come, in what the eNB does next.
id: X2-081
title: The UE's history is kept and extended
clause: TS 36.423 8.2.1.2
requirement: The target stores the history, and puts its own cell at the top of it for the next handover.
preamble:
  - send: X2 HandoverRequest
    ies:
      UE-HistoryInformation: [{e-UTRAN-Cell: {time-UE-StayedInCell: 123}}]
  - expect: X2 HandoverRequestAcknowledge
  - send: X2 SNStatusTransfer
  - action: complete-handover
  - expect: PathSwitchRequest
  - send: PathSwitchRequestAcknowledge
  - expect: X2 UEContextRelease
steps:
  - {action: trigger-handover, with: {target: x2}}
  - expect: X2 HandoverRequest
    ies:
      UE-HistoryInformation:
        in-order:
          - e-UTRAN-Cell: {global-Cell-ID: {eUTRANcellIdentifier: $cell.id}}
          - e-UTRAN-Cell: {global-Cell-ID: {eUTRANcellIdentifier: $neighbour.cell}, time-UE-StayedInCell: 123}
---
id: X2-082
title: The Subscriber Profile ID is kept
clause: TS 36.423 8.2.1.2
requirement: The target stores the id, and includes it in its own next Handover Request.
preamble:
  - send: X2 HandoverRequest
    ies: {UE-ContextInformation: {subscriberProfileIDforRFP: 42}}
  - expect: X2 HandoverRequestAcknowledge
  - send: X2 SNStatusTransfer
  - action: complete-handover
  - expect: PathSwitchRequest
  - send: PathSwitchRequestAcknowledge
  - expect: X2 UEContextRelease
steps:
  - {action: trigger-handover, with: {target: x2}}
  - expect: X2 HandoverRequest
    ies: {UE-ContextInformation: {subscriberProfileIDforRFP: 42}}
---
id: X2-083
title: A tracking area that the source's list forbids is not chosen as a target
clause: TS 36.423 8.2.1.2
requirement: The target stores the Handover Restriction List, and heeds it in the UE's next handover.
preamble:
  - send: X2 HandoverRequest
    ies:
      UE-ContextInformation:
        handoverRestrictionList:
          forbiddenTAs: [{pLMN-Identity: $neighbour.plmn, forbiddenTACs: [$neighbour.tac]}]
  - expect: X2 HandoverRequestAcknowledge
  - send: X2 SNStatusTransfer
  - action: complete-handover
  - expect: PathSwitchRequest
  - send: PathSwitchRequestAcknowledge
  - expect: X2 UEContextRelease
steps:
  - {action: trigger-handover, with: {target: x2}}
  - &not-over-x2 {silence: X2 HandoverRequest, ies: {TargetCell-ID: {eUTRANcellIdentifier: $neighbour.cell}}}
  - &not-over-s1
    silence: HandoverRequired
    ies: {TargetID: {targeteNB-ID: {selected-TAI: {pLMNidentity: $neighbour.plmn, tAC: $neighbour.tac}}}}
    for: 0ms
  - {action: trigger-handover, with: {target: x2}}  # the first may have missed
  - *not-over-x2
  - *not-over-s1
  - {send: DownlinkNASTransport, ies: {HandoverRestrictionList: {}}}
  - {action: trigger-handover, with: {target: x2}}
  - {expect: X2 HandoverRequest, otherwise: inconclusive}
---
id: X2-084
title: SRVCC Operation Possible is kept
clause: TS 36.423 8.2.1.2
requirement: The target stores the IE, and so moves a voice call to UTRAN by SRVCC.
requires: {features: [srvcc], qcis: [1]}
preamble:
  - send: X2 HandoverRequest
    ies:
      SRVCCOperationPossible: possible
      UE-ContextInformation:
        e-RABs-ToBeSetup-List:
          - {e-RAB-ID: 5}
          - {e-RAB-ID: 6, e-RAB-Level-QoS-Parameters: {qCI: 1, gbrQosInformation: {}}}
  - expect: X2 HandoverRequestAcknowledge
  - send: X2 SNStatusTransfer
  - action: complete-handover
  - {expect: PathSwitchRequest, ies: {E-RABToBeSwitchedDLList: {contains: [{e-RAB-ID: 6}]}}}
  - send: PathSwitchRequestAcknowledge
  - expect: X2 UEContextRelease
steps:
  - {action: trigger-handover, with: {target: utran-srvcc}}
  # Only a warning: the eNB decides whether to move the call by SRVCC (TS 23.216).
  - {expect: HandoverRequired, prefer: {SRVCCHOIndication: present}}
---
id: X2-085
title: Location reporting goes on in the target
clause: TS 36.423 8.2.1.2
requirement: The target should start the reporting that the source asks for, and so report a change of cell.
requires: {features: [location-reporting]}
preamble:
  - send: X2 HandoverRequest
    ies: {UE-ContextInformation: {locationReportingInformation: {}}}
  - expect: X2 HandoverRequestAcknowledge
  - send: X2 SNStatusTransfer
  - action: complete-handover
  - expect: PathSwitchRequest
  - send: PathSwitchRequestAcknowledge
  - expect: X2 UEContextRelease
steps:
  - action: change-cell
  - expect: LocationReport
    ies: {RequestType: {eventType: change-of-serve-cell}}
    otherwise: warn
    if-missing: warn
---
id: X2-086
title: The eNB's own Handover Request describes the UE and names the target
clause: TS 36.423 8.2.1.2
requirement: As the source, the eNB gives the target cell, the UE's id at the MME, its bearers and its history.
ue: attached
steps:
  - {action: trigger-handover, with: {target: x2}}
  - expect: X2 HandoverRequest
    ies:
      TargetCell-ID: {eUTRANcellIdentifier: $neighbour.cell}
      UE-ContextInformation: {mME-UE-S1AP-ID: $ue.mme-id, e-RABs-ToBeSetup-List: [{e-RAB-ID: 5}]}
      UE-HistoryInformation: {first: {e-UTRAN-Cell: {global-Cell-ID: {eUTRANcellIdentifier: $cell.id}}}}
  - send: X2 HandoverPreparationFailure
---
id: X2-096
title: A trace that the source asks for goes on with the UE
clause: TS 36.423 8.2.1.2
requirement: The target starts the requested trace, so its own X2 Handover Request should have that Trace Activation.
requires: {features: [trace]}
preamble:
  - {send: X2 HandoverRequest, ies: {TraceActivation: {traceDepth: medium}}}
  - expect: X2 HandoverRequestAcknowledge
  - send: X2 SNStatusTransfer
  - action: complete-handover
  - expect: PathSwitchRequest
  - send: PathSwitchRequestAcknowledge
  - expect: X2 UEContextRelease
steps:
  - {action: trigger-handover, with: {target: x2}}
  - expect: X2 HandoverRequest
    prefer: {TraceActivation: {traceDepth: medium}}
---
id: X2-097
title: The consent to management based MDT is kept and passed on
clause: TS 36.423 8.2.1.2
requirement: The target stores Management Based MDT Allowed and its PLMN list, and puts them in its own X2 Handover Request.
requires: {release: $release, features: [mdt]}
parameters:
  - {row: consent, release: 10, given: {ManagementBasedMDTallowed: allowed}}
  - row: plmns
    release: 11
    given: {ManagementBasedMDTallowed: allowed, ManagementBasedMDTPLMNList: [$cell.plmn, $enb.foreign-plmn]}
preamble:
  - {send: X2 HandoverRequest, ies: {UE-ContextInformation: {iE-Extensions: $given}}}
  - expect: X2 HandoverRequestAcknowledge
  - send: X2 SNStatusTransfer
  - action: complete-handover
  - expect: PathSwitchRequest
  - send: PathSwitchRequestAcknowledge
  - expect: X2 UEContextRelease
steps:
  - {action: trigger-handover, with: {target: x2}}
  # The consent need not go to another PLMN.
  - either:
      - - expect: X2 HandoverRequest
          ies: {UE-ContextInformation: {iE-Extensions: $given}}
      - - {expect: X2 HandoverRequest, ies: {TargetCell-ID: {pLMN-Identity: {not: $cell.plmn}}}}
        - inconclusive: The neighbour is of another PLMN.
---
id: X2-098
title: An extended aggregate bit rate is kept and passed on
clause: TS 36.423 9.2.12
requirement: An eNB that supports the extended UE Aggregate Maximum Bit Rate uses it in place of the plain one.
requires: {release: 15}
preamble:
  - send: X2 HandoverRequest
    ies:
      UE-ContextInformation:
        uEaggregateMaximumBitRate:
          uEaggregateMaximumBitRateDownlink: 10000000000
          iE-Extensions: &extended {extended-uEaggregateMaximumBitRateDownlink: 20000000000}
  - expect: X2 HandoverRequestAcknowledge
  - send: X2 SNStatusTransfer
  - action: complete-handover
  - expect: PathSwitchRequest
  - send: PathSwitchRequestAcknowledge
  - expect: X2 UEContextRelease
steps:
  - {action: trigger-handover, with: {target: x2}}
  - expect: X2 HandoverRequest
    prefer: {UE-ContextInformation: {uEaggregateMaximumBitRate: {iE-Extensions: *extended}}}
---
id: X2-099
title: The eNB's own Handover Request has a bearer's present QoS
clause: TS 36.423 8.2.1.2
requirement: As the source, the eNB gives each bearer's QoS as E-RAB Modify last set it.
ue: attached
preamble:
  - send: E-RABModifyRequest
    ies:
      E-RABToBeModifiedListBearerModReq:
        - {e-RAB-ID: 5, e-RABLevelQoSParameters: {allocationRetentionPriority: {priorityLevel: 11}}}
  - {expect: E-RABModifyResponse, ies: {E-RABModifyListBearerModRes: [{e-RAB-ID: 5}]}}
steps:
  - {action: trigger-handover, with: {target: x2}}
  - expect: X2 HandoverRequest
    ies:
      UE-ContextInformation:
        e-RABs-ToBeSetup-List:
          - e-RAB-Level-QoS-Parameters: {qCI: $enb.qci, allocationAndRetentionPriority: {priorityLevel: 11}}
  - send: X2 HandoverPreparationFailure
---
id: X2-100
title: A non-IP bearer gets no header compression
clause: TS 36.423 8.2.1.2
requirement: The target sets up no ROHC for an E-RAB whose Bearer Type is non-IP, though the UE has it.
requires: {release: 13, features: [non-ip]}
preamble:
  - send: X2 HandoverRequest
    ies:
      UE-ContextInformation:
        e-RABs-ToBeSetup-List: [{e-RAB-ID: 5}, {e-RAB-ID: 6, iE-Extensions: {BearerType: non-IP}}]
  - expect: X2 HandoverRequestAcknowledge
  - {send: X2 SNStatusTransfer, ies: {E-RABs-SubjectToStatusTransfer-List: &both [{e-RAB-ID: 5}, {e-RAB-ID: 6}]}}
  - action: complete-handover
  - {expect: PathSwitchRequest, ies: {E-RABToBeSwitchedDLList: *both}}
  - send: PathSwitchRequestAcknowledge
  - expect: X2 UEContextRelease
steps:
  - {action: trigger-handover, with: {target: x2}}
  - either:
      - - expect: X2 HandoverRequest
          otherwise: inconclusive  # the IP bearer is the control
          ies:
            UE-ContextInformation:
              rRC-Context:
                as-Config:
                  sourceRadioResourceConfig:
                    drb-ToAddModList:
                      - {eps-BearerIdentity: 5, pdcp-Config: {headerCompression: rohc}}
                      - {eps-BearerIdentity: 6, pdcp-Config: {headerCompression: notUsed}}
      - - expect: X2 HandoverRequest
          ies:
            UE-ContextInformation:
              rRC-Context:
                as-Config:
                  sourceRadioResourceConfig:
                    drb-ToAddModList: {contains: [{eps-BearerIdentity: 6, pdcp-Config: {headerCompression: rohc}}]}
        - fail: The non-IP bearer has ROHC.
