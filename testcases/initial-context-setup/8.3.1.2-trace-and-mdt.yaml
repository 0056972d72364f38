# Trace and MDT records go to a collection entity, not over S1. These IEs have criticality ignore,
# so an eNB that lacks the function skips them.
- id: ICS-042
  title: Trace Activation of depth $depth is accepted
  clause: 8.3.1.2
  requirement: The eNB attempts Initial Context Setup for a UE that is to be traced.
  parameters: {depth: [minimum, maximum]}
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies: {TraceActivation: {traceDepth: $depth}}
      control: &untraced {ies: {TraceActivation: absent}}
    # An eNB may refuse any UE, but not for a syntax error in an IE that it has to use or skip.
    - &accepted
      either:
        - - expect: InitialContextSetupResponse
        - - expect: InitialContextSetupFailure
            ies:
              Cause:
                one-of:
                  - transfer-syntax-error
                  - abstract-syntax-error-reject
                  - abstract-syntax-error-ignore-and-notify
                  - abstract-syntax-error-falsely-constructed-message
            otherwise: inconclusive
          - fail: The eNB rejects the request for an IE that is marked ignore.

- id: ICS-043
  title: Immediate MDT with trace is accepted
  clause: 8.3.1.2
  requirement: The eNB attempts Initial Context Setup for a UE for which both a trace and periodic measurements are asked.
  requires: {release: 10}
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies:
        TraceActivation:
          iE-Extensions:
            MDTConfiguration: &immediate
              mdt-Activation: immediate-MDT-and-Trace
              areaScopeOfMDT: pLMNWide
              mDTMode: {immediateMDT: {m1reportingTrigger: periodic, m1periodicReporting: {}}}
      control: *untraced
    - *accepted

- id: ICS-044
  title: Immediate MDT alone is accepted, with no interface to trace
  clause: 8.3.1.2
  requirement: For immediate MDT only, the eNB ignores Interfaces To Trace and Trace Depth, and sets up the context.
  requires: {release: 10, features: [mdt]}
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies:
        TraceActivation:
          interfacesToTrace: 0
          iE-Extensions: {MDTConfiguration: {<<: *immediate, mdt-Activation: immediate-MDT-only}}
      control: &with-interfaces {ies: {TraceActivation: {interfacesToTrace: default}}}
    - {expect: InitialContextSetupResponse, if-refused: fail}

- id: ICS-045
  title: Immediate MDT triggered by an $row threshold is accepted
  clause: 8.3.1.2
  requirement: The eNB attempts Initial Context Setup for a UE whose measurement M1 is to be reported on event A2.
  parameters:
    - {row: RSRP, threshold: {threshold-RSRP: 40}}
    - {row: RSRQ, threshold: {threshold-RSRQ: 10}}
  requires: {release: 10}
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies:
        TraceActivation:
          iE-Extensions:
            MDTConfiguration:
              <<: *immediate
              mDTMode:
                immediateMDT:
                  {m1reportingTrigger: a2eventtriggered, m1thresholdeventA2: {measurementThreshold: $threshold}}
      control: *untraced
    - *accepted

- id: ICS-046
  title: Logged MDT is accepted, with no interface to trace
  clause: 8.3.1.2
  requirement: For logged MDT, the eNB ignores Interfaces To Trace and Trace Depth, and sets up the context.
  requires: {release: 10, features: [mdt]}
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies:
        TraceActivation:
          interfacesToTrace: 0
          iE-Extensions:
            MDTConfiguration: {mdt-Activation: logged-MDT-only, areaScopeOfMDT: pLMNWide, mDTMode: loggedMDT}
      control: *with-interfaces
    - {expect: InitialContextSetupResponse, if-refused: fail}

# Unlike ICS-044 and ICS-046, this holds for an eNB without MDT too.
- id: ICS-102
  title: A request for $row MDT without a trace is accepted
  clause: 8.3.1.2
  requirement: The eNB uses or skips an MDT Configuration that asks for MDT alone, and does not reject Initial Context Setup Request for it.
  parameters:
    - {row: immediate, mdt: {<<: *immediate, mdt-Activation: immediate-MDT-only}}
    - {row: logged, mdt: {mdt-Activation: logged-MDT-only, areaScopeOfMDT: pLMNWide, mDTMode: loggedMDT}}
  requires: {release: 10}
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies: {TraceActivation: {iE-Extensions: {MDTConfiguration: $mdt}}}
      control: *untraced
    - *accepted

- id: ICS-047
  title: Logged MBSFN MDT is accepted
  clause: 8.3.1.2
  requirement: The eNB attempts Initial Context Setup for a UE that is to log measurements of an MBSFN area.
  requires: {release: 12}
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies:
        TraceActivation:
          iE-Extensions:
            MDTConfiguration:
              mdt-Activation: logged-MBSFN-MDT
              areaScopeOfMDT: pLMNWide
              mDTMode:
                mDTMode-Extension: {mBSFN-ResultToLog: [{mBSFN-AreaId: 1, carrierFreq: 300}]}
      control: *untraced
    - *accepted

