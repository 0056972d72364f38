# Rules that hold across procedures. No single case tests them: they are watched in every run and audit.
rules:
  - id: MSG-ROLE
    clause: "8.1"
    rule: A node sends only the messages that the standard gives to its role.
    strength: shall
    release: 8
    watched: true
  - id: MSG-UNKNOWN-IE
    clause: 10.3.4.2
    rule: An IE that the receiver does not know can be ignored by it.
    strength: shall
    release: 8
    watched: true
  - id: MSG-CONTAINER
    clause: 9.2.1.7
    rule: A transparent container holds what its definition says.
    strength: shall
    release: 8
    watched: true
  - id: MSG-ADDRESS
    clause: 9.2.2.1
    rule: A transport layer address has 32, 128 or 160 bits.
    strength: shall
    release: 8
    watched: true
  - id: MSG-UE-IDS
    clause: "10.6"
    rule: A message carries the ids of the UE that it is about.
    strength: shall
    release: 8
    watched: true
  - id: MSG-ANSWER
    clause: "8.1"
    rule: A request has one outcome, and an outcome has a request.
    strength: shall
    release: 8
    watched: true
  - id: MSG-CELL
    clause: 9.2.1.38
    rule: The identity of each of an eNB's cells begins with the eNB's id.
    strength: shall
    release: 8
    watched: true
  - id: MSG-TRUE-CAUSE
    clause: 9.2.1.3
    rule: A cause tells the reason for the event that it comes with.
    strength: shall
    release: 8
    watched: true
  - id: MSG-DECLARED-QCI
    clause: 8.2.1.2
    rule: A bearer is reported as set up only if the eNB has its QCI.
    strength: shall
    release: 8
    watched: true
  - id: MSG-BEARER-KEPT
    clause: "8.2"
    rule: A bearer that is set up stays until it is reported as released.
    strength: shall
    release: 8
    watched: true
  - id: MSG-BAD-RESPONSE
    clause: "10.3"
    rule: A response that lacks, repeats or misplaces an IE has failed.
    strength: shall
    release: 8
    watched: true
  - id: MSG-WHOLE-TUNNEL
    clause: 8.4.2.2
    rule: A tunnel for forwarding is given by an address and a TEID.
    strength: shall
    release: 8
    watched: true
  - id: MSG-FALSELY-CONSTRUCTED
    clause: 10.3.6
    rule: Misordered or repeated IEs get the procedure's failure message, with the fixed cause.
    strength: shall
    release: 8
    watched: true
  - id: MSG-FAILURE-FIRST
    clause: 8.7.2.1
    rule: Error Indication reports only what no other message can.
    strength: shall
    release: 8
    watched: true
  - id: MSG-TRUE-ERROR
    clause: 8.7.2.2
    rule: An error is reported when the conditions of clause 10 hold.
    strength: shall
    release: 8
    watched: true
  - id: MSG-DIAGNOSTICS
    clause: 9.2.1.21
    rule: Criticality Diagnostics name the message that had the error.
    strength: shall
    release: 8
    watched: true
  - id: MSG-NAS-WITHHELD
    clause: 8.2.1.2
    rule: The NAS PDU of a failed bearer or message is not passed on.
    strength: shall
    release: 8
    watched: true
  - id: MSG-FLOOD
    clause: "8.1"
    rule: A node does not flood its peer with messages.
    strength: shall
    release: 8
    watched: true
  - id: MSG-STAYS-UP
    clause: "10.1"
    rule: The eNB stays in service, whatever it receives. Clause 10 gives it a way to handle every message.
    strength: shall
    release: 8
    watched: true
  - id: MSG-CONTEXT-FREED
    clause: 8.3.3.2
    rule: The eNB frees the resources of a UE that is released, or whose handover is cancelled.
    strength: shall
    release: 8
    watched: true
  - id: MSG-PRECISE-CAUSE
    clause: 9.2.1.3
    rule: A refusal should give a cause that says why.
    strength: should
    release: 8
    watched: true
