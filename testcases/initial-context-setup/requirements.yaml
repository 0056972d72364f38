rules:
  - id: ICS-CONNECTION
    clause: 8.3.1.2
    rule: An Initial Context Setup Request for a UE without an S1 connection establishes one.
    strength: shall
    release: 8
    cases: [ICS-002]
  - id: ICS-BEARERS
    clause: 8.3.1.2
    rule: The eNB attempts the requested bearers and lists those that it set up.
    strength: shall
    release: 8
    cases: [ICS-001, ICS-003, ICS-004, ICS-005, ICS-006, ICS-007]
  - id: ICS-FAILED-LISTED
    clause: 8.3.1.2
    rule: Initial Context Setup Response lists the bearers that failed.
    strength: shall
    release: 8
    cases: [ICS-010]
  - id: ICS-PRECISE-CAUSE
    clause: 8.3.1.2
    rule: The cause of a failed bearer lets the MME know the reason.
    strength: should
    release: 8
    cases: [ICS-011]
  - id: ICS-NO-PRIORITY
    clause: 8.3.1.2
    rule: A bearer of priority level 15, no priority, is attempted like any other.
    strength: shall
    release: 8
    cases: [ICS-008]
  - id: ICS-NO-PRIORITY-FLAGS
    clause: 8.2.1.2
    rule: A bearer of priority level 15 neither pre-empts nor is pre-empted, whatever its flags.
    strength: shall
    release: 8
    unobservable: It needs a cell that is short of resources, which S1 can neither cause nor see.
  - id: ICS-PRE-EMPTION
    clause: 8.3.1.2
    rule: Resources are allocated and pre-empted by priority, as in E-RAB Setup.
    strength: shall
    release: 8
    unobservable: It needs a cell that is short of resources, which S1 can neither cause nor see.
  - id: ICS-GBR-INFO-ON-NON-GBR
    clause: 9.2.1.15
    rule: GBR QoS information on a non-GBR bearer is ignored.
    strength: shall
    release: 8
    cases: [ICS-009]
  - id: ICS-CORRELATION-ACCEPTED
    clause: 8.3.1.2
    rule: An eNB with a local gateway attempts a default bearer that has one correlation id.
    strength: shall
    release: 10
    cases: [ICS-012]
  - id: ICS-CORRELATION-USED
    clause: 8.3.1.2
    rule: The correlation id ties the bearer to the local gateway, for LIPA or SIPTO.
    strength: shall
    release: 10
    dated-by: E-RABToBeSetupItemCtxtSUReq.Correlation-ID
    unobservable: The local path is inside the eNB, on the user plane.
  - id: ICS-HEADER-COMPRESSION
    clause: 8.3.1.2
    rule: A non-IP bearer gets no IP header compression.
    strength: shall
    release: 13
    cases: [ICS-097]
  - id: ICS-ETHERNET-COMPRESSION
    clause: 8.3.1.2
    rule: If supported, an Ethernet bearer gets header compression that suits it.
    strength: shall
    release: 16
    dated-by: E-RABToBeSetupItemCtxtSUReq.Ethernet-Type
    unobservable: The text leaves to the eNB which compression suits, so none is wrong.
  - id: ICS-UP-INTEGRITY-ADMISSION
    clause: 8.3.1.2
    rule: For a UE without user-plane integrity protection, a bearer that requires it fails, and others are attempted.
    strength: shall
    release: 17
    cases: [ICS-013, ICS-014]
  - id: ICS-UP-INTEGRITY-USED
    clause: 8.3.1.2
    rule: User-plane integrity protection is on or off as the Security Indication says.
    strength: shall
    release: 17
    dated-by: E-RABToBeSetupItemCtxtSUReq.SecurityIndication
    unobservable: It is configured by RRC, and the response has no result for it.
  - id: ICS-BEARER-ID-PASSED
    clause: 8.3.1.2
    rule: The E-RAB ID of each bearer that is set up goes to the radio interface.
    strength: shall
    release: 8
    cases: [ICS-096]
  - id: ICS-NAS-PASSED
    clause: 8.3.1.2
    rule: The NAS PDU of each bearer that is set up goes to the UE.
    strength: shall
    release: 8
    cases: [ICS-015, ICS-016, ICS-017]
  - id: ICS-FAILED-NAS-WITHHELD
    clause: 8.3.1.2
    rule: The NAS PDU of a failed bearer does not go to the UE.
    strength: shall
    release: 8
    cases: [ICS-018, ICS-019]
  - id: ICS-KEY
    clause: 8.3.1.2
    rule: The Security Key is taken into use, and Initial Context Setup Response reports that security is established.
    strength: shall
    release: 8
    cases: [ICS-020]
  - id: ICS-INITIAL-NCC
    clause: 8.3.1.2
    rule: The Security Key is tied to the initial Next Hop Chaining Count.
    strength: shall
    release: 8
    cases: [ICS-030]
  - id: ICS-SECURITY-CAPABILITIES
    clause: 8.3.1.2
    rule: The UE Security Capabilities of Initial Context Setup Request are stored, and limit the choice of algorithms.
    strength: shall
    release: 8
    cases: [ICS-021, ICS-029]
  - id: ICS-EIA0
    clause: 8.3.1.2
    rule: If the UE has only EIA0 and the eNB allows it, EIA0 is used and the key is ignored.
    strength: shall
    release: 9
    dated-by: V9.0.0
    cases: [ICS-023, ICS-024]
  - id: ICS-AMBR-STORED
    clause: 8.3.1.2
    rule: The UE Aggregate Maximum Bit Rate of Initial Context Setup Request is stored.
    strength: shall
    release: 8
    cases: [ICS-028, ICS-055]
  - id: ICS-AMBR-ACCEPTED
    clause: 8.3.1.2
    rule: An Initial Context Setup Request with the largest UE Aggregate Maximum Bit Rate is carried out.
    strength: shall
    release: 8
    cases: [ICS-101]
  - id: ICS-EXTENDED-AMBR
    clause: 9.2.1.20
    rule: An Extended UE Aggregate Maximum Bit Rate of Initial Context Setup Request is stored in place of the plain rate, which is ignored.
    strength: shall
    release: 15
    cases: [ICS-098]
  - id: ICS-RADIO-CAPABILITY
    clause: 8.3.1.2
    rule: The UE Radio Capability of Initial Context Setup Request is stored.
    strength: shall
    release: 8
    cases: [ICS-026]
  - id: ICS-PROFILE-ID-STORED
    clause: 8.3.1.2
    rule: The Subscriber Profile ID of Initial Context Setup Request is stored.
    strength: shall
    release: 8
    cases: [ICS-025]
  - id: ICS-PROFILE-ID-USED
    clause: 8.3.1.2
    rule: The Subscriber Profile ID and the Additional RRM Policy Index steer radio resource management.
    strength: shall
    release: 8
    unobservable: Their meaning is the operator's, and their effect is on the radio.
  - id: ICS-SRVCC
    clause: 8.3.1.2
    rule: SRVCC Operation Possible of Initial Context Setup Request is stored and used.
    strength: shall
    release: 8
    cases: [ICS-027]
  - id: ICS-GATEWAY-IDS
    clause: 8.3.1.2
    rule: If supported, the GUMMEI and MME UE S1AP ID 2 are stored and used for X2 handovers.
    strength: shall
    release: 10
    cases: [ICS-031, ICS-032]
  - id: ICS-RESTRICTIONS
    clause: 8.3.1.2
    rule: The Handover Restriction List of Initial Context Setup Request is stored and used to choose handover targets.
    strength: shall
    release: 8
    cases: [ICS-033, ICS-041]
  - id: ICS-RESTRICTIONS-ACCEPTED
    clause: 8.3.1.2
    rule: An Initial Context Setup Request whose Handover Restriction List has every kind of restriction is carried out.
    strength: shall
    release: 8
    cases: [ICS-036]
  - id: ICS-RESTRICTED-REDIRECTION
    clause: 8.3.1.2
    rule: The Handover Restriction List also binds redirection, cell change orders and the choice of secondary cells.
    strength: shall
    release: 8
    unobservable: The targets of those, also in a CS fallback, are told only to the UE or to the secondary node.
  - id: ICS-NO-LIST
    clause: 8.3.1.2
    rule: Without a Handover Restriction List no restriction applies.
    strength: shall
    release: 8
    cases: [ICS-035]
  - id: ICS-EMERGENCY-UNRESTRICTED
    clause: 8.3.1.2
    rule: No restriction applies to a UE with a bearer of the emergency ARP.
    strength: shall
    release: 9
    dated-by: V9.0.0
    cases: [ICS-034]
  - id: ICS-CSFB
    clause: 8.3.1.2
    rule: With a CS Fallback Indicator the eNB responds and carries out the fallback.
    strength: shall
    release: 8
    cases: [ICS-037, ICS-038]
  - id: ICS-CSFB-ORDER
    clause: 8.3.1.2
    rule: A CS fallback begins only after Initial Context Setup Response.
    strength: shall
    release: 8
    cases: [ICS-037]
  - id: ICS-CSFB-PRIORITY
    clause: 8.3.1.2
    rule: High-priority CS fallback is carried out although the restriction list forbids every target, unless the additional indicator upholds the list.
    strength: shall
    release: 9
    dated-by: V9.4.0
    cases: [ICS-039, ICS-040]
  - id: ICS-REGISTERED-LAI
    clause: 8.3.1.2
    rule: The Registered LAI guides the choice of the fallback target.
    strength: may
    release: 9
    dated-by: InitialContextSetupRequest.RegisteredLAI
    unobservable: The eNB is free to disregard it, so no target is wrong.
  - id: ICS-TRACE-ACCEPTED
    clause: 8.3.1.2
    rule: An Initial Context Setup Request with Trace Activation is carried out.
    strength: shall
    release: 8
    cases: [ICS-042]
  - id: ICS-TRACE-STARTED
    clause: 8.3.1.2
    rule: If supported, the trace session is started, as a later X2 Handover Request shows.
    strength: shall
    release: 8
    cases: [ICS-099]
  - id: ICS-TRACE-RECORDS
    clause: 8.3.1.2
    rule: The trace covers the requested interfaces at the requested depth.
    strength: shall
    release: 8
    unobservable: Trace records go to the collection entity, not over S1.
  - id: ICS-MDT-ACCEPTED
    clause: 8.3.1.2
    rule: An Initial Context Setup Request with an MDT configuration of any mode and area is carried out. For MDT alone, the interfaces and depth are ignored.
    strength: shall
    release: 10
    cases: [ICS-043, ICS-044, ICS-045, ICS-046, ICS-047, ICS-048, ICS-050, ICS-102]
  - id: ICS-MDT-STARTED
    clause: 8.3.1.2
    rule: If supported, the MDT session is started with its location, MBSFN, Bluetooth, WLAN and sensor settings.
    strength: shall
    release: 10
    dated-by: TraceActivation.MDTConfiguration
    unobservable: Measurements are configured by RRC and go to the collection entity.
  - id: ICS-MDT-PLMN-LIST-ACCEPTED
    clause: 8.3.1.2
    rule: An Initial Context Setup Request with a Signalling based MDT PLMN List is carried out.
    strength: shall
    release: 11
    cases: [ICS-049]
  - id: ICS-MDT-PROPAGATED
    clause: 8.3.1.2
    rule: The Signalling based MDT PLMN List decides whether the MDT configuration follows the UE.
    strength: may
    release: 11
    dated-by: MDT-Configuration.SignallingBasedMDTPLMNList
    unobservable: The eNB is free not to use it, and S1 handover messages from the eNB carry no MDT configuration.
  - id: ICS-QOE-AND-NR-MDT
    clause: 8.3.1.2
    rule: If supported, application layer measurements are started, and an NR MDT configuration goes to the secondary node.
    strength: shall
    release: 15
    dated-by: TraceActivation.UEAppLayerMeasConfig
    unobservable: Both happen on other interfaces.
  - id: ICS-MDT-CONSENT-ACCEPTED
    clause: 8.3.1.2
    rule: An Initial Context Setup Request with consent to management based MDT is carried out.
    strength: shall
    release: 10
    cases: [ICS-051]
  - id: ICS-MDT-CONSENT-USED
    clause: 8.3.1.2
    rule: If supported, the consent to management based MDT and its PLMN list are stored.
    strength: shall
    release: 10
    cases: [ICS-100]
  - id: ICS-MDT-SELECTION
    clause: 8.3.1.2
    rule: If supported, the stored consent allows the UE's selection for management based MDT.
    strength: shall
    release: 10
    dated-by: InitialContextSetupRequest.ManagementBasedMDTAllowed
    unobservable: The eNB is never bound to select a given UE.
  - id: ICS-MEMBERSHIP-ACCEPTED
    clause: 8.3.1.2
    rule: A UE in a closed cell, or in a hybrid cell with either membership status, has its context attempted.
    strength: shall
    release: 8
    cases: [ICS-052, ICS-053]
  - id: ICS-MEMBERSHIP-STORED
    clause: 8.3.1.2
    rule: If supported, the CSG Membership Status is stored.
    strength: shall
    release: 9
    dated-by: InitialContextSetupRequest.CSGMembershipStatus
    unobservable: It shows only in how the eNB ranks UEs under load.
  - id: ICS-OPTIONAL-IES
    clause: 10.3.4.2
    rule: An optional IE of criticality ignore does not stop Initial Context Setup, whether or not it is supported.
    strength: shall
    release: 8
    cases: [ICS-054]
  - id: ICS-UE-BEHAVIOUR
    clause: 8.3.1.2
    rule: If supported, Masked IMEISV, Expected UE Behaviour and UE differentiation information are stored or used.
    strength: shall
    release: 12
    dated-by: InitialContextSetupRequest.Masked-IMEISV
    unobservable: How the eNB uses them is its own choice.
  - id: ICS-SIDELINK
    clause: 8.3.1.2
    rule: If supported, the ProSe and V2X authorisations, sidelink rates and PC5 QoS parameters are stored and used.
    strength: shall
    release: 12
    dated-by: InitialContextSetupRequest.ProSeAuthorized
    unobservable: They act on the sidelink.
  - id: ICS-CIOT
    clause: 8.3.1.2
    rule: User-plane CIoT support, the coverage restrictions and the Pending Data Indication are taken into account.
    strength: shall
    release: 13
    dated-by: InitialContextSetupRequest.UEUserPlaneCIoTSupportIndicator
    unobservable: They act on the radio, and none binds the eNB to send anything on S1.
  - id: ICS-OTHER-SUBSCRIPTIONS
    clause: 8.3.1.2
    rule: If supported, NR security capabilities and the aerial and IAB authorisations are stored and used.
    strength: shall
    release: 15
    dated-by: InitialContextSetupRequest.NRUESecurityCapabilities
    unobservable: They act on the radio and towards a secondary node.
  - id: ICS-CAPABILITY-ID
    clause: 8.3.1.2
    rule: If supported, the UE Radio Capability ID stands for the UE's capability.
    strength: shall
    release: 16
    dated-by: InitialContextSetupRequest.UERadioCapabilityID
    unobservable: The eNB may already know the id, and then shows nothing on S1.
  - id: ICS-NO-NON-GBR-BEARER
    clause: 8.3.1.3
    rule: Initial Context Setup fails if no non-GBR bearer can be set up.
    strength: shall
    release: 8
    cases: [ICS-056, ICS-057, ICS-058, ICS-062, ICS-064]
  - id: ICS-NO-CONTEXT
    clause: 8.3.1.3
    rule: An eNB that cannot establish the context sends Initial Context Setup Failure.
    strength: shall
    release: 8
    cases: [ICS-059]
  - id: ICS-GBR-WITHOUT-INFO
    clause: 8.3.1.4
    rule: A GBR bearer without GBR QoS information fails.
    strength: shall
    release: 8
    cases: [ICS-060, ICS-061]
  - id: ICS-REPEATED-ID
    clause: 8.3.1.4
    rule: All bearers that share an E-RAB ID fail, and Initial Context Setup Response lists that id once.
    strength: shall
    release: 8
    cases: [ICS-063, ICS-064]
  - id: ICS-NO-CIPHER
    clause: 8.3.1.4
    rule: Initial Context Setup fails if the UE's ciphers, with EEA0, include no allowed one.
    strength: shall
    release: 8
    cases: [ICS-022, ICS-065]
  - id: ICS-NO-INTEGRITY
    clause: 8.3.1.4
    rule: Initial Context Setup fails if the UE's integrity algorithms, with EIA0, include no allowed one.
    strength: shall
    release: 8
    cases: [ICS-066]
  - id: ICS-HYBRID-WITHOUT-STATUS
    clause: 8.3.1.4
    rule: In a hybrid cell Initial Context Setup fails without a CSG Membership Status.
    strength: shall
    release: 9
    dated-by: InitialContextSetupRequest.CSGMembershipStatus
    cases: [ICS-067]
  - id: ICS-BOTH-CORRELATION-IDS
    clause: 8.3.1.4
    rule: A bearer with both a Correlation ID and a SIPTO Correlation ID fails.
    strength: shall
    release: 12
    cases: [ICS-068]
  - id: ICS-ZERO-AMBR
    clause: 9.2.1.20
    rule: A UE Aggregate Maximum Bit Rate of zero in both directions is a logical error, which fails Initial Context Setup.
    strength: shall
    release: 10
    dated-by: estimate
    cases: [ICS-091]
  - id: ICS-SPARE-PRIORITY
    clause: 9.2.1.60
    rule: ARP priority level 0 on the only bearer is a logical error, which fails Initial Context Setup.
    strength: shall
    release: 10
    dated-by: estimate
    cases: [ICS-092]
  - id: ICS-TRANSFER-SYNTAX
    clause: 10.2
    rule: An Initial Context Setup Request that does not decode is reported by Error Indication.
    strength: should
    release: 8
    cases: [ICS-088, ICS-089, ICS-090]
  - id: ICS-UNKNOWN-REJECT
    clause: 10.3.4.2
    rule: An IE marked reject that is not comprehended fails Initial Context Setup, and is reported.
    strength: shall
    release: 8
    cases: [ICS-069, ICS-073, ICS-076]
  - id: ICS-UNKNOWN-NOTIFY
    clause: 10.3.4.2
    rule: An IE marked notify that is not comprehended is skipped, and reported in Initial Context Setup Response.
    strength: shall
    release: 8
    cases: [ICS-070, ICS-072, ICS-074]
  - id: ICS-UNKNOWN-IGNORE
    clause: 10.3.4.2
    rule: An IE marked ignore that is not comprehended is skipped.
    strength: shall
    release: 8
    cases: [ICS-071, ICS-075, ICS-077]
  - id: ICS-UNKNOWN-WITHOUT-IDS
    clause: 10.3.4.2
    rule: If an Initial Context Setup Request has no UE ids for an outcome, an IE that is not comprehended is reported in an Error Indication.
    strength: shall
    release: 8
    cases: [ICS-083]
  - id: ICS-MISSING-REJECT
    clause: 10.3.5
    rule: A missing IE of criticality reject fails Initial Context Setup, and is reported.
    strength: shall
    release: 8
    cases: [ICS-078, ICS-079]
  - id: ICS-MISSING-UE-ID
    clause: 10.3.5
    rule: If Initial Context Setup Failure cannot be filled, an Error Indication reports the missing IE.
    strength: shall
    release: 8
    cases: [ICS-081, ICS-082]
  - id: ICS-MISSING-NOTIFY
    clause: 10.3.5
    rule: A missing IE of criticality notify is reported in Initial Context Setup Response.
    strength: shall
    release: 8
    unobservable: No IE of this request has that criticality.
  - id: ICS-MISSING-IGNORE
    clause: 10.3.5
    rule: A missing conditional IE of criticality ignore does not stop Initial Context Setup.
    strength: shall
    release: 11
    dated-by: ImmediateMDT.M3Configuration
    cases: [ICS-080]
  - id: ICS-ORDER
    clause: 10.3.6
    rule: IEs in the wrong order fail Initial Context Setup as falsely constructed.
    strength: shall
    release: 8
    cases: [ICS-084]
  - id: ICS-REPEATED-IE
    clause: 10.3.6
    rule: A repeated IE fails Initial Context Setup as falsely constructed.
    strength: shall
    release: 8
    cases: [ICS-085, ICS-086]
  - id: ICS-CONDITION-NOT-MET
    clause: 10.3.6
    rule: A conditional IE whose condition is not met fails Initial Context Setup as falsely constructed.
    strength: shall
    release: 8
    dated-by: estimate
    cases: [ICS-087]
  - id: ICS-TERMINATING-CAUSE
    clause: 10.5
    rule: The Cause of Initial Context Setup Failure is that of the error that ended the procedure, not that of an IE marked notify.
    strength: shall
    release: 8
    cases: [ICS-093]
  - id: ICS-WRONG-IDS
    clause: 10.6
    rule: An Initial Context Setup Request with unknown or inconsistent UE ids gets an Error Indication with those ids.
    strength: shall
    release: 8
    cases: [ICS-094, ICS-095]
