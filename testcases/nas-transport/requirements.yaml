rules:
  - id: NAS-INITIAL
    clause: 8.6.2.1
    rule: >-
      The UE's first NAS message goes to the MME in Initial UE Message, with the TAI and ECGI of its
      cell.
    strength: shall
    release: 8
    cases: [NAS-001, NAS-027]
  - id: NAS-UNIQUE-ID
    clause: 8.6.2.1
    rule: The eNB gives the UE an eNB UE S1AP ID that no other UE has.
    strength: shall
    release: 8
    cases: [NAS-002, NAS-003]
  - id: NAS-SELECTED-PLMN
    clause: 8.6.2.1
    rule: In a shared network the TAI of Initial UE Message holds the PLMN that the UE selected.
    strength: shall
    release: 8
    unobservable: >-
      It takes a shared cell and a UE that selects one PLMN after another, which no action of a
      profile provides.
  - id: NAS-S-TMSI
    clause: 8.6.2.1
    rule: An S-TMSI that the UE gave is passed on in Initial UE Message.
    strength: shall
    release: 8
    cases: [NAS-004]
  - id: NAS-GUMMEI
    clause: 8.6.2.1
    rule: An eNB without NAS node selection may pass on, in Initial UE Message, the GUMMEI that the UE gave.
    strength: may
    release: 8
    cases: [NAS-005]
  - id: NAS-CSG
    clause: 8.6.2.1
    rule: A CSG cell gives its CSG Id in Initial UE Message, which an open cell does not have.
    strength: shall
    release: 8
    cases: [NAS-006, NAS-008]
  - id: NAS-HYBRID
    clause: 8.6.2.1
    rule: A hybrid cell gives its CSG Id and the Cell Access Mode in Initial UE Message.
    strength: shall
    release: 9
    cases: [NAS-007]
  - id: NAS-CAUSE
    clause: 9.2.1.3a
    rule: The RRC Establishment Cause of Initial UE Message is the one that the UE gave.
    strength: shall
    release: 8
    cases: [NAS-009]
  - id: NAS-LIPA
    clause: 8.6.2.1
    rule: An eNB with a gateway for LIPA gives its address in Initial UE Message.
    strength: shall
    release: 10
    cases: [NAS-010]
  - id: NAS-RELAY
    clause: 8.6.2.1
    rule: >-
      For a relay node, Initial UE Message has the gateway's address and the Relay Node Indicator.
    strength: shall
    release: 10
    dated-by: InitialUEMessage.RelayNode-Indicator
    unobservable: It takes a relay node, which no action of a profile provides.
  - id: NAS-DOWNLINK
    clause: 8.6.2.2
    rule: >-
      The first Downlink NAS Transport establishes the S1 connection, and each NAS message goes to
      the UE uninterpreted.
    strength: shall
    release: 8
    cases: [NAS-011, NAS-012]
  - id: NAS-OPTIONAL-IES
    clause: 8.6.2.2
    rule: An optional IE marked ignore in Downlink NAS Transport, supported or not, does not keep the NAS message from the UE.
    strength: shall
    release: 8
    dated-by: estimate
    cases: [NAS-013]
  - id: NAS-RESTRICTIONS
    clause: 8.6.2.2
    rule: >-
      The eNB stores the Handover Restriction List of Downlink NAS Transport, and uses it to choose
      targets until another replaces it.
    strength: shall
    release: 8
    cases: [NAS-014, NAS-015]
  - id: NAS-RESTRICTIONS-SCG
    clause: 8.6.2.2
    rule: The eNB uses the Handover Restriction List to choose a secondary cell group.
    strength: shall
    release: 12
    dated-by: V12.4.0
    unobservable: The choice shows on X2 and on the radio interface, not on S1.
  - id: NAS-PROFILE-ID
    clause: 8.6.2.2
    rule: An eNB that supports the Subscriber Profile ID uses the one in Downlink NAS Transport.
    strength: shall
    release: 10
    cases: [NAS-016]
  - id: NAS-SRVCC
    clause: 8.6.2.2
    rule: The eNB stores SRVCC Operation Possible from Downlink NAS Transport and, if it supports SRVCC, uses it.
    strength: shall
    release: 12
    cases: [NAS-017]
  - id: NAS-RADIO-CAPABILITY
    clause: 8.6.2.2
    rule: The eNB stores and uses a UE Radio Capability, or its id, that comes with a NAS message.
    strength: shall
    release: 13
    dated-by: DownlinkNASTransport.UERadioCapability
    unobservable: It acts on the radio interface. S1 shows only that the IE is accepted.
  - id: NAS-COVERAGE
    clause: 8.6.2.2
    rule: The eNB stores and obeys the restrictions on enhanced coverage and on CE mode B in Downlink NAS Transport.
    strength: shall
    release: 14
    dated-by: DownlinkNASTransport.EnhancedCoverageRestricted
    unobservable: It acts on the radio interface. S1 shows only that the IE is accepted.
  - id: NAS-NR-SECURITY
    clause: 8.6.2.2
    rule: An eNB that supports them stores and uses the UE's NR security capabilities from Downlink NAS Transport.
    strength: shall
    release: 15
    dated-by: DownlinkNASTransport.NRUESecurityCapabilities
    unobservable: They are used towards a secondary node. S1 shows only that the IE is accepted.
  - id: NAS-TRAFFIC-HINTS
    clause: 8.6.2.2
    rule: >-
      The eNB takes account of End Indication, Pending Data Indication and the subscription-based
      differentiation information in Downlink NAS Transport.
    strength: shall
    release: 14
    dated-by: DownlinkNASTransport.PendingDataIndication
    unobservable: They only inform its own decision on when to release the UE.
  - id: NAS-RRM-HINTS
    clause: 8.6.2.2
    rule: An eNB that supports them uses the Additional RRM Policy Index and the Masked IMEISV of Downlink NAS Transport.
    strength: shall
    release: 16
    dated-by: DownlinkNASTransport.AdditionalRRMPriorityIndex
    unobservable: It acts on the radio interface. S1 shows only that the IE is accepted.
  - id: NAS-DELIVERY
    clause: 8.6.2.2
    rule: >-
      Asked in Downlink NAS Transport to acknowledge, the eNB sends NAS Delivery Indication if, and
      only if, the UE got the message.
    strength: shall
    release: 14
    cases: [NAS-018, NAS-026]
  - id: NAS-CAPABILITY-REQUEST
    clause: 8.6.2.2
    rule: On UE Capability Info Request in Downlink NAS Transport, the eNB sends UE Capability Info Indication once it has the capability.
    strength: shall
    release: 15
    cases: [NAS-019]
  - id: NAS-UPLINK
    clause: 8.6.2.3
    rule: >-
      Each later NAS message goes to the MME in Uplink NAS Transport, with the TAI and ECGI of the
      UE's current cell.
    strength: shall
    release: 8
    cases: [NAS-011, NAS-020, NAS-021]
  - id: NAS-UPLINK-LIPA
    clause: 9.1.7.3
    rule: Uplink NAS Transport gives the address of a collocated gateway.
    strength: may
    release: 10
    dated-by: UplinkNASTransport.GW-TransportLayerAddress
    cases: [NAS-022]
  - id: NAS-UPLINK-PSCELL
    clause: 8.6.2.3
    rule: For a UE in EN-DC, Uplink NAS Transport names the PSCell if that is known.
    strength: shall
    release: 15
    dated-by: UplinkNASTransport.PSCellInformation
    unobservable: S1 does not show whether the eNB knows the PSCell.
  - id: NAS-NON-DELIVERY
    clause: 8.6.2.4
    rule: >-
      A NAS message that the eNB does not deliver, or cannot be sure of, comes back in NAS Non Delivery
      Indication with a fitting cause.
    strength: shall
    release: 8
    cases: [NAS-023, NAS-024, NAS-025]
  - id: NAS-REROUTE
    clause: 8.6.2.5
    rule: >-
      An eNB that supports dedicated core networks reroutes the Initial UE Message to the indicated
      MME group, by the GUTI and with the usage type given.
    strength: shall
    release: 13
    dated-by: RerouteNASRequest
    unobservable: It shows only towards a second MME, and the tester is one.
