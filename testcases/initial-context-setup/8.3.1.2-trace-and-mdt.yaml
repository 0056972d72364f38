# Trace and MDT records go to a collection entity, not over S1. These IEs have criticality ignore,
# so the context is due whether or not the eNB has the function.
- id: ICS-042
  title: Trace Activation of depth $depth is accepted
  clause: 8.3.1.2
  requirement: The eNB sets up the context of a UE that is to be traced.
  parameters: {depth: [minimum, maximum]}
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies: {TraceActivation: {traceDepth: $depth}}
    - expect: InitialContextSetupResponse

- id: ICS-043
  title: Immediate MDT with trace is accepted
  clause: 8.3.1.2
  requirement: The eNB sets up the context of a UE for which both a trace and periodic measurements are asked.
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
    - expect: InitialContextSetupResponse

- id: ICS-044
  title: Immediate MDT alone is accepted, with no interface to trace
  clause: 8.3.1.2
  requirement: For immediate MDT only, the eNB ignores Interfaces To Trace and Trace Depth, and sets up the context.
  requires: {release: 10}
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies:
        TraceActivation:
          interfacesToTrace: 0
          iE-Extensions: {MDTConfiguration: {<<: *immediate, mdt-Activation: immediate-MDT-only}}
    - expect: InitialContextSetupResponse

- id: ICS-045
  title: Immediate MDT triggered by an $row threshold is accepted
  clause: 8.3.1.2
  requirement: The eNB sets up the context of a UE whose measurement M1 is to be reported on event A2.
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
    - expect: InitialContextSetupResponse

- id: ICS-046
  title: Logged MDT is accepted, with no interface to trace
  clause: 8.3.1.2
  requirement: For logged MDT, the eNB ignores Interfaces To Trace and Trace Depth, and sets up the context.
  requires: {release: 10}
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies:
        TraceActivation:
          interfacesToTrace: 0
          iE-Extensions:
            MDTConfiguration: {mdt-Activation: logged-MDT-only, areaScopeOfMDT: pLMNWide, mDTMode: loggedMDT}
    - expect: InitialContextSetupResponse

- id: ICS-047
  title: Logged MBSFN MDT is accepted
  clause: 8.3.1.2
  requirement: The eNB sets up the context of a UE that is to log measurements of an MBSFN area.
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
    - expect: InitialContextSetupResponse

- id: ICS-048
  title: MDT with an area scope of $row is accepted
  clause: 8.3.1.2
  requirement: The eNB sets up the context whatever the form of the MDT area, and whether or not the UE is in it.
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
    - expect: InitialContextSetupResponse

- id: ICS-049
  title: A Signalling based MDT PLMN List is accepted
  clause: 8.3.1.2
  requirement: The eNB sets up the context when the MDT configuration lists PLMNs, also ones that it does not serve.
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
    - expect: InitialContextSetupResponse

- id: ICS-050
  title: Immediate MDT with the measurements M3 to M5 and a location method is accepted
  clause: 8.3.1.2
  requirement: The eNB sets up the context when the MDT configuration has further measurements and location information.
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
    - expect: InitialContextSetupResponse

- id: ICS-051
  title: Consent to management based MDT is accepted, $row
  clause: 8.3.1.2
  requirement: The eNB sets up the context of a UE that it may select for management based MDT.
  parameters:
    - {row: alone, release: 10, plmns: absent}
    - {row: with a PLMN list, release: 11, plmns: [$cell.plmn, $enb.foreign-plmn]}
  requires: {release: $release}
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies: {ManagementBasedMDTAllowed: allowed, ManagementBasedMDTPLMNList: $plmns}
    - expect: InitialContextSetupResponse
