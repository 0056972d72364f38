id: HRA-045
title: The acknowledgement holds an RRC handover command
clause: 9.2.1.8
requirement: >-
  The RRC container is a HandoverCommand whose reconfiguration has mobility control information
  and the security configuration for a handover within LTE (TS 36.331 6.2.2, 10.2.2).
steps:
  - send: HandoverRequest
  - expect: HandoverRequestAcknowledge
    ies:
      Target-ToSource-TransparentContainer:
        rRC-Container:
          mobilityControlInfo: present
          securityConfigHO: {handoverType: intraLTE}
---
id: HRA-046
title: An RRC container that does not decode is refused
clause: 8.4.2.3
requirement: If the RRC container lacks what TS 36.331 requires, the target sends Handover Failure.
steps:
  - send: HandoverRequest
    breaks: undecodable-container
    ies:
      Source-ToTarget-TransparentContainer: {rRC-Container: 0f}
    control: {ies: {Source-ToTarget-TransparentContainer: {rRC-Container: default}}}
  - expect: HandoverFailure
---
id: HRA-047
title: An RRC container without AS-Config and AS-Context is refused
clause: 8.4.2.3
requirement: >-
  AS-Config and AS-Context are mandatory in the RRC container of a handover within LTE (TS 36.331
  10.2.2). Without them the target sends Handover Failure.
steps:
  - send: HandoverRequest
    breaks: [as-config-missing, as-context-missing]
    ies:
      Source-ToTarget-TransparentContainer: {rRC-Container: {as-Config: absent, as-Context: absent}}
    control: {ies: {Source-ToTarget-TransparentContainer: {rRC-Container: default}}}
  - expect: HandoverFailure
---
id: HRA-048
title: An RRC container that lacks only $part is refused
clause: 8.4.2.3
requirement: TS 36.331 10.2.2 and 10.3 require $part within LTE. Without it the target sends Handover Failure.
parameters:
  - {row: as-config, part: AS-Config, breaks: as-config-missing, rrc: {as-Config: absent}}
  - {row: as-context, part: AS-Context, breaks: as-context-missing, rrc: {as-Context: absent}}
  - row: reestablishment
    part: the re-establishment information
    breaks: as-context-missing
    rrc: {as-Context: {reestablishmentInfo: absent}}
steps:
  - send: HandoverRequest
    breaks: $breaks
    ies:
      Source-ToTarget-TransparentContainer: {rRC-Container: $rrc}
    control: {ies: {Source-ToTarget-TransparentContainer: {rRC-Container: default}}}
  - expect: HandoverFailure
---
id: HRA-049
title: An RRC container without the UE's E-UTRA capability is refused
clause: 8.4.2.3
requirement: >-
  An LTE source includes the capability unless a UE Radio Capability ID is in use (TS 36.331
  10.2.2). With neither, the target sends Handover Failure.
steps:
  - send: HandoverRequest
    breaks: capability-missing
    ies:
      Source-ToTarget-TransparentContainer: {rRC-Container: {ue-RadioAccessCapabilityInfo: []}}
    control: {ies: {Source-ToTarget-TransparentContainer: {rRC-Container: default}}}
  - expect: HandoverFailure
---
id: HRA-051
title: A Composite Available Capacity Group is ignored within LTE ($row)
clause: 8.4.2.4
requirement: In an intra-LTE handover the target ignores the Composite Available Capacity Group (a draft), whatever load it reports.
requires: {release: 9}
parameters:
  - {row: full-cell, free: 0}
  - {row: empty-cell, free: 100}
steps:
  - send: HandoverRequest
    ies:
      Source-ToTarget-TransparentContainer:
        iE-Extensions:
          CompositeAvailableCapacityGroup:
            dL-CompositeAvailableCapacity: {cellCapacityClassValue: 100, capacityValue: $free}
            uL-CompositeAvailableCapacity: {cellCapacityClassValue: 100, capacityValue: $free}
    control: {ies: {Source-ToTarget-TransparentContainer: {iE-Extensions: absent}}}
  - expect: HandoverRequestAcknowledge
    if-refused: fail
    ies:
      E-RABAdmittedList: [{e-RAB-ID: 5}]
