"""What srsENB (commit 1fab3df) earns by the standard. The verdicts are model-labelled."""

# Case: (verdict, words that its reason must hold).
VERDICTS = {
    "SET-001": ("pass", ""),
    # As a handover target.
    "HRA-001": ("pass", ""),
    "HRA-031/1": ("inconclusive", "The control failed"),  # it has no GBR QCI
    "HRA-027": ("warn", "non-UE stream"),  # rightly refused, like the next
    "HRA-046": ("warn", "non-UE stream"),
    "HRA-033": ("fail", "E-RABAdmittedList"),  # admits a repeated E-RAB ID
    "HRA-023": ("warn", "Acknowledge came in place of HandoverFailure"),  # in an open cell
    "HRA-047": ("fail", "Acknowledge came in place of HandoverFailure"),  # no AS-Config
    "HRA-086": ("fail", "Acknowledge came in place of HandoverFailure"),  # IEs in reverse
    "HRA-071/last": ("fail", "ErrorIndication came in place"),  # an unknown IE marked ignore
    "HRA-075": ("fail", "HandoverFailure came in place"),  # the same, in the container
    "HRA-073": ("fail", "ErrorIndication came in place"),  # an unknown IE marked reject
    "HRA-082/security-context": ("fail", "ErrorIndication came in place"),
    "MGT-001": ("fail", "No ResetAcknowledge came"),
    # With srsUE.
    "NAS-001": ("pass", ""),
    "ICS-001": ("pass", ""),
    "ICS-016": ("pass", ""),  # the UE answers the NAS message of a dedicated bearer
    "ICS-059": ("fail", "InitialContextSetupFailure"),  # a wrong key brings a release request
    "RAB-001": ("pass", ""),
    "PAG-001": ("pass", ""),
    "HOP-001": ("pass", ""),
    "HOP-016": ("pass", ""),
    "HOP-058": ("pass", ""),  # command
    "HOP-040": ("pass", ""),  # failure
    "HOP-043": ("pass", ""),  # TS1RELOCprep
    "HOP-060": ("pass", ""),  # TS1RELOCoverall
    "OVL-002/mo-Signalling": ("inconclusive", "came where none may"),  # it lets every UE through
    "OVL-005/mo-Data": ("fail", "InitialUEMessage came where none may"),
}


TWO_ENBS = {}


def check(result):
    verdict, words = VERDICTS[result["id"]]
    assert (result["verdict"], words in result["reason"]) == (verdict, True), result["reason"]
