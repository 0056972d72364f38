# Files run in the order of their names, and an eNB may have room for few UEs in a run. These cases
# show only that a request is accepted, so they come after those that can find more.
- id: HRA-008
  title: A handover with the cause $cause is acknowledged
  clause: 8.4.2.2
  requirement: A target that admits the UE sends Handover Request Acknowledge, whatever the reason for the handover.
  parameters: {cause: [time-critical-handover, resource-optimisation-handover, reduce-load-in-serving-cell]}
  steps:
    - send: HandoverRequest
      ies: {Cause: $cause}
    - expect: HandoverRequestAcknowledge

- id: HRA-050
  title: A UE with a radio capability of $size octets is admitted
  clause: 9.2.1.7
  requirement: >-
    The RRC container has no size limit. The target answers a Handover Request whose capability needs
    several SCTP chunks and still fits one PDCP SDU, the most that a UE sends at once.
  parameters:
    - {row: 2000, size: 2000, octets: 00*2000}
    - {row: 7500, size: 7500, octets: 00*7500}
  # Zero octets are an INTER RAT HANDOVER INFO with nothing in it.
  steps:
    - send: HandoverRequest
      ies:
        Source-ToTarget-TransparentContainer:
          rRC-Container:
            ue-RadioAccessCapabilityInfo:
              - {rat-Type: eutra}
              - {rat-Type: utra, ueCapabilityRAT-Container: $octets}
    - expect: HandoverRequestAcknowledge
