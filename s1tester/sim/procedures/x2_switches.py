"""The faults and variants of the target of an X2 handover."""

from s1tester.sim.admission import BearerFaults, SecurityFaults
from s1tester.sim.damage import alters, on_stream, rewrite
from s1tester.sim.procedures.x2_context import CONSENT, MDT_PLMNS
from s1tester.sim.procedures.x2_interface import X2
from s1tester.sim.state import OLD_X2_ID
from s1tester.sim.switches import fault, variant
from s1tester.sim.target import TargetFaults

_SUCCESS, _FAILURE, _ABNORMAL = (f"TS 36.423 8.2.1.{number}" for number in (2, 3, 4))

BEARERS = BearerFaults(
    repeats_admitted=fault("x2-repeated-id-admitted", _ABNORMAL, "Admits bearers sharing an id"),
    first_repeat_admitted=fault("x2-first-repeat-admitted", _ABNORMAL, "Admits the first of two"),
    only_adjacent_repeats=fault("x2-adjacent-repeats-only", _ABNORMAL, "Compares neighbours only"),
    gbr_unchecked=fault("x2-gbr-unchecked", _ABNORMAL, "Admits a GBR bearer without GBR data"),
    gbr_checked_for_qci_1=fault("x2-gbr-qci-1-only", _ABNORMAL, "Wants GBR data for QCI 1 only"),
    qci_unchecked=fault("x2-any-qci", _SUCCESS, "Admits a bearer whose QCI it does not have"),
    gbr_alone_admitted=fault("x2-gbr-alone", _FAILURE, "Acknowledges without any non-GBR bearer"),
    all_or_nothing=fault(
        "x2-all-or-nothing", _SUCCESS, "Fails altogether when one bearer fails", declines=True
    ),
    failed_unreported=fault("x2-failed-unreported", _SUCCESS, "Does not list refused bearers"),
    last_unreported=fault("x2-last-unreported", _SUCCESS, "Leaves out the last admitted bearer"),
)
SECURITY = SecurityFaults(
    cipher_unchecked=fault("x2-cipher-unchecked", _ABNORMAL, "Admits with no cipher in common"),
    integrity_unchecked=fault(
        "x2-integrity-unchecked", _ABNORMAL, "Admits with no integrity algorithm in common"
    ),
    null_cipher_refused=fault(
        "x2-eea0-refused", _ABNORMAL, "Refuses EEA0 where it is allowed", declines=True
    ),
    null_integrity_refused=fault("x2-eia0-refused", _SUCCESS, "Refuses EIA0 where it is allowed"),
)
TARGET = TargetFaults(
    unknown_cell_admitted=fault("x2-unknown-cell", _FAILURE, "Admits to a cell that it lacks"),
    cell_plmn_unchecked=fault("x2-cell-plmn-unchecked", _FAILURE, "Ignores the target cell's PLMN"),
    serving_plmn_unchecked=fault("x2-foreign-serving-plmn", _ABNORMAL, "Admits any serving PLMN"),
    rrc_unread=fault("x2-rrc-unread", _FAILURE, "Admits with an undecodable RRC context"),
    as_config_optional=fault("x2-as-config-unchecked", _FAILURE, "Needs no AS-Config"),
    as_context_optional=fault("x2-as-context-unchecked", _FAILURE, "Needs no AS-Context"),
    capability_optional=fault("x2-capability-unchecked", _FAILURE, "Needs no UE capability"),
    rrc_content_optional=fault("x2-rrc-content-unchecked", _FAILURE, "Admits without AS-Config"),
    command_undecodable=fault("x2-command-undecodable", _SUCCESS, "Returns a bad RRC container"),
    command_wrong_ncc=fault("x2-command-wrong-ncc", _SUCCESS, "Tells the UE another key count"),
)
STORED = {
    "HandoverRestrictionList": fault("x2-forgets-restrictions", _SUCCESS, "Forgets restrictions"),
    "SubscriberProfileIDforRFP": fault("x2-forgets-profile-id", _SUCCESS, "Forgets the profile id"),
    "SRVCCOperationPossible": fault("x2-forgets-srvcc", _SUCCESS, "Forgets that SRVCC is possible"),
    "RequestType": fault("x2-no-location-reporting", _SUCCESS, "Starts no location reporting"),
    "TraceActivation": fault("x2-forgets-trace", _SUCCESS, "Starts no trace"),
    CONSENT: fault("x2-forgets-mdt-consent", _SUCCESS, "Forgets the consent to MDT"),
    MDT_PLMNS: fault("x2-forgets-mdt-plmns", _SUCCESS, "Forgets the PLMNs of the consent to MDT"),
    "SecurityContext": None,
    "GUMMEI-ID": None,
    "uEaggregateMaximumBitrate": None,
    "UESecurityCapabilities": None,
    "CSGMembershipStatus": None,
}
NO_ANSWER = fault("x2-no-answer", _SUCCESS, "Never sends the acknowledgement")
FORGETS_HISTORY = fault("x2-forgets-history", _SUCCESS, "Does not store the UE's history")
HYBRID_UNCHECKED = fault("x2-hybrid-without-membership", _ABNORMAL, "Needs no membership status")
CSG_UNCHECKED = fault("x2-foreign-csg-admitted", _ABNORMAL, "Admits to a closed cell from any cell")
HYBRID_CLOSED = fault(
    "x2-hybrid-members-only", _SUCCESS, "Keeps non-members out of a hybrid cell", declines=True
)
CSG_REFUSED = fault(
    "x2-own-csg-refused", _ABNORMAL, "Admits to a closed cell from no cell", declines=True
)
GBR_REFUSED = fault(
    "x2-gbr-information-unread", _SUCCESS, "Overlooks the GBR QoS information", declines=True
)
REUSE_ACCEPTED = fault("x2-reused-id-accepted", "10.6", "Takes an Old eNB UE X2AP ID twice")
# The optional parts of a request, each with the fault of failing when it is there. Those that are
# fields of the UE's context have no criticality, so nothing forbids the refusal.
REFUSED_FOR = {
    name: fault(
        f"x2-{label}-refused",
        _SUCCESS,
        f"Fails when the request has {name}",
        declines=name[0].islower(),
    )
    for label, name in (
        ("trace", "TraceActivation"),
        ("extended-trace", "ExtendedTraceActivations"),
        ("srvcc", "SRVCCOperationPossible"),
        ("restrictions", "handoverRestrictionList"),
        ("location-reporting", "locationReportingInformation"),
        ("imeisv", "Masked-IMEISV"),
    )
}
SHORT_HISTORY = fault(
    "x2-history-limit", _SUCCESS, "Takes a history of 15 cells at most", declines=True
)
UNASKED_TUNNEL = fault("x2-forwarding-unasked", _SUCCESS, "Accepts forwarding that is not proposed")
OWN_ALGORITHMS = fault("x2-own-algorithms", _SUCCESS, "Takes its best algorithms for every UE")
CHO_IRREPLACEABLE = fault(
    "x2-cho-replace-refused", _SUCCESS, "Replaces no conditional handover", declines=True
)
CHO_UNMARKED = fault("x2-cho-unmarked", _SUCCESS, "Answers a conditional handover as a plain one")
CHO_UNKNOWN = fault("x2-cho-replace-unchecked", _ABNORMAL, "Replaces a handover that it never had")
DAPS_UNANSWERED = fault("x2-daps-unanswered", _SUCCESS, "Says nothing about a request for DAPS")
FEW_TRACES = fault("x2-extended-trace-limit", _SUCCESS, "Takes 14 extended traces at most")
NO_PATH_SWITCH = fault("x2-no-path-switch", "8.4.4.2", "Does not tell the MME that the UE came")
NO_RELEASE = fault("x2-no-context-release", "TS 36.423 8.2.3.2", "Never releases the source")
EARLY_RELEASE = fault(
    "x2-early-context-release", "TS 36.423 8.2.3.2", "Releases the source too soon"
)
CANCEL_IGNORED = fault("x2-cancel-ignored", "TS 36.423 8.2.4.2", "Keeps a cancelled handover")
CANCEL_NEEDS_PAIR = fault(
    "x2-cancel-needs-both-ids", "TS 36.423 8.2.4.2", "Ignores a cancel without its own UE id"
)
CANCEL_NEEDS_TIMER = fault(
    "x2-cancel-needs-timer-cause", "TS 36.423 8.2.4.2", "Heeds a cancel only for a timer's expiry"
)
CANCEL_LIMITED = fault(
    "x2-cancel-heeds-candidates", "TS 36.423 8.2.4.4", "Lets a cell list limit any cancel"
)
CANCEL_REPORTED = fault("x2-stray-cancel-indicated", "TS 36.423 8.2.4.4", "Reports a stray cancel")
STATUS_REPORTED = fault("x2-stray-status-indicated", "TS 36.423 8.2.2.3", "Reports a stray status")
STRAY_REPORTED = fault(
    "x2-stray-cho-message-indicated", "TS 36.423 8.2.5.4", "Reports a stray message of a CHO"
)
STATUS_REFUSED = fault(
    "x2-status-refused", "TS 36.423 8.2.2.2", "Objects to a count whose hyperframe is not 0"
)
UPLINK_FORWARDING = variant("x2-uplink-forwarding", _SUCCESS, "Asks for uplink forwarding")
NO_FORWARDING = variant("x2-no-forwarding", _SUCCESS, "Declines all data forwarding", declines=True)
SAME_ALGORITHMS = variant(
    "x2-omits-null-algorithms", "TS 36.331 6.2.2", "Does not repeat the source's EEA0 and EIA0"
)
alters(
    fault("x2-wrong-old-id", _SUCCESS, "Acknowledges under another Old eNB UE X2AP ID"),
    rewrite(OLD_X2_ID, lambda number: number ^ 1),
    "HandoverRequestAcknowledge",
    protocol=X2,
)
alters(
    fault("x2-ue-on-stream-0", "TS 36.422 7", "Acknowledges on the non-UE stream"),
    on_stream(0),
    "HandoverRequestAcknowledge",
    protocol=X2,
)
