# The tester is the only source of downlink data, so it knows the downlink COUNT exactly. A UE may send
# packets of its own, so of the uplink COUNT it knows the least value.
- id: S1H-070
  title: The source's status counts the packets that it has carried
  clause: 8.4.6.2
  requirement: eNB Status Transfer has the COUNT of the next downlink packet, and that of the first uplink packet that is missing.
  ue: attached
  preamble:
    - {traffic: echo, packets: 23, arrives: all}
  steps:
    - handover: peer
      HandoverRequired: &in-acknowledged-mode
        ies:
          Source-ToTarget-TransparentContainer:
            rRC-Container: {as-Config: {sourceRadioResourceConfig: {drb-ToAddModList: {each: {rlc-Config: am}}}}}
        otherwise: inconclusive
      ENBStatusTransfer:
        ies:
          eNB-StatusTransfer-TransparentContainer:
            bearers-SubjectToStatusTransferList:
              - one-of:
                  - {uL-COUNTvalue: {pDCP-SN: 23..4095}, dL-COUNTvalue: {pDCP-SN: 23, hFN: 0}}
                  - iE-Extensions: {ULCOUNTValueExtended: {pDCP-SNExtended: 23..32767}, DLCOUNTValueExtended: {pDCP-SNExtended: 23}}
                  - iE-Extensions: {ULCOUNTValuePDCP-SNlength18: {pDCP-SNlength18: 23..262143}, DLCOUNTValuePDCP-SNlength18: {pDCP-SNlength18: 23}}

- id: S1H-071
  title: The source's status tells the uplink from the downlink
  clause: 8.4.6.2
  requirement: The UL COUNT value counts the UE's packets, and the DL COUNT value those for the UE.
  ue: attached
  preamble:
    - &five-pings {traffic: echo, packets: 5, arrives: all}
    - {traffic: uplink, packets: 30, arrives: all}
  steps:
    - handover: peer
      HandoverRequired: *in-acknowledged-mode
      ENBStatusTransfer:
        ies:
          eNB-StatusTransfer-TransparentContainer:
            bearers-SubjectToStatusTransferList:
              - one-of:
                  - {uL-COUNTvalue: {pDCP-SN: 35..4095}, dL-COUNTvalue: {pDCP-SN: 5, hFN: 0}}
                  - iE-Extensions: {ULCOUNTValueExtended: {pDCP-SNExtended: 35..32767}, DLCOUNTValueExtended: {pDCP-SNExtended: 5}}
                  - iE-Extensions: {ULCOUNTValuePDCP-SNlength18: {pDCP-SNlength18: 35..262143}, DLCOUNTValuePDCP-SNlength18: {pDCP-SNlength18: 5}}

- id: S1H-072
  title: The source's status has each bearer's own counts
  clause: 8.4.6.2
  requirement: Each item of eNB Status Transfer has the COUNT values of its own E-RAB.
  ue: attached
  preamble:
    - send: E-RABSetupRequest
    - {expect: E-RABSetupResponse, ies: {E-RABSetupListBearerSURes: [{e-RAB-ID: 6}]}}
    - *five-pings
    - {traffic: echo, bearer: 6, packets: 12, arrives: all}
  steps:
    - handover: peer
      HandoverRequired: *in-acknowledged-mode
      HandoverRequestAcknowledge: {ies: {E-RABAdmittedList: [{e-RAB-ID: 5}, {e-RAB-ID: 6}]}}
      ENBStatusTransfer:
        ies:
          eNB-StatusTransfer-TransparentContainer:
            bearers-SubjectToStatusTransferList:
              - one-of:
                  - {e-RAB-ID: 5, dL-COUNTvalue: {pDCP-SN: 5, hFN: 0}}
                  - {e-RAB-ID: 5, iE-Extensions: {DLCOUNTValueExtended: {pDCP-SNExtended: 5}}}
                  - {e-RAB-ID: 5, iE-Extensions: {DLCOUNTValuePDCP-SNlength18: {pDCP-SNlength18: 5}}}
              - one-of:
                  - {e-RAB-ID: 6, dL-COUNTvalue: {pDCP-SN: 12, hFN: 0}}
                  - {e-RAB-ID: 6, iE-Extensions: {DLCOUNTValueExtended: {pDCP-SNExtended: 12}}}
                  - {e-RAB-ID: 6, iE-Extensions: {DLCOUNTValuePDCP-SNlength18: {pDCP-SNlength18: 12}}}

# A source may have numbered packets that it then discarded, so a UE takes a gap in the numbers.
- id: S1H-073
  title: The target numbers downlink packets from the DL COUNT that it was given
  clause: 8.4.7.2
  requirement: >-
    The target gives the DL COUNT value of MME Status Transfer to the first downlink packet that has no
    number. Its own status in the next handover has gone on from there.
  definitions:
    - &counts-are-kept  # with a full configuration the target must ignore them
      ies:
        Target-ToSource-TransparentContainer:
          rRC-Container: {not: {nonCriticalExtension: {nonCriticalExtension: {fullConfig-r9: present}}}}
      otherwise: inconclusive
    - &five-counted
      ies:
        eNB-StatusTransfer-TransparentContainer:
          bearers-SubjectToStatusTransferList:
            - {uL-COUNTvalue: {pDCP-SN: 5..15, hFN: 0}, dL-COUNTvalue: {pDCP-SN: 5, hFN: 0}, iE-Extensions: absent}
  starts-in: peer
  ue: attached
  preamble:
    - *five-pings
    - handover: dut
      HandoverRequestAcknowledge: *counts-are-kept
      ENBStatusTransfer: *five-counted
      MMEStatusTransfer:
        ies:
          eNB-StatusTransfer-TransparentContainer:
            bearers-SubjectToStatusTransferList: [{e-RAB-ID: 5, uL-COUNTvalue: {pDCP-SN: 5, hFN: 0}, dL-COUNTvalue: {pDCP-SN: 700, hFN: 0}}]
    - {traffic: echo, packets: 20}
  steps:
    - handover: peer
      ENBStatusTransfer:
        ies:
          eNB-StatusTransfer-TransparentContainer:
            bearers-SubjectToStatusTransferList: [{dL-COUNTvalue: {pDCP-SN: 701..760, hFN: 0}}]

- id: S1H-074
  title: The target delivers no uplink packet below the UL COUNT that it was given
  clause: 8.4.7.2
  requirement: The target does not deliver an uplink packet whose PDCP SN is lower than that in the UL COUNT value of MME Status Transfer.
  starts-in: peer
  ue: attached
  preamble:
    - *five-pings
    - handover: dut
      HandoverRequestAcknowledge: *counts-are-kept
      ENBStatusTransfer: *five-counted
      MMEStatusTransfer:
        ies:
          eNB-StatusTransfer-TransparentContainer:
            bearers-SubjectToStatusTransferList: [{e-RAB-ID: 5, uL-COUNTvalue: {pDCP-SN: 60, hFN: 0}, dL-COUNTvalue: {pDCP-SN: 5, hFN: 0}}]
  steps:
    - {traffic: echo, packets: 10, arrives: none, enb: dut}
    - {traffic: echo, packets: 70, otherwise: inconclusive}  # the control: the UE's count passes 60
