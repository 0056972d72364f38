rules:
  - id: OVL-REJECT-DATA
    clause: 8.7.6.2
    rule: >-
      Told by Overload Start to reject non-emergency data, the eNB keeps out mo-Data, mo-VoiceCall and
      delay-tolerant access, and no other cause.
    strength: shall
    release: 8
    cases: [OVL-001, OVL-002]
  - id: OVL-REJECT-SIGNALLING
    clause: 8.7.6.2
    rule: >-
      Told by Overload Start to reject signalling, the eNB keeps out mo-Signalling, mo-Data,
      mo-VoiceCall and delay-tolerant access, and no other cause.
    strength: shall
    release: 8
    cases: [OVL-003, OVL-004]
  - id: OVL-EMERGENCY-ONLY
    clause: 8.7.6.2
    rule: >-
      Told by Overload Start to permit only emergency sessions and terminating services, the eNB lets
      just emergency and mt-Access through, and not highPriorityAccess.
    strength: shall
    release: 8
    cases: [OVL-005, OVL-006, OVL-023]
  - id: OVL-PRIORITY-ONLY
    clause: 8.7.6.2
    rule: >-
      Told by Overload Start to permit only high-priority sessions and terminating services, the eNB
      lets just highPriorityAccess and mt-Access through.
    strength: shall
    release: 10
    cases: [OVL-007, OVL-008]
  - id: OVL-REJECT-DELAY-TOLERANT
    clause: 8.7.6.2
    rule: Told by Overload Start to reject delay-tolerant access, the eNB keeps out that cause alone.
    strength: shall
    release: 10
    cases: [OVL-009, OVL-010]
  - id: OVL-EXCEPTION-ONLY
    clause: 8.7.6.2
    rule: >-
      Told by Overload Start to permit only high-priority sessions, exception reporting and terminating
      services, the eNB lets just highPriorityAccess, mo-ExceptionData and mt-Access through.
    strength: shall
    release: 13
    cases: [OVL-011, OVL-012]
  - id: OVL-CIOT
    clause: 8.7.6.2
    rule: >-
      Under the CIoT action of Overload Start the eNB keeps out mo-Data and delay-tolerant access, but
      only from UEs that support nothing but control-plane CIoT.
    strength: shall
    release: 14
    cases: [OVL-013, OVL-014, OVL-015]
  - id: OVL-NO-REPLY
    clause: 8.1
    rule: Overload Start and Stop have no response.
    strength: shall
    release: 8
    cases: [OVL-016, OVL-043]
  - id: OVL-LASTS
    clause: 8.7.6.2
    rule: >-
      From each Overload Start the eNB takes the MME to be overloaded, until the overload is ended.
    strength: shall
    release: 8
    cases: [OVL-017, OVL-020, OVL-021, OVL-041, OVL-042]
  - id: OVL-REPLACE
    clause: 8.7.6.2
    rule: A further Overload Start replaces the running action.
    strength: shall
    release: 10
    dated-by: V10.2.0
    cases: [OVL-018, OVL-019, OVL-029, OVL-030]
  - id: OVL-SETUP-CLEARS
    clause: 8.7.3.1
    rule: S1 Setup clears the overload state.
    strength: shall
    release: 8
    cases: [OVL-022]
  - id: OVL-NEW-CONNECTIONS-ONLY
    clause: 8.7.6.2
    rule: >-
      The action of Overload Start applies to RRC connection establishments, and so not to connected
      UEs or to handovers.
    strength: shall
    release: 8
    cases: [OVL-024, OVL-025, OVL-056]
  - id: OVL-HANDOVER-ANSWERED
    clause: 8.7.6.2
    rule: After Overload Start the eNB still answers Handover Request.
    strength: shall
    release: 8
    cases: [OVL-026]
  - id: OVL-REDUCTION
    clause: 8.7.6.2
    rule: >-
      An eNB that supports the Traffic Load Reduction Indication of Overload Start turns away that
      percentage of the traffic that the action marks, and no other.
    strength: shall
    release: 10
    cases: [OVL-027, OVL-028, OVL-055]
  - id: OVL-REDUCTION-UNSUPPORTED
    clause: 8.7.6.2
    rule: An eNB that lacks the Traffic Load Reduction Indication of Overload Start keeps out all the traffic that the action marks.
    strength: shall
    release: 8
    dated-by: estimate
    cases: [OVL-031]
  - id: OVL-GUMMEI-START
    clause: 8.7.6.2
    rule: >-
      An eNB that supports the GUMMEI List of Overload Start applies the action to the traffic of the
      listed GUMMEIs.
    strength: shall
    release: 10
    cases: [OVL-032, OVL-033, OVL-034]
  - id: OVL-GUMMEI-REPLACE
    clause: 8.7.6.2
    rule: >-
      A further Overload Start with a GUMMEI List replaces the actions that the list applies to,
      and no other.
    strength: shall
    release: 13
    dated-by: V13.3.0
    cases: [OVL-035]
  - id: OVL-GUMMEI-STOP
    clause: 8.7.7.2
    rule: >-
      An eNB that supports the GUMMEI List ceases to reject the traffic of just the GUMMEIs that
      Overload Stop lists.
    strength: shall
    release: 10
    cases: [OVL-036, OVL-037]
  - id: OVL-GUMMEI-IDLE
    clause: 8.7.7.2
    rule: A GUMMEI in Overload Stop for which no action is running is ignored.
    strength: shall
    release: 13
    dated-by: V13.3.0
    cases: [OVL-038]
  - id: OVL-STOP
    clause: 8.7.7.2
    rule: After Overload Stop the eNB takes the overload to be over, and resumes normal operation.
    strength: shall
    release: 8
    cases: [OVL-039, OVL-040, OVL-044]
  - id: OVL-PER-MME
    clause: 8.7.6.2
    rule: The overload is that of the MME which sent the message, and not of the others in its pool.
    strength: shall
    release: 8
    unobservable: It shows only towards a second MME, and the tester is one.
  - id: OVL-MISSING-IE
    clause: 10.3.5
    rule: >-
      An Overload Start without Overload Response is reported by Error Indication, with diagnostics.
    strength: shall
    release: 8
    cases: [OVL-045]
  - id: OVL-REJECT-IE
    clause: 10.3.4.2
    rule: >-
      An Overload Start or Stop with an IE that is marked reject and not understood is not carried out, and is
      reported with diagnostics.
    strength: shall
    release: 8
    cases: [OVL-046, OVL-053, OVL-054]
  - id: OVL-NOTIFY-IE
    clause: 10.3.4.2
    rule: An unknown IE marked notify in Overload Start is skipped and reported, and the action is applied.
    strength: shall
    release: 8
    cases: [OVL-052]
  - id: OVL-IGNORE-IE
    clause: 10.3.4.2
    rule: An unknown or unsupported IE marked ignore in Overload Start is skipped, and the action is applied.
    strength: shall
    release: 8
    cases: [OVL-050, OVL-051]
  - id: OVL-FALSELY-CONSTRUCTED
    clause: 10.3.6
    rule: An Overload Start with a repeated or misplaced IE is rejected as falsely constructed.
    strength: shall
    release: 8
    cases: [OVL-047, OVL-048]
  - id: OVL-TRANSFER-SYNTAX
    clause: 10.2
    rule: An Overload Start with a value outside its range is reported by Error Indication.
    strength: should
    release: 8
    dated-by: estimate
    cases: [OVL-049]
