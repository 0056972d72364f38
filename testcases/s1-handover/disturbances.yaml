- id: S1H-050
  title: A UE is handed over to the eNB during an overload
  clause: 8.7.6.2
  requirement: >-
    An overload action bars new RRC connections. It does not keep the eNB from answering Handover Request,
    or from reporting the UE's arrival.
  starts-in: peer
  ue: attached
  steps:
    - &overload {send: OverloadStart, ies: {OverloadResponse: {overloadAction: permit-emergency-sessions-and-mobile-terminated-services-only}}}
    - {handover: dut, until: MMEStatusTransfer}
    - either:
        - - {expect: HandoverNotify, enb: dut}
        - - {silence: HandoverNotify, enb: dut, for: $timers.ue}
          - {send: DownlinkNASTransport, enb: dut, ies: {NAS-PDU: $ue.nas.identity-request}}
          - {expect: UplinkNASTransport, enb: dut, nas: identity-response, otherwise: inconclusive}
          - {expect: HandoverNotify, enb: dut, if-missing: fail}

- id: S1H-051
  title: A UE is handed over from the eNB during an overload
  clause: 8.7.6.2
  requirement: An overload action bars new RRC connections. The source of a handover still sends the status, and completes the release.
  ue: attached
  steps:
    - *overload
    - handover: peer
      until: HandoverRequired
      HandoverRequired: &in-acknowledged-mode
        ies:
          Source-ToTarget-TransparentContainer:
            rRC-Container: {as-Config: {sourceRadioResourceConfig: {drb-ToAddModList: [{rlc-Config: am}]}}}
        otherwise: inconclusive
    - {handover: peer, from: HandoverRequest}
    - &status-came {expect: ENBStatusTransfer, enb: dut, otherwise: warn}

- id: S1H-052
  title: The source obeys a command that is late, but within TS1RELOCprep
  clause: 8.4.1.2
  requirement: Until TS1RELOCprep expires the source waits for Handover Command. It does not cancel for that timer's sake.
  ue: attached
  preamble:
    - {handover: peer, until: HandoverRequestAcknowledge}
  steps:
    - wait: 100ms
    - either:
        - - {silence: HandoverCancel, for: 0ms}
          - {handover: peer, from: HandoverCommand}
        - - {expect: HandoverCancel, ies: {Cause: tS1relocprep-expiry}, at: $enb.timers.ts1relocprep, since: HandoverRequired}
          - inconclusive: TS1RELOCprep is too short for this case.
        - - expect: HandoverCancel
          - inconclusive: The eNB cancelled the handover, as it may.

- id: S1H-053
  title: A repeated Handover Command does not keep the source from completing the release
  clause: 8.3.3.2
  requirement: Whatever it makes of a second Handover Command, the source completes UE Context Release for the UE that has moved.
  ue: attached
  steps:
    - {handover: peer, until: HandoverNotify, HandoverCommand: {repeat: 2}}
    - {send: UEContextReleaseCommand, enb: dut}
    - either:
        - [&released {expect: UEContextReleaseComplete, enb: dut}]
        - [{expect: ErrorIndication, enb: dut, ies: {Cause: protocol/*}}, *released]

- id: S1H-054
  title: The target takes a status that is $row for no error
  clause: 8.4.7.2
  requirement: >-
    MME Status Transfer may reach the target after the UE, or twice. The target applies it or ignores it, and
    reports no error.
  parameters:
    - {row: late, change: {delay: 200ms}}
    - {row: repeated, change: {repeat: 2}}
  starts-in: peer
  ue: attached
  steps:
    - {handover: dut, until: HandoverNotify, MMEStatusTransfer: $change}
    - {silence: ErrorIndication, since: HandoverRequest, otherwise: warn}
    - {handover: dut, from: UEContextReleaseCommand}
    - &ask-the-ue {send: DownlinkNASTransport, ies: {NAS-PDU: $ue.nas.identity-request}}
    - &it-answers {expect: UplinkNASTransport, nas: identity-response, if-missing: inconclusive}

# A target may wait for the status before it notifies, since the UE has a bearer that needs it.
- id: S1H-055
  title: The target can be released when the status never comes
  clause: 8.3.3.2
  requirement: A target that still waits for MME Status Transfer completes UE Context Release.
  starts-in: peer
  ue: attached
  preamble:
    - {handover: dut, until: MMEStatusTransfer, MMEStatusTransfer: drop}
    - {expect: ENBStatusTransfer, enb: peer}
    - wait: 200ms
  steps:
    - {send: UEContextReleaseCommand, enb: dut}
    - either:
        - [*released]
        - - {expect: ErrorIndication, enb: dut}
          - inconclusive: The eNB had given the UE up by itself, as it may.

- id: S1H-056
  title: The source of a completed handover has sent the status
  clause: 8.4.6.2
  requirement: The source sends eNB Status Transfer for a bearer in acknowledged mode that the target has admitted.
  ue: attached
  steps:
    - {handover: peer, HandoverRequired: *in-acknowledged-mode}
    - *status-came
