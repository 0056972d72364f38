rules:
  - id: RAB-SETUP
    clause: 8.2.1.2
    rule: Resources allowing, the eNB sets up each bearer of E-RAB Setup Request, with its resources on S1.
    strength: shall
    release: 8
    cases: [RAB-001, RAB-003]
  - id: RAB-SETUP-RESULTS
    clause: 8.2.1.2
    rule: E-RAB Setup Response lists every requested bearer, as set up or as failed.
    strength: shall
    release: 8
    cases: [RAB-002, RAB-006, RAB-055]
  - id: RAB-SETUP-BEFORE-CONTEXT
    clause: 10.4
    rule: E-RAB Setup Request for a UE that has no context yet gets its response or an Error Indication.
    strength: shall
    release: 8
    cases: [RAB-056]
  - id: RAB-SETUP-CAUSE
    clause: 8.2.1.2
    rule: The cause of a failed bearer in E-RAB Setup Response tells the MME why it failed.
    strength: should
    release: 8
    cases: [RAB-006]
  - id: RAB-GBR-INFO-IGNORED
    clause: 9.2.1.15
    rule: GBR QoS information is ignored for a non-GBR bearer.
    strength: shall
    release: 8
    cases: [RAB-004]
  - id: RAB-SETUP-NAS
    clause: 8.2.1.2
    rule: The NAS PDU of a bearer in E-RAB Setup Request goes to the UE if the bearer is set up, and not if it fails.
    strength: shall
    release: 8
    cases: [RAB-005, RAB-007]
  - id: RAB-RADIO-BEARERS
    clause: 8.2
    rule: The eNB sets up a radio bearer with the E-RAB ID for each E-RAB, and releases it with the E-RAB.
    strength: shall
    release: 8
    cases: [RAB-048, RAB-049]
  - id: RAB-RADIO-RESOURCES
    clause: 8.2
    rule: The eNB configures each radio bearer, and allocates its resources, by the E-RAB's QoS.
    strength: shall
    release: 8
    unobservable: Which configuration suits a QoS is the eNB's choice, and its resources show only on the air.
  - id: RAB-AMBR-ACCEPTED
    clause: 8.2
    rule: The eNB accepts UE Aggregate Maximum Bit Rate in E-RAB Setup Request, Modify Request and Release Command.
    strength: shall
    release: 8
    cases: [RAB-008, RAB-024, RAB-034]
  - id: RAB-AMBR-STORED
    clause: 8.2
    rule: The UE-AMBR of an E-RAB procedure replaces the stored one. Without one, the old stays.
    strength: shall
    release: 8
    cases: [RAB-053, RAB-054]
  - id: RAB-EXTENSIONS-ACCEPTED
    clause: 8.2.1.2
    rule: The eNB accepts a bearer in E-RAB Setup Request that has a Correlation ID, a SIPTO Correlation ID or an Ethernet Type.
    strength: shall
    release: 10
    cases: [RAB-009]
  - id: RAB-CORRELATION-USED
    clause: 8.2.1.2
    rule: An eNB with a local gateway uses a correlation id for LIPA or SIPTO.
    strength: shall
    release: 10
    dated-by: E-RABToBeSetupItemBearerSUReq.Correlation-ID
    unobservable: The path to a local gateway does not cross S1.
  - id: RAB-HEADER-COMPRESSION
    clause: 8.2.1.2
    rule: A non-IP bearer has no IP header compression.
    strength: shall
    release: 13
    dated-by: E-RABToBeSetupItemBearerSUReq.BearerType
    cases: [RAB-050]
  - id: RAB-ETHERNET-COMPRESSION
    clause: 8.2.1.2
    rule: If supported, an Ethernet bearer has the header compression that suits it.
    strength: shall
    release: 16
    dated-by: E-RABToBeSetupItemBearerSUReq.Ethernet-Type
    unobservable: The clause leaves it to the eNB which compression suits, if any.
  - id: RAB-INTEGRITY-REQUIRED
    clause: 8.2.1.2
    rule: A bearer that requires user-plane integrity fails if the eNB or the UE cannot give it.
    strength: shall
    release: 17
    cases: [RAB-010]
  - id: RAB-INTEGRITY-APPLIED
    clause: 8.2.1.2
    rule: >-
      Integrity protection is applied where required, should be where preferred, and is not where
      not needed.
    strength: shall
    release: 17
    dated-by: E-RABToBeSetupItemBearerSUReq.SecurityIndication
    unobservable: The protection shows only on the air.
  - id: RAB-PRE-EMPTION
    clause: 8.2.1.2
    rule: >-
      Admission heeds the priority level. Only a bearer that may pre-empt does so, and only
      pre-emptable bearers of lower priority, the lowest first.
    strength: shall
    release: 8
    unobservable: It takes a cell that is short of resources, and when to pre-empt is the operator's choice.
  - id: RAB-SETUP-LOCATION
    clause: 8.2.1.2
    rule: If supported, E-RAB Setup Response gives the UE's location.
    strength: shall
    release: 17
    dated-by: E-RABSetupResponse.UserLocationInformation
    cases: [RAB-011]
  - id: RAB-SETUP-INTERRUPTED
    clause: 8.2.1.2
    rule: When a handover is triggered right after E-RAB Setup Request, the response comes before Handover Required.
    strength: shall
    release: 8
    cases: [RAB-012]
  - id: RAB-SETUP-GBR-WITHOUT-INFO
    clause: 8.2.1.4
    rule: A GBR bearer without GBR QoS Information in E-RAB Setup Request fails.
    strength: shall
    release: 8
    cases: [RAB-013]
  - id: RAB-SETUP-REPEATED-ID
    clause: 8.2.1.4
    rule: Bearers of E-RAB Setup Request that share an E-RAB ID fail.
    strength: shall
    release: 8
    cases: [RAB-014]
  - id: RAB-SETUP-ACTIVE-ID
    clause: 8.2.1.4
    rule: A bearer of E-RAB Setup Request with the E-RAB ID of an active one fails.
    strength: shall
    release: 8
    cases: [RAB-015, RAB-016]
  - id: RAB-SETUP-BOTH-CORRELATIONS
    clause: 8.2.1.4
    rule: A bearer of E-RAB Setup Request with both Correlation ID and SIPTO Correlation ID fails.
    strength: shall
    release: 12
    cases: [RAB-017]
  - id: RAB-MODIFY
    clause: 8.2.2.2
    rule: Resources allowing, the eNB makes each change that E-RAB Modify Request asks for.
    strength: shall
    release: 8
    cases: [RAB-018, RAB-051]
  - id: RAB-MODIFY-RESULTS
    clause: 8.2.2.2
    rule: E-RAB Modify Response lists every requested bearer, as modified or as failed.
    strength: shall
    release: 8
    cases: [RAB-019, RAB-021]
  - id: RAB-MODIFY-CAUSE
    clause: 8.2.2.2
    rule: The cause of a failed bearer in E-RAB Modify Response tells the MME why it failed.
    strength: should
    release: 8
    cases: [RAB-021]
  - id: RAB-MODIFY-NAS
    clause: 8.2.2.2
    rule: The NAS PDU of a bearer in E-RAB Modify Request goes to the UE if the bearer is modified, and not if that fails.
    strength: shall
    release: 8
    cases: [RAB-020, RAB-023]
  - id: RAB-MODIFY-FAILED-KEPT
    clause: 8.2.2.2
    rule: A bearer for which E-RAB Modify failed is kept.
    strength: shall
    release: 8
    cases: [RAB-022]
  - id: RAB-MODIFY-FAILED-UNCHANGED
    clause: 8.2.2.2
    rule: A bearer for which E-RAB Modify failed keeps its earlier QoS.
    strength: shall
    release: 8
    cases: [RAB-052]
  - id: RAB-GATEWAY-IGNORES-REST
    clause: 8.2.2.2
    rule: Beside Transport Information in E-RAB Modify Request, the bearer's QoS and NAS PDU are ignored.
    strength: shall
    release: 12
    cases: [RAB-025]
  - id: RAB-SECONDARY-RAT-USAGE
    clause: 8.2.2.2
    rule: Asked for secondary RAT usage, an eNB that has some to report puts it in the response.
    strength: shall
    release: 15
    dated-by: E-RABModifyRequest.SecondaryRATDataUsageRequest
    unobservable: It takes user data on a secondary RAT. Without that, no report is due.
  - id: RAB-MODIFY-LOCATION
    clause: 8.2.2.2
    rule: If supported, E-RAB Modify Response gives the UE's location.
    strength: shall
    release: 17
    dated-by: E-RABModifyResponse.UserLocationInformation
    cases: [RAB-026]
  - id: RAB-MODIFY-INTERRUPTED
    clause: 8.2.2.2
    rule: When a handover is triggered right after E-RAB Modify Request, the response comes before Handover Required.
    strength: shall
    release: 8
    cases: [RAB-027]
  - id: RAB-INTERRUPTED-CAUSE
    clause: 8.2
    rule: An eNB that interrupts E-RAB Setup or Modify for a handover fails the bearers with an appropriate cause.
    strength: shall
    release: 8
    unobservable: The eNB need not interrupt, and the lab cannot time a handover to fall within the procedure.
  - id: RAB-MODIFY-GBR-WITHOUT-INFO
    clause: 8.2.2.4
    rule: In E-RAB Modify Request, a change from non-GBR to GBR without GBR QoS Information fails.
    strength: shall
    release: 8
    cases: [RAB-028]
  - id: RAB-MODIFY-REPEATED-ID
    clause: 8.2.2.4
    rule: Items of E-RAB Modify Request that share an E-RAB ID fail.
    strength: shall
    release: 8
    cases: [RAB-029]
  - id: RAB-MODIFY-UNKNOWN-ID
    clause: 8.2.2.4
    rule: E-RAB Modify Response lists an unknown bearer as failed.
    strength: shall
    release: 8
    cases: [RAB-030]
  - id: RAB-RELEASE
    clause: 8.2.3.2.1
    rule: The eNB releases each bearer of E-RAB Release Command, and gives a result for each.
    strength: shall
    release: 8
    cases: [RAB-031, RAB-032]
  - id: RAB-RELEASE-NAS
    clause: 8.2.3.2.1
    rule: The NAS PDU of E-RAB Release Command goes to the UE.
    strength: shall
    release: 8
    cases: [RAB-033]
  - id: RAB-RELEASE-LOCATION
    clause: 8.2.3.2
    rule: If supported, E-RAB Release Response and Indication give the UE's location.
    strength: shall
    release: 12
    cases: [RAB-035, RAB-041]
  - id: RAB-RELEASE-ID-FREE
    clause: 8.2.3.2.1
    rule: The id of a bearer that was reported as released can be used again.
    strength: shall
    release: 8
    cases: [RAB-036]
  - id: RAB-RELEASE-ANY-TIME
    clause: 8.2.3.2.1
    rule: On an established UE connection, E-RAB Release Command is answered at any time.
    strength: shall
    release: 8
    cases: [RAB-037]
  - id: RAB-RELEASE-REPEATED-ID
    clause: 8.2.3.3
    rule: A bearer that E-RAB Release Command names several times is released once, and the repetitions are ignored.
    strength: shall
    release: 8
    cases: [RAB-038]
  - id: RAB-RELEASE-UNKNOWN-ID
    clause: 8.2.3.3
    rule: E-RAB Release Response lists an unknown bearer as failed.
    strength: shall
    release: 8
    cases: [RAB-039]
  - id: RAB-INDICATION
    clause: 8.2.3.2.2
    rule: E-RAB Release Indication lists the bearers that the eNB has released.
    strength: shall
    release: 8
    cases: [RAB-040]
  - id: RAB-INDICATION-NOT-LAST
    clause: 8.2.3.2.2
    rule: To remove all remaining bearers, the eNB uses UE Context Release Request.
    strength: shall
    release: 8
    cases: [RAB-042]
  - id: RAB-MOVE-COMPLETE
    clause: 8.2.4.4
    rule: >-
      E-RAB Modification Indication names each of the UE's bearers once, or the MME releases the UE.
    strength: shall
    release: 12
    cases: [RAB-043]
  - id: RAB-MOVE-RELEASED
    clause: 8.2.4.2
    rule: The eNB releases the bearers that E-RAB Modification Confirm lists for release.
    strength: shall
    release: 12
    cases: [RAB-044]
  - id: RAB-SETUP-MISSING-IE
    clause: 10.3.5
    rule: >-
      E-RAB Setup Request that lacks an IE of criticality reject is ended by Error Indication with
      diagnostics.
    strength: shall
    release: 8
    cases: [RAB-045]
  - id: RAB-SETUP-REPEATED-IE
    clause: 10.3.6
    rule: E-RAB Setup Request with an IE twice is ended by Error Indication, as falsely constructed.
    strength: shall
    release: 8
    cases: [RAB-046]
  - id: RAB-SETUP-WRONG-IDS
    clause: 10.6
    rule: E-RAB Setup Request whose UE ids name no connection gets Error Indication with those ids.
    strength: shall
    release: 8
    cases: [RAB-047]
