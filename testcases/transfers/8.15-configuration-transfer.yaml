- id: TRF-007
  title: The eNB's request for a neighbour's X2 address names the eNB as its source
  clause: 8.15.2.1
  requirement: SON Configuration Transfer has the eNB's own id as the source, by which the reply is routed.
  etsi: [TC_S1AP_eNB_ECT_01]
  requires: {features: [son-transfer]}
  steps:
    - action: request-son-information
    - expect: ENBConfigurationTransfer
      ies:
        SONConfigurationTransferECT:
          sourceeNB-ID: {global-ENB-ID: $enb.global-id}
          sONInformation: {sONInformationRequest: x2TNL-Configuration-Info}

- id: TRF-008
  title: The eNB's request for a neighbour's X2 address gives its own
  clause: 9.2.3.26
  requirement: X2 TNL Configuration Info is present if the request is for X2 TNL Configuration Info.
  requires: {release: 11, features: [son-transfer]}  # the IE is of Release 10, but its presence was corrected in 11
  steps:
    - action: request-son-information
    - expect: ENBConfigurationTransfer
      ies: {SONConfigurationTransferECT: {iE-Extensions: {x2TNLConfigurationInfo: present}}}

# The eNB "may" answer a request, so without an answer these cases are inconclusive.
- id: TRF-009
  title: The eNB's X2 address goes back to the eNB that asked
  clause: 8.16.2.1
  requirement: A reply to a request for X2 TNL Configuration Info has that IE, and the request's source as its target.
  requires: {release: 10, features: [son-transfer]}
  steps:
    - send: MMEConfigurationTransfer
      ies:
        SONConfigurationTransferMCT:
          targeteNB-ID: &own {global-ENB-ID: $enb.global-id, selected-TAI: $cell.tai}
          sourceeNB-ID: &neighbour
            global-ENB-ID: {pLMNidentity: $neighbour.plmn, eNB-ID: {macroENB-ID: $neighbour.enb-id}}
            selected-TAI: {pLMNidentity: $neighbour.plmn, tAC: $neighbour.tac}
          sONInformation: {sONInformationRequest: x2TNL-Configuration-Info}
          iE-Extensions: {x2TNLConfigurationInfo: {eNBX2TransportLayerAddresses: [$mme.address]}}
    - expect: ENBConfigurationTransfer
      if-missing: inconclusive
      ies:
        SONConfigurationTransferECT:
          targeteNB-ID: *neighbour
          sourceeNB-ID: {global-ENB-ID: $enb.global-id}
      prefer:
        SONConfigurationTransferECT:
          sONInformation: {sONInformationReply: {x2TNLConfigurationInfo: present}}

- id: TRF-010
  title: A request for the synchronisation status is answered with that
  clause: 8.16.2.1
  requirement: A reply to a request for Time Synchronisation Info has that IE, and the request's source as its target.
  requires: {release: 9, features: [son-transfer]}
  steps:
    - send: MMEConfigurationTransfer
      ies:
        SONConfigurationTransferMCT:
          targeteNB-ID: *own
          sourceeNB-ID: *neighbour
          sONInformation: {sONInformationRequest: time-Synchronisation-Info}
    - expect: ENBConfigurationTransfer
      if-missing: inconclusive
      ies: {SONConfigurationTransferECT: {targeteNB-ID: *neighbour}}
      prefer:
        SONConfigurationTransferECT:
          sONInformation: {sONInformationReply: {iE-Extensions: {Time-Synchronisation-Info: present}}}
