# 10.2 says "should", so a missing report only warns. An eNB that drops the association fails.
id: ERR-001
title: A $message that is cut short is reported
clause: 10.2
requirement: The eNB should report a transfer syntax error by Error Indication, with a fitting cause.
parameters:
  - {row: Paging, message: Paging, state: new}
  - {row: DownlinkNASTransport, message: DownlinkNASTransport, state: admitted}
  - {row: UEContextReleaseCommand, message: UEContextReleaseCommand, state: admitted}
ue: $state
steps:
  - {send: $message, damage: {truncate: 3}, control: undamaged}
  - {expect: ErrorIndication, otherwise: warn, prefer: {Cause: protocol/transfer-syntax-error}}
---
id: ERR-002
title: A number beyond its ASN.1 range is reported
clause: 10.2
requirement: A bit rate above 10 Gbit/s is a transfer syntax error, which should get Error Indication.
steps:
  - send: HandoverRequest
    ies: {uEaggregateMaximumBitrate: {uEaggregateMaximumBitRateDL: 10000000001}}
    damage: {unchecked: true}
    control: {ies: {uEaggregateMaximumBitrate: {uEaggregateMaximumBitRateDL: 10000000000}}}
  - {expect: ErrorIndication, otherwise: warn, prefer: {Cause: protocol/transfer-syntax-error}}
---
id: ERR-003
title: A list beyond its ASN.1 size is reported
clause: 10.2
requirement: Sixteen equivalent PLMNs are a transfer syntax error, which should get Error Indication.
steps:
  - send: HandoverRequest
    ies:
      HandoverRestrictionList:
        equivalentPLMNs: [999-01, 999-02, 999-03, 999-04, 999-05, 999-06, 999-07, 999-08,
                          999-09, 999-10, 999-11, 999-12, 999-13, 999-14, 999-15, 999-16]
    damage: {unchecked: true}
    control:
      ies:
        HandoverRestrictionList:
          equivalentPLMNs: [999-01, 999-02, 999-03, 999-04, 999-05, 999-06, 999-07, 999-08,
                            999-09, 999-10, 999-11, 999-12, 999-13, 999-14, 999-15]
  - {expect: ErrorIndication, otherwise: warn, prefer: {Cause: protocol/transfer-syntax-error}}
