- id: HOP-048
  title: A bearer to forward with $what fails the preparation
  clause: 8.4.1.4
  requirement: In Handover Command, a bearer to forward that has no address with its TEID is a logical error. The UE is not sent away.
  requires: {release: 9}
  parameters:
    - {row: nothing, what: no tunnel, item: {e-RAB-ID: 5}, whole: &down {dL-transportLayerAddress: default, dL-gTP-TEID: default}}
    - {row: address, what: only an address, item: {dL-transportLayerAddress: default}, whole: *down}
    - {row: teid, what: only a TEID, item: {uL-GTP-TEID: default}, whole: &up {uL-TransportLayerAddress: default, uL-GTP-TEID: default}}
    - {row: uplink-address, what: only an uplink address, item: {uL-TransportLayerAddress: default}, whole: *up}
    - {row: downlink-teid, what: only a downlink TEID, item: {dL-gTP-TEID: default}, whole: *down}
    - {row: crossed, what: halves of two tunnels, item: {dL-transportLayerAddress: default, uL-GTP-TEID: default}, whole: {<<: [*down, *up]}}
  definitions:
    - &obeyed [{expect: ENBStatusTransfer, within: $timers.ue}]
    # The eNB handles a bad response as it likes (10.4), short of obeying it.
    - &not-carried-out
      either:
        - - expect: ENBStatusTransfer
          - fail: The eNB carried out the handover.
        - &gone
          - {expect: UEContextReleaseRequest, ies: {Cause: tS1relocoverall-expiry}}
          - fail: The eNB carried out the handover.
        - &releases [{expect: UEContextReleaseRequest, ies: {Cause: protocol/*}}]
        - &gives-up
          - expect: UEContextReleaseRequest
          - inconclusive: The eNB gave up the UE, and may or may not have sent it away before.
        - - expect: HandoverCancel
          - send: HandoverCancelAcknowledge
        - - expect: HandoverRequired
        - - {silence: ENBStatusTransfer, beyond: $enb.timers.ts1relocoverall}
          - &ask-the-ue {send: DownlinkNASTransport, ies: {NAS-PDU: $ue.nas.identity-request}}
          - &answers {expect: UplinkNASTransport, nas: identity-response, otherwise: inconclusive}
  ue: attached
  # With a bearer in RLC acknowledged mode, an eNB that obeys gives itself away by eNB Status Transfer.
  preamble: &preparing
    - action: trigger-handover
    - &required
      expect: HandoverRequired
      ies:
        Source-ToTarget-TransparentContainer:
          rRC-Container:
            as-Config: {sourceRadioResourceConfig: {drb-ToAddModList: {contains: [{rlc-Config: am}]}}}
  steps:
    - send: HandoverCommand
      breaks: forwarding-tunnel-missing
      ies: {E-RABSubjecttoDataForwardingList: [$item]}
      control: {ies: {E-RABSubjecttoDataForwardingList: [$whole]}, then: *obeyed}
    - *not-carried-out

- id: HOP-049
  title: One bearer without a tunnel fails the preparation, although another has one
  clause: 8.4.1.4
  requirement: Every bearer to forward in Handover Command needs an address with its TEID. If one has none, the UE is not sent away.
  requires: {release: 9}
  ue: attached
  preamble:
    - send: E-RABSetupRequest
    - {expect: E-RABSetupResponse, ies: {E-RABSetupListBearerSURes: [{e-RAB-ID: 6}]}}
    - action: trigger-handover
    - *required
  steps:
    - send: HandoverCommand
      breaks: forwarding-tunnel-missing
      ies:
        E-RABSubjecttoDataForwardingList:
          - {e-RAB-ID: 5, dL-transportLayerAddress: default, dL-gTP-TEID: default}
          - {e-RAB-ID: 6}
      control: {ies: {E-RABSubjecttoDataForwardingList: [{}, *down]}, then: *obeyed}
    - *not-carried-out

- id: HOP-050
  title: A Handover Command with an unknown IE marked reject is not obeyed
  clause: 10.3.4.2
  requirement: An unknown IE marked reject in Handover Command fails the preparation. The UE is not sent away.
  ue: attached
  preamble: *preparing
  steps:
    - {send: HandoverCommand, damage: {add: {id: 9999, criticality: reject, hex: "00"}}, control: &undamaged {then: *obeyed}}
    - *not-carried-out

- id: HOP-051
  title: A Handover Command without $ie is not obeyed
  clause: 10.3.5
  requirement: A Handover Command without $ie, which has criticality reject, fails the preparation. The UE is not sent away.
  parameters: {ie: [HandoverType, Target-ToSource-TransparentContainer]}
  ue: attached
  preamble: *preparing
  steps:
    - {send: HandoverCommand, damage: {omit: $ie}, control: *undamaged}
    - *not-carried-out

- id: HOP-052
  title: A Handover Command with an IE twice is not obeyed
  clause: 10.3.6
  requirement: A Handover Command with an IE twice is falsely constructed, and fails the preparation. The UE is not sent away.
  ue: attached
  preamble: *preparing
  steps:
    - {send: HandoverCommand, damage: {repeat: HandoverType}, control: *undamaged}
    - *not-carried-out

- id: HOP-053
  title: A Handover Command with its IEs out of order is not obeyed
  clause: 10.3.6
  requirement: A Handover Command with IEs out of order is falsely constructed, and fails the preparation. The UE is not sent away.
  ue: attached
  preamble: *preparing
  steps:
    - send: HandoverCommand
      damage: {order: [MME-UE-S1AP-ID, eNB-UE-S1AP-ID, Target-ToSource-TransparentContainer]}
      control: *undamaged
    - *not-carried-out

- id: HOP-054
  title: A command within LTE that has NAS Security Parameters from E-UTRAN is not obeyed
  clause: 10.3.6
  requirement: NAS Security Parameters from E-UTRAN in a Handover Command within LTE fails the preparation. The UE is not sent away.
  ue: attached
  preamble: *preparing
  steps:
    - send: HandoverCommand
      breaks: ie-wrongly-present
      ies: {NASSecurityParametersfromE-UTRAN: "05"}
      control: {ies: {NASSecurityParametersfromE-UTRAN: absent}, then: *obeyed}
    - *not-carried-out

- id: HOP-055
  title: A command within LTE that has the draft NAS downlink COUNT is not obeyed
  clause: 10.3.6
  requirement: The draft NAS downlink COUNT in a Handover Command within LTE fails the preparation. The UE is not sent away.
  ue: attached
  preamble: *preparing
  steps:
    - {send: HandoverCommand, ies: {NAS-DownlinkCount: 5}, control: {ies: {NAS-DownlinkCount: absent}, then: *obeyed}}
    - *not-carried-out

# No eNB Status Transfer goes to another system, and a UE that finds no target comes back. So it takes a
# sign that the UE never left: an objection, TS1RELOCprep still running, or a prompt answer from the UE.
- id: HOP-056
  title: A command towards $target without the NAS security parameter is not obeyed
  clause: 10.3.5
  requirement: >-
    A Handover Command towards $target with neither NAS Security Parameters from E-UTRAN nor the
    draft NAS downlink COUNT fails the preparation, and the UE is not sent away.
  parameters:
    - {target: utran, type: ltetoutran}
    - {target: geran, type: ltetogeran}
  ue: attached
  preamble:
    - {action: trigger-handover, with: {target: $target}}
    - {expect: HandoverRequired, ies: {HandoverType: $type}}
  steps:
    - send: HandoverCommand
      breaks: ie-missing
      ies: {NASSecurityParametersfromE-UTRAN: absent}
      control:
        ies: {NASSecurityParametersfromE-UTRAN: "05"}
        then: [{expect: UEContextReleaseRequest, ies: {Cause: tS1relocoverall-expiry}, within: $timers.ue}]
    - *ask-the-ue
    - either:
        - - {expect: HandoverCancel, ies: {Cause: {one-of: [protocol/*, tS1relocprep-expiry]}}, within: $timers.ue, otherwise: inconclusive}
          - send: HandoverCancelAcknowledge
        - - expect: HandoverCancel
          - &at-once {<<: *answers, within: $ue.radio-time, since: HandoverCommand}
          - send: HandoverCancelAcknowledge
        - - *at-once
          - {silence: UEContextReleaseRequest, ies: {Cause: tS1relocoverall-expiry}, beyond: $enb.timers.ts1relocoverall}
          - send: UEContextReleaseCommand
          - {expect: UEContextReleaseComplete, otherwise: inconclusive}
        - *gone
        - *releases
        - *gives-up

- id: HOP-057
  title: A Handover Command that answers no Handover Required is not obeyed
  clause: 10.4
  requirement: A Handover Command for a UE with no handover in preparation is handled locally. The UE is not sent away.
  ue: attached
  steps:
    - send: HandoverCommand
    - *ask-the-ue
    - either:
        - - *answers
          - {silence: ENBStatusTransfer, for: $ue.radio-time, since: HandoverCommand}
          # The control: the same command is obeyed once the eNB has asked for it.
          - action: trigger-handover
          - {expect: HandoverRequired, otherwise: inconclusive}
          - send: HandoverCommand
          - {expect: ENBStatusTransfer, within: $timers.ue, otherwise: inconclusive}
        - - expect: ENBStatusTransfer
          - fail: The eNB carried out the handover.
        - *gone
        - *releases
        - *gives-up
