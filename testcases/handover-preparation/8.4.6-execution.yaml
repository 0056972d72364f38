# PDCP status is preserved for bearers in RLC acknowledged mode. The RRC container tells which those are.
- id: HOP-058
  title: eNB Status Transfer follows the Handover Command
  clause: 8.4.6.2
  requirement: For a bearer whose PDCP status is preserved, the source sends its uplink and downlink COUNT in eNB Status Transfer.
  etsi: [TC_S1AP_eNB_HAS_13]
  ue: attached
  preamble:
    - action: trigger-handover
    - expect: HandoverRequired
      ies:
        Source-ToTarget-TransparentContainer:
          rRC-Container:
            as-Config: {sourceRadioResourceConfig: {drb-ToAddModList: [{rlc-Config: am}]}}
  steps:
    - send: HandoverCommand
      ies: {E-RABSubjecttoDataForwardingList: [&forward {e-RAB-ID: 5, dL-transportLayerAddress: default, dL-gTP-TEID: default}]}
      support: not-needed  # the status is due with or without forwarding
    - either:
        - - expect: ENBStatusTransfer
            ies:
              eNB-StatusTransfer-TransparentContainer: {bearers-SubjectToStatusTransferList: [{e-RAB-ID: 5}]}
        - - {expect: HandoverCancel, ies: {Cause: {not: tS1relocprep-expiry}}}
          - inconclusive: The eNB cancelled the prepared handover, as it may.

- id: HOP-059
  title: eNB Status Transfer has the status of every bearer
  clause: 8.4.6.2
  requirement: eNB Status Transfer has the COUNT values of each bearer whose PDCP status is preserved.
  ue: attached
  preamble:
    - send: E-RABSetupRequest
    - {expect: E-RABSetupResponse, ies: {E-RABSetupListBearerSURes: [{e-RAB-ID: 6}]}}
    - action: trigger-handover
    - expect: HandoverRequired
      ies:
        Source-ToTarget-TransparentContainer:
          rRC-Container:
            as-Config: {sourceRadioResourceConfig: {drb-ToAddModList: [{rlc-Config: am}, {rlc-Config: am}]}}
  steps:
    - send: HandoverCommand
      ies: {E-RABSubjecttoDataForwardingList: [*forward, {<<: *forward, e-RAB-ID: 6}]}
      support: not-needed
    - expect: ENBStatusTransfer
      if-missing: inconclusive
      ies:
        eNB-StatusTransfer-TransparentContainer:
          bearers-SubjectToStatusTransferList: [{e-RAB-ID: 5}, {e-RAB-ID: 6}]

- id: HOP-060
  title: Handover Command stops TS1RELOCprep and starts TS1RELOCoverall, whose expiry asks for release
  clause: 8.3.3.3
  requirement: >-
    After the command TS1RELOCprep cancels nothing. If the MME does not release the UE within
    TS1RELOCoverall, the eNB sends UE Context Release Request.
  etsi: [TC_S1AP_eNB_CMP_12]
  definitions:
    - &ask-the-ue {send: DownlinkNASTransport, ies: {NAS-PDU: $ue.nas.identity-request}}
    - &no-prep-expiry
      {silence: HandoverCancel, ies: {Cause: tS1relocprep-expiry}, beyond: $enb.timers.ts1relocprep, since: HandoverRequired}
  ue: handing-over
  steps:
    - send: HandoverCommand
    - either:
        - - {expect: UEContextReleaseRequest, ies: {Cause: tS1relocoverall-expiry}, at: $enb.timers.ts1relocoverall}
        - - {expect: UEContextReleaseRequest, ies: {Cause: user-inactivity}}
          - inconclusive: The eNB gave up the UE on its inactivity timer, which hides TS1RELOCoverall.
        - - {expect: UEContextReleaseRequest, at: $enb.timers.ts1relocoverall, otherwise: inconclusive}
          - warn: The cause of the release request is not tS1relocoverall-expiry.
        - - {expect: HandoverCancel, ies: {Cause: {not: tS1relocprep-expiry}}}
          - inconclusive: The eNB cancelled the prepared handover, as it may.
        - &prepares-again [{expect: HandoverRequired}, &back {inconclusive: The UE is back in the source cell.}]
        - - {silence: UEContextReleaseRequest, beyond: $enb.timers.ts1relocoverall}
          - *ask-the-ue
          - either:
              - [{expect: UplinkNASTransport}, *back]
              - *prepares-again
              - - {expect: UEContextReleaseRequest, ies: {Cause: tS1relocoverall-expiry}}
                - fail: The release request came later than the declared TS1RELOCoverall and its tolerance.
              - - {silence: UplinkNASTransport, for: $timers.response}
                - fail: The UE is gone and TS1RELOCoverall has passed, but no release request came in time.
    - *no-prep-expiry
    - send: UEContextReleaseCommand
    - {expect: UEContextReleaseComplete, otherwise: inconclusive}

- id: HOP-061
  title: A UE that comes back stops TS1RELOCoverall, and is served again
  clause: 8.3.3.3
  requirement: If the UE returns before TS1RELOCoverall expires, the eNB stops the timer and goes on serving it.
  ue: handing-over
  preamble:
    - send: HandoverCommand
    - expect: ENBStatusTransfer
    - action: return-ue
    - {silence: UEContextReleaseRequest, for: 0ms}  # or the lab was too slow
  steps:
    - either:
        - - {expect: UEContextReleaseRequest, ies: {Cause: tS1relocoverall-expiry}, otherwise: inconclusive}
          - *ask-the-ue
          - {expect: UplinkNASTransport, nas: identity-response, within: $ue.radio-time, otherwise: inconclusive}
          - fail: TS1RELOCoverall expired although the UE was back.
        - - {silence: UEContextReleaseRequest, beyond: $enb.timers.ts1relocoverall, since: HandoverCommand}
          - *ask-the-ue
          - {expect: UplinkNASTransport, nas: identity-response, otherwise: inconclusive}
          # The control: the timer does expire for a UE that stays away.
          - action: trigger-handover
          - {expect: HandoverRequired, otherwise: inconclusive}
          - send: HandoverCommand
          - {expect: UEContextReleaseRequest, at: $enb.timers.ts1relocoverall, otherwise: inconclusive}

- id: HOP-062
  title: The source releases a UE that has been handed over
  clause: 8.3.3.2
  requirement: After the Handover Command the eNB still completes UE Context Release, although the UE has left.
  ue: handing-over
  preamble:
    - send: HandoverCommand
    - expect: ENBStatusTransfer
  steps:
    - {send: UEContextReleaseCommand, ies: {Cause: successful-handover}}
    - expect: UEContextReleaseComplete
