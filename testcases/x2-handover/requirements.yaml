# The eNB as the target of an X2 handover. Of the source's role, only its request is here.
rules:
  - id: X2-SETUP-CELLS
    clause: TS 36.423 8.3.3.2
    rule: X2 Setup Request and Response list the cell under test, with its tracking area and PLMN.
    strength: shall
    release: 8
    cases: [X2-001, X2-002, X2-088]
  - id: X2-SETUP-ALL-CELLS
    clause: TS 36.423 8.3.3.2
    rule: The list of served cells in X2 Setup is complete.
    strength: shall
    release: 8
    unobservable: A case looks for one declared cell, and the tester cannot know what others the eNB has.
  - id: X2-SETUP-CSG
    clause: TS 36.423 8.3.3.2
    rule: X2 Setup Request and Response give the CSG ID of each closed and hybrid cell.
    strength: shall
    release: 10
    cases: [X2-003, X2-004]
  - id: X2-SETUP-CSG-USED
    clause: TS 36.423 8.3.3.2
    rule: The neighbour's CSG IDs count in deciding whether an X2 handover may be made.
    strength: shall
    release: 10
    cases: [X2-024, X2-050]
  - id: X2-SETUP-GROUPS
    clause: TS 36.423 8.3.3.2
    rule: X2 Setup Request and Response list the GU Group Ids, if they are available.
    strength: shall
    release: 8
    cases: [X2-005, X2-089]
  - id: X2-SETUP-NEIGHBOURS
    clause: TS 36.423 8.3.3.2
    rule: Neighbour Information holds only direct neighbours, and NR cells only if they can do EN-DC.
    strength: shall
    release: 8
    unobservable: The tester does not know the eNB's radio neighbourhood.
  - id: X2-SETUP-SLEEPING-CELLS
    clause: TS 36.423 8.3.3.2
    rule: A cell that is switched off to save energy is still listed, and should be woken first.
    strength: shall
    release: 9
    dated-by: V9.4.0
    unobservable: Neither interface tells that a cell is asleep before X2 is set up.
  - id: X2-SETUP-MULTIBAND
    clause: TS 36.423 8.3.3.2
    rule: If supported, the neighbour's band list counts in later mobility decisions.
    strength: shall
    release: 11
    dated-by: X2 ServedCell-Information.MultibandInfoList
    unobservable: The standard fixes no outcome of those decisions.
  - id: X2-SETUP-RESETS
    clause: TS 36.423 8.3.3.1
    rule: X2 Setup resets the interface as Reset does.
    strength: shall
    release: 8
    cases: [X2-006]
  - id: X2-SETUP-FAILURE
    clause: TS 36.423 8.3.3.3
    rule: A setup that cannot be accepted gets X2 Setup Failure with a cause.
    strength: shall
    release: 8
    cases: [X2-007]
  - id: X2-SETUP-WAIT
    clause: TS 36.423 8.3.3.3
    rule: After X2 Setup Failure the eNB waits at least Time To Wait before it tries again.
    strength: shall
    release: 8
    cases: [X2-008]
  - id: X2-SETUP-FIRST
    clause: TS 36.423 8.3.3.4
    rule: A first message that is not of X2 Setup is a logical error.
    strength: shall
    release: 8
    cases: [X2-009]
  - id: X2-SETUP-CROSSING
    clause: TS 36.423 8.3.3.4
    rule: If setups cross and the eNB's own is refused, X2 is not operational.
    strength: shall
    release: 8
    cases: [X2-010]
  - id: X2-RESET
    clause: TS 36.423 8.3.4.2
    rule: Reset deletes the neighbour's UE contexts, keeps the configuration, and is answered.
    strength: shall
    release: 8
    cases: [X2-011, X2-012]
  - id: X2-UPDATE-ANSWERED
    clause: TS 36.423 8.3.5.2
    rule: An eNB Configuration Update without IEs is acknowledged.
    strength: shall
    release: 8
    cases: [X2-013]
  - id: X2-UPDATE-APPLIED
    clause: TS 36.423 8.3.5.2
    rule: The data of a cell that eNB Configuration Update modifies is overwritten.
    strength: shall
    release: 8
    dated-by: estimate
    cases: [X2-014]
  - id: X2-SCTP
    clause: TS 36.422 7
    rule: X2AP has PPID 27, one stream for non-UE signalling, and others for UEs.
    strength: shall
    release: 8
    cases: [X2-015]
  - id: X2-ACKNOWLEDGE
    clause: TS 36.423 8.2.1.2
    rule: With a non-GBR bearer admitted, the target acknowledges and lists the admitted bearers.
    strength: shall
    release: 8
    cases: [X2-016, X2-017, X2-018]
  - id: X2-NOT-ADMITTED
    clause: TS 36.423 8.2.1.2
    rule: X2 Handover Request Acknowledge lists the bearers that are not admitted, each with a cause.
    strength: shall
    release: 8
    cases: [X2-019]
  - id: X2-ARP
    clause: TS 36.423 8.2.1.2
    rule: Resources are allocated by Allocation and Retention Priority, as in E-RAB Setup.
    strength: shall
    release: 8
    unobservable: Pre-emption needs a cell that is short of resources, which signalling cannot bring about at will.
  - id: X2-FORWARDING
    clause: TS 36.423 8.2.1.2
    rule: A downlink tunnel endpoint accepts the forwarding that the source proposed.
    strength: may
    release: 8
    cases: [X2-020]
  - id: X2-SECURITY
    clause: TS 36.423 8.2.1.2
    rule: The target's RRC message has the source's chaining count, and only algorithms that the UE has.
    strength: shall
    release: 8
    cases: [X2-021, X2-090]
  - id: X2-SECURITY-KEYS
    clause: TS 36.423 8.2.1.2
    rule: The target derives the UE's keys from the KeNB* of the Handover Request.
    strength: shall
    release: 8
    unobservable: Those keys show only on the radio. The next handover takes the NH of the path switch.
  - id: X2-EIA0
    clause: TS 36.423 8.2.1.2
    rule: EIA0 is taken into use for a UE that has nothing else, if it is allowed.
    strength: shall
    release: 9
    dated-by: V9.0.0
    cases: [X2-022]
  - id: X2-HYBRID
    clause: TS 36.423 8.2.1.2
    rule: A hybrid cell admits members and others alike.
    strength: should
    release: 11
    dated-by: V11.3.0
    cases: [X2-023]
  - id: X2-CHO
    clause: TS 36.423 8.2.1.2
    rule: A conditional handover is acknowledged with Conditional Handover Information Acknowledge.
    strength: shall
    release: 16
    cases: [X2-025]
  - id: X2-DAPS
    clause: TS 36.423 8.2.1.2
    rule: A bearer with DAPS Request Information gets DAPS Response Information.
    strength: shall
    release: 16
    cases: [X2-026]
  - id: X2-RESTRICTIONS
    clause: TS 36.423 8.2.1.2
    rule: The Handover Restriction List is stored, and limits the UE's later targets.
    strength: shall
    release: 8
    cases: [X2-027, X2-083]
  - id: X2-LOCATION
    clause: TS 36.423 8.2.1.2
    rule: Location Reporting Information starts location reporting.
    strength: should
    release: 8
    cases: [X2-028, X2-085]
  - id: X2-HISTORY
    clause: TS 36.423 8.2.1.2
    rule: The UE's history is stored, extended and used in later preparations.
    strength: shall
    release: 8
    cases: [X2-029, X2-081]
  - id: X2-SRVCC
    clause: TS 36.423 8.2.1.2
    rule: SRVCC Operation Possible in X2 Handover Request is stored, so that a later Handover Required can ask for SRVCC.
    strength: shall
    release: 8
    cases: [X2-030, X2-084]
  - id: X2-PROFILE-ID
    clause: TS 36.423 8.2.1.2
    rule: The Subscriber Profile ID is stored, and is in the next Handover Request.
    strength: shall
    release: 8
    cases: [X2-082]
  - id: X2-TRACE-ACCEPTED
    clause: TS 36.423 8.2.1.2
    rule: The handover goes on with Trace Activation, whether or not trace is supported.
    strength: shall
    release: 8
    cases: [X2-031]
  - id: X2-TRACE-RUNS
    clause: TS 36.423 8.2.1.2
    rule: If supported, the trace of Trace Activation is started, and so goes on with the UE.
    strength: shall
    release: 8
    cases: [X2-096]
  - id: X2-TRACE-RECORDS
    clause: TS 36.423 8.2.1.2
    rule: If supported, the requested trace, MDT or QoE session collects what Trace Activation asks for.
    strength: shall
    release: 8
    unobservable: The records go to the trace collection entity.
  - id: X2-EXTENDED-TRACE
    clause: TS 36.423 9.1.1.1
    rule: The draft IE Extended Trace Activations has 1 to 15 items.
    strength: shall
    release: 8
    cases: [X2-032, X2-033, X2-034]
  - id: X2-LATER-IES-ACCEPTED
    clause: TS 36.423 8.2.1.2
    rule: The handover goes on with later IEs of criticality ignore, whether or not they are supported.
    strength: shall
    release: 8
    dated-by: estimate
    cases: [X2-035]
  - id: X2-LATER-IES-USED
    clause: TS 36.423 8.2.1.2
    rule: If supported, Management Based MDT Allowed and its PLMN list are stored, and are in the next Handover Request.
    strength: shall
    release: 10
    dated-by: X2 UE-ContextInformation.ManagementBasedMDTallowed
    cases: [X2-097]
  - id: X2-LATER-IES-EFFECT
    clause: TS 36.423 8.2.1.2
    rule: If supported, the IEs for management based MDT, mobility, the UE's model and behaviour, ProSe, V2X, aerial UEs, IAB, NR and the radio capability id are used.
    strength: shall
    release: 10
    dated-by: X2 UE-ContextInformation.ManagementBasedMDTallowed
    unobservable: Their use shows on the radio, in management or towards a secondary node.
  - id: X2-EXTENDED-AMBR
    clause: TS 36.423 9.2.12
    rule: If supported, an extended UE Aggregate Maximum Bit Rate in X2 Handover Request is stored, and is in the next one.
    strength: shall
    release: 15
    cases: [X2-098]
  - id: X2-NON-IP
    clause: TS 36.423 8.2.1.2
    rule: The target compresses no IP headers on a bearer whose Bearer Type is non-IP.
    strength: shall
    release: 13
    cases: [X2-100]
  - id: X2-USER-PLANE
    clause: TS 36.423 8.2.1.2
    rule: Ethernet header compression, the filter on the source's forwarding address and user-plane integrity follow each bearer's IEs.
    strength: shall
    release: 16
    dated-by: X2 E-RABs-ToBeSetup-Item.Ethernet-Type
    unobservable: They show on the radio, or depend on a filter that the eNB need not have. X2-FORWARDED-DATA has the forwarding tunnels.
  - id: X2-SOURCE-REQUEST
    clause: TS 36.423 8.2.1.2
    rule: The source's Handover Request names the target cell and holds the UE's context and history.
    strength: shall
    release: 8
    cases: [X2-086, X2-099]
  - id: X2-NO-DEFAULT-BEARER
    clause: TS 36.423 8.2.1.3
    rule: Without an admitted non-GBR bearer the target sends Handover Preparation Failure.
    strength: shall
    release: 8
    cases: [X2-036, X2-037, X2-043]
  - id: X2-PREPARATION-FAILS
    clause: TS 36.423 8.2.1.3
    rule: A failure during the preparation gets Handover Preparation Failure with a cause.
    strength: shall
    release: 8
    cases: [X2-038]
  - id: X2-FAILURE-CAUSE
    clause: TS 36.423 8.2.1.3
    rule: Handover Preparation Failure has an appropriate cause.
    strength: shall
    release: 8
    cases: [X2-036, X2-038, X2-045, X2-047, X2-093]
  - id: X2-RRC-CONTEXT
    clause: TS 36.423 8.2.1.3
    rule: An RRC Context without the information that TS 36.331 requires is refused.
    strength: shall
    release: 8
    cases: [X2-039, X2-040, X2-091]
  - id: X2-CHO-FAILURE
    clause: TS 36.423 8.2.1.3
    rule: The refusal of a conditional handover has Requested Target Cell ID.
    strength: shall
    release: 16
    cases: [X2-041]
  - id: X2-REPEATED-ID
    clause: TS 36.423 8.2.1.4
    rule: Bearers that share an E-RAB ID in X2 Handover Request are not admitted.
    strength: shall
    release: 8
    cases: [X2-042, X2-043]
  - id: X2-GBR-WITHOUT-INFO
    clause: TS 36.423 8.2.1.4
    rule: A GBR bearer without GBR QoS Information in X2 Handover Request is not admitted.
    strength: shall
    release: 8
    cases: [X2-044, X2-092]
  - id: X2-CIPHER
    clause: TS 36.423 8.2.1.4
    rule: An X2 Handover Request for a UE with no allowed cipher, counting EEA0, is refused.
    strength: shall
    release: 8
    cases: [X2-045, X2-046, X2-093]
  - id: X2-INTEGRITY
    clause: TS 36.423 8.2.1.4
    rule: An X2 Handover Request for a UE with no allowed integrity algorithm, counting EIA0, is refused.
    strength: shall
    release: 8
    cases: [X2-047, X2-093]
  - id: X2-PLMN-UNKNOWN
    clause: TS 36.423 8.2.1.4
    rule: Without a restriction list, a UE whose PLMN cannot be found otherwise is refused.
    strength: shall
    release: 9
    dated-by: V9.3.0
    unobservable: Only the eNB knows whether it has another way, such as the GUMMEI or the target cell's id.
  - id: X2-SERVING-PLMN
    clause: TS 36.423 8.2.1.4
    rule: An X2 Handover Request is refused if the target cell does not support the serving PLMN of its Handover Restriction List.
    strength: shall
    release: 9
    dated-by: V9.3.0
    cases: [X2-048]
  - id: X2-HYBRID-STATUS
    clause: TS 36.423 8.2.1.4
    rule: An X2 Handover Request for a hybrid cell without CSG Membership Status is refused.
    strength: shall
    release: 10
    dated-by: X2 HandoverRequest.CSGMembershipStatus
    cases: [X2-049]
  - id: X2-CLOSED
    clause: TS 36.423 8.2.1.4
    rule: A closed cell refuses a source cell with no CSG ID or with another one.
    strength: shall
    release: 10
    cases: [X2-050]
  - id: X2-CHO-REPLACE
    clause: TS 36.423 8.2.1.4
    rule: CHO-replace for a conditional handover that was not prepared is refused.
    strength: shall
    release: 16
    cases: [X2-051]
  - id: X2-MISSING-IE
    clause: TS 36.423 10
    rule: A mandatory IE that X2 Handover Request lacks is handled by its criticality.
    strength: shall
    release: 8
    cases: [X2-052, X2-053, X2-054]
  - id: X2-UNKNOWN-IE
    clause: TS 36.423 10
    rule: An IE of X2 Handover Request that is not understood is handled by its criticality.
    strength: shall
    release: 8
    cases: [X2-055, X2-056, X2-057]
  - id: X2-FALSELY-CONSTRUCTED
    clause: TS 36.423 10
    rule: An X2 Handover Request with IEs out of order or repeated is rejected as falsely constructed.
    strength: shall
    release: 8
    cases: [X2-058]
  - id: X2-UNKNOWN-PROCEDURE
    clause: TS 36.423 10
    rule: An unknown procedure marked reject gets Error Indication with diagnostics.
    strength: shall
    release: 8
    cases: [X2-059]
  - id: X2-ID-IN-USE
    clause: TS 36.423 10
    rule: A first message with a UE X2AP ID that is in use gets Error Indication.
    strength: shall
    release: 8
    cases: [X2-060]
  - id: X2-CANCEL
    clause: TS 36.423 8.2.4.2
    rule: Handover Cancel removes every reference to the UE, so that its ids are free.
    strength: shall
    release: 8
    cases: [X2-061, X2-062]
  - id: X2-CANCEL-UNKNOWN
    clause: TS 36.423 8.2.4.4
    rule: An X2 Handover Cancel for a context that does not exist is ignored.
    strength: shall
    release: 8
    cases: [X2-063]
  - id: X2-CANCEL-CANDIDATES
    clause: TS 36.423 8.2.4.4
    rule: A list of candidate cells is ignored in the cancel of a handover that is not conditional.
    strength: shall
    release: 16
    cases: [X2-087]
  - id: X2-CANCEL-RESOURCES
    clause: TS 36.423 8.2.4.2
    rule: Handover Cancel releases the resources that were reserved for the UE.
    strength: shall
    release: 8
    unobservable: No message tells which radio and transport resources an eNB holds.
  - id: X2-STATUS
    clause: TS 36.423 8.2.2.2
    rule: SN Status Transfer for a prepared handover draws no Error Indication.
    strength: shall
    release: 8
    cases: [X2-064, X2-066]
  - id: X2-STATUS-UNKNOWN
    clause: TS 36.423 8.2.2.3
    rule: SN Status Transfer without a prepared handover is ignored.
    strength: shall
    release: 8
    cases: [X2-065]
  - id: X2-SUCCESS-UNKNOWN
    clause: TS 36.423 8.2.5.4
    rule: Handover Success for a context that does not exist is ignored.
    strength: shall
    release: 16
    cases: [X2-094]
  - id: X2-CHO-CANCEL-UNKNOWN
    clause: TS 36.423 8.2.6.4
    rule: Conditional Handover Cancel for a context that does not exist is ignored.
    strength: shall
    release: 16
    cases: [X2-094]
  - id: X2-EARLY-STATUS-UNKNOWN
    clause: TS 36.423 8.2.7.3
    rule: Early Status Transfer without a prepared DAPS or conditional handover is ignored.
    strength: shall
    release: 16
    cases: [X2-094]
  - id: X2-CONTEXT-RELEASE
    clause: TS 36.423 8.2.3.2
    rule: The target tells the source of success by UE Context Release.
    strength: shall
    release: 8
    cases: [X2-066]
  - id: X2-CONTEXT-RELEASE-ORDER
    clause: TS 36.423 8.2.3.2
    rule: The handover has succeeded only when the path is switched, so UE Context Release waits for that.
    strength: should
    release: 8
    cases: [X2-071]
  - id: X2-PATH-SWITCH
    clause: 8.4.4.2
    rule: The target sends Path Switch Request with the UE's id, bearers, location and capabilities.
    strength: shall
    release: 8
    cases: [X2-066, X2-067, X2-068]
  - id: X2-PATH-SWITCH-GUMMEI
    clause: 8.4.4.2
    rule: Path Switch Request has Source MME GUMMEI, if that is available.
    strength: shall
    release: 10
    dated-by: PathSwitchRequest.SourceMME-GUMMEI
    cases: [X2-069]
  - id: X2-PATH-SWITCH-CSG
    clause: 8.4.4.2
    rule: Path Switch Request gives the MME the CSG Id, access mode and membership status of a hybrid cell.
    strength: should
    release: 11
    cases: [X2-070]
  - id: X2-PATH-SWITCH-RADIO
    clause: 8.4.4.2
    rule: Path Switch Request has the resume cause, the NR security capabilities and the PSCell, where the eNB has them.
    strength: shall
    release: 13
    dated-by: PathSwitchRequest.RRC-Resume-Cause
    unobservable: They need a UE that resumes at another eNB or uses EN-DC, and the tester plays neither peer.
  - id: X2-PATH-SWITCH-RELEASED
    clause: 8.4.4.2
    rule: Bearers in E-RAB To Be Released List are fully released.
    strength: shall
    release: 8
    cases: [X2-072, X2-095]
  - id: X2-PATH-SWITCH-KEY
    clause: 8.4.4.2
    rule: The Security Context of Path Switch Request Acknowledge gives the key and the chaining count of the next X2 handover.
    strength: shall
    release: 8
    cases: [X2-075]
  - id: X2-PATH-SWITCH-AMBR
    clause: 8.4.4.2
    rule: A UE Aggregate Maximum Bit Rate in Path Switch Request Acknowledge replaces the old one, which otherwise stays.
    strength: shall
    release: 8
    cases: [X2-076, X2-077]
  - id: X2-PATH-SWITCH-ID-2
    clause: 8.4.4.2
    rule: MME UE S1AP ID 2 is stored and used for later X2 handovers.
    strength: shall
    release: 10
    cases: [X2-078]
  - id: X2-PATH-SWITCH-RESTRICTIONS
    clause: 8.4.4.2
    rule: If supported, a Handover Restriction List in Path Switch Request Acknowledge overwrites the stored one.
    strength: shall
    release: 15
    cases: [X2-079]
  - id: X2-PATH-SWITCH-CAPABILITIES
    clause: 8.4.4.2
    rule: If supported, UE Security Capabilities in Path Switch Request Acknowledge are stored and passed on.
    strength: shall
    release: 17
    cases: [X2-080]
  - id: X2-PATH-SWITCH-LATER-IES
    clause: 8.4.4.2
    rule: The membership status and the IEs for ProSe, V2X, CIoT, coverage, aerial UEs, RRM and user-plane security are stored or used.
    strength: shall
    release: 11
    dated-by: PathSwitchRequestAcknowledge.CSGMembershipStatus
    unobservable: Their use shows on the radio.
  - id: X2-PATH-SWITCH-FAILURE
    clause: 8.4.4.3
    rule: After Path Switch Request Failure the eNB decides what follows. The handover has not succeeded.
    strength: should
    release: 8
    cases: [X2-073]
  - id: X2-PATH-SWITCH-NO-STATUS
    clause: 8.4.4.4
    rule: In a hybrid cell, an acknowledgement without CSG Membership Status ends the procedure as failed.
    strength: shall
    release: 11
    dated-by: PathSwitchRequestAcknowledge.CSGMembershipStatus
    cases: [X2-074]
