# A request that is ordinary but for its damage has the undamaged one as its control without asking.
- id: ICS-069
  title: An unknown IE marked reject fails the procedure
  clause: 10.3.4.2
  requirement: For an unknown IE marked reject, the eNB sends Initial Context Setup Failure and names the IE in Criticality Diagnostics.
  etsi: TC_S1AP_eNB_ERR_02
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      damage: {add: {id: 9999, criticality: reject}}
    - expect: InitialContextSetupFailure
      ies:
        CriticalityDiagnostics:
          iEsCriticalityDiagnostics: [{iE-ID: 9999, iECriticality: reject, typeOfError: not-understood}]
      prefer: {Cause: protocol/abstract-syntax-error-reject}

- id: ICS-070
  title: An unknown IE marked notify is skipped and reported
  clause: 10.3.4.2
  requirement: The eNB skips an unknown IE marked notify, and names it in the Criticality Diagnostics of Initial Context Setup Response.
  etsi: TC_S1AP_eNB_ERR_02
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      damage: {add: {id: 9999, criticality: notify}}
    - &notified
      expect: InitialContextSetupResponse
      ies:
        E-RABSetupListCtxtSURes: [{e-RAB-ID: 5}]
        CriticalityDiagnostics:
          iEsCriticalityDiagnostics: [{iE-ID: 9999, iECriticality: notify, typeOfError: not-understood}]

- id: ICS-071
  title: An unknown IE marked ignore is skipped in $position place
  clause: 10.3.4.2
  requirement: The eNB carries out Initial Context Setup Request as if an unknown IE marked ignore were not there, wherever it stands.
  parameters: {position: [first, last]}
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      damage: {add: {id: 9999, criticality: ignore, position: $position}}
    - expect: InitialContextSetupResponse
      ies: {E-RABSetupListCtxtSURes: [{e-RAB-ID: 5}]}

- id: ICS-072
  title: Every unknown IE marked notify is reported
  clause: 10.3.4.2
  requirement: The Criticality Diagnostics of Initial Context Setup Response have an item for each unknown IE marked notify.
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      damage: {add: [{id: 9998, criticality: notify}, {id: 9999, criticality: notify}]}
    - expect: InitialContextSetupResponse
      ies:
        CriticalityDiagnostics: {iEsCriticalityDiagnostics: [{iE-ID: 9998}, {iE-ID: 9999}]}

- id: ICS-073
  title: An unknown extension of a bearer, marked reject, fails the whole procedure
  clause: 10.3.4.2
  requirement: For an unknown E-RAB extension marked reject, the eNB sends Initial Context Setup Failure and names the extension, or the IE around it, in Criticality Diagnostics.
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies:
        E-RABToBeSetupListCtxtSUReq: [{e-RAB-ID: 5}, {e-RAB-ID: 6, iE-Extensions: {id-9999: {criticality: reject}}}]
    - expect: InitialContextSetupFailure
      ies:
        CriticalityDiagnostics:
          iEsCriticalityDiagnostics: {contains: [{iE-ID: {one-of: [9999, 52, 24]}, iECriticality: reject}]}

- id: ICS-074
  title: An unknown extension of a bearer, marked notify, is skipped and reported
  clause: 10.3.4.2
  requirement: The eNB skips an unknown E-RAB extension marked notify, and names it in the Criticality Diagnostics of Initial Context Setup Response.
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies:
        E-RABToBeSetupListCtxtSUReq: [{e-RAB-ID: 5, iE-Extensions: {id-9999: {criticality: notify}}}]
    - *notified

- id: ICS-075
  title: An unknown extension of a bearer, marked ignore, is skipped
  clause: 10.3.4.2
  requirement: The eNB carries out Initial Context Setup Request as if an unknown E-RAB extension marked ignore were not there.
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies:
        E-RABToBeSetupListCtxtSUReq: [{e-RAB-ID: 5, iE-Extensions: {id-9999: {criticality: ignore}}}]
    - expect: InitialContextSetupResponse
      ies: {E-RABSetupListCtxtSURes: [{e-RAB-ID: 5}]}