- id: ICS-048
  title: MDT with an area scope of $row is accepted
  clause: 8.3.1.2
  requirement: The eNB attempts Initial Context Setup whatever the form of the MDT area, and whether or not the UE is in it.
  parameters:
    - {row: cells, release: 10, area: {cellBased: {cellIdListforMDT: [$cell.ecgi]}}}
    - {row: TACs, release: 10, area: {tABased: {tAListforMDT: [$cell.tac]}}}
    - {row: other TACs, release: 10, area: {tABased: {tAListforMDT: [$enb.foreign-tac]}}}
    - {row: TAIs, release: 11, area: {tAIBased: {tAIListforMDT: [$cell.tai]}}}
  requires: {release: $release}
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies:
        TraceActivation: {iE-Extensions: {MDTConfiguration: {<<: *immediate, areaScopeOfMDT: $area}}}
      control: *untraced
    - *accepted

- id: ICS-049
  title: A Signalling based MDT PLMN List is accepted
  clause: 8.3.1.2
  requirement: The eNB attempts Initial Context Setup when the MDT configuration lists PLMNs, also ones that it does not serve.
  requires: {release: 11}
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies:
        TraceActivation:
          iE-Extensions:
            MDTConfiguration:
              <<: *immediate
              iE-Extensions: {SignallingBasedMDTPLMNList: [$cell.plmn, $enb.foreign-plmn]}
      control: *untraced
    - *accepted

- id: ICS-050
  title: Immediate MDT with the measurements M3 to M5 and a location method is accepted
  clause: 8.3.1.2
  requirement: The eNB attempts Initial Context Setup when the MDT configuration has further measurements and location information.
  requires: {release: 11}
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies:
        TraceActivation:
          iE-Extensions:
            MDTConfiguration:
              <<: *immediate
              mDTMode:
                immediateMDT:
                  measurementsToActivate: 0b10111000
                  m1periodicReporting: {}
                  iE-Extensions:
                    {M3Configuration: {}, M4Configuration: {}, M5Configuration: {}, MDT-Location-Info: 0b10000000}
      control: *untraced
    - *accepted

- id: ICS-051
  title: Consent to management based MDT is accepted, $row
  clause: 8.3.1.2
  requirement: The eNB attempts Initial Context Setup for a UE that it may select for management based MDT.
  parameters:
    - {row: alone, release: 10, plmns: absent}
    - {row: with a PLMN list, release: 11, plmns: [$cell.plmn, $enb.foreign-plmn]}
  requires: {release: $release}
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies: {ManagementBasedMDTAllowed: allowed, ManagementBasedMDTPLMNList: $plmns}
      control: {ies: {ManagementBasedMDTAllowed: absent, ManagementBasedMDTPLMNList: absent}}
    - *accepted

# Handing a trace on is a rule of TS 32.422, so its absence only warns.
- id: ICS-099
  title: A trace that the request starts goes with the UE over X2
  clause: 8.3.1.2
  requirement: The eNB starts the trace of Initial Context Setup Request, so its X2 Handover Request should have that trace.
  requires: {features: [trace]}
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies: {TraceActivation: {traceDepth: medium}}
    - expect: InitialContextSetupResponse
    - {action: trigger-handover, with: {target: x2}}
    - expect: X2 HandoverRequest
      prefer: {TraceActivation: {eUTRANTraceID: $cell.trace-id, traceDepth: medium}}

- id: ICS-100
  title: Consent to management based MDT is stored, $row
  clause: 8.3.1.2
  requirement: The eNB stores Management Based MDT Allowed and its PLMN list, and hands them to an X2 target (TS 36.423 8.2.1.2).
  parameters:
    - {row: alone, release: 10, plmns: absent, insisted: {ManagementBasedMDTAllowed: reject}}
    - {row: with a PLMN list, release: 11, plmns: [$cell.plmn, $enb.foreign-plmn], insisted: {ManagementBasedMDTPLMNList: reject}}
  requires: {release: $release, features: [mdt]}
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies: {ManagementBasedMDTAllowed: allowed, ManagementBasedMDTPLMNList: $plmns}
    - expect: InitialContextSetupResponse
    - {action: trigger-handover, with: {target: x2}}
    - either:
        - - expect: X2 HandoverRequest
            ies:
              TargetCell-ID: {pLMN-Identity: $cell.plmn}
              UE-ContextInformation:
                iE-Extensions: {ManagementBasedMDTallowed: allowed, ManagementBasedMDTPLMNList: $plmns}
        # Declaring MDT does not declare the PLMN list, which came later and is marked ignore (10.3.2).
        - - expect: X2 HandoverRequest
            ies:
              TargetCell-ID: {pLMN-Identity: $cell.plmn}
              UE-ContextInformation:
                iE-Extensions: {ManagementBasedMDTallowed: allowed, ManagementBasedMDTPLMNList: absent}
          - send: X2 HandoverPreparationFailure
          - send: UEContextReleaseCommand
          - {expect: UEContextReleaseComplete, otherwise: inconclusive}
          - action: disconnect-ue
          - action: connect-ue
          - {expect: InitialUEMessage, otherwise: inconclusive}
          - send: InitialContextSetupRequest
            ies: {ManagementBasedMDTAllowed: allowed, ManagementBasedMDTPLMNList: $plmns}
            damage: {criticality: $insisted}
          - either:
              - - {expect: InitialContextSetupFailure, otherwise: inconclusive}
                - warn: The eNB did not hand on the Management Based MDT PLMN List, but was not shown to support it.
              - - expect: InitialContextSetupResponse
                - fail: The eNB accepts the Management Based MDT PLMN List even when marked reject, but did not hand it on.
        - - {expect: X2 HandoverRequest, ies: {TargetCell-ID: {pLMN-Identity: {not: $cell.plmn}}}}
          - inconclusive: The target is in another PLMN, to which the consent need not go.
