# What the target stored shows only after the UE has come, in what the eNB does next.
id: X2-081
title: The UE's history is kept and extended
clause: TS 36.423 8.2.1.2
requirement: The target stores UE History Information, and puts its own cell at the top of it in its next X2 Handover Request.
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
requirement: The target stores the Subscriber Profile ID, and includes it in its own next X2 Handover Request.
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
  - {expect: X2 HandoverRequest, within: $timers.ue-silence, otherwise: inconclusive}
---
id: X2-084
title: SRVCC Operation Possible is kept
clause: TS 36.423 8.2.1.2
requirement: The target stores SRVCC Operation Possible, so its Handover Required for a voice call to UTRAN should have SRVCC HO Indication.
requires: {features: [srvcc], qcis: [1]}
definitions:
  - &acknowledged {expect: X2 HandoverRequestAcknowledge, otherwise: inconclusive}
  - &switch {expect: PathSwitchRequest, ies: {E-RABToBeSwitchedDLList: {contains: [{e-RAB-ID: 6}]}}, otherwise: inconclusive}
  - &completed {expect: X2 UEContextRelease, otherwise: inconclusive}
  - &trigger {action: trigger-handover, with: {target: utran-srvcc}}
  - &no-srvcc [{expect: HandoverRequired, ies: {SRVCCHOIndication: absent}}]
  - &stays {silence: HandoverRequired, for: $timers.ue}
steps:
  - send: X2 HandoverRequest
    ies:
      SRVCCOperationPossible: possible
      UE-ContextInformation:
        # It gives the control's UE the same capability for UTRAN and SRVCC (docs/stimuli.md).
        handoverRestrictionList: {forbiddenInterRATs: cdma2000}
        e-RABs-ToBeSetup-List:
          - {e-RAB-ID: 5}
          - {e-RAB-ID: 6, e-RAB-Level-QoS-Parameters: {qCI: 1, gbrQosInformation: {}}}
    control:  # an eNB that uses SRVCC for every call has not shown that it stores the IE
      ies: {SRVCCOperationPossible: absent}
      then:
        - *acknowledged
        - send: X2 SNStatusTransfer
        - action: complete-handover
        - *switch
        - send: PathSwitchRequestAcknowledge
        - *completed
        - *trigger
        - either:
            - *no-srvcc
            - - *stays
              - *trigger  # the first may have missed
              - either:
                  - *no-srvcc
                  - [*stays, {send: UEContextReleaseCommand}, {expect: UEContextReleaseComplete}]
  - *acknowledged
  - send: X2 SNStatusTransfer
  - action: complete-handover
  - *switch
  - send: PathSwitchRequestAcknowledge
  - *completed
  - *trigger
  - either:
      - - {expect: HandoverRequired, ies: {HandoverType: intralte}}
        - inconclusive: The eNB chose a target within LTE, as it may.
      # Only a warning: the eNB decides whether to move the call by SRVCC (TS 23.216).
      - - {expect: HandoverRequired, prefer: {SRVCCHOIndication: present}}
---
id: X2-085
title: Location reporting goes on in the target
clause: TS 36.423 8.2.1.2
requirement: The target should obey Location Reporting Information in X2 Handover Request, and so send Location Report for a change of cell.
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
  - either:
      - - {expect: LocationReport, ies: {RequestType: {eventType: change-of-serve-cell}}, otherwise: warn}
      - - {silence: LocationReport, for: $timers.ue}
        - {send: LocationReportingControl, ies: {RequestType: {eventType: direct}}}
        - {expect: LocationReport, ies: {EUTRAN-CGI: {cell-ID: {not: $cell.id}}}, otherwise: inconclusive}
        - warn: The UE is in another cell, and the eNB said so only when asked directly.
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
ues: {ue: new, probe: new}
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
      # Declaring MDT does not declare the list, which is marked ignore (TS 36.413 10.3.2).
      - - expect: X2 HandoverRequest
          ies: {UE-ContextInformation: {iE-Extensions: {ManagementBasedMDTallowed: allowed, ManagementBasedMDTPLMNList: absent}}}
        - send: X2 HandoverPreparationFailure
        - send: X2 HandoverRequest
          ue: probe
          ies:
            UE-ContextInformation:
              iE-Extensions: {ManagementBasedMDTallowed: allowed, id-89: {criticality: reject, hex: "0000f110"}}
        - either:
            - - {expect: X2 HandoverPreparationFailure, ue: probe, otherwise: inconclusive}
              - warn: The eNB does not pass the PLMN list on, but was not shown to support it.
            - - {expect: X2 HandoverRequestAcknowledge, ue: probe}
              - fail: The eNB understands the PLMN list, but passes the consent on without it.
---
id: X2-098
title: An extended aggregate bit rate is kept and passed on
clause: TS 36.423 9.2.12
requirement: An eNB that supports the extended UE Aggregate Maximum Bit Rate stores it, and so has it in its own X2 Handover Request.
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
