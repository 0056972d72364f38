# A target that is given wrong counts loses data by no fault of its own. So the other eNB's status is
# checked before the eNB under test answers for the data.
- id: S1H-060
  title: Data flows before and after a handover there and back
  clause: 8.4.2.2
  requirement: Once the UE has arrived, the target carries its data in the tunnels of Handover Request and its Acknowledge.
  ue: attached
  preamble:
    - &five-pings {traffic: echo, packets: 5, arrives: all}
    - handover: peer
    - *five-pings  # the control: this UE's data outlasts a handover
  steps:
    - handover: dut
      ENBStatusTransfer:
        ies:
          eNB-StatusTransfer-TransparentContainer:
            bearers-SubjectToStatusTransferList:
              - one-of: [{uL-COUNTvalue: {pDCP-SN: 10..20, hFN: 0}, dL-COUNTvalue: {pDCP-SN: 10, hFN: 0}}, &long-numbers {iE-Extensions: present}]
    - &data-flows {traffic: echo, packets: 20, enb: dut}

- id: S1H-061
  title: Each bearer carries its own data after a handover
  clause: 8.4.2.2
  requirement: The target carries the data of each admitted E-RAB in that E-RAB's tunnels.
  definitions:
    - &five-counted {one-of: [{uL-COUNTvalue: {pDCP-SN: 5..15, hFN: 0}, dL-COUNTvalue: {pDCP-SN: 5, hFN: 0}}, *long-numbers]}
    - &sound-status {ies: {eNB-StatusTransfer-TransparentContainer: {bearers-SubjectToStatusTransferList: [*five-counted]}}}
  starts-in: peer
  ue: attached
  preamble:
    - send: E-RABSetupRequest
    - {expect: E-RABSetupResponse, ies: {E-RABSetupListBearerSURes: [{e-RAB-ID: 6}]}}
    - *five-pings
    - {<<: *five-pings, bearer: 6}
  steps:
    - handover: dut
      HandoverRequestAcknowledge: {ies: {E-RABAdmittedList: [{e-RAB-ID: 5}, {e-RAB-ID: 6}]}}
      ENBStatusTransfer:
        ies:
          eNB-StatusTransfer-TransparentContainer:
            bearers-SubjectToStatusTransferList: [{all-of: [{e-RAB-ID: 5}, *five-counted]}, {all-of: [{e-RAB-ID: 6}, *five-counted]}]
    - *data-flows
    - {<<: *data-flows, bearer: 6}

- id: S1H-062
  title: The target sends uplink data to the gateway that Handover Request names
  clause: 8.4.2.2
  requirement: A handover may change the serving gateway. The target sends the UE's data to the address and the TEID in Handover Request.
  starts-in: peer
  ue: attached
  preamble: [*five-pings]
  steps:
    - handover: dut
      HandoverRequest:
        ies: {E-RABToBeSetupListHOReq: [{e-RAB-ID: 5, transportLayerAddress: $mme.second-address, gTP-TEID: 5e1ec7ed}]}
      ENBStatusTransfer: *sound-status
    - *data-flows

- id: S1H-063
  title: The UE's data goes on at the source after a preparation that has failed
  clause: 8.4.1.3
  requirement: After Handover Preparation Failure the source goes on carrying the UE's data.
  ue: attached
  preamble:
    - *five-pings
    - {handover: peer, until: HandoverRequired}
    - &stay {action: move-ue, with: {to: dut}}
  steps:
    - send: HandoverPreparationFailure
    - *data-flows

- id: S1H-064
  title: The UE's data goes on at the source after a cancelled handover
  clause: 8.4.5.2
  requirement: After Handover Cancel Acknowledge the source goes on carrying the UE's data.
  ue: attached
  preamble:
    - *five-pings
    - {handover: peer, until: HandoverRequestAcknowledge}
    - *stay
    - {expect: HandoverCancel, within: $timers.ue}
  steps:
    - send: HandoverCancelAcknowledge
    - {send: UEContextReleaseCommand, enb: peer}
    - *data-flows

- id: S1H-065
  title: The target carries data where no forwarding is possible
  clause: 8.4.2.2
  requirement: With Data Forwarding Not Possible no End Marker reaches the target. It carries the UE's data all the same.
  requires: {release: 9}
  starts-in: peer
  ue: attached
  preamble: [*five-pings]
  steps:
    - handover: dut
      HandoverRequest:
        ies: {E-RABToBeSetupListHOReq: [{e-RAB-ID: 5, iE-Extensions: {Data-Forwarding-Not-Possible: default}}]}
        support: not-needed
      HandoverCommand: {ies: {E-RABSubjecttoDataForwardingList: absent}}
      ENBStatusTransfer: *sound-status
    - {<<: *data-flows, packets: 100}  # long enough for a target that waits for a while

- id: S1H-066
  title: The target carries data when the status comes after the UE
  clause: 8.4.7.2
  requirement: The target applies an MME Status Transfer that the UE has overtaken, and then carries its data.
  starts-in: peer
  ue: attached
  preamble: [*five-pings]
  steps:
    - {handover: dut, ENBStatusTransfer: *sound-status, MMEStatusTransfer: {delay: 200ms}}
    - {<<: *data-flows, otherwise: warn}  # 8.4.7.4 can be read to let it ignore that status

- id: S1H-067
  title: The target ignores a second status, long after the handover
  clause: 8.4.7.4
  requirement: The eNB ignores MME Status Transfer for a UE whose handover is over, so its counts do not stop the UE's data.
  starts-in: peer
  ue: attached
  preamble:
    - *five-pings
    - {handover: dut, ENBStatusTransfer: *sound-status}
    - *five-pings
  steps:
    - send: MMEStatusTransfer
      ies:
        eNB-StatusTransfer-TransparentContainer:
          bearers-SubjectToStatusTransferList: [{e-RAB-ID: 5, uL-COUNTvalue: {pDCP-SN: 1000, hFN: 0}}]
    - wait: 200ms
    - *data-flows
