"""The simulated UE's side of activating, modifying and deactivating a bearer."""

from s1tester.nas.fields import EsmCause
from s1tester.nas.messages import Message, encode

BEARER_IDS = range(5, 16)


def manage_bearer(request: Message, bearers: set[int], default: int) -> bytes | None:
    """Apply the request to `bearers`, and give the plain answer. None for any other message."""
    bearer_id, invalid = request.bearer_id, EsmCause.INVALID_BEARER.to_bytes()
    match request.name:
        case "ESMActDediEPSBearerCtxtRequest":
            free = bearer_id in BEARER_IDS and bearer_id != default
            linked = request.number("LinkedEPSBearerId") == default
            if not (default in bearers and free and linked):
                return encode("ESMActDediEPSBearerCtxtReject", bearer_id, ESMCause=invalid)
            bearers.add(bearer_id)
            return encode("ESMActDediEPSBearerCtxtAccept", bearer_id)
        case "ESMModifyEPSBearerCtxtRequest":
            if bearer_id not in bearers:
                return encode("ESMModifyEPSBearerCtxtReject", bearer_id, ESMCause=invalid)
            return encode("ESMModifyEPSBearerCtxtAccept", bearer_id)
        case "ESMDeactEPSBearerCtxtRequest":
            bearers.discard(bearer_id)
            return encode("ESMDeactEPSBearerCtxtAccept", bearer_id)
    return None
