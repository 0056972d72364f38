- id: ICS-088
  title: A request that is cut short is reported
  clause: 10.2
  requirement: The eNB should answer a message that it cannot decode with an Error Indication.
  steps:
    - send: InitialContextSetupRequest
      damage: {truncate: 10}
    - &transfer-syntax-error
      expect: ErrorIndication
      otherwise: warn
      prefer: {Cause: protocol/transfer-syntax-error}

- id: ICS-089
  title: A bit rate beyond its ASN.1 range is reported
  clause: 10.2
  requirement: A value outside its range is a transfer syntax error, which the eNB should report by Error Indication.
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies: {uEaggregateMaximumBitrate: {uEaggregateMaximumBitRateDL: 10000000001}}
      damage: {unchecked: true}
      control: &usual-rates {ies: {uEaggregateMaximumBitrate: default}}
    - *transfer-syntax-error

- id: ICS-090
  title: A Security Key of half its size is reported
  clause: 10.2
  requirement: An IE that does not decode is a transfer syntax error, which the eNB should report by Error Indication.
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      damage: {hex: {SecurityKey: 5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a}}
      control: undamaged
    - *transfer-syntax-error

- id: ICS-091
  title: An aggregate bit rate of zero both ways fails the procedure
  clause: 9.2.1.20
  requirement: The eNB treats a UE Aggregate Maximum Bit Rate of zero both ways as a logical error, and sends Initial Context Setup Failure.
  requires: {release: 10}
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      breaks: zero-ambr
      ies:
        uEaggregateMaximumBitrate: {uEaggregateMaximumBitRateDL: 0, uEaggregateMaximumBitRateUL: 0}
      control: *usual-rates
    - expect: InitialContextSetupFailure

- id: ICS-092
  title: Priority level 0 on the only bearer fails the procedure
  clause: 9.2.1.60
  requirement: The eNB treats priority level 0 as a logical error, and sends Initial Context Setup Failure.
  requires: {release: 10}
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      breaks: reserved-value
      ies:
        E-RABToBeSetupListCtxtSUReq:
          - e-RABlevelQoSParameters: {allocationRetentionPriority: {priorityLevel: 0}}
      control:
        ies: {E-RABToBeSetupListCtxtSUReq: [{e-RABlevelQoSParameters: {allocationRetentionPriority: default}}]}
    - expect: InitialContextSetupFailure

- id: ICS-093
  title: The cause names the error that ended the procedure
  clause: 10.5
  requirement: When a bearer causes Initial Context Setup Failure, its Cause is not that of an unknown IE marked notify.
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      breaks: [gbr-information-missing, no-default-bearer]
      ies:
        E-RABToBeSetupListCtxtSUReq: [{e-RABlevelQoSParameters: {qCI: 1}}]
      damage: {add: {id: 9999, criticality: notify}}
      control:
        ies: {E-RABToBeSetupListCtxtSUReq: [{e-RABlevelQoSParameters: {qCI: $enb.qci}}]}
    - either:
        - - expect: InitialContextSetupFailure
            ies:
              Cause: {not: {one-of: [abstract-syntax-error-ignore-and-notify, abstract-syntax-error-reject]}}
        - - {expect: InitialContextSetupFailure, ies: {Cause: abstract-syntax-error-reject}}
          - inconclusive: The eNB rejected the request's syntax, so the bearer may not be what ended the procedure.
        - - expect: InitialContextSetupResponse
          - inconclusive: The eNB did not fail the procedure, so it gave no cause.

- id: ICS-094
  title: A request for a UE that never connected is reported
  clause: 10.6
  requirement: The eNB answers an unknown eNB UE S1AP ID with an Error Indication that holds the ids received.
  steps:
    - send: InitialContextSetupRequest
      ies: {eNB-UE-S1AP-ID: $unused.enb-id}
    - expect: ErrorIndication
      ies: {MME-UE-S1AP-ID: $ue.mme-id, eNB-UE-S1AP-ID: $unused.enb-id, Cause: present}
      prefer: &unknown-id
        Cause: {one-of: [unknown-enb-ue-s1ap-id, unknown-mme-ue-s1ap-id, unknown-pair-ue-s1ap-id]}

- id: ICS-095
  title: A request with another MME UE S1AP ID than the connection's is reported
  clause: 10.6
  requirement: The eNB answers an MME UE S1AP ID that is not the connection's with an Error Indication that holds the ids received.
  preamble:  # an attach, whose NAS messages have given the eNB the MME's id
    - {action: connect-ue, with: {request: attach}}
    - expect: InitialUEMessage
  steps:
    - send: InitialContextSetupRequest
      ies: {MME-UE-S1AP-ID: $unused.mme-id}
      control: {ies: {MME-UE-S1AP-ID: $ue.mme-id}}
    - expect: ErrorIndication
      ies: {MME-UE-S1AP-ID: $unused.mme-id, eNB-UE-S1AP-ID: $ue.enb-id, Cause: present}
      prefer: *unknown-id
