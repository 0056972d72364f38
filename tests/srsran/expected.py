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


# With two-enbs.yaml.
TWO_ENBS = {
    "S1H-060": ("pass", ""),  # there and back, with data before and after each
    "S1H-020": ("pass", ""),  # the keys of three handovers
    "S1H-007": ("pass", ""),  # TS1RELOCoverall
    "S1H-033": ("pass", ""),  # it cancels where a bearer was not admitted
    "S1H-041": ("fail", "Acknowledge came in place of HandoverFailure"),  # only a GBR bearer
    "S1H-043": ("fail", "ErrorIndication came where none may"),  # a command after the cancel
    "S1H-047": ("pass", ""),  # the UE never arrives
    "S1H-061": ("pass", ""),  # two bearers
    "S1H-062": ("pass", ""),  # another gateway
    "S1H-065": ("fail", "carries no data"),  # it waits for an End Marker that cannot come
    "S1H-071": ("pass", ""),  # the counts of the status
    "S1H-083": ("pass", ""),  # indirect forwarding
    "UP-001": ("fail", "Length field"),  # of Echo Response
    "UP-003": ("fail", "Length field"),  # of Error Indication
    "UP-007/unknown": ("fail", "carries no data"),  # an extension header that it should skip
    "UP-025/gbr": ("pass", ""),
    "UP-027/6": ("pass", ""),  # uplink on a dedicated bearer
    "UP-030": ("pass", ""),  # nothing after release
}


def check(result):
    verdict, words = (VERDICTS | TWO_ENBS)[result["id"]]
    assert (result["verdict"], words in result["reason"]) == (verdict, True), result["reason"]


def check_data_around_handovers(there_and_back):
    events = there_and_back["events"]
    arrivals = [each.get("enb", "dut") for each in events if each.get("name") == "HandoverNotify"]
    assert arrivals[-2:] == ["peer", "dut"]
    flows = there_and_back["user_plane"]["flows"][-3:]
    assert [(flow["received"] > 0, flow["lost"]) for flow in flows] == [(True, 0)] * 3