- id: ICS-076
  title: An undefined value of an IE marked reject fails the procedure
  clause: 10.3.4.2
  requirement: For a CS Fallback Indicator of no defined value, the eNB sends Initial Context Setup Failure and names the IE in Criticality Diagnostics.
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies: {CSFallbackIndicator: extension-20}
    - expect: InitialContextSetupFailure
      ies:
        CriticalityDiagnostics:
          iEsCriticalityDiagnostics: [{iE-ID: 108, iECriticality: reject, typeOfError: not-understood}]

- id: ICS-077
  title: An undefined value is handled by the criticality that was sent
  clause: 10.3.4.2
  requirement: The eNB skips a CS Fallback Indicator of no defined value that comes marked ignore, and sends Initial Context Setup Response.
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies: {CSFallbackIndicator: extension-20}
      damage: {criticality: {CSFallbackIndicator: ignore}}
    - expect: InitialContextSetupResponse

- id: ICS-078
  title: A request without $ie fails
  clause: 10.3.5
  requirement: For a request without $ie, the eNB sends Initial Context Setup Failure and names the IE in Criticality Diagnostics.
  parameters:
    - {ie: uEaggregateMaximumBitrate, id: 66}
    - {ie: E-RABToBeSetupListCtxtSUReq, id: 24}
    - {ie: UESecurityCapabilities, id: 107}
    - {ie: SecurityKey, id: 73}
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      damage: {omit: $ie}
    - expect: InitialContextSetupFailure
      ies:
        CriticalityDiagnostics:
          iEsCriticalityDiagnostics: {contains: [{iE-ID: $id, iECriticality: reject, typeOfError: missing}]}
      prefer: {Cause: protocol/*}

- id: ICS-079
  title: A missing and an unknown IE are both reported
  clause: 10.3.5
  requirement: The Criticality Diagnostics of Initial Context Setup Failure name both the missing Security Key and the unknown IE marked reject.
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      damage: {omit: SecurityKey, add: {id: 9999, criticality: reject}}
    - expect: InitialContextSetupFailure
      ies:
        CriticalityDiagnostics:
          iEsCriticalityDiagnostics: [{iE-ID: 73, typeOfError: missing}, {iE-ID: 9999, typeOfError: not-understood}]

- id: ICS-080
  title: A missing conditional IE of criticality ignore stops nothing
  clause: 10.3.5
  requirement: The eNB carries out an Initial Context Setup Request that activates MDT measurement M3 without the M3 Configuration.
  requires: {release: 11, features: [mdt]}
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      breaks: ie-missing
      ies:
        TraceActivation:
          iE-Extensions:
            MDTConfiguration:
              areaScopeOfMDT: pLMNWide
              mDTMode: {immediateMDT: {measurementsToActivate: 0b10100000, m1periodicReporting: {}}}
      control:
        ies:
          TraceActivation:
            iE-Extensions: {MDTConfiguration: {mDTMode: {immediateMDT: {iE-Extensions: {M3Configuration: {}}}}}}
    - {expect: InitialContextSetupResponse, if-refused: fail}

- id: ICS-081
  title: A request without $ie is rejected
  clause: 10.3.5
  requirement: The eNB names the missing $ie in the Criticality Diagnostics of an Error Indication, or of Initial Context Setup Failure if it knows both ids.
  etsi: TC_S1AP_eNB_ERR_04
  parameters:
    - {ie: eNB-UE-S1AP-ID, id: 8}
    - {ie: MME-UE-S1AP-ID, id: 0}
  preamble:  # an attach, so that the other id is one that the eNB knows
    - {action: connect-ue, with: {request: attach}}
    - expect: InitialUEMessage
  steps:
    - send: InitialContextSetupRequest
      damage: {omit: $ie}
    - either:
        - - expect: ErrorIndication
            ies:
              CriticalityDiagnostics:
                <<: &procedure {procedureCode: 9, triggeringMessage: initiating-message, procedureCriticality: reject}
                iEsCriticalityDiagnostics: &missing [{iE-ID: $id, iECriticality: reject, typeOfError: missing}]
        - - expect: InitialContextSetupFailure
            ies: {CriticalityDiagnostics: {iEsCriticalityDiagnostics: *missing}}

- id: ICS-082
  title: A request without any UE id is rejected by Error Indication
  clause: 10.3.5
  requirement: For an Initial Context Setup Request without either UE S1AP ID, an Error Indication names the procedure and both missing ids.
  etsi: TC_S1AP_eNB_ERR_04
  steps:
    - send: InitialContextSetupRequest
      damage: {omit: [MME-UE-S1AP-ID, eNB-UE-S1AP-ID]}
    - expect: ErrorIndication
      ies:
        CriticalityDiagnostics:
          <<: *procedure
          iEsCriticalityDiagnostics: [{iE-ID: 0, typeOfError: missing}, {iE-ID: 8, typeOfError: missing}]

- id: ICS-083
  title: An unknown IE marked $criticality goes into an Error Indication when no outcome can be filled
  clause: 10.3.4.2
  requirement: For an Initial Context Setup Request without UE S1AP IDs, an Error Indication names the procedure, and should name the unknown IE.
  etsi: TC_S1AP_eNB_ERR_03
  parameters: {criticality: [reject, notify]}
  steps:
    - send: InitialContextSetupRequest
      damage: {omit: [MME-UE-S1AP-ID, eNB-UE-S1AP-ID], add: {id: 9999, criticality: $criticality}}
    - expect: ErrorIndication
      ies: {CriticalityDiagnostics: *procedure}
      # The missing ids alone end the procedure, and the text does not say that the report must go beyond them.
      prefer:
        CriticalityDiagnostics: {iEsCriticalityDiagnostics: [{iE-ID: 9999, iECriticality: $criticality}]}

- id: ICS-084
  title: IEs in the wrong order fail the procedure ($row)
  clause: 10.3.6
  requirement: For IEs in the wrong order, the eNB sends Initial Context Setup Failure with the cause "falsely constructed message".
  parameters:
    - {row: key too early, order: [MME-UE-S1AP-ID, eNB-UE-S1AP-ID, SecurityKey]}
    - {row: reversed, order: reversed}
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      damage: {order: $order}
    - &falsely-constructed
      expect: InitialContextSetupFailure
      ies: {Cause: protocol/abstract-syntax-error-falsely-constructed-message}

- id: ICS-085
  title: A request with $ie twice fails
  clause: 10.3.6
  requirement: For a request with $ie twice, the eNB sends Initial Context Setup Failure with the cause "falsely constructed message".
  etsi: TC_S1AP_eNB_ERR_06
  parameters: {ie: [uEaggregateMaximumBitrate, E-RABToBeSetupListCtxtSUReq, SecurityKey]}
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      damage: {repeat: $ie}
    - *falsely-constructed

- id: ICS-086
  title: A request with a UE id twice is rejected
  clause: 10.3.6
  requirement: For a repeated eNB UE S1AP ID, the eNB sends Initial Context Setup Failure or Error Indication with the cause "falsely constructed message".
  etsi: TC_S1AP_eNB_ERR_06
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      damage: {repeat: eNB-UE-S1AP-ID}
    - either:
        - - *falsely-constructed
        - - {<<: *falsely-constructed, expect: ErrorIndication}

- id: ICS-087
  title: An Additional CS Fallback Indicator without high priority fails the procedure
  clause: 10.3.6
  requirement: For an Additional CS Fallback Indicator without high priority, the eNB sends Initial Context Setup Failure with the cause "falsely constructed message".
  parameters:
    - {row: normal fallback, indicator: cs-fallback-required}
    - {row: no fallback, indicator: absent}
  requires: {release: 12, features: [cs-fallback-priority]}
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      breaks: ie-wrongly-present
      ies: {CSFallbackIndicator: $indicator, AdditionalCSFallbackIndicator: no-restriction}
      control: {ies: {AdditionalCSFallbackIndicator: absent}}
    - *falsely-constructed
