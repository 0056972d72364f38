- id: NAS-020
  title: Uplink NAS Transport names the UE's cell and tracking area
  clause: 8.6.2.3
  requirement: Every Uplink NAS Transport has the TAI and ECGI of the UE's current cell.
  etsi: [TC_S1AP_eNB_NAS_02]
  preamble:
    - action: connect-ue
    - &located {expect: InitialUEMessage, ies: {EUTRAN-CGI: {save: ecgi}, TAI: {save: tai}}}
  steps:
    - &ask {send: DownlinkNASTransport, ies: {NAS-PDU: $ue.nas.identity-request}}
    - either:
        - - {expect: UplinkNASTransport, nas: identity-response, ies: {EUTRAN-CGI: $ecgi, TAI: $tai}}
        - - expect: NASNonDeliveryIndication
          - inconclusive: The eNB returned the NAS message, which 8.6.2.4 allows.

- id: NAS-021
  title: Uplink NAS Transport follows the UE to another cell
  clause: 8.6.2.3
  requirement: After a change of cell within the eNB, Uplink NAS Transport no longer names the old one.
  preamble:
    - action: connect-ue
    - *located
    - send: InitialContextSetupRequest
    - expect: InitialContextSetupResponse
    - action: change-cell
  steps:
    - *ask
    - expect: UplinkNASTransport
      nas: identity-response
      ies: {EUTRAN-CGI: {not: $ecgi}}
      if-missing: inconclusive

- id: NAS-022
  title: An eNB with a gateway for LIPA gives its address in Uplink NAS Transport
  clause: 9.1.7.3
  requirement: GW Transport Layer Address tells the MME of a gateway that is collocated with the eNB.
  requires: {release: 10, features: [lipa]}
  ue: attached
  steps:
    - *ask
    - expect: UplinkNASTransport
      prefer: {GW-TransportLayerAddress: present} # 8.6.2.3 does not put it as a "shall"
      if-missing: inconclusive
