# S1 shows a page only by the UE's answer.
- id: PAG-001
  title: An idle UE is paged by its S-TMSI
  clause: 8.5.2
  requirement: The eNB pages the UE in the cells of the listed tracking area.
  ue: idle
  steps:
    - send: Paging
    - either:
        - - &answer
            expect: InitialUEMessage
            ies: {RRC-Establishment-Cause: mt-Access}
            otherwise: inconclusive
        # One page can be missed on the radio, so an MME repeats it.
        - - silence: InitialUEMessage
          - send: Paging
          - &answer-unless-the-ue-is-gone
            either:
              - - *answer
              - - &no-answer {silence: InitialUEMessage, for: $timers.ue}
                - action: connect-ue
                - expect: InitialUEMessage
                - fail: The UE answered neither of two pages, although it can reach the MME.

- id: PAG-002
  title: An idle UE is paged by its IMSI
  clause: 8.5.2
  requirement: The eNB pages with the identity that the MME gives, also if that is an IMSI.
  ue: idle
  preamble:
    - wait: $timers.silence # for the UE to settle in its cell
  steps:
    - {send: Paging, ies: {UEPagingID: {iMSI: $ue.imsi}}}
    - either:
        - - {expect: InitialUEMessage, nas: attach-request} # TS 24.301 5.6.2.2.2
        - &came-unasked
          - expect: InitialUEMessage
          - inconclusive: The UE came, but not with an answer to this page.
        - - *no-answer
          - send: Paging
          - *answer
          # Not every UE acts on such a page, and S1 does not show whether it was sent.
          - warn: Only the page by S-TMSI was answered. Check on the radio whether the eNB sent the other.

- id: PAG-003
  title: The UE's tracking area may be the last of the list
  clause: 8.5.2
  requirement: The eNB pages in every listed tracking area that it has, and skips the others.
  ue: idle
  steps:
    - &last
      send: Paging
      ies: {TAIList: [{tAI: {tAC: $enb.foreign-tac}}, {tAI: $cell.tai}]}
    - either:
        - - *answer
        - - silence: InitialUEMessage
          - *last
          - &answer-unless-no-page-works
            either:
              - - *answer
              - - *no-answer
                - send: Paging
                - *answer
                - fail: The UE answered a plain Paging, but neither of the two before it.

- id: PAG-004
  title: There is no page in a tracking area that is not listed (another $part)
  clause: 8.5.2
  requirement: The eNB pages in the cells of the listed tracking areas, each named by PLMN and TAC.
  parameters:
    - {part: TAC, tai: {tAC: $enb.foreign-tac}}
    - {part: PLMN, tai: {pLMNidentity: $enb.foreign-plmn}}
  ue: idle
  steps:
    - {send: Paging, ies: {TAIList: [{tAI: $tai}]}}
    - either:
        - - silence: InitialUEMessage
          - action: camp-ue
          - send: Paging
          - *answer
        - - *answer
          # The text says where to page, and does not forbid the rest.
          - warn: The UE answered a page for a tracking area in which it is not.

- id: PAG-005
  title: A UE in a $access cell is paged when its CSG is listed
  clause: 8.5.2
  requirement: The CSG Id List may spare only CSG cells whose CSG is not in it.
  parameters: {access: [closed, hybrid]}
  requires: {release: 9, cell: {access: $access}}
  ue: idle
  steps:
    - &listed
      send: Paging
      ies: {CSG-IdList: [{cSG-Id: $cell.foreign-csg-id}, {cSG-Id: $cell.csg-id}]}
      support: not-needed
    - either:
        - - *answer
        - [{silence: InitialUEMessage}, *listed, *answer-unless-the-ue-is-gone]

- id: PAG-006
  title: A CSG Id List does not stop the page in an open cell
  clause: 8.5.2
  requirement: The CSG Id List may spare only CSG cells. Every open cell of the tracking area pages.
  requires: {cell: {access: open}}
  ue: idle
  steps:
    - &unlisted {send: Paging, ies: {CSG-IdList: [{cSG-Id: $cell.foreign-csg-id}]}, support: not-needed}
    - either:
        - - *answer
        - [{silence: InitialUEMessage}, *unlisted, *answer-unless-no-page-works]

- id: PAG-010
  title: A CSG Id List does not stop the page in a hybrid cell
  clause: 8.5.2
  requirement: The CSG Id List of Paging may spare only CSG cells. A hybrid cell pages, whatever its CSG.
  requires: {release: 9, cell: {access: hybrid}}
  ue: idle
  steps:
    - *unlisted
    - either:
        - - *answer
        - [{silence: InitialUEMessage}, *unlisted, *answer-unless-no-page-works]

- id: PAG-007
  title: A UE is paged when Paging has $ie
  clause: 8.5.2
  requirement: In Paging, $ie is marked ignore. Whether or not the eNB uses it, it pages the UE.
  parameters:
    # The shorter of the two cycles counts, so the longest leaves the UE's paging occasions as they are.
    - {ie: pagingDRX, value: v256}
    - {ie: PagingPriority, value: priolevel1}
    - ie: AssistanceDataForPaging
      value: {pagingAttemptInformation: {pagingAttemptCount: 1, intendedNumberOfPagingAttempts: 2}}
    - {ie: PagingCause, value: voice}
  ue: idle
  steps:
    - &optional {send: Paging, ies: {$ie: $value}, support: not-needed}
    - either:
        - - *answer
        - [{silence: InitialUEMessage}, *optional, *answer-unless-no-page-works]

- id: PAG-008
  title: Paging for a UE that is not there gets no reply
  clause: 8.5.2
  requirement: Paging has no response. That nobody answers the page is no ground for Error Indication.
  steps:
    - {send: Paging, ies: {UEPagingID: {s-TMSI: {mMEC: $mme.code, m-TMSI: 0badcafe}}}}
    - silence: ErrorIndication
    - send: HandoverRequest
    - either: # any answer shows that the eNB was listening
        - - {expect: HandoverRequestAcknowledge, otherwise: inconclusive}
        - - {expect: HandoverFailure, otherwise: inconclusive}

- id: PAG-009
  title: A page for the $domain domain is answered with $answer
  clause: 8.5.2
  requirement: The eNB passes the CN Domain of Paging to the UE unchanged.
  # The UE's answer tells which domain it heard (TS 24.301 5.6.2). Only after a combined attach does
  # it answer both.
  parameters:
    - {domain: cs, answer: extended-service-request, other: service-request}
    - {domain: ps, answer: service-request, other: extended-service-request}
  preamble:
    - {action: connect-ue, with: {request: combined-attach}}
    - {expect: InitialUEMessage, nas: attach-request}
    - send: InitialContextSetupRequest
    - expect: InitialContextSetupResponse
    - send: UEContextReleaseCommand
    - expect: UEContextReleaseComplete
    - action: camp-ue
    - wait: $timers.silence # for the UE to settle in its cell
  steps:
    - &page {send: Paging, ies: {CNDomain: $domain}}
    - either:
        - &right [{<<: *answer, nas: $answer}]
        - &wrong
          - {<<: *answer, nas: $other}
          - fail: The UE answered as it does to a page for the other domain.
        - *came-unasked
        - [{silence: InitialUEMessage}, *page, {either: [*right, *wrong]}]
