- id: HOP-048
  title: A bearer to forward with $what fails the preparation
  clause: 8.4.1.4
  requirement: A bearer to forward that has no address with its TEID is a logical error. The UE is not sent away.
  requires: {release: 9}
  parameters:
    - {row: nothing, what: no tunnel, item: {e-RAB-ID: 5}}
    - {row: address, what: only an address, item: {dL-transportLayerAddress: default}}
    - {row: teid, what: only a TEID, item: {uL-GTP-TEID: default}}
    - {row: crossed, what: halves of two tunnels, item: {dL-transportLayerAddress: default, uL-GTP-TEID: default}}
  definitions:
    # The eNB handles a bad response as it likes (10.4), short of obeying it.
    - &not-carried-out
      either:
        - - expect: ENBStatusTransfer
          - fail: The eNB carried out the handover.
        - - {expect: UEContextReleaseRequest, ies: {Cause: tS1relocoverall-expiry}}
          - fail: The eNB carried out the handover.
        - - {expect: UEContextReleaseRequest, ies: {Cause: protocol/*}}
        - - expect: UEContextReleaseRequest
          - inconclusive: The eNB gave up the UE, and may or may not have sent it away before.
        - - expect: HandoverCancel
          - send: HandoverCancelAcknowledge
        - - expect: HandoverRequired
        - - {silence: ENBStatusTransfer, beyond: $enb.timers.ts1relocoverall}
          - &ask-the-ue {send: DownlinkNASTransport, ies: {NAS-PDU: $ue.nas.identity-request}}
          - {expect: UplinkNASTransport, otherwise: inconclusive}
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
    - {send: HandoverCommand, breaks: forwarding-tunnel-missing, ies: {E-RABSubjecttoDataForwardingList: [$item]}}
    - *not-carried-out

- id: HOP-049
  title: One bearer without a tunnel fails the preparation, although another has one
  clause: 8.4.1.4
  requirement: Every bearer to forward needs a whole tunnel. If one has none, the UE is not sent away.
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
    - *not-carried-out

- id: HOP-050
  title: A Handover Command with an unknown IE marked reject is not obeyed
  clause: 10.3.4.2
  requirement: The preparation has failed, and the UE is not sent away.
  ue: attached
  preamble: *preparing
  steps:
    - {send: HandoverCommand, damage: {add: {id: 9999, criticality: reject, hex: "00"}}}
    - *not-carried-out

- id: HOP-051
  title: A Handover Command without $ie is not obeyed
  clause: 10.3.5
  requirement: A mandatory IE of criticality reject is missing. The preparation has failed, and the UE is not sent away.
  parameters: {ie: [HandoverType, Target-ToSource-TransparentContainer]}
  ue: attached
  preamble: *preparing
  steps:
    - {send: HandoverCommand, damage: {omit: $ie}}
    - *not-carried-out

- id: HOP-052
  title: A Handover Command with an IE twice is not obeyed
  clause: 10.3.6
  requirement: The message is falsely constructed. The preparation has failed, and the UE is not sent away.
  ue: attached
  preamble: *preparing
  steps:
    - {send: HandoverCommand, damage: {repeat: HandoverType}}
    - *not-carried-out

- id: HOP-053
  title: A Handover Command with its IEs out of order is not obeyed
  clause: 10.3.6
  requirement: The message is falsely constructed. The preparation has failed, and the UE is not sent away.
  ue: attached
  preamble: *preparing
  steps:
    - send: HandoverCommand
      damage: {order: [MME-UE-S1AP-ID, eNB-UE-S1AP-ID, Target-ToSource-TransparentContainer]}
    - *not-carried-out

- id: HOP-054
  title: A command within LTE that has NAS Security Parameters from E-UTRAN is not obeyed
  clause: 10.3.6
  requirement: The IE is only for UTRAN and GERAN. Within LTE it fails the preparation, and the UE is not sent away.
  ue: attached
  preamble: *preparing
  steps:
    - {send: HandoverCommand, breaks: ie-wrongly-present, ies: {NASSecurityParametersfromE-UTRAN: "05"}}
    - *not-carried-out

- id: HOP-055
  title: A command within LTE that has the draft NAS downlink COUNT is not obeyed
  clause: 10.3.6
  requirement: The IE is only for other systems. Within LTE it fails the preparation, and the UE is not sent away.
  ue: attached
  preamble: *preparing
  steps:
    - {send: HandoverCommand, ies: {NAS-DownlinkCount: 5}}
    - *not-carried-out

# No eNB Status Transfer goes to another system. So an eNB that obeys, and whose UE then comes back, passes.
- id: HOP-056
  title: A command towards $target without the NAS security parameter is not obeyed
  clause: 10.3.5
  requirement: >-
    With neither NAS Security Parameters from E-UTRAN nor the draft NAS downlink COUNT, the
    preparation has failed, and the UE is not sent away.
  parameters:
    - {target: utran, type: ltetoutran}
    - {target: geran, type: ltetogeran}
  ue: attached
  preamble:
    - {action: trigger-handover, with: {target: $target}}
    - {expect: HandoverRequired, ies: {HandoverType: $type}}
  steps:
    - {send: HandoverCommand, breaks: ie-missing, ies: {NASSecurityParametersfromE-UTRAN: absent}}
    - *not-carried-out

- id: HOP-057
  title: A Handover Command that answers no Handover Required is not obeyed
  clause: 10.4
  requirement: A response that does not fit the eNB's state is handled locally. The UE is not sent away.
  ue: attached
  steps:
    - send: HandoverCommand
    - *ask-the-ue
    - either:
        - - {expect: UplinkNASTransport, otherwise: inconclusive}
        - - expect: ENBStatusTransfer
          - fail: The eNB carried out the handover.
        - - {expect: UEContextReleaseRequest, ies: {Cause: protocol/*}, otherwise: inconclusive}
        - - {expect: UEContextReleaseRequest, ies: {Cause: tS1relocoverall-expiry}}
          - fail: The eNB carried out the handover.
