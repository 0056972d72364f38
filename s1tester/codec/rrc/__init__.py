"""Complete RRC containers (TS 36.331 clause 10), as named fields with ordinary values.

They describe a Release 8 source and UE, which every target must understand, unless the band or
what is asked for needs a later release. docs/stimuli.md lists the values.
"""

from s1tester.codec.rrc.bearers import Fields, radio_bearer, radio_bearers
from s1tester.codec.rrc.capability import COMMON_BANDS, Ability, capability_list
from s1tester.codec.rrc.handover import handover_command, handover_preparation
from s1tester.codec.rrc.reading import bands_of, source_carrier, target_carrier

__all__ = [
    "COMMON_BANDS",
    "Ability",
    "Fields",
    "bands_of",
    "capability_list",
    "handover_command",
    "handover_preparation",
    "radio_bearer",
    "radio_bearers",
    "source_carrier",
    "target_carrier",
]
