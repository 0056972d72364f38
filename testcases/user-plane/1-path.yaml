# GTP-U itself. The cases with `ue: admitted` need no real UE.
- id: UP-001
  title: An Echo Request is answered
  clause: TS 29.281 7.2.1
  requirement: The eNB answers a GTP-U Echo Request at any time with an Echo Response.
  ue: attached
  preamble:
    - traffic: echo  # GTP-U gets through, so no firewall explains a missing answer
  steps:
    - gtpu: EchoRequest

- id: UP-002
  title: Echo Response has the request's sequence number, and Recovery
  clause: TS 29.281 7.2.2
  requirement: Echo Response has the S flag, the sequence number of the request, the TEID zero and the Recovery IE.
  ue: admitted
  steps:
    - gtpu: EchoRequest

- id: UP-003
  title: A G-PDU with an unknown TEID gets an Error Indication
  clause: TS 29.281 7.3.1
  requirement: The eNB answers a G-PDU for which it has no bearer with an Error Indication that gives the G-PDU's TEID and destination address.
  ue: admitted
  preamble:
    - gtpu: EchoRequest
  steps:
    - &unknown {traffic: echo, tunnel: unknown, arrives: none, answer: ErrorIndication}

- id: UP-004
  title: A G-PDU with the $tunnel TEID reaches no UE
  clause: TS 29.281 7.3.1
  requirement: The eNB discards a G-PDU for which it has no bearer, and goes on serving the bearers that it has.
  parameters: {tunnel: [unknown, zero]}
  ue: attached
  preamble:
    - traffic: echo
  steps:
    - {traffic: echo, tunnel: $tunnel, arrives: none}
    - traffic: echo

- id: UP-005
  title: A G-PDU with the TEID zero gets no Error Indication
  clause: TS 29.281 7.3.1
  requirement: Error Indication is for a G-PDU whose TEID is not all zeros.
  ue: admitted
  preamble:
    - *unknown
  steps:
    # The text demands it for the other TEIDs, and does not forbid it for this one.
    - {traffic: echo, tunnel: zero, arrives: any, answer: none, otherwise: warn}
    - &still-indicates {<<: *unknown, otherwise: inconclusive}

- id: UP-006
  title: An End Marker with an unknown TEID is ignored
  clause: TS 29.281 7.3.2
  requirement: The eNB ignores an End Marker for which it has no bearer.
  ue: admitted
  preamble:
    - *unknown
  steps:
    - wait: $timers.silence  # for the Error Indications of the preamble to end
    - {gtpu: EndMarker, tunnel: unknown, answer: none}
    - *still-indicates

- id: UP-007
  title: A G-PDU with $what is delivered
  clause: TS 29.281 5.2.1
  requirement: The eNB skips an extension header that it need not understand, and delivers the packet.
  parameters:
    - {row: unknown, what: an unknown extension header that may be skipped, headers: [{type: 0x3F}]}
    - {row: not-passed-on, what: an unknown extension header for one hop, headers: [{type: 0x7F}]}
    - {row: service-class, what: a Service Class Indicator, headers: [{type: 0x20, hex: "0100"}]}
    - {row: chain, what: two extension headers, headers: [{type: 0x3F, hex: "000000000000"}, {type: 0x3E}]}
  ue: attached
  preamble:
    - traffic: echo
  steps:
    - {traffic: echo, extension-headers: $headers}

- id: UP-008
  title: A G-PDU with an unknown extension header that $who must understand is refused
  clause: TS 29.281 5.2.1
  requirement: The eNB discards a G-PDU with an unknown extension header whose comprehension is required, and sends Supported Extension Headers Notification.
  requires: {release: 15}  # the release of the text at hand. Whether earlier ones demand the discarding was not checked
  parameters:
    - {row: endpoint, who: the endpoint, type: 0xBF}
    - {row: every-node, who: every node, type: 0xFF}
  ue: attached
  preamble:
    - traffic: echo
  steps:
    - traffic: echo
      extension-headers: {type: $type}
      arrives: none
      answer: SupportedExtensionHeadersNotification

- id: UP-009
  title: Data still flows after $what
  clause: TS 29.281 9.1
  requirement: The eNB discards a GTP-U packet that it cannot read, and goes on serving its bearers.
  parameters:
    - {row: short, what: a packet shorter than a header, octets: 30ff00}
    - {row: length, what: a packet shorter than its Length field, octets: 30ff0400 7fffffff 4500}
    - {row: type, what: a message of an unknown type, octets: 32c80004 00000000 00010000}
    - {row: empty-header, what: an extension header of length zero, octets: 34ff0008 7fffffff 0000003f 0000003f}
  ue: attached
  preamble:
    - traffic: echo
  steps:
    - {gtpu: raw, hex: $octets}
    - traffic: echo
