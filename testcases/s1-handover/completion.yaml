- id: S1H-001
  title: The eNB hands a UE over to another eNB, and releases it
  clause: 8.4.1.2
  requirement: >-
    The Target ID of Handover Required has the eNB and the tracking area of the target cell. Once the
    UE has moved there, the source completes UE Context Release.
  ue: attached
  steps:
    - {action: move-ue, with: {to: peer}}
    - either:
        - - expect: HandoverRequired
            ies:
              HandoverType: intralte
              TargetID: {targeteNB-ID: {global-ENB-ID: $peer.global-id, selected-TAI: $peer.tai}}
              Source-ToTarget-TransparentContainer: {targetCell-ID: $peer.ecgi}
          - {handover: peer, from: HandoverRequest}
        - - expect: HandoverRequired
            ies: {TargetID: {not: {targeteNB-ID: {global-ENB-ID: $peer.global-id}}}, Source-ToTarget-TransparentContainer: {not: {targetCell-ID: $peer.ecgi}}}
          - inconclusive: The eNB chose another target, as it may.
        - - expect: HandoverRequired
            ies: {TargetID: {targeteNB-ID: {global-ENB-ID: $peer.global-id}}, Source-ToTarget-TransparentContainer: {targetCell-ID: {not: $peer.ecgi}}}
          - inconclusive: The eNB chose another cell of the target, as it may.

- id: S1H-002
  title: The eNB takes a UE from another eNB, and reports its arrival
  clause: 8.4.3.2
  requirement: Handover Notify names the cell and the tracking area in which the UE has arrived.
  starts-in: peer
  ue: attached
  steps:
    - handover: dut
      HandoverNotify: {ies: {EUTRAN-CGI: $cell.ecgi, TAI: $cell.tai}}

# A missing Handover Notify may be the radio's fault. It is the eNB's once it passes on what the UE says.
- id: S1H-003
  title: A target that hears the UE has sent Handover Notify
  clause: 8.4.3.2
  requirement: The target sends Handover Notify when the UE has been identified in its cell and the handover is complete.
  starts-in: peer
  ue: attached
  preamble:
    - {handover: dut, until: MMEStatusTransfer}
  steps:
    - either:
        - - {expect: HandoverNotify, enb: dut}
        - - {silence: HandoverNotify, enb: dut, for: $timers.ue}
          - {send: DownlinkNASTransport, enb: dut, ies: {NAS-PDU: $ue.nas.identity-request}}
          - {expect: UplinkNASTransport, enb: dut, nas: identity-response, otherwise: inconclusive}
          - {expect: HandoverNotify, enb: dut, if-missing: fail}

- id: S1H-004
  title: NAS reaches the UE at the target, and its answer names the new cell
  clause: 8.6.2.3
  requirement: After a handover, Uplink NAS Transport has the target's cell and tracking area.
  starts-in: peer
  ue: attached
  preamble:
    - handover: dut
  steps:
    - &ask-the-ue {send: DownlinkNASTransport, ies: {NAS-PDU: $ue.nas.identity-request}}
    - expect: UplinkNASTransport
      nas: identity-response
      ies: {EUTRAN-CGI: $cell.ecgi, TAI: $cell.tai}
      if-missing: inconclusive

- id: S1H-005
  title: A UE that came by handover is released by the target's pair of ids
  clause: 8.3.3.2
  requirement: The target completes UE Context Release for a UE that came by S1 handover.
  starts-in: peer
  ue: attached
  preamble:
    - handover: dut
  steps:
    - send: UEContextReleaseCommand
    - expect: UEContextReleaseComplete

- id: S1H-006
  title: The source no longer knows a UE that it has handed over and released
  clause: 8.3.3.2
  requirement: On UE Context Release Command after a successful handover, the source releases the UE's signalling connection.
  ue: attached
  preamble:
    - handover: peer
  steps:
    - {send: E-RABReleaseCommand, enb: dut}
    - either:
        - - {expect: ErrorIndication, enb: dut, if-missing: inconclusive}
        - - {expect: E-RABReleaseResponse, enb: dut}
          - fail: The source still answers for the UE that it has released.

# Unlike HOP-060, this knows that the UE has not come back.
- id: S1H-007
  title: The source asks for release if the MME says nothing after the UE has moved
  clause: 8.3.3.3
  requirement: >-
    If UE Context Release is not begun within TS1RELOCoverall, the source asks for it. It neither
    cancels nor repeats a handover whose command it has given to the UE.
  ue: attached
  preamble:
    - {handover: peer, until: HandoverNotify}
  steps:
    - either:
        - - {expect: UEContextReleaseRequest, enb: dut, ies: {Cause: tS1relocoverall-expiry}, at: $enb.timers.ts1relocoverall, since: HandoverCommand}
        - - {expect: UEContextReleaseRequest, enb: dut}
          - inconclusive: The eNB gave the UE up for another cause, which hides TS1RELOCoverall.
        - - {expect: HandoverCancel, enb: dut}
          - warn: The source cancels a handover that is complete.
        - - {expect: HandoverRequired, enb: dut}
          - warn: The source prepares a handover for a UE that has left.

- id: S1H-008
  title: The command for a UE that comes back names the cell's own PCI
  clause: 8.4.2.2
  requirement: The RRC command in Handover Request Acknowledge has the PCI of the target cell, which the eNB gave for that cell as a source.
  ue: attached
  preamble:
    - handover: peer
      HandoverRequired:
        ies:
          Source-ToTarget-TransparentContainer:
            rRC-Container: {as-Context: {reestablishmentInfo: {sourcePhysCellId: {save: pci}}}}
            uE-HistoryInformation: {first: &here {e-UTRAN-Cell: {global-Cell-ID: $cell.ecgi}}}
  steps:
    - handover: dut
      HandoverRequired: {ies: {Source-ToTarget-TransparentContainer: {targetCell-ID: $cell.ecgi}}}
      HandoverRequestAcknowledge:
        ies: {Target-ToSource-TransparentContainer: {rRC-Container: {mobilityControlInfo: {targetPhysCellId: $pci}}}}

- id: S1H-009
  title: The UE's history lists its way there and back
  clause: 8.4.2.2
  requirement: The target keeps the UE History Information, and passes it on under its own cell in the next handover.
  definitions:
    - &there {e-UTRAN-Cell: {global-Cell-ID: $peer.ecgi}}
  ue: attached
  preamble:
    - handover: peer
    - handover: dut
      HandoverRequired: {ies: {Source-ToTarget-TransparentContainer: {uE-HistoryInformation: {in-order: [*there, *here]}}}}
      HandoverNotify: {ies: {EUTRAN-CGI: $cell.ecgi}}
  steps:
    - handover: peer
      HandoverRequired: {ies: {Source-ToTarget-TransparentContainer: {uE-HistoryInformation: {in-order: [*here, *there, *here]}}}}

- id: S1H-010
  title: The UE's history tells how long it stayed
  clause: 8.4.2.2
  requirement: The target collects Time UE stayed in Cell, in seconds, and gives it in the next handover.
  starts-in: peer
  ue: attached
  preamble:
    - {handover: dut, HandoverNotify: {ies: {EUTRAN-CGI: $cell.ecgi}}}
    - wait: 4s
  steps:
    - handover: peer
      HandoverRequired:
        ies:
          Source-ToTarget-TransparentContainer:
            uE-HistoryInformation: {contains: [{e-UTRAN-Cell: {global-Cell-ID: $cell.ecgi, time-UE-StayedInCell: 2..600}}]}
