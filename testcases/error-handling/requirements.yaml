# The core procedures' own errors are in their folders. So are the rules that only they can show: the
# failure message for a logical error, the terminating cause, and a first message with an id in use.
# The rules of TS 36.412 come from secondary sources, not from its text.
rules:
  - id: ERR-TRANSFER-SYNTAX
    clause: 10.2
    rule: A message that does not decode gets Error Indication with a fitting cause.
    strength: should
    release: 8
    cases: [ERR-001, ERR-002, ERR-003, ERR-007]
  - id: ERR-PROCEDURE-REPORTED
    clause: 10.3.4.1
    rule: An unknown procedure marked reject or notify gets Error Indication with its code, type and criticality.
    strength: shall
    release: 8
    cases: [ERR-004, ERR-005]
  - id: ERR-PROCEDURE-IGNORED
    clause: 10.3.4.1
    rule: An unknown procedure marked ignore is ignored.
    strength: shall
    release: 8
    cases: [ERR-006]
  - id: ERR-MESSAGE-TYPE
    clause: 10.3.4.1A
    rule: A message whose type does not decode gets Error Indication with a cause.
    strength: shall
    release: 8
    cases: [ERR-007]
  - id: ERR-REJECT-BY-FAILURE
    clause: 10.3.4.2
    rule: A request with an unknown IE marked reject gets its failure message, which names the IE.
    strength: shall
    release: 8
    cases: [ERR-016]
  - id: ERR-REJECT-BY-INDICATION
    clause: 10.3.4.2
    rule: An unknown IE marked reject ends a procedure without a failure message, and Error Indication names the procedure and the IE.
    strength: shall
    release: 8
    cases: [ERR-008, ERR-011, ERR-014]
  - id: ERR-REJECT-IN-RESPONSE
    clause: 10.3.4.2
    rule: A response with an unknown IE marked reject is handled locally, without Error Indication.
    strength: shall
    release: 8
    cases: [ERR-020]
  - id: ERR-NOTIFY-BY-RESPONSE
    clause: 10.3.4.2
    rule: A request with an unknown IE marked notify is carried out, and the response names the IE.
    strength: shall
    release: 8
    cases: [ERR-009]
  - id: ERR-NOTIFY-BY-INDICATION
    clause: 10.3.4.2
    rule: A class 2 message or a response with an unknown IE marked notify is acted on, and Error Indication names the IE.
    strength: shall
    release: 8
    cases: [ERR-011, ERR-013, ERR-019]
  - id: ERR-IGNORE
    clause: 10.3.4.2
    rule: An unknown IE marked ignore is passed over, and does not count for the order of IEs.
    strength: shall
    release: 8
    cases: [ERR-010, ERR-012]
  - id: ERR-EACH-IE
    clause: 10.3.4.2
    rule: The whole message is read, and each IE that is reported has its own item of diagnostics.
    strength: shall
    release: 8
    cases: [ERR-015]
  - id: ERR-PARTLY-UNDERSTOOD
    clause: 10.3.2
    rule: An IE that is only partly understood is treated as a whole by its criticality.
    strength: shall
    release: 8
    cases: [ERR-017, ERR-018]
  - id: ERR-MISSING-REJECT
    clause: 10.3.5
    rule: A missing IE of criticality reject ends the procedure, and is named in the report.
    strength: shall
    release: 8
    cases: [ERR-021, ERR-022]
  - id: ERR-MISSING-NOTIFY
    clause: 10.3.5
    rule: A missing IE of criticality notify is reported, and the procedure goes on.
    strength: shall
    release: 8
    unobservable: S1AP has no mandatory IE of criticality notify.
  - id: ERR-MISSING-IGNORE
    clause: 10.3.5
    rule: A missing IE of criticality ignore is ignored.
    strength: shall
    release: 8
    cases: [ERR-023]
  - id: ERR-FALSELY-CONSTRUCTED
    clause: 10.3.6
    rule: Misordered or repeated IEs end a procedure without a failure message by Error Indication, with the cause "falsely constructed message".
    strength: shall
    release: 8
    cases: [ERR-024, ERR-025]
  - id: ERR-FALSE-RESPONSE
    clause: 10.3.6
    rule: A falsely constructed response is handled locally, without Error Indication.
    strength: shall
    release: 8
    cases: [ERR-050]
  - id: ERR-CONDITION
    clause: 10.3.6
    rule: A conditional IE whose condition does not hold is rejected with the cause "falsely constructed message".
    strength: shall
    release: 8
    dated-by: estimate
    cases: [ERR-026]
  - id: ERR-LOGICAL-BY-INDICATION
    clause: 10.4
    rule: Without a failure message, a logical error gets Error Indication with a cause, the procedure code and the triggering message.
    strength: shall
    release: 8
    cases: [ERR-028]
  - id: ERR-LOGICAL-IN-RESPONSE
    clause: 10.4
    rule: A logical error in a response is handled locally, without Error Indication.
    strength: shall
    release: 8
    cases: [ERR-029]
  - id: ERR-BAD-RESPONSE-ENDS
    clause: 10.3.4.2
    rule: After a response with an abstract syntax error or a logical error, the eNB takes its procedure as failed.
    strength: shall
    release: 8
    unobservable: For a configuration update the standard does not say what local error handling is. The core procedures have their own rules.
  - id: ERR-NO-INDICATION-LOOP
    clause: 10.5
    rule: An error in Error Indication does not provoke another.
    strength: shall
    release: 8
    cases: [ERR-030]
  - id: ERR-NO-RECEIVER
    clause: 10.5
    rule: An answer whose receiver cannot be found gives way to local error handling.
    strength: shall
    release: 8
    unobservable: On S1 the association always tells the receiver.
  - id: ERR-ID-FIRST-RETURNED
    clause: 10.6
    rule: A first returned message with an id in use gets Error Indication with its ids, and their connections are released.
    strength: shall
    release: 8
    cases: [ERR-034]
  - id: ERR-ID-LATER
    clause: 10.6
    rule: A later message for an unknown connection gets Error Indication with its ids and a cause.
    strength: shall
    release: 8
    cases: [ERR-035, ERR-036, ERR-037, ERR-038]
  - id: ERR-ID-RELEASE
    clause: 10.6
    rule: After a message with wrong UE ids, the connections that have an erroneous id, and no others, are released locally.
    strength: shall
    release: 8
    cases: [ERR-037, ERR-038, ERR-039]
  - id: ERR-ID-LAST
    clause: 10.6
    rule: A last message for an unknown connection gets no report, and the connections that have one of its ids are released locally.
    strength: shall
    release: 8
    cases: [ERR-040]
  - id: ERR-ID-BOTH-NODES
    clause: 10.6
    rule: The node that is told of wrong ids releases their connections too.
    strength: shall
    release: 8
    cases: [ERR-041]
  - id: ERR-INDICATION-CONTENT
    clause: 8.7.2.2
    rule: Error Indication has a cause, diagnostics or both.
    strength: shall
    release: 8
    cases: [ERR-042]
  - id: ERR-INDICATION-UE-IDS
    clause: 8.7.2.2
    rule: An Error Indication that UE-associated signalling provoked has both UE ids.
    strength: shall
    release: 8
    cases: [ERR-043]
  - id: ERR-INDICATION-NON-UE
    clause: 8.7.2.1
    rule: An Error Indication that non-UE-associated signalling provoked has no UE ids.
    strength: shall
    release: 8
    cases: [ERR-044]
  - id: ERR-PPID
    clause: TS 36.412 7
    rule: S1AP has the payload protocol identifier 18.
    strength: shall
    release: 8
    cases: [ERR-045]
  - id: ERR-NON-UE-STREAM
    clause: TS 36.412 7
    rule: One pair of streams is kept for non-UE-associated signalling.
    strength: shall
    release: 8
    cases: [ERR-046]
  - id: ERR-UE-STREAM
    clause: TS 36.412 7
    rule: UE-associated signalling does not use the non-UE stream, and each UE keeps to one.
    strength: shall
    release: 8
    cases: [ERR-047, ERR-049]
  - id: ERR-ENCODING
    clause: 9.3.0
    rule: Messages follow the ASN.1, with IEs in its order and with its presence and criticality, in aligned PER.
    strength: shall
    release: 8
    cases: [ERR-048, ERR-049]
