# A trace writes to the collection entity, not to S1. It shows in the Trace Activation that the
# eNB hands to an X2 neighbour. That is a rule of TS 32.422, so its absence only warns.
- id: TRC-001
  title: Trace Start is accepted
  clause: 8.10.1.2
  requirement: With no handover under way, Trace Start gets no error and no Trace Failure Indication.
  requires: {features: [trace]}
  ue: attached
  steps:
    - send: TraceStart
    - silence: [ErrorIndication, TraceFailureIndication]
    - send: UEContextReleaseCommand
    - {expect: UEContextReleaseComplete, otherwise: inconclusive}

- id: TRC-002
  title: Trace Start for MDT is accepted
  clause: 8.10.1.2
  requirement: An eNB with MDT answers a Trace Start for MDT with no error and no Trace Failure Indication.
  requires: {release: 10, features: [trace, mdt]}
  parameters:
    - row: immediate
      activation: immediate-MDT-and-Trace
      mode: {immediateMDT: {m1reportingTrigger: periodic, m1periodicReporting: {reportInterval: ms1024}}}
    - {row: logged, activation: logged-MDT-only, mode: loggedMDT}
  ue: attached
  steps:
    - send: TraceStart
      ies:
        TraceActivation:
          iE-Extensions: {MDTConfiguration: {mdt-Activation: $activation, areaScopeOfMDT: pLMNWide, mDTMode: $mode}}
    - silence: [ErrorIndication, TraceFailureIndication]
    - send: UEContextReleaseCommand
    - {expect: UEContextReleaseComplete, otherwise: inconclusive}

- id: TRC-003
  title: A trace that was started goes with the UE over X2
  clause: 8.10.1.2
  requirement: The eNB starts the requested trace, so its X2 Handover Request should have that Trace Activation.
  requires: {features: [trace]}
  ue: attached
  steps:
    - send: TraceStart
    - silence: ErrorIndication  # it must not be overtaken by the handover
    - {action: trigger-handover, with: {target: x2}}
    - {expect: X2 HandoverRequest, prefer: &our-trace {TraceActivation: {eUTRANTraceID: $cell.trace-id}}}

- id: TRC-004
  title: Trace Start for a UE that has been sent away gets Trace Failure Indication
  clause: 8.10.1.2
  requirement: An eNB that cannot carry out Trace Start because of a handover sends Trace Failure Indication with that E-UTRAN Trace ID.
  etsi: [TC_S1AP_eNB_TRP_01]
  requires: {features: [trace]}
  ue: attached
  steps:
    - action: trigger-handover
    - {expect: HandoverRequired, otherwise: inconclusive}
    - send: HandoverCommand
    - {send: TraceStart, twin: same}
    # Only the eNB knows whether it is still able to, so silence is no proof of a breach.
    - &failure-reported
      either:
        - - &reported
            expect: TraceFailureIndication
            ies: {E-UTRAN-Trace-ID: $cell.trace-id}
            prefer: &handover {Cause: radioNetwork/s1-intra-system-handover-triggered}
            if-missing: warn
            twin: opposite
        - - {expect: HandoverCancel, ies: {Cause: tS1relocprep-expiry}}
          - inconclusive: The eNB had given the handover up before the Handover Command came.
        - - expect: HandoverCancel
          - *reported

- id: TRC-005
  title: Trace Start during a handover preparation is carried out or refused by name
  clause: 8.10.1.2
  requirement: The eNB starts the trace, or sends Trace Failure Indication with the trace's id and a cause.
  etsi: [TC_S1AP_eNB_TRP_01]
  requires: {features: [trace]}
  ue: attached
  steps:
    - action: trigger-handover
    - {expect: HandoverRequired, otherwise: inconclusive}
    - {send: TraceStart, twin: same}
    - either:
        - - {expect: TraceFailureIndication, ies: {E-UTRAN-Trace-ID: $cell.trace-id}, prefer: *handover, twin: opposite}
        - - silence: ErrorIndication
          - send: UEContextReleaseCommand
          - {expect: UEContextReleaseComplete, otherwise: inconclusive}
          - inconclusive: The eNB reported no failure, and S1 does not show whether it started the trace.

