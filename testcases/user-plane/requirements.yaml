rules:
  - id: UP-ECHO
    clause: TS 29.281 7.2
    rule: The eNB answers an Echo Request with an Echo Response that has its sequence number and the Recovery IE.
    strength: shall
    release: 8
    cases: [UP-001, UP-002]
  - id: UP-HEADER
    clause: TS 29.281 5.1
    rule: Every GTP-U packet has a header of version 1 whose length and extension headers fit the packet.
    strength: shall
    release: 8
    cases: [UP-020]
  - id: UP-UNKNOWN-TEID
    clause: TS 29.281 7.3.1
    rule: A G-PDU for which there is no bearer is discarded and, unless its TEID is zero, answered with an Error Indication.
    strength: shall
    release: 8
    cases: [UP-003, UP-004, UP-005]
  - id: UP-STRAY-END-MARKER
    clause: TS 29.281 7.3.2
    rule: An End Marker for which there is no bearer is ignored.
    strength: shall
    release: 8
    cases: [UP-006]
  - id: UP-SKIPS-HEADERS
    clause: TS 29.281 5.2.1
    rule: An extension header whose comprehension is not required is skipped, and the packet is delivered.
    strength: shall
    release: 8
    cases: [UP-007]
  - id: UP-REQUIRED-HEADERS
    clause: TS 29.281 5.2.1
    rule: A G-PDU with an unknown extension header whose comprehension is required is discarded, and answered with Supported Extension Headers Notification.
    strength: shall
    release: 15
    dated-by: estimate
    cases: [UP-008]
  - id: UP-MALFORMED
    clause: TS 29.281 9.1
    rule: A GTP-U packet that cannot be read does not disturb the bearers.
    strength: shall
    release: 8
    cases: [UP-009]
  - id: UP-CONTEXT-TUNNEL
    clause: 8.3.1.2
    rule: A bearer of Initial Context Setup carries data, and its uplink goes to the address and TEID of the request, even a TEID of all zeros (TS 29.281 5.1).
    strength: shall
    release: 8
    cases: [UP-020, UP-021, UP-022, UP-023]
  - id: UP-TRANSPARENT
    clause: TS 29.281 4.2.1
    rule: A tunnel carries the user's packets unaltered.
    strength: shall
    release: 8
    cases: [UP-024]
  - id: UP-BEARER-TUNNEL
    clause: 8.2.1.2
    rule: Each bearer carries data, and its uplink goes to its own address and TEID.
    strength: shall
    release: 8
    cases: [UP-025, UP-026, UP-027]
  - id: UP-MODIFIED-BEARER
    clause: 8.2.2.2
    rule: A bearer whose QoS was modified goes on carrying data.
    strength: shall
    release: 8
    cases: [UP-028]
  - id: RAB-GATEWAY-USED
    clause: 8.2.2.2
    rule: Uplink data goes to the address and TEID in Transport Information.
    strength: shall
    release: 12
    dated-by: E-RABToBeModifiedItemBearerModReq.TransportInformation
    cases: [UP-029]
  - id: UP-RELEASED-BEARER
    clause: 8.2.3.2
    rule: A released bearer carries no more data, and the UE's other bearers go on.
    strength: shall
    release: 8
    cases: [UP-030]
  - id: CTX-RELEASE-TUNNELS
    clause: 8.3.3.2
    rule: On UE Context Release Command the eNB releases the UE's user-plane tunnels.
    strength: shall
    release: 8
    cases: [UP-031]
  - id: RAB-MOVE-FAILED
    clause: 8.2.4.2
    rule: A bearer whose move failed is released, or keeps its earlier tunnel.
    strength: shall
    release: 12
    dated-by: E-RABModificationConfirm
    cases: [UP-032]
  - id: ICS-AMBR-ENFORCED
    clause: 8.3.1.2
    rule: The UE's non-GBR traffic is limited to the UE Aggregate Maximum Bit Rate.
    strength: shall
    release: 8
    cases: [UP-040]
  - id: CTX-AMBR-ENFORCED
    clause: 8.3.4.2
    rule: The UE's non-GBR traffic is limited to the UE Aggregate Maximum Bit Rate of UE Context Modification Request.
    strength: shall
    release: 8
    cases: [UP-041]
  - id: RAB-AMBR-USED
    clause: 8.2
    rule: The UE's non-GBR traffic is limited to the UE-AMBR that an E-RAB procedure leaves in force.
    strength: shall
    release: 8
    cases: [UP-042, UP-043]
  - id: UP-AMBR-SPARES-GBR
    clause: 9.2.1.20
    rule: The UE Aggregate Maximum Bit Rate does not apply to GBR bearers.
    strength: shall
    release: 8
    cases: [UP-044]
  - id: X2-PATH-SWITCH-UPLINK
    clause: 8.4.4.2
    rule: Uplink packets go to the tunnel endpoints of Path Switch Request Acknowledge.
    strength: shall
    release: 8
    cases: [UP-060]
  - id: X2-FORWARDED-DATA
    clause: TS 36.423 8.2.1.2
    rule: Where the target accepts downlink forwarding, the source sends data to its DL GTP Tunnel Endpoint, and the target delivers it.
    strength: shall
    release: 8
    cases: [UP-061, UP-062]
  - id: X2-STATUS-USED
    clause: TS 36.423 8.2.2.2
    rule: The DL COUNT Value of SN Status Transfer numbers the next downlink packet.
    strength: shall
    release: 8
    cases: [UP-063]
  - id: X2-STATUS-BARS-DUPLICATES
    clause: TS 36.423 8.2.2.2
    rule: The target delivers no uplink packet whose PDCP SN is below the UL COUNT Value of SN Status Transfer.
    strength: shall
    release: 8
    unobservable: It takes a UE that repeats chosen PDCP numbers after an X2 handover, and no action asks for that.
