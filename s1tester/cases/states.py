"""The states in which a case can ask for a UE. Each is only a preamble, written once."""

from typing import Any

Steps = list[dict[str, Any]]

_CONNECTED: Steps = [{"action": "connect-ue"}, {"expect": "InitialUEMessage"}]
_ATTACHED: Steps = [
    *_CONNECTED,
    {"send": "InitialContextSetupRequest"},
    {"expect": "InitialContextSetupResponse"},
]
STATES: dict[str, Steps] = {
    "new": [],
    "connected": _CONNECTED,
    "attached": _ATTACHED,
    "idle": [
        *_ATTACHED,
        {"send": "UEContextReleaseCommand"},
        {"expect": "UEContextReleaseComplete"},
        {"action": "camp-ue"},
    ],
    "handing-over": [*_ATTACHED, {"action": "trigger-handover"}, {"expect": "HandoverRequired"}],
    "admitted": [{"send": "HandoverRequest"}, {"expect": "HandoverRequestAcknowledge"}],
}
