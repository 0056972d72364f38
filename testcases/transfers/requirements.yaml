rules:
  - id: TRF-CDMA-UPLINK
    clause: 8.8.2.2
    rule: A CDMA2000 message from the UE is tunnelled to the MME.
    strength: shall
    release: 8
    cases: [TRF-001]
  - id: TRF-CDMA-DOWNLINK
    clause: 8.8.2.1
    rule: A CDMA2000 message from the MME goes to the UE with its RAT type.
    strength: shall
    release: 8
    unobservable: It shows only on the radio.
  - id: TRF-CDMA-DOWNLINK-ACCEPTED
    clause: 8.8.2.1
    rule: A sound Downlink S1 CDMA2000 Tunnelling gets no Error Indication.
    strength: shall
    release: 8
    cases: [TRF-013]
  - id: TRF-CDMA-HANDOVER
    clause: 8.8.2.2
    rule: During a handover to CDMA2000, an E-RAB procedure is ended by its response, with a cause.
    strength: shall
    release: 8
    cases: [TRF-002]
  - id: TRF-CDMA-NO-TUNNEL
    clause: 8.8.4
    rule: A forwarding item of Downlink S1 CDMA2000 Tunnelling without a downlink address and TEID is a logical error.
    strength: shall
    release: 9
    dated-by: V9.5.0
    cases: [TRF-003]
  - id: TRF-CDMA-UPLINK-TUNNEL
    clause: 8.8.4
    rule: An uplink address or TEID in a forwarding item of Downlink S1 CDMA2000 Tunnelling is no error.
    strength: shall
    release: 8
    cases: [TRF-004]
  - id: TRF-RIM-ADDRESS
    clause: 8.13.2.1
    rule: RIM Transfer from the eNB has a routing address, with the RAC for UTRAN.
    strength: shall
    release: 8
    cases: [TRF-005]
  - id: TRF-RIM-DOWNLINK
    clause: 8.14.2.1
    rule: RIM Transfer to the eNB gets no Error Indication for having no routing address.
    strength: should
    release: 8
    cases: [TRF-006]
  - id: TRF-SON-REQUEST
    clause: 8.15.2.1
    rule: SON Configuration Transfer from the eNB names that eNB as its source.
    strength: shall
    release: 8
    cases: [TRF-007]
  - id: TRF-SON-OWN-ADDRESS
    clause: 9.2.3.26
    rule: An eNB Configuration Transfer that asks for X2 TNL Configuration Info has the eNB's own.
    strength: shall
    release: 11
    dated-by: V11.4.0
    cases: [TRF-008]
  - id: TRF-SON-REPLY
    clause: 8.16.2.1
    rule: What SON Information Request in MME Configuration Transfer asks for is sent back towards its Source eNB-ID.
    strength: may
    release: 8
    dated-by: estimate
    cases: [TRF-009, TRF-010]
  - id: TRF-SON-IPSEC
    clause: 8.16.2.1
    rule: With one IPsec tunnel for all traffic, the neighbour's IPsec address is ignored.
    strength: shall
    release: 10
    dated-by: X2TNLConfigurationInfo.eNBX2ExtendedTransportLayerAddresses
    unobservable: Routing below SCTP does not show on S1.
  - id: TRF-SON-MUTING
    clause: 8.16.2.1
    rule: A request to activate muting is considered.
    strength: should
    release: 12
    dated-by: SONInformationRequest.activate-Muting
    unobservable: The eNB need not act or answer, and muting shows only on the radio.
  - id: TRF-LPPA-UE
    clause: 8.17.2.2
    rule: LPPa about a UE is carried by UE-associated signalling, with the E-SMLC's Routing ID.
    strength: shall
    release: 9
    cases: [TRF-011]
  - id: TRF-LPPA-NON-UE
    clause: 8.17.2.4
    rule: LPPa about no UE is carried by non-UE-associated signalling, with the E-SMLC's Routing ID.
    strength: shall
    release: 9
    cases: [TRF-012]
