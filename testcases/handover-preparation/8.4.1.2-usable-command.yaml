- id: HOP-028
  title: A bearer to forward is accepted with $what
  clause: 8.4.1.2
  requirement: >-
    A bearer to forward that has an address with its TEID, in either direction, is no error in
    Handover Command. The handover goes ahead.
  parameters:
    - {row: downlink, what: a downlink tunnel, item: &down {dL-transportLayerAddress: default, dL-gTP-TEID: default}}
    - {row: uplink, what: an uplink tunnel, item: &up {uL-TransportLayerAddress: default, uL-GTP-TEID: default}}
    - {row: both, what: both tunnels, item: {<<: [*down, *up]}}
    - {row: spare, what: one tunnel and half the other, item: {<<: *down, uL-GTP-TEID: default}}
  definitions:
    # Only a bearer with PDCP status shows at once that the UE was sent away.
    - &status [{expect: ENBStatusTransfer, within: $timers.ue, if-missing: inconclusive}]
    - &gone [{expect: UEContextReleaseRequest, ies: {Cause: tS1relocoverall-expiry}, otherwise: inconclusive}]
    - &cancels [{expect: HandoverCancel}, {inconclusive: "The eNB cancelled the prepared handover, as it may."}]
    # A command that is taken for an error counts against the eNB only if a plain one is then obeyed.
    - &objects
      - {expect: HandoverCancel, ies: {Cause: {one-of: [protocol/*, tS1relocprep-expiry]}}}
      - send: HandoverCancelAcknowledge
      - action: trigger-handover
      - {expect: HandoverRequired, otherwise: inconclusive}
      - send: HandoverCommand
      - &sent-away {either: [*status, *gone, *cancels]}
      - fail: The eNB did not accept the Handover Command, but obeyed a plain one.
    - &carried-out {either: [*status, *gone, *objects, *cancels]}
  ue: handing-over
  steps:
    - {send: HandoverCommand, ies: {E-RABSubjecttoDataForwardingList: [$item]}, support: not-needed}
    - *carried-out

- id: HOP-029
  title: A command that releases one bearer is carried out, or cancelled as partial
  clause: 8.4.1.2
  requirement: E-RABs to Release List in Handover Command is no error. The eNB hands over the rest, or decides against a partial handover.
  ue: attached
  preamble:
    - send: E-RABSetupRequest
    - &second-bearer {expect: E-RABSetupResponse, ies: {E-RABSetupListBearerSURes: [{e-RAB-ID: 6}]}}
    - action: trigger-handover
    - expect: HandoverRequired
  steps:
    - send: HandoverCommand
      ies: {E-RABtoReleaseListHOCmd: [{e-RAB-ID: 6, cause: no-radio-resources-available-in-target-cell}]}
      support: not-needed
    - either: [*status, *gone, [{expect: HandoverCancel, ies: {Cause: partial-handover}}], *objects, *cancels]

# This is the published standard, which an eNB that knows only the draft's COUNT does not keep.
- id: HOP-030
  title: A command towards UTRAN is accepted with NAS Security Parameters from E-UTRAN
  clause: 9.1.5.2
  requirement: NAS Security Parameters from E-UTRAN belongs in a Handover Command towards UTRAN, which the eNB carries out.
  ue: attached
  preamble: &to-utran
    - {action: trigger-handover, with: {target: utran}}
    - {expect: HandoverRequired, ies: {HandoverType: ltetoutran}}
  steps:
    - {send: HandoverCommand, ies: {NASSecurityParametersfromE-UTRAN: "05"}}
    # No status goes to another system. Only TS1RELOCoverall shows that the UE was sent away.
    - &left-lte
      either:
        - - {expect: UEContextReleaseRequest, ies: {Cause: tS1relocoverall-expiry}, within: $timers.ue, otherwise: inconclusive}
        - - {expect: HandoverCancel, ies: {Cause: {one-of: [protocol/*, tS1relocprep-expiry]}}}
          - fail: The eNB did not accept the Handover Command.
        - - expect: ErrorIndication
          - fail: The eNB reported an error in the Handover Command.
        - *cancels

- id: HOP-031
  title: A command towards UTRAN is accepted with the draft NAS downlink COUNT
  clause: 9.1.5.2
  requirement: An eNB that declares the draft NAS downlink COUNT takes it in place of NAS Security Parameters from E-UTRAN.
  ue: attached
  preamble: *to-utran
  steps:
    - {send: HandoverCommand, breaks: ie-missing, ies: {NAS-DownlinkCount: 5, NASSecurityParametersfromE-UTRAN: absent}}
    - *left-lte

- id: HOP-032
  title: A handover that would lose user-plane integrity is cancelled
  clause: 8.4.1.2
  requirement: If a bearer requires integrity protection and Handover Command has no Security Result, the eNB sends Handover Cancel.
  requires: &integrity {release: 17, features: [user-plane-integrity]}
  ue: connected
  preamble: &protected
    - send: InitialContextSetupRequest
      ies: {UESecurityCapabilities: {integrityProtectionAlgorithms: [EIA1, EIA2, EIA7]}}
    - expect: InitialContextSetupResponse
    - send: E-RABSetupRequest
      ies:
        E-RABToBeSetupListBearerSUReq:
          - &required {e-RAB-ID: 6, iE-Extensions: {SecurityIndication: {integrityProtectionIndication: required}}}
    - *second-bearer
    - action: trigger-handover
    - expect: HandoverRequired
      ies: {Source-ToTarget-TransparentContainer: {e-RABInformationList: {contains: [*required]}}}
  steps:
    - send: HandoverCommand
      control:
        ies: &performed
          Target-ToSource-TransparentContainer:
            iE-Extensions:
              E-RABSecurityResultList: [{e-RAB-ID: 6, securityResult: {integrityProtectionResult: performed}}]
        then: [*sent-away]
    - either:
        - - {expect: HandoverCancel, prefer: {Cause: {not: tS1relocprep-expiry}}}
        - - expect: ENBStatusTransfer
          - fail: The eNB carried out the handover.

- id: HOP-033
  title: A handover goes ahead if the target reports integrity protection
  clause: 8.4.1.2
  requirement: If the Security Result in Handover Command says that integrity protection is performed, the eNB does not cancel for want of it.
  requires: *integrity
  ue: connected
  preamble: *protected
  steps:
    - send: HandoverCommand
      ies: *performed
      control:
        ies: {Target-ToSource-TransparentContainer: {iE-Extensions: absent}}
        then: [{expect: HandoverCancel}]
    - either:
        - *status
        - *gone
        - - {expect: HandoverCancel, ies: {Cause: {not: up-integrity-protection-not-possible}}}
          - inconclusive: The eNB cancelled the prepared handover for another reason, as it may.

- id: HOP-034
  title: An unknown IE marked ignore does not stop a Handover Command
  clause: 10.3.4.2
  requirement: The eNB passes over an unknown IE marked ignore in Handover Command, and carries out the handover.
  ue: handing-over
  steps:
    - {send: HandoverCommand, damage: {add: {id: 9999, criticality: ignore, hex: "00"}}}
    - *carried-out

- id: HOP-035
  title: An unknown IE marked notify in a Handover Command is reported, and the handover goes ahead
  clause: 10.3.4.2
  requirement: The eNB carries out a Handover Command with an unknown IE marked notify, and names the procedure and the IE in an Error Indication.
  ue: handing-over
  steps:
    - {send: HandoverCommand, damage: {add: {id: 9999, criticality: notify, hex: "00"}}}
    - expect: ErrorIndication
      ies:
        CriticalityDiagnostics:
          procedureCode: 0
          triggeringMessage: successful-outcome
          procedureCriticality: reject
          iEsCriticalityDiagnostics: [{iE-ID: 9999, iECriticality: notify, typeOfError: not-understood}]
    - *carried-out
