"""What OpenAirInterface's eNB (commit 883724b977) earns. The verdicts are model-labelled."""

# Case: (verdict, words that its reason must hold).
VERDICTS = {
    "SET-001": ("pass", ""),
    "ERR-004/reject": ("fail", "No ErrorIndication came"),  # and it is not called dead for that
    "ERR-006": ("inconclusive", "No ErrorIndication came"),  # its silence shows nothing
    # X2.
    "X2-001": ("pass", ""),
    "X2-002": ("pass", ""),  # open-x2 restarts the eNB
    "X2-005": ("warn", "GUGroupIDList"),
    "X2-008": ("fail", "crashes after X2 X2SetupFailure"),
    "X2-016": ("fail", "crashes after X2 HandoverRequest"),
    # With its UE.
    "NAS-001": ("pass", ""),
    "NAS-011/connected": ("pass", ""),  # the UE misnumbers its answer
    "ICS-001": ("pass", ""),
    "ICS-005/3": ("fail", "crashes after InitialContextSetupRequest"),  # just after its answer
    "ICS-069": ("fail", "InitialContextSetupResponse came in place"),
    "CTX-003/normal-release": ("pass", ""),
    "RAB-001": ("pass", ""),
    "RAB-005": ("pass", ""),  # the UE answers with EMM Status
    "RAB-018": ("fail", "crashes after E-RABModifyRequest"),  # after the clean-up
}


def check(result):
    verdict, words = VERDICTS[result["id"]]
    assert (result["verdict"], words in result["reason"]) == (verdict, True), result["reason"]
