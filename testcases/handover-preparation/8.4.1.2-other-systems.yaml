# The standing checks look into the container, for its coding and for the UE's history.
- id: HOP-007
  title: Handover to UTRAN names an RNC and sends it the UE's history
  clause: 8.4.1.2
  requirement: >-
    A PS handover to UTRAN names the target RNC with its routing area, and has a Source RNC to
    Target RNC Transparent Container with UE History Information.
  etsi: [TC_S1AP_eNB_HAS_02]
  ue: attached
  steps:
    - {action: trigger-handover, with: {target: utran}}
    - either:
        - - expect: HandoverRequired
            ies:
              HandoverType: ltetoutran
              TargetID: {targetRNC-ID: {rAC: present}}
            prefer: {SRVCCHOIndication: absent}
        - &stays-in-lte
          - {expect: HandoverRequired, ies: {HandoverType: intralte, TargetID: targeteNB-ID}}
          - inconclusive: The eNB chose a target within LTE, as it may.

- id: HOP-008
  title: Handover to GERAN names a cell with its routing area
  clause: 8.4.1.2
  requirement: A PS handover to GERAN names the target by its cell global identity, with the routing area.
  etsi: [TC_S1AP_eNB_HAS_03]
  ue: attached
  steps:
    - {action: trigger-handover, with: {target: geran}}
    - either:
        - - expect: HandoverRequired
            ies:
              HandoverType: ltetogeran
              TargetID: {cGI: {rAC: present}}
            prefer: {SRVCCHOIndication: absent}
        - *stays-in-lte

- id: HOP-009
  title: Handover to NG-RAN names an NG-RAN node
  clause: 8.4.1.2
  requirement: A handover to NG-RAN has the type EPS to 5GS, and a Target NG-RAN Node ID.
  requires: {release: 15}
  ue: attached
  steps:
    - {action: trigger-handover, with: {target: nr}}
    - either:
        - - expect: HandoverRequired
            ies: {HandoverType: eps-to-5gs, TargetID: targetgNgRanNode-ID}
        - *stays-in-lte

# That the UE and the neighbour call for SRVCC is the word of the lab's trigger-handover action.
- id: HOP-010
  title: SRVCC to UTRAN is indicated, with one container
  clause: 8.4.1.2
  requirement: >-
    SRVCC to UTRAN has SRVCC HO Indication and no secondary container. The target has a routing
    area only if the PS domain is involved.
  requires: &voice {features: [srvcc], qcis: [1]}
  ue: connected
  preamble: &in-a-call
    - send: InitialContextSetupRequest
      ies:
        SRVCCOperationPossible: possible
        E-RABToBeSetupListCtxtSUReq: &bearers
          - {e-RAB-ID: 5}
          - {e-RAB-ID: 6, e-RABlevelQoSParameters: {qCI: 1, gbrQosInformation: {}}}
    - &both-set-up
      expect: InitialContextSetupResponse
      ies: {E-RABSetupListCtxtSURes: [{e-RAB-ID: 5}, {e-RAB-ID: 6}]}
  steps:
    - {action: trigger-handover, with: {target: utran-srvcc}}
    - either:
        - - expect: HandoverRequired
            ies:
              all-of:
                - {HandoverType: ltetoutran, Source-ToTarget-TransparentContainer-Secondary: absent}
                - one-of:
                    - {SRVCCHOIndication: pSandCS, TargetID: {targetRNC-ID: {rAC: present}}}
                    - {SRVCCHOIndication: cSonly, TargetID: {targetRNC-ID: {rAC: absent}}}
        - *stays-in-lte

- id: HOP-011
  title: SRVCC to GERAN has a container and a routing area for just the domains it indicates
  clause: 8.4.1.2
  requirement: >-
    In Handover Required for SRVCC to GERAN, "CS only" comes with no routing area and no secondary
    container. "PS and CS" comes with both, and without PS Service Not Available.
  requires: *voice
  ue: connected
  preamble: *in-a-call
  steps:
    - {action: trigger-handover, with: {target: geran-srvcc}}
    - either:
        - - expect: HandoverRequired
            ies:
              one-of:
                - SRVCCHOIndication: cSonly
                  TargetID: {cGI: {rAC: absent}}
                  Source-ToTarget-TransparentContainer-Secondary: absent
                - SRVCCHOIndication: pSandCS
                  TargetID: {cGI: {rAC: present}}
                  Source-ToTarget-TransparentContainer-Secondary: present
                  PS-ServiceNotAvailable: absent
        - *stays-in-lte

- id: HOP-012
  title: SRVCC to GERAN carries the UE's classmarks
  clause: 9.1.5.1
  requirement: With the type LTE to GERAN and SRVCC HO Indication, MS Classmark 2 and 3 are present.
  requires: *voice
  ue: connected
  preamble: *in-a-call
  steps:
    - {action: trigger-handover, with: {target: geran-srvcc}}
    - either:
        - - expect: HandoverRequired
            ies: {HandoverType: ltetogeran, SRVCCHOIndication: present, MSClassmark2: present, MSClassmark3: present}
        - *stays-in-lte

# TS 36.413 says when SRVCC must be indicated. When it must not be is left to TS 23.216, so these warn.
- id: HOP-013
  title: No SRVCC unless the MME said that it is possible
  clause: 8.4.1.2
  requirement: Without SRVCC Operation Possible in Initial Context Setup Request, no Handover Required has SRVCC HO Indication.
  requires: *voice
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies: {E-RABToBeSetupListCtxtSUReq: *bearers}
      control:
        ies: {SRVCCOperationPossible: possible}
        then: &uses-srvcc
          - *both-set-up
          - &trigger {action: trigger-handover, with: {target: utran-srvcc}}
          - {expect: HandoverRequired, ies: {SRVCCHOIndication: present}}
    - {<<: *both-set-up, otherwise: inconclusive}
    - *trigger
    - &no-srvcc
      either:
        - *stays-in-lte
        - &packets-only [{expect: HandoverRequired, prefer: {SRVCCHOIndication: absent}}]
        - - &stays {silence: HandoverRequired, for: $timers.ue}
          - *trigger  # the first may have missed
          - either:
              - *stays-in-lte
              - *packets-only
              - - *stays
                - {send: DownlinkNASTransport, ies: {NAS-PDU: $ue.nas.identity-request}}
                - {expect: UplinkNASTransport, nas: identity-response, otherwise: inconclusive}

- id: HOP-014
  title: No SRVCC for a UE that has no call
  clause: 8.4.1.2
  requirement: Handover Required has SRVCC HO Indication only where that is needed, which is for a UE with a QCI 1 bearer.
  requires: *voice
  ue: connected
  steps:
    - send: InitialContextSetupRequest
      ies: {SRVCCOperationPossible: possible}
      control: {ies: {E-RABToBeSetupListCtxtSUReq: *bearers}, then: *uses-srvcc}
    - {expect: InitialContextSetupResponse, otherwise: inconclusive}
    - *trigger
    - *no-srvcc
