rules:
  - id: HRA-ACKNOWLEDGE
    clause: 8.4.2.2
    rule: >-
      Once resources are allocated, the target sends Handover Request Acknowledge, listing the
      E-RABs that it has prepared.
    strength: shall
    release: 8
    cases: [HRA-001, HRA-002, HRA-003, HRA-004, HRA-008, HRA-010]
  - id: HRA-FAILED-LIST
    clause: 8.4.2.2
    rule: >-
      Handover Request Acknowledge has the E-RABs that are not admitted in its E-RABs Failed to
      Setup List.
    strength: shall
    release: 8
    cases: [HRA-002, HRA-005, HRA-006]
  - id: HRA-ONE-RESULT
    clause: 9.1.5.5
    rule: >-
      Handover Request Acknowledge has each requested E-RAB in its admitted list or its failed list
      (8.4.2.2), and no E-RAB ID twice in the two together.
    strength: shall
    release: 8
    cases: [HRA-002, HRA-033, HRA-034]
  - id: HRA-GBR-INFO-IGNORED
    clause: 9.2.1.15
    rule: The target ignores the GBR QoS Information of a non-GBR E-RAB in Handover Request.
    strength: shall
    release: 8
    cases: [HRA-007]
  - id: HRA-ADDRESS-FORMS
    clause: 9.2.2.1
    rule: An eNB with IPv6 on S1-U takes an IPv6 address, alone or after an IPv4 address.
    strength: shall
    release: 10
    dated-by: estimate
    cases: [HRA-009]
  - id: HRA-MME-ID-RANGE
    clause: 9.2.3.3
    rule: The target answers Handover Request under its MME UE S1AP ID, which may be any from 0 to 4294967295.
    strength: shall
    release: 8
    cases: [HRA-102]
  - id: HRA-UNIQUE-UE-ID
    clause: 9.2.3.4
    rule: The eNB UE S1AP ID names one UE within the eNB.
    strength: shall
    release: 8
    cases: [HRA-011]
  - id: HRA-UNIQUE-TUNNEL
    clause: 9.2.2.2
    rule: >-
      The address and GTP-TEID of an E-RAB in Handover Request Acknowledge name that bearer's tunnel
      alone.
    strength: shall
    release: 8
    cases: [HRA-012]
  - id: HRA-FORWARDING
    clause: 8.4.2.2
    rule: >-
      The target accepts downlink forwarding, or asks for uplink forwarding, by giving both an
      address and a GTP-TEID in Handover Request Acknowledge.
    strength: may
    release: 8
    cases: [HRA-013]
  - id: HRA-FORWARDING-NOT-POSSIBLE
    clause: 8.4.2.2
    rule: >-
      If an E-RAB of Handover Request has Data Forwarding Not Possible, the target may admit it
      without forwarding tunnels.
    strength: may
    release: 9
    cases: [HRA-014]
  - id: HRA-NON-IP
    clause: 8.4.2.2
    rule: >-
      The target sets up no IP header compression for an E-RAB whose Bearer Type in Handover Request
      is non-IP.
    strength: shall
    release: 13
    cases: [HRA-015]
  - id: HRA-ETHERNET
    clause: 8.4.2.2
    rule: If supported, the eNB takes the Ethernet Type into account for header compression.
    strength: shall
    release: 16
    dated-by: E-RABToBeSetupItemHOReq.Ethernet-Type
    unobservable: The text leaves it to the eNB which compression is appropriate.
  - id: HRA-DAPS
    clause: 8.4.2.2
    rule: >-
      The container in Handover Request Acknowledge has DAPS Response Information for each E-RAB
      that came with DAPS Request Information.
    strength: shall
    release: 16
    cases: [HRA-016]
  - id: HRA-UP-INTEGRITY
    clause: 8.4.2.2
    rule: >-
      If supported, the target refuses an E-RAB that it cannot protect as its Security Indication
      requires, and reports for the others a result that fits the indication.
    strength: shall
    release: 17
    cases: [HRA-017, HRA-018]
  - id: HRA-UP-INTEGRITY-APPLIED
    clause: 8.4.2.2
    rule: >-
      If supported, the target protects an E-RAB's packets as its Security Indication says.
    strength: shall
    release: 17
    dated-by: E-RABToBeSetupItemHOReq.SecurityIndication
    unobservable: The protection of packets shows only on the radio.
  - id: HRA-SECURITY-RESULT
    clause: 8.4.2.2
    rule: >-
      If supported, a Security Indication in the source's container is answered with a Security
      Result.
    strength: shall
    release: 17
    cases: [HRA-018]
  - id: HRA-CSG-ID-RETURNED
    clause: 8.4.2.2
    rule: A closed or hybrid target cell puts its CSG Id into Handover Request Acknowledge.
    strength: shall
    release: 9
    cases: [HRA-019]
  - id: HRA-CSG-ID-CORRECTED
    clause: 8.4.2.2
    rule: >-
      If Handover Request has a CSG Membership Status and a CSG Id that is not the target cell's,
      Handover Request Acknowledge has the cell's own CSG Id.
    strength: shall
    release: 9
    cases: [HRA-020]
  - id: HRA-CSG-EMERGENCY
    clause: 8.4.2.2
    rule: >-
      If the CSG Membership Status of Handover Request is not-member, a closed cell admits the
      E-RABs with the emergency ARP and fails the others.
    strength: shall
    release: 9
    cases: [HRA-021, HRA-022]
  - id: HRA-CSG-MISMATCH
    clause: 8.4.2.3
    rule: >-
      A Handover Request with a CSG Id that is not the cell's, and no CSG Membership Status, gets
      Handover Failure.
    strength: shall
    release: 9
    cases: [HRA-023, HRA-024]
  - id: HRA-NO-NON-GBR
    clause: 8.4.2.3
    rule: A target that admits no non-GBR E-RAB sends Handover Failure.
    strength: shall
    release: 8
    cases: [HRA-025, HRA-026, HRA-035]
  - id: HRA-PREPARATION-FAILS
    clause: 8.4.2.3
    rule: >-
      A failure during the preparation ends that handover, and no other, with Handover Failure.
    strength: shall
    release: 8
    cases: [HRA-027, HRA-028, HRA-029, HRA-030, HRA-098]
  - id: HRA-FAILURE-CAUSE
    clause: 8.4.2.3
    rule: >-
      Handover Failure has an appropriate cause. The text names none, so a vague one only warns.
    strength: shall
    release: 8
    cases: [HRA-025, HRA-027]
  - id: HRA-GBR-WITHOUT-INFO
    clause: 8.4.2.4
    rule: An E-RAB of Handover Request with a GBR QCI and no GBR QoS Information is not admitted.
    strength: shall
    release: 8
    cases: [HRA-031, HRA-032]
  - id: HRA-REPEATED-ID
    clause: 8.4.2.4
    rule: E-RABs of Handover Request that share an E-RAB ID are not admitted.
    strength: shall
    release: 8
    cases: [HRA-033, HRA-034, HRA-035]
  - id: HRA-FROM-OTHER-SYSTEMS
    clause: 8.4.2.2
    rule: >-
      A target that supports handover from UTRAN or GERAN prepares the UE's radio bearers and
      acknowledges.
    strength: shall
    release: 8
    cases: [HRA-036, HRA-037, HRA-038]
  - id: HRA-NAS-SECURITY
    clause: 9.1.5.4
    rule: The eNB passes the NAS Security Parameters to E-UTRAN on to the UE.
    strength: shall
    release: 8
    cases: [HRA-036, HRA-037]
  - id: HRA-RESTRICTIONS-USED
    clause: 8.4.2.2
    rule: The target stores the Handover Restriction List and uses it to choose later targets.
    strength: shall
    release: 8
    cases: [HRA-039, HRA-042]
  - id: HRA-RESTRICTIONS-EMERGENCY
    clause: 8.4.2.2
    rule: >-
      The Handover Restriction List is not considered if a handed-over E-RAB has the emergency ARP.
    strength: shall
    release: 9
    dated-by: V9.0.0
    cases: [HRA-043]
  - id: HRA-RESTRICTIONS-ABSENT
    clause: 8.4.2.2
    rule: Without a Handover Restriction List, no roaming or access restriction applies to the UE.
    strength: shall
    release: 8
    cases: [HRA-044]
  - id: HRA-RESTRICTIONS-SCG
    clause: 8.4.2.2
    rule: The target uses the Handover Restriction List to choose a secondary cell group.
    strength: shall
    release: 12
    dated-by: V12.4.0
    unobservable: The choice of secondary cells shows on X2 and the radio.
  - id: HRA-SERVING-PLMN-UNSUPPORTED
    clause: 8.4.2.4
    rule: >-
      A Handover Request gets Handover Failure if the target cell does not support the Serving PLMN
      of its Handover Restriction List.
    strength: shall
    release: 9
    dated-by: V9.2.0
    cases: [HRA-040, HRA-041]
  - id: HRA-SERVING-PLMN-UNKNOWN
    clause: 8.4.2.4
    rule: >-
      Without a Handover Restriction List, an eNB that cannot otherwise tell the serving PLMN sends
      Handover Failure.
    strength: shall
    release: 9
    dated-by: V9.2.0
    unobservable: S1 does not show whether the eNB has another way to tell, so either answer may be right.
  - id: HRA-RRC-COMMAND
    clause: 9.2.1.8
    rule: The container in Handover Request Acknowledge holds the RRC HandoverCommand of TS 36.331.
    strength: shall
    release: 8
    cases: [HRA-001, HRA-045]
  - id: HRA-RRC-INCOMPLETE
    clause: 8.4.2.3
    rule: An RRC container without the information that TS 36.331 requires gets Handover Failure.
    strength: shall
    release: 8
    cases: [HRA-046, HRA-047, HRA-048, HRA-049]
  - id: HRA-RRC-SIZE
    clause: 9.2.1.7
    rule: The target answers a Handover Request whose source container has several thousand octets.
    strength: shall
    release: 8
    cases: [HRA-050]
  - id: HRA-CAPACITY-GROUP
    clause: 8.4.2.4
    rule: >-
      In an intra-LTE handover the target ignores the Composite Available Capacity Group (a draft).
    strength: shall
    release: 9
    dated-by: estimate
    cases: [HRA-051]
  - id: HRA-SECURITY-CONTEXT
    clause: 8.4.2.2
    rule: >-
      The target takes the Security Context into use: its RRC command has the received chaining
      count.
    strength: shall
    release: 8
    cases: [HRA-052]
  - id: HRA-SECURITY-KEYS
    clause: 8.4.2.2
    rule: The eNB derives its keys from the Next Hop parameter of the Security Context.
    strength: shall
    release: 8
    cases: [HRA-120]
  - id: HRA-KEYS-IGNORED
    clause: 8.4.2.2
    rule: If EIA0 is taken into use, the eNB ignores the keys of the Security Context.
    strength: shall
    release: 9
    dated-by: estimate
    unobservable: With the null algorithms no key has any effect.
  - id: HRA-SECURITY-CAPABILITIES
    clause: 8.4.2.2
    rule: The eNB stores the UE Security Capabilities and prepares AS security from them.
    strength: shall
    release: 8
    cases: [HRA-053, HRA-054, HRA-055, HRA-099]
  - id: HRA-EIA0
    clause: 8.4.2.2
    rule: If the UE offers only EIA0 and the eNB allows it, the eNB takes it into use.
    strength: shall
    release: 9
    dated-by: V9.0.0
    cases: [HRA-057]
  - id: HRA-NO-CIPHER
    clause: 8.4.2.4
    rule: >-
      If the UE's ciphers and EEA0 include none that the eNB allows, it sends Handover Failure.
    strength: shall
    release: 8
    cases: [HRA-056, HRA-058]
  - id: HRA-NO-INTEGRITY
    clause: 8.4.2.4
    rule: >-
      If the UE's integrity algorithms and EIA0 include none that the eNB allows, it sends Handover
      Failure.
    strength: shall
    release: 8
    cases: [HRA-059]
  - id: HRA-OPTIONS-ACCEPTED
    clause: 8.4.2.2
    rule: >-
      An optional IE of criticality ignore in Handover Request is no syntax error, also for a target
      that does not support it (10.3.4.2).
    strength: shall
    release: 8
    cases: [HRA-060, HRA-061, HRA-062]
  - id: HRA-TRACE
    clause: 8.4.2.2
    rule: >-
      If supported, the target starts the trace that Handover Request activates. Its X2 Handover
      Request is then expected to have that Trace Activation.
    strength: shall
    release: 8
    cases: [HRA-100]
  - id: HRA-TRACE-RECORDED
    clause: 8.4.2.2
    rule: >-
      If supported, the target records the interfaces that Trace Activation names, at its depth.
    strength: shall
    release: 8
    unobservable: Trace records go to the collection entity, not over S1.
  - id: HRA-MDT
    clause: 8.4.2.2
    rule: >-
      If supported, the target starts the requested MDT or QoE session with its location, MBSFN,
      Bluetooth, WLAN, sensor and NR settings, and for MDT alone ignores the trace's interfaces and
      depth.
    strength: shall
    release: 10
    dated-by: TraceActivation.MDTConfiguration
    unobservable: Measurements are set up on the radio and go to the collection entity.
  - id: HRA-MANAGEMENT-MDT
    clause: 8.4.2.2
    rule: If supported, the target stores the consent to management based MDT and its PLMN list.
    strength: shall
    release: 10
    dated-by: HandoverRequest.ManagementBasedMDTAllowed
    cases: [HRA-101]
  - id: HRA-MANAGEMENT-MDT-SELECTION
    clause: 8.4.2.2
    rule: >-
      If supported, the target selects UEs for management based MDT by their stored consent.
    strength: shall
    release: 10
    dated-by: HandoverRequest.ManagementBasedMDTAllowed
    unobservable: The selection follows the management system, which S1 does not reach.
  - id: HRA-LOCATION-REPORTING
    clause: 8.4.2.2
    rule: The target does the location reporting that the Request Type asks for.
    strength: should
    release: 8
    cases: [HRA-063, HRA-064]
  - id: HRA-HISTORY
    clause: 8.4.2.2
    rule: >-
      The target stores the UE History Information, adds to it, and uses it in later handovers.
    strength: shall
    release: 8
    cases: [HRA-065, HRA-066, HRA-067]
  - id: HRA-HISTORY-FROM-UE
    clause: 8.4.2.2
    rule: >-
      If supported, the target stores the Mobility Information and the history that the UE reported.
    strength: shall
    release: 11
    dated-by: SourceeNB-ToTargeteNB-TransparentContainer.MobilityInformation
    unobservable: >-
      They serve the eNB's own analysis and X2 reports. S1 does not show whether the eNB supports
      them.
  - id: HRA-PROFILE-ID
    clause: 8.4.2.2
    rule: The target stores the Subscriber Profile ID of the source's container, and passes it on.
    strength: shall
    release: 8
    cases: [HRA-068]
  - id: HRA-PROFILE-ID-USED
    clause: 8.4.2.2
    rule: >-
      The target uses the Subscriber Profile ID to rank frequencies and systems for the UE.
    strength: shall
    release: 8
    unobservable: What an id means is configured in the eNB, and the priorities go over the radio.
  - id: HRA-PROFILE-ID-WITHHELD
    clause: 8.4.2.4
    rule: >-
      If the source had a Subscriber Profile ID and left it out, the target handles that as a local
      error.
    strength: shall
    release: 8
    unobservable: Local error handling sends nothing, and S1 does not show what the source had.
  - id: HRA-SRVCC
    clause: 8.4.2.2
    rule: The target stores SRVCC Operation Possible and, if supported, uses it.
    strength: shall
    release: 8
    cases: [HRA-069]
  - id: HRA-GUMMEI
    clause: 8.4.2.2
    rule: The target stores the GUMMEI and uses it in later X2 handovers.
    strength: shall
    release: 10
    cases: [HRA-070]
  - id: HRA-MME-ID-2
    clause: 8.4.2.2
    rule: The target stores MME UE S1AP ID 2 and uses it in later X2 handovers.
    strength: shall
    release: 10
    cases: [HRA-070]
  - id: HRA-UE-CHARACTERISTICS
    clause: 8.4.2.2
    rule: >-
      If supported, the eNB uses the Masked IMEISV, the Expected UE Behaviour, the subscription's
      differentiation information and the Additional RRM Policy Index.
    strength: shall
    release: 12
    dated-by: HandoverRequest.Masked-IMEISV
    unobservable: They steer radio resource management, which the standard leaves to the eNB.
  - id: HRA-SIDELINK
    clause: 8.4.2.2
    rule: >-
      If supported, the eNB heeds the ProSe and V2X authorisations, the sidelink bit rates and the
      PC5 QoS parameters.
    strength: shall
    release: 12
    dated-by: HandoverRequest.ProSeAuthorized
    unobservable: Sidelink resources show only on the radio.
  - id: HRA-CIOT-AND-COVERAGE
    clause: 8.4.2.2
    rule: >-
      The eNB heeds user-plane CIoT support, the restrictions on enhanced coverage and CE mode B,
      and the Pending Data Indication.
    strength: shall
    release: 13
    dated-by: HandoverRequest.UEUserPlaneCIoTSupportIndicator
    unobservable: >-
      They decide radio modes and when the eNB may suspend or release the UE, for which S1 has no
      fixed sign.
  - id: HRA-NR-SECURITY
    clause: 8.4.2.2
    rule: If supported, the eNB stores and uses the NR UE Security Capabilities.
    strength: shall
    release: 15
    dated-by: HandoverRequest.NRUESecurityCapabilities
    unobservable: They are used towards a secondary gNB, over X2.
  - id: HRA-AERIAL-AND-IAB
    clause: 8.4.2.2
    rule: If supported, the eNB heeds the aerial subscription and the IAB authorisation.
    strength: shall
    release: 15
    dated-by: HandoverRequest.AerialUEsubscriptionInformation
    unobservable: What follows from them shows on the radio and towards a donor.
  - id: HRA-CAPABILITY-ID
    clause: 8.4.2.2
    rule: If supported, the eNB uses the UE Radio Capability ID.
    strength: shall
    release: 16
    dated-by: HandoverRequest.UERadioCapabilityID
    unobservable: The eNB may already hold the capability for an id, so S1 need show nothing.
  - id: HRA-FROM-NG-RAN
    clause: 8.4.2.2
    rule: >-
      For a UE from NG-RAN the target ignores E-RABs that only the container lists and, if
      supported, heeds the voice and emergency fallback marks and the inter-system measurement
      configuration.
    strength: shall
    release: 15
    dated-by: HandoverType.fivegs-to-eps
    unobservable: It takes a source NG-RAN node and a UE that measures NR. The tester plays neither.
  - id: HRA-DIRECT-FORWARDING
    clause: 8.4.2.2
    rule: >-
      If supported, the target puts the source's addresses into its access lists, and says if it has
      a direct path to the source's secondary node.
    strength: shall
    release: 16
    dated-by: E-RABInformationListItem.SourceTransportLayerAddress
    unobservable: Access lists and paths belong to the transport network, which S1 does not show.
  - id: HRA-TRANSFER-SYNTAX
    clause: 10.2
    rule: A Handover Request that cannot be decoded gets an Error Indication.
    strength: should
    release: 8
    cases: [HRA-096, HRA-097]
  - id: HRA-UNKNOWN-IGNORE
    clause: 10.3.4.2
    rule: >-
      The target skips an IE or extension of Handover Request that is marked ignore and not
      understood.
    strength: shall
    release: 8
    cases: [HRA-071, HRA-075, HRA-078, HRA-080]
  - id: HRA-UNKNOWN-NOTIFY
    clause: 10.3.4.2
    rule: >-
      The target skips an IE or extension of Handover Request that is marked notify and not
      understood, and names it in the Criticality Diagnostics of its response.
    strength: shall
    release: 8
    cases: [HRA-072, HRA-076]
  - id: HRA-UNKNOWN-REJECT
    clause: 10.3.4.2
    rule: >-
      An IE or extension of Handover Request that is marked reject and not understood gets Handover
      Failure, whose Criticality Diagnostics name it.
    strength: shall
    release: 8
    cases: [HRA-073, HRA-074, HRA-077, HRA-079, HRA-081]
  - id: HRA-MISSING-REJECT
    clause: 10.3.5
    rule: >-
      An IE of criticality reject that Handover Request lacks is reported in Handover Failure, or by
      Error Indication if that cannot be filled.
    strength: shall
    release: 8
    cases: [HRA-082, HRA-083, HRA-085]
  - id: HRA-MISSING-IGNORE
    clause: 10.3.5
    rule: The target goes on with a Handover Request that lacks an IE of criticality ignore.
    strength: shall
    release: 8
    cases: [HRA-084]
  - id: HRA-FALSELY-CONSTRUCTED
    clause: 10.3.6
    rule: >-
      A Handover Request with IEs that are out of order, repeated or wrongly present gets Handover
      Failure with the cause "falsely constructed message".
    strength: shall
    release: 8
    cases: [HRA-086, HRA-087, HRA-088, HRA-089]
  - id: HRA-LOGICAL-ERROR
    clause: 10.4
    rule: A Handover Request with a logical error gets Handover Failure.
    strength: shall
    release: 8
    cases: [HRA-090, HRA-091, HRA-092]
  - id: HRA-TERMINATING-CAUSE
    clause: 10.5
    rule: >-
      The Cause of Handover Failure names the error that ended the procedure, not an earlier IE
      marked notify.
    strength: shall
    release: 8
    cases: [HRA-093]
  - id: HRA-ID-IN-USE
    clause: 10.6
    rule: >-
      A Handover Request whose MME UE S1AP ID is in use gets an Error Indication with that id, and
      the connection that had the id is released locally.
    strength: shall
    release: 8
    cases: [HRA-094, HRA-095]