- id: TRC-006
  title: A trace that was deactivated does not go with the UE
  clause: 8.10.3.2
  requirement: The eNB stops the trace with that reference, so its X2 Handover Request has no Trace Activation.
  requires: {features: [trace]}
  ue: attached
  preamble: &traced
    - send: TraceStart
    - {action: trigger-handover, with: {target: x2}}
    - {expect: X2 HandoverRequest, ies: {TraceActivation: present}}
    - send: X2 HandoverPreparationFailure
    - send: X2 ENBConfigurationUpdate  # its answer shows that the failure has arrived
    - expect: X2 ENBConfigurationUpdateAcknowledge
  steps:
    - send: DeactivateTrace
    - {silence: TraceFailureIndication, otherwise: inconclusive}  # it may be preparing again
    - {action: trigger-handover, with: {target: x2}}
    - {expect: X2 HandoverRequest, ies: {TraceActivation: absent}}

- id: TRC-007
  title: Deactivate Trace leaves a trace with another reference running
  clause: 8.10.3.2
  requirement: Deactivate Trace stops only the trace with its reference, so X2 Handover Request still has another's Trace Activation.
  requires: {features: [trace]}
  ue: attached
  preamble: *traced
  steps:
    - send: DeactivateTrace
      ies: {E-UTRAN-Trace-ID: $cell.other-trace-id}
      control:  # with the trace's own reference, the eNB must stop it
        ies: {E-UTRAN-Trace-ID: default}
        then:
          - silence: TraceFailureIndication
          - {action: trigger-handover, with: {target: x2}}
          - {expect: X2 HandoverRequest, ies: {TraceActivation: absent}}
    - {silence: TraceFailureIndication, otherwise: inconclusive}
    - {action: trigger-handover, with: {target: x2}}
    - {expect: X2 HandoverRequest, ies: {TraceActivation: present}}

- id: TRC-008
  title: Deactivate Trace for a UE that has been sent away gets Trace Failure Indication
  clause: 8.10.3.2
  requirement: An eNB that cannot carry out Deactivate Trace because of a handover sends Trace Failure Indication with that E-UTRAN Trace ID.
  etsi: [TC_S1AP_eNB_TRP_02]
  requires: {features: [trace]}
  ue: attached
  preamble:
    - send: TraceStart
    - silence: TraceFailureIndication
  steps:
    - action: trigger-handover
    - {expect: HandoverRequired, otherwise: inconclusive}
    - send: HandoverCommand
    - {send: DeactivateTrace, twin: same}
    - *failure-reported

- id: TRC-009
  title: Cell Traffic Trace names the traced UE and its cell
  clause: 8.10.4.2
  requirement: Cell Traffic Trace has the UE's ids, an E-UTRAN Trace ID, the UE's cell and the collection entity's address.
  etsi: [TC_S1AP_eNB_TRP_03]
  requires: {features: [trace]}
  ue: attached
  steps:
    - action: trace-cell
    - {expect: CellTrafficTrace, ies: {EUTRAN-CGI: $cell.ecgi}}

# After a Service Request this is the MME's first message, and so brings its UE id.
- id: TRC-010
  title: Trace Start establishes the S1 connection where there is none yet
  clause: 8.10.1.1
  requirement: The eNB takes the MME UE S1AP ID from Trace Start, and then knows the UE by that id.
  requires: {features: [trace]}
  ue: idle
  preamble:
    - {action: connect-ue, with: {request: service}}
    - expect: InitialUEMessage
  steps:
    - send: TraceStart
    - silence: ErrorIndication
    # Any further message of the MME would bring the id again, so the eNB has to speak first.
    - action: lose-ue
    - {expect: UEContextReleaseRequest, ies: {MME-UE-S1AP-ID: $ue.mme-id}}

- id: TRC-011
  title: Trace Start during a handover preparation is not dropped in silence
  clause: 8.10.1.2
  requirement: An eNB that sends no Trace Failure Indication has started the trace, so its X2 Handover Request should have it.
  requires: {features: [trace]}
  ue: attached
  steps:
    - action: trigger-handover
    - {expect: HandoverRequired, otherwise: inconclusive}
    - {send: TraceStart, twin: same}
    - either:
        - - {expect: TraceFailureIndication, twin: opposite}
        - - silence: ErrorIndication
          - send: HandoverPreparationFailure
          - {action: trigger-handover, with: {target: x2}}
          - {expect: X2 HandoverRequest, prefer: *our-trace}
