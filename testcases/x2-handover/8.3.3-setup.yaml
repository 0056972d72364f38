- id: X2-001
  title: X2 Setup from the neighbour is answered with the served cells
  clause: TS 36.423 8.3.3.2
  requirement: X2 Setup Response lists every cell that the eNB serves, with its tracking area and PLMNs.
  requires: {cell: {declares: [id, plmn, tac]}}
  steps:
    - connect: x2
    - send: X2SetupRequest
    - expect: X2SetupResponse
      ies: &served
        ServedCells:
          contains:
            - servedCellInfo:
                cellId: {eUTRANcellIdentifier: $cell.id}
                tAC: $cell.tac
                broadcastPLMNs: {contains: [$cell.plmn]}

- id: X2-002
  title: The eNB begins X2 with a Setup Request that lists its cells
  clause: TS 36.423 8.3.3.2
  requirement: X2 Setup Request lists every cell that the eNB serves, with its tracking area and PLMNs.
  requires: {cell: {declares: [id, plmn, tac]}}
  steps:
    - action: open-x2
    - expect: X2SetupRequest
      ies: *served
    - send: X2SetupResponse

- id: X2-003
  title: X2 Setup Response gives the CSG ID of a $access cell
  clause: TS 36.423 8.3.3.2
  requirement: Each CSG cell and hybrid cell in X2 Setup Response has its CSG ID.
  requires: {release: 10, cell: {access: $access, declares: [id]}}
  parameters: {access: [closed, hybrid]}
  steps:
    - connect: x2
    - send: X2SetupRequest
    - expect: X2SetupResponse
      ies:
        ServedCells:
          contains:
            - servedCellInfo: {cellId: {eUTRANcellIdentifier: $cell.id}, iE-Extensions: {CSG-Id: $cell.csg-id}}

- id: X2-004
  title: X2 Setup Request gives the CSG ID of a $access cell
  clause: TS 36.423 8.3.3.2
  requirement: Each CSG cell and hybrid cell in X2 Setup Request has its CSG ID.
  requires: {release: 10, cell: {access: $access, declares: [id]}}
  parameters: {access: [closed, hybrid]}
  steps:
    - action: open-x2
    - expect: X2SetupRequest
      ies:
        ServedCells:
          contains:
            - servedCellInfo: {cellId: {eUTRANcellIdentifier: $cell.id}, iE-Extensions: {CSG-Id: $cell.csg-id}}
    - send: X2SetupResponse

- id: X2-005
  title: X2 Setup Response lists the MME pool
  clause: TS 36.423 8.3.3.2
  requirement: The eNB lists the GU Group Ids that it supports, if they are available. S1 Setup gave it one.
  steps:
    - send: X2SetupRequest
    - expect: X2SetupResponse
      prefer: {GUGroupIDList: [{pLMN-Identity: $mme.plmn, mME-Group-ID: $mme.group-id}]}

- id: X2-007
  title: An X2 Setup that cannot be accepted gets X2 Setup Failure
  clause: TS 36.423 8.3.3.3
  requirement: The eNB refuses a request without Served Cells by X2 Setup Failure, and names the missing IE.
  steps:
    - connect: x2
    - {send: X2SetupRequest, damage: {omit: ServedCells}}
    - expect: X2SetupFailure
      ies:
        CriticalityDiagnostics:
          iEsCriticalityDiagnostics: [{iE-ID: 20, iECriticality: reject, typeOfError: missing}]
    - connect: x2
    - send: X2SetupRequest
    - {expect: X2SetupResponse, otherwise: inconclusive}

- id: X2-008
  title: After X2 Setup Failure the eNB waits for Time To Wait
  clause: TS 36.423 8.3.3.3
  requirement: After X2 Setup Failure with Time To Wait, the eNB waits at least that long before it tries X2 Setup with the same neighbour again.
  preamble:
    - action: open-x2
    - expect: X2SetupRequest
  steps:
    # Only a time beyond the eNB's own pause proves anything. A failure without one shows that pause.
    # The eNB has no duty to try again.
    - {send: X2SetupFailure, ies: {Cause: &busy misc/om-intervention}}
    - either:
        - - expect: X2SetupRequest
          - {send: X2SetupFailure, ies: {Cause: *busy, TimeToWait: v2s}}
          - {expect: X2SetupRequest, not-before: 2s, if-missing: inconclusive}
        - - {silence: X2SetupRequest, for: 800ms}
          - action: open-x2
          - {expect: X2SetupRequest, otherwise: inconclusive}
          - {send: X2SetupFailure, ies: {Cause: *busy, TimeToWait: v60s}}
          - {expect: X2SetupRequest, not-before: 60s, if-missing: inconclusive}
    - send: X2SetupResponse

- id: X2-009
  title: A Handover Request before X2 Setup is refused
  clause: TS 36.423 8.3.3.4
  requirement: An X2 Handover Request as the first message of an association is a logical error, and gets Handover Preparation Failure.
  preamble:  # it tells the cell, so that the request is not refused for a wrong guess
    - connect: x2
    - send: X2SetupRequest
    - expect: X2SetupResponse
  steps:
    - connect: x2
    - send: X2 HandoverRequest
    - expect: X2 HandoverPreparationFailure
      prefer: {Cause: protocol/*}
    - connect: x2
    - send: X2SetupRequest
    - {expect: X2SetupResponse, otherwise: inconclusive}
    - send: X2 HandoverRequest
    - {expect: X2 HandoverRequestAcknowledge, otherwise: inconclusive}

- id: X2-010
  title: When two X2 Setups cross and the eNB's own fails, X2 is not operational
  clause: TS 36.423 8.3.3.4
  requirement: An eNB that accepts the neighbour's setup and then has its own refused does not use the interface.
  preamble:
    - action: open-x2
    - expect: X2SetupRequest
    - send: X2SetupRequest
    - expect: X2SetupResponse
  steps:
    - {send: X2SetupFailure, ies: {Cause: misc/om-intervention}}
    - wait: $timers.silence  # the request takes another stream, and must not overtake the failure
    - send: X2 HandoverRequest
    # It may also close the association, or have begun another setup.
    - either:
        - - {expect: X2 HandoverPreparationFailure, if-missing: inconclusive}
        - - expect: X2 ErrorIndication
    - send: X2SetupRequest
    - {expect: X2SetupResponse, otherwise: inconclusive}
    - send: X2 HandoverRequest
    - {expect: X2 HandoverRequestAcknowledge, otherwise: inconclusive}
  finally:
    - send: X2SetupRequest
    - expect: X2SetupResponse

- id: X2-088
  title: X2 Setup Response lists the declared cell
  clause: TS 36.423 8.3.3.2
  requirement: X2 Setup Response lists every cell that the eNB serves.
  requires: {cell: {declares: [id]}}
  steps:
    - send: X2SetupRequest
    - expect: X2SetupResponse
      ies: {ServedCells: {contains: [{servedCellInfo: {cellId: {eUTRANcellIdentifier: $cell.id}}}]}}

- id: X2-089
  title: X2 Setup Request lists the MME pool
  clause: TS 36.423 8.3.3.2
  requirement: The eNB lists the GU Group Ids that it supports, if they are available. S1 Setup gave it one.
  steps:
    - action: open-x2
    - expect: X2SetupRequest
      prefer: {GUGroupIDList: [{pLMN-Identity: $mme.plmn, mME-Group-ID: $mme.group-id}]}
    - send: X2SetupResponse
