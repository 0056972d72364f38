rules:
  - id: CTX-REQUEST-CAUSE
    clause: 8.3.2.2
    rule: UE Context Release Request gives the appropriate cause.
    strength: shall
    release: 8
    cases: [CTX-001]
  - id: CTX-PSCELL-KEPT
    clause: 8.3.2.2
    rule: On sending UE Context Release Request the eNB keeps what it knows of the UE's PSCell.
    strength: shall
    release: 15
    dated-by: V15.7.0
    unobservable: It needs a secondary node, which the tester does not play.
  - id: CTX-RELEASE-COMPLETE
    clause: 8.3.3.2
    rule: The eNB answers every UE Context Release Command with UE Context Release Complete.
    strength: shall
    release: 8
    cases: [CTX-002, CTX-003, CTX-005, CTX-006, CTX-007]
  - id: CTX-RELEASE-BY-MME-ID
    clause: 8.3.3.2
    rule: UE Context Release Command with the MME UE S1AP ID alone is answered with Complete.
    strength: shall
    release: 8
    cases: [CTX-004, CTX-040]
  - id: CTX-RELEASE-SIGNALLING
    clause: 8.3.3.2
    rule: On UE Context Release Command the eNB releases the signalling resources of that UE, and of no other.
    strength: shall
    release: 8
    cases: [CTX-008, CTX-009, CTX-010]
  - id: CTX-RELEASE-LOCATION
    clause: 8.3.3.2
    rule: If supported, UE Context Release Complete reports the UE's location.
    strength: shall
    release: 12
    cases: [CTX-011]
  - id: CTX-RELEASE-WITHOUT-CAUSE
    clause: 10.3.5
    rule: A UE Context Release Command that lacks its Cause, of criticality ignore, is carried out.
    strength: shall
    release: 8
    cases: [CTX-012]
  - id: CTX-AMBR-REPLACED
    clause: 8.3.4.2
    rule: The UE Aggregate Maximum Bit Rate of UE Context Modification Request replaces the old one, and the eNB responds.
    strength: shall
    release: 8
    cases: [CTX-013, CTX-014]
  - id: CTX-AMBR-KEPT
    clause: 8.3.4.2
    rule: After a UE Context Modification Request without a UE Aggregate Maximum Bit Rate, the stored one stays.
    strength: shall
    release: 8
    cases: [CTX-015]
  - id: CTX-PROFILE-ID
    clause: 8.3.4.2
    rule: The Subscriber Profile ID of UE Context Modification Request is stored.
    strength: shall
    release: 8
    cases: [CTX-016]
  - id: CTX-KEY-ACCEPTED
    clause: 8.3.4.2
    rule: UE Context Modification Request with a fresh Security Key is accepted.
    strength: shall
    release: 8
    cases: [CTX-017]
  - id: CTX-KEY-USED
    clause: 8.3.4.2
    rule: The Security Key of UE Context Modification Request is taken into use with the initial chaining count.
    strength: shall
    release: 8
    cases: [CTX-041, CTX-042]
  - id: CTX-SECURITY-CAPABILITIES
    clause: 8.3.4.2
    rule: The UE Security Capabilities of UE Context Modification Request are taken into use together with its Security Key.
    strength: shall
    release: 9
    cases: [CTX-018]
  - id: CTX-HYBRID-STATUS-ACCEPTED
    clause: 8.3.4.2
    rule: In a hybrid cell, UE Context Modification Request with a new CSG Membership Status is accepted.
    strength: shall
    release: 9
    cases: [CTX-020]
  - id: CTX-HYBRID-STATUS-USED
    clause: 8.3.4.2
    rule: The CSG Membership Status of UE Context Modification Request replaces the old one, and goes to the node of a hybrid secondary cell.
    strength: shall
    release: 9
    dated-by: UEContextModificationRequest.CSGMembershipStatus
    unobservable: It shows only in how UEs are ranked under load, and towards a secondary node.
  - id: CTX-NON-MEMBER-LEAVES
    clause: 8.3.4.2
    rule: A closed cell stops serving a UE whose CSG Membership Status in UE Context Modification Request is not-member.
    strength: should
    release: 9
    cases: [CTX-021]
  - id: CTX-SRVCC
    clause: 8.3.4.2
    rule: SRVCC Operation Possible in UE Context Modification Request is stored and, if supported, removed by SRVCC Operation Not Possible.
    strength: shall
    release: 13
    cases: [CTX-022, CTX-023]
  - id: CTX-OPTIONAL-IES
    clause: 10.3.4.2
    rule: A UE Context Modification Request with an optional IE of criticality ignore is answered, whether or not the IE is supported.
    strength: shall
    release: 8
    dated-by: estimate
    cases: [CTX-024]
  - id: CTX-SIDELINK
    clause: 8.3.4.2
    rule: If supported, the ProSe and V2X authorisations, sidelink rates and PC5 QoS parameters of UE Context Modification Request are updated and used.
    strength: shall
    release: 12
    dated-by: UEContextModificationRequest.ProSeAuthorized
    unobservable: They act on the sidelink.
  - id: CTX-OTHER-SUBSCRIPTIONS
    clause: 8.3.4.2
    rule: If supported, NR security capabilities, the RRM policy index, the capability id and the aerial and IAB authorisations of UE Context Modification Request are updated and used.
    strength: shall
    release: 15
    dated-by: UEContextModificationRequest.NRUESecurityCapabilities
    unobservable: They act on the radio and towards a secondary node.
  - id: CTX-CSFB
    clause: 8.3.4.2
    rule: To UE Context Modification Request with a CS Fallback Indicator the eNB responds first, and then carries out the fallback.
    strength: shall
    release: 8
    dated-by: estimate
    cases: [CTX-025]
  - id: CTX-CSFB-PRIORITY
    clause: 8.3.4.2
    rule: A high-priority CS Fallback Indicator in UE Context Modification Request overrides the stored restrictions if they leave no target, or if the Additional CS Fallback Indicator says so.
    strength: shall
    release: 9
    dated-by: V9.4.0
    cases: [CTX-026]
  - id: CTX-MODIFICATION-FAILS
    clause: 8.3.4.3
    rule: A UE Context Modification Request that cannot be carried out is answered with UE Context Modification Failure.
    strength: shall
    release: 8
    dated-by: estimate
    cases: [CTX-019]
  - id: CTX-MODIFICATION-CAUSE
    clause: 8.3.4.3
    rule: UE Context Modification Failure has an appropriate cause.
    strength: shall
    release: 8
    dated-by: estimate
    cases: [CTX-019, CTX-027, CTX-028]
  - id: CTX-CSFB-WITH-SECURITY
    clause: 8.3.4.4
    rule: UE Context Modification Request with a CS Fallback Indicator and a Security Key or UE Security Capabilities fails, and both are ignored.
    strength: shall
    release: 9
    dated-by: V9.4.0
    cases: [CTX-027, CTX-028, CTX-029, CTX-043]
  - id: CTX-MATCH-ANSWERED
    clause: 8.3.5.2
    rule: UE Radio Capability Match Request is answered with the Voice Support Match Indicator.
    strength: shall
    release: 11
    cases: [CTX-030, CTX-031]
  - id: CTX-MATCH-CONNECTION
    clause: 8.3.5.2
    rule: UE Radio Capability Match Request for a UE without an S1 connection establishes one.
    strength: shall
    release: 11
    cases: [CTX-032]
  - id: CTX-MATCH-VALUE
    clause: 8.3.5.2
    rule: The Voice Support Match Indicator is derived from the capability, or its id, in UE Radio Capability Match Request.
    strength: shall
    release: 11
    dated-by: UERadioCapabilityMatchRequest
    unobservable: Which value is right depends on the operator's configuration for voice.
  - id: CTX-MEMBERSHIP-INDICATION
    clause: 8.3.6.2
    rule: The CSG Membership Info of UE Context Modification Indication has the Cell Access Mode hybrid.
    strength: should
    release: 13
    cases: [CTX-033]
  - id: CTX-SUSPEND-REQUEST
    clause: 8.3.7.2
    rule: UE Context Suspend Request names the UE's connection, and any location in it is the UE's.
    strength: shall
    release: 13
    cases: [CTX-034]
  - id: CTX-SUSPEND-AND-RESUME
    clause: 8.3.7.2
    rule: UE Context Suspend Response suspends the context and its connection, and UE Context Resume Request resumes them.
    strength: shall
    release: 13
    cases: [CTX-035]
  - id: CTX-SUSPEND-IDLE
    clause: 8.3.7.2
    rule: On UE Context Suspend Response the UE is sent to RRC idle.
    strength: shall
    release: 13
    dated-by: UEContextSuspendRequest
    unobservable: That is done by RRC.
  - id: CTX-RESUME-NOT-ADMITTED
    clause: 8.3.8.2
    rule: UE Context Resume Request lists the bearers that the eNB cannot admit again.
    strength: shall
    release: 13
    dated-by: UEContextResumeRequest
    unobservable: It needs a cell that is short of resources, which S1 can neither cause nor see.
  - id: CTX-RESUME-FAILED-BEARERS
    clause: 8.3.8.2
    rule: A bearer that UE Context Resume Response lists as failed is released.
    strength: shall
    release: 13
    cases: [CTX-036]
  - id: CTX-NEXT-HOP
    clause: 8.3.8.2
    rule: A Security Context in UE Context Suspend Response or UE Context Resume Response is stored for later use.
    strength: shall
    release: 13
    cases: [CTX-038]
  - id: CTX-PENDING-DATA
    clause: 8.3.8.2
    rule: The Pending Data Indication of UE Context Resume Response is used to decide on the RRC connection.
    strength: shall
    release: 14
    dated-by: UEContextResumeResponse.PendingDataIndication
    unobservable: The decision is the eNB's own, and shows on the radio.
  - id: CTX-RESUME-FAILURE
    clause: 8.3.8.3
    rule: On UE Context Resume Failure the eNB releases the UE and its resources.
    strength: shall
    release: 13
    cases: [CTX-037]
  - id: CTX-CONNECTION-ESTABLISHED
    clause: 8.3.9.2
    rule: Connection Establishment Indication with a new MME UE S1AP ID establishes the UE's S1 connection.
    strength: shall
    release: 13
    cases: [CTX-044]
  - id: CTX-CONNECTION-CAPABILITY
    clause: 8.3.9.2
    rule: The UE Radio Capability of Connection Establishment Indication is stored and used.
    strength: shall
    release: 13
    dated-by: ConnectionEstablishmentIndication
    unobservable: A control-plane UE is not handed over, and the eNB may ask any other UE for its capability again.
  - id: CTX-CONNECTION-SUBSCRIPTION
    clause: 8.3.9.2
    rule: The coverage restrictions and End Indication of Connection Establishment Indication are used and, if supported, its UE-level QoS, UE differentiation, capability id and Masked IMEISV.
    strength: shall
    release: 14
    dated-by: ConnectionEstablishmentIndication.EnhancedCoverageRestricted
    unobservable: They act on the radio, or on decisions that are the eNB's own.
  - id: CTX-CONNECTION-SECURITY
    clause: 8.3.9.2
    rule: The DL CP Security Information of Connection Establishment Indication is forwarded to the UE.
    strength: shall
    release: 14
    dated-by: ConnectionEstablishmentIndication.DL-CP-SecurityInformation
    unobservable: It goes to an NB-IoT UE in RRC re-establishment, which shows only on the radio.
  - id: CTX-RETRIEVE-UE-INFORMATION
    clause: 8.3.10.2
    rule: The eNB asks for the QoS and radio capability of an NB-IoT UE with Retrieve UE Information.
    strength: shall
    release: 14
    dated-by: RetrieveUEInformation
    unobservable: Whether to ask is the eNB's decision, and no action of the lab makes it.
  - id: CTX-UE-INFORMATION-STORED
    clause: 8.3.11.2
    rule: The QoS, radio capability and Pending Data Indication of UE Information Transfer are stored and used and, if supported, its UE differentiation and Masked IMEISV.
    strength: shall
    release: 14
    dated-by: UEInformationTransfer
    unobservable: The message has no answer, and its content acts on the radio of an NB-IoT UE.
  - id: CTX-ENB-CP-RELOCATION
    clause: 8.3.12.2
    rule: eNB CP Relocation Indication has a unique eNB UE S1AP ID for the UE.
    strength: shall
    release: 14
    dated-by: ENBCPRelocationIndication
    unobservable: It takes an NB-IoT UE that re-establishes its connection, which no action of the lab brings about.
  - id: CTX-MME-CP-RELOCATION
    clause: 8.3.13.2
    rule: On MME CP Relocation Indication the eNB ends the delivery of the NAS messages that it has from the MME.
    strength: shall
    release: 14
    dated-by: MMECPRelocationIndication
    unobservable: It takes NAS messages that wait for a UE which has moved to another eNB, and such a UE gets none either way.
  - id: CTX-CAPABILITY-INDICATION
    clause: 8.9.2
    rule: UE Capability Info Indication carries the UE's radio capability in its RRC form.
    strength: shall
    release: 8
    cases: [CTX-039]
  - id: CTX-MEASUREMENT-CAPABILITY
    clause: 8.9.2
    rule: If supported, UE Capability Info Indication tells of the UE's application layer measurement capability.
    strength: shall
    release: 15
    dated-by: UECapabilityInfoIndication.UE-Application-Layer-Measurement-Capability
    unobservable: Whether the UE has it is told to the eNB by RRC, in a part of the capability that the tester does not read.
  - id: CTX-SECONDARY-RAT-REPORT
    clause: 8.18.2
    rule: The eNB reports what a UE has used of a secondary RAT with Secondary RAT Data Usage Report.
    strength: shall
    release: 15
    dated-by: SecondaryRATDataUsageReport
    unobservable: It takes user data on a secondary RAT, and when to report is the eNB's configuration.
  - id: CTX-CAPABILITY-ID-MAPPING
    clause: 8.19.2
    rule: The eNB asks for the capability behind a UE Radio Capability ID with UE Radio Capability ID Mapping Request.
    strength: shall
    release: 16
    dated-by: UERadioCapabilityIDMappingRequest
    unobservable: Whether to ask is the eNB's decision. The clause binds only the MME, which must answer.
