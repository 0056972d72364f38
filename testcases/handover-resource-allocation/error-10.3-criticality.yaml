- id: HRA-071
  title: An unknown IE marked ignore is skipped when it stands $position
  clause: 10.3.4.2
  requirement: The target goes on as if an unknown IE with the criticality ignore had not come.
  parameters: {position: [last, first]}
  control: admitted
  steps:
    - send: HandoverRequest
      damage: {add: {id: 9999, criticality: ignore, position: $position}}
    - expect: HandoverRequestAcknowledge

- id: HRA-072
  title: An unknown IE marked notify is skipped and reported in the acknowledgement
  clause: 10.3.4.2
  requirement: The target skips an unknown IE marked notify, and names it in the Criticality Diagnostics of its response.
  control: admitted
  steps:
    - send: HandoverRequest
      damage: {add: {id: 9999, criticality: notify}}
    - expect: HandoverRequestAcknowledge
      ies: &notified
        CriticalityDiagnostics:
          iEsCriticalityDiagnostics:
            contains: [{iE-ID: 9999, iECriticality: notify, typeOfError: not-understood}]

- id: HRA-073
  title: An unknown IE marked reject gets Handover Failure that names it
  clause: 10.3.4.2
  requirement: >-
    For an unknown IE marked reject the target sends Handover Failure, not Error Indication, and names
    the IE in the Criticality Diagnostics.
  control: admitted
  steps:
    - send: HandoverRequest
      damage: {add: {id: 9999, criticality: reject}}
    - expect: HandoverFailure
      ies:
        CriticalityDiagnostics:
          iEsCriticalityDiagnostics:
            contains: [{iE-ID: 9999, iECriticality: reject, typeOfError: not-understood}]
      prefer: {Cause: protocol/abstract-syntax-error-reject}

- id: HRA-074
  title: Two unknown IEs marked reject are both reported
  clause: 10.3.4.2
  requirement: >-
    The target reads the whole message (10.3.1) and reports "one or more" of the unknown IEs marked
    reject. It is expected to report each.
  control: admitted
  steps:
    - send: HandoverRequest
      ies: {id-9998: {criticality: reject}, id-9999: {criticality: reject}}
    - expect: HandoverFailure
      ies:
        CriticalityDiagnostics:
          iEsCriticalityDiagnostics: {contains: [{iE-ID: {one-of: [9998, 9999]}}]}
      prefer:
        CriticalityDiagnostics:
          iEsCriticalityDiagnostics: {contains: [{iE-ID: 9998}, {iE-ID: 9999}]}

- id: HRA-075
  title: An unknown container extension marked ignore is skipped
  clause: 10.3.4.2
  requirement: An extension of the source's container goes by its own criticality. With ignore the target goes on.
  control: admitted
  steps:
    - send: HandoverRequest
      ies:
        Source-ToTarget-TransparentContainer: {iE-Extensions: {id-9999: {criticality: ignore}}}
    - expect: HandoverRequestAcknowledge

# The container's extensions have criticalities (9.2.1.7). But the diagnostics would go to the MME,
# which never sees inside the container, so here they are only preferred.
- id: HRA-076
  title: An unknown container extension marked notify is skipped and reported
  clause: 10.3.4.2
  requirement: The target skips an unknown container extension marked notify, and is expected to name it in its diagnostics.
  control: admitted
  steps:
    - send: HandoverRequest
      ies:
        Source-ToTarget-TransparentContainer: {iE-Extensions: {id-9999: {criticality: notify}}}
    - {expect: HandoverRequestAcknowledge, prefer: *notified}

- id: HRA-077
  title: An unknown container extension marked reject gets Handover Failure that names it
  clause: 10.3.4.2
  requirement: An unknown container extension marked reject gets Handover Failure, which is expected to name it.
  control: admitted
  steps:
    - send: HandoverRequest
      ies:
        Source-ToTarget-TransparentContainer: {iE-Extensions: {id-9999: {criticality: reject}}}
    - expect: HandoverFailure
      prefer:
        # Or it names the container, which it has then not wholly understood (10.3.2).
        CriticalityDiagnostics:
          iEsCriticalityDiagnostics: {contains: [{iE-ID: {one-of: [9999, 104]}}]}

- id: HRA-078
  title: An unknown bearer extension marked ignore does not cost the bearer
  clause: 10.3.4.2
  requirement: An unknown extension of an E-RAB goes by its own criticality, not by that of the list item around it.
  control: admitted
  steps:
    - send: HandoverRequest
      ies:
        E-RABToBeSetupListHOReq: [{iE-Extensions: {id-9999: {criticality: ignore}}}]
    - expect: HandoverRequestAcknowledge
      ies:
        E-RABAdmittedList: [{e-RAB-ID: 5}]

- id: HRA-079
  title: An unknown extension marked reject on one bearer fails the whole handover
  clause: 10.3.4.2
  requirement: For an unknown E-RAB extension marked reject the target sends Handover Failure, and admits no E-RAB.
  steps:
    - send: HandoverRequest
      ies:
        E-RABToBeSetupListHOReq:
          - {e-RAB-ID: 5}
          - {e-RAB-ID: 6, iE-Extensions: {id-9999: {criticality: reject}}}
      control: undamaged
    - expect: HandoverFailure
      ies:
        # The extension, or the item or list around it (10.3.2).
        CriticalityDiagnostics:
          iEsCriticalityDiagnostics: {contains: [{iE-ID: {one-of: [9999, 27, 53]}}]}

- id: HRA-080
  title: A cause value of a later release does not stop the handover
  clause: 10.3.4.2
  requirement: Cause has the criticality ignore, so the target goes on if it does not know the value.
  control: admitted
  steps:
    - send: HandoverRequest
      ies: {Cause: radioNetwork/extension-60}
    - expect: HandoverRequestAcknowledge

- id: HRA-081
  title: A handover type of a later release is rejected
  clause: 10.3.4.2
  requirement: Handover Type has the criticality reject, so a value that the target does not know fails the handover.
  steps:
    - send: HandoverRequest
      ies: {HandoverType: extension-60}
      control: undamaged
    - expect: HandoverFailure
      ies:
        CriticalityDiagnostics:
          iEsCriticalityDiagnostics: {contains: [{iE-ID: 1, typeOfError: not-understood}]}
