<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="s1tester" tests="28" failures="10" errors="2" time="141.838">
  <testsuite name="handover-resource-allocation" tests="12" failures="7" errors="1" skipped="0" time="22.484" timestamp="2026-12-24T17:41:58">
    <properties>
      <property name="outcome" value="Not accepted"/>
      <property name="simulated" value="false"/>
      <property name="tool_version" value="1.0.0"/>
      <property name="enb.Name" value="srsenb01"/>
      <property name="enb.Global eNB ID" value="001-01, macroENB-ID 0x19B"/>
      <property name="enb.Tracking areas" value="TAC 7 (001-01)"/>
      <property name="enb.Paging DRX" value="v128"/>
    </properties>
    <testcase classname="s1tester.handover-resource-allocation" name="HRA-001 An ordinary intra-LTE handover is acknowledged" time="1.546">
    </testcase>
    <testcase classname="s1tester.handover-resource-allocation" name="HRA-023 An open cell refuses a CSG Id that comes without membership status" time="0.986">
      <system-out>warn: HandoverRequestAcknowledge came in place of HandoverFailure: expected HandoverFailure, got HandoverRequestAcknowledge.

Clause 8.4.2.3: If a CSG Id that is not the target cell&#39;s comes without CSG Membership Status, the target sends Handover Failure. An eNB without CSG support rejects the IE by its criticality, to the same effect.
Expected: HandoverFailure
Actual: HandoverRequestAcknowledge
      </system-out>
    </testcase>
    <testcase classname="s1tester.handover-resource-allocation" name="HRA-071/last An unknown IE marked ignore is skipped when it stands last" time="3.830">
      <failure type="fail" message="ErrorIndication came in place of HandoverRequestAcknowledge: expected HandoverRequestAcknowledge, got ErrorIndication (protocol/transfer-syntax-error).">fail: ErrorIndication came in place of HandoverRequestAcknowledge: expected HandoverRequestAcknowledge, got ErrorIndication (protocol/transfer-syntax-error).

Clause 10.3.4.2: The target goes on as if an unknown IE with the criticality ignore had not come.
Expected: HandoverRequestAcknowledge
Actual: ErrorIndication (protocol/transfer-syntax-error)
      </failure>
    </testcase>
    <testcase classname="s1tester.handover-resource-allocation" name="HRA-073 An unknown IE marked reject gets Handover Failure that names it" time="4.003">
      <failure type="fail" message="ErrorIndication came in place of HandoverFailure: expected HandoverFailure with {CriticalityDiagnostics: {iEsCriticalityDiagnostics: [{iE-ID: 9999, iECriticality: reject, typeOfError: not-understood}, ...]}}, got ErrorIndication (protocol/transfer-syntax-error).">fail: ErrorIndication came in place of HandoverFailure: expected HandoverFailure with {CriticalityDiagnostics: {iEsCriticalityDiagnostics: [{iE-ID: 9999, iECriticality: reject, typeOfError: not-understood}, ...]}}, got ErrorIndication (protocol/transfer-syntax-error).

Clause 10.3.4.2: For an unknown IE marked reject the target sends Handover Failure, not Error Indication, and names the IE in the Criticality Diagnostics.
Expected: HandoverFailure with {CriticalityDiagnostics: {iEsCriticalityDiagnostics: [{iE-ID: 9999, iECriticality: reject, typeOfError: not-understood}, ...]}}
Actual: ErrorIndication (protocol/transfer-syntax-error)
      </failure>
    </testcase>
    <testcase classname="s1tester.handover-resource-allocation" name="HRA-075 An unknown container extension marked ignore is skipped" time="2.192">
      <failure type="fail" message="HandoverFailure came in place of HandoverRequestAcknowledge: expected HandoverRequestAcknowledge, got HandoverFailure (protocol/transfer-syntax-error).">fail: HandoverFailure came in place of HandoverRequestAcknowledge: expected HandoverRequestAcknowledge, got HandoverFailure (protocol/transfer-syntax-error).

Clause 10.3.4.2: An extension of the source&#39;s container goes by its own criticality. With ignore the target goes on.
Expected: HandoverRequestAcknowledge
Actual: HandoverFailure (protocol/transfer-syntax-error)

Clause TS 36.412 7: One stream is kept for non-UE signalling; a UE keeps to another.
Expected: a stream other than 0
Actual: stream 0
      </failure>
    </testcase>
    <testcase classname="s1tester.handover-resource-allocation" name="HRA-082/security-context A request without SecurityContext gets Handover Failure that names it" time="4.073">
      <failure type="fail" message="ErrorIndication came in place of HandoverFailure: expected HandoverFailure with {CriticalityDiagnostics: {iEsCriticalityDiagnostics: [{iE-ID: 40, iECriticality: reject, typeOfError: missing}, ...]}}, got ErrorIndication (protocol/transfer-syntax-error).">fail: ErrorIndication came in place of HandoverFailure: expected HandoverFailure with {CriticalityDiagnostics: {iEsCriticalityDiagnostics: [{iE-ID: 40, iECriticality: reject, typeOfError: missing}, ...]}}, got ErrorIndication (protocol/transfer-syntax-error).

Clause 10.3.5: The target rejects a request that lacks a mandatory IE of criticality reject with its failure message, not by Error Indication, and reports the IE as missing.
Expected: HandoverFailure with {CriticalityDiagnostics: {iEsCriticalityDiagnostics: [{iE-ID: 40, iECriticality: reject, typeOfError: missing}, ...]}}
Actual: ErrorIndication (protocol/transfer-syntax-error)
      </failure>
    </testcase>
    <testcase classname="s1tester.handover-resource-allocation" name="HRA-086 A request with its IEs in reverse order is rejected as falsely constructed" time="0.612">
      <failure type="fail" message="HandoverRequestAcknowledge came in place of HandoverFailure: expected HandoverFailure with {Cause: protocol/abstract-syntax-error-falsely-constructed-message}, got HandoverRequestAcknowledge.">fail: HandoverRequestAcknowledge came in place of HandoverFailure: expected HandoverFailure with {Cause: protocol/abstract-syntax-error-falsely-constructed-message}, got HandoverRequestAcknowledge.

Clause 10.3.6: For IEs in the wrong order the target sends Handover Failure with the cause &#34;falsely constructed message&#34;.
Expected: HandoverFailure with {Cause: protocol/abstract-syntax-error-falsely-constructed-message}
Actual: HandoverRequestAcknowledge
      </failure>
    </testcase>
    <testcase classname="s1tester.handover-resource-allocation" name="HRA-027 A handover to a cell that the eNB does not have is refused" time="1.411">
      <system-out>warn: HandoverFailure is on the non-UE stream: expected a stream other than 0, got stream 0.

Clause TS 36.412 7: One stream is kept for non-UE signalling; a UE keeps to another.
Expected: a stream other than 0
Actual: stream 0
      </system-out>
    </testcase>
    <testcase classname="s1tester.handover-resource-allocation" name="HRA-033 Two bearers with one E-RAB ID are not admitted, and the good bearer is" time="1.030">
      <failure type="fail" message="HandoverRequestAcknowledge: E-RABAdmittedList is not as required: expected [{e-RAB-ID: 5}], got [{e-RAB-ID: 5}, {e-RAB-ID: 6}].">fail: HandoverRequestAcknowledge: E-RABAdmittedList is not as required: expected [{e-RAB-ID: 5}], got [{e-RAB-ID: 5}, {e-RAB-ID: 6}].

Clause 8.4.2.4: The target admits none of the E-RABs that share an id.
Expected: [{e-RAB-ID: 5}]
Actual: [{e-RAB-ID: 5}, {e-RAB-ID: 6}]

Clause 8.4.2.4: The target admits none of the E-RABs that share an id.
Expected: each item {e-RAB-ID: 6}
Actual: absent
      </failure>
    </testcase>
    <testcase classname="s1tester.handover-resource-allocation" name="HRA-046 An RRC container that does not decode is refused" time="1.230">
      <system-out>warn: HandoverFailure is on the non-UE stream: expected a stream other than 0, got stream 0.

Clause TS 36.412 7: One stream is kept for non-UE signalling; a UE keeps to another.
Expected: a stream other than 0
Actual: stream 0
      </system-out>
    </testcase>
    <testcase classname="s1tester.handover-resource-allocation" name="HRA-047 An RRC container without AS-Config and AS-Context is refused" time="0.780">
      <failure type="fail" message="HandoverRequestAcknowledge came in place of HandoverFailure: expected HandoverFailure, got HandoverRequestAcknowledge.">fail: HandoverRequestAcknowledge came in place of HandoverFailure: expected HandoverFailure, got HandoverRequestAcknowledge.

Clause 8.4.2.3: AS-Config and AS-Context are mandatory in the RRC container of a handover within LTE (TS 36.331 10.2.2). Without them the target sends Handover Failure.
Expected: HandoverFailure
Actual: HandoverRequestAcknowledge
      </failure>
    </testcase>
    <testcase classname="s1tester.handover-resource-allocation" name="HRA-031/1 QCI 1 without GBR QoS information is not admitted, and the good bearer is" time="0.792">
      <error type="inconclusive" message="The control failed. HandoverRequestAcknowledge: E-RABFailedToSetupListHOReqAck is not as required: expected absent, got [{e-RAB-ID: 6, cause: radioNetwork/not-supported-QCI-value}].">inconclusive: The control failed. HandoverRequestAcknowledge: E-RABFailedToSetupListHOReqAck is not as required: expected absent, got [{e-RAB-ID: 6, cause: radioNetwork/not-supported-QCI-value}].
      </error>
    </testcase>
  </testsuite>
  <testsuite name="e-rab-management" tests="1" failures="0" errors="0" skipped="0" time="5.226" timestamp="2026-12-24T17:41:58">
    <properties>
      <property name="outcome" value="Not accepted"/>
      <property name="simulated" value="false"/>
      <property name="tool_version" value="1.0.0"/>
      <property name="enb.Name" value="srsenb01"/>
      <property name="enb.Global eNB ID" value="001-01, macroENB-ID 0x19B"/>
      <property name="enb.Tracking areas" value="TAC 7 (001-01)"/>
      <property name="enb.Paging DRX" value="v128"/>
    </properties>
    <testcase classname="s1tester.e-rab-management" name="RAB-001 A further bearer is set up, with a tunnel of its own" time="5.226">
    </testcase>
  </testsuite>
  <testsuite name="handover-preparation" tests="6" failures="0" errors="0" skipped="0" time="38.690" timestamp="2026-12-24T17:41:58">
    <properties>
      <property name="outcome" value="Not accepted"/>
      <property name="simulated" value="false"/>
      <property name="tool_version" value="1.0.0"/>
      <property name="enb.Name" value="srsenb01"/>
      <property name="enb.Global eNB ID" value="001-01, macroENB-ID 0x19B"/>
      <property name="enb.Tracking areas" value="TAC 7 (001-01)"/>
      <property name="enb.Paging DRX" value="v128"/>
    </properties>
    <testcase classname="s1tester.handover-preparation" name="HOP-001 A better LTE neighbour brings Handover Required of type intra-LTE" time="7.363">
    </testcase>
    <testcase classname="s1tester.handover-preparation" name="HOP-016 The RRC container holds the UE&#39;s configuration and context" time="4.596">
    </testcase>
    <testcase classname="s1tester.handover-preparation" name="HOP-040 The UE is still served after Handover Preparation Failure" time="4.355">
    </testcase>
    <testcase classname="s1tester.handover-preparation" name="HOP-043 An unanswered preparation is cancelled when TS1RELOCprep expires" time="8.187">
    </testcase>
    <testcase classname="s1tester.handover-preparation" name="HOP-058 eNB Status Transfer follows the Handover Command" time="6.448">
    </testcase>
    <testcase classname="s1tester.handover-preparation" name="HOP-060 Handover Command stops TS1RELOCprep and starts TS1RELOCoverall, whose expiry asks for release" time="7.739">
    </testcase>
  </testsuite>
  <testsuite name="initial-context-setup" tests="3" failures="1" errors="0" skipped="0" time="23.678" timestamp="2026-12-24T17:41:58">
    <properties>
      <property name="outcome" value="Not accepted"/>
      <property name="simulated" value="false"/>
      <property name="tool_version" value="1.0.0"/>
      <property name="enb.Name" value="srsenb01"/>
      <property name="enb.Global eNB ID" value="001-01, macroENB-ID 0x19B"/>
      <property name="enb.Tracking areas" value="TAC 7 (001-01)"/>
      <property name="enb.Paging DRX" value="v128"/>
    </properties>
    <testcase classname="s1tester.initial-context-setup" name="ICS-001 An attaching UE gets its context and default bearer" time="3.377">
    </testcase>
    <testcase classname="s1tester.initial-context-setup" name="ICS-016 The NAS PDU of every bearer reaches the UE" time="5.123">
    </testcase>
    <testcase classname="s1tester.initial-context-setup" name="ICS-059 The procedure is answered when security fails on the radio" time="15.178">
      <failure type="fail" message="No InitialContextSetupFailure came: expected InitialContextSetupFailure within 10.1 s, got nothing in 10.1 s.">fail: No InitialContextSetupFailure came: expected InitialContextSetupFailure within 10.1 s, got nothing in 10.1 s.

Clause 8.3.1.3: An eNB that cannot establish the context sends Initial Context Setup Failure. A release request is no answer.
Expected: InitialContextSetupFailure within 10.1 s
Actual: nothing in 10.1 s
      </failure>
    </testcase>
  </testsuite>
  <testsuite name="management" tests="1" failures="1" errors="0" skipped="0" time="4.410" timestamp="2026-12-24T17:41:58">
    <properties>
      <property name="outcome" value="Not accepted"/>
      <property name="simulated" value="false"/>
      <property name="tool_version" value="1.0.0"/>
      <property name="enb.Name" value="srsenb01"/>
      <property name="enb.Global eNB ID" value="001-01, macroENB-ID 0x19B"/>
      <property name="enb.Tracking areas" value="TAC 7 (001-01)"/>
      <property name="enb.Paging DRX" value="v128"/>
    </properties>
    <testcase classname="s1tester.management" name="MGT-001 A Reset of the whole interface is acknowledged" time="4.410">
      <failure type="fail" message="No ResetAcknowledge came: expected ResetAcknowledge, got nothing in 3 s.">fail: No ResetAcknowledge came: expected ResetAcknowledge, got nothing in 3 s.

Clause 8.7.1.2.1: The eNB answers Reset with Reset Acknowledge, also when it has no UE.
Expected: ResetAcknowledge
Actual: nothing in 3 s
      </failure>
    </testcase>
  </testsuite>
  <testsuite name="nas-transport" tests="1" failures="0" errors="0" skipped="0" time="2.518" timestamp="2026-12-24T17:41:58">
    <properties>
      <property name="outcome" value="Not accepted"/>
      <property name="simulated" value="false"/>
      <property name="tool_version" value="1.0.0"/>
      <property name="enb.Name" value="srsenb01"/>
      <property name="enb.Global eNB ID" value="001-01, macroENB-ID 0x19B"/>
      <property name="enb.Tracking areas" value="TAC 7 (001-01)"/>
      <property name="enb.Paging DRX" value="v128"/>
    </properties>
    <testcase classname="s1tester.nas-transport" name="NAS-001 A UE&#39;s first NAS message comes in Initial UE Message, with its tracking area and cell" time="2.518">
    </testcase>
  </testsuite>
  <testsuite name="overload" tests="2" failures="1" errors="1" skipped="0" time="19.048" timestamp="2026-12-24T17:41:58">
    <properties>
      <property name="outcome" value="Not accepted"/>
      <property name="simulated" value="false"/>
      <property name="tool_version" value="1.0.0"/>
      <property name="enb.Name" value="srsenb01"/>
      <property name="enb.Global eNB ID" value="001-01, macroENB-ID 0x19B"/>
      <property name="enb.Tracking areas" value="TAC 7 (001-01)"/>
      <property name="enb.Paging DRX" value="v128"/>
    </properties>
    <testcase classname="s1tester.overload" name="OVL-002/mo-Signalling Rejecting non-emergency data lets mo-Signalling through" time="14.206">
      <error type="inconclusive" message="The rule was not reached. InitialUEMessage came where none may: expected no InitialUEMessage, got InitialUEMessage (mo-Data).">inconclusive: The rule was not reached. InitialUEMessage came where none may: expected no InitialUEMessage, got InitialUEMessage (mo-Data).
      </error>
    </testcase>
    <testcase classname="s1tester.overload" name="OVL-005/mo-Data Permitting only emergency and terminating access keeps out mo-Data" time="4.842">
      <failure type="fail" message="InitialUEMessage came where none may: expected no InitialUEMessage, got InitialUEMessage (mo-Data).">fail: InitialUEMessage came where none may: expected no InitialUEMessage, got InitialUEMessage (mo-Data).

Clause 8.7.6.2: Under the action permit-emergency-sessions-and-mobile-terminated-services-only, no UE whose RRC establishment cause is mo-Data reaches the MME.
Expected: no InitialUEMessage
Actual: InitialUEMessage (mo-Data)
      </failure>
    </testcase>
  </testsuite>
  <testsuite name="paging" tests="1" failures="0" errors="0" skipped="0" time="5.087" timestamp="2026-12-24T17:41:58">
    <properties>
      <property name="outcome" value="Not accepted"/>
      <property name="simulated" value="false"/>
      <property name="tool_version" value="1.0.0"/>
      <property name="enb.Name" value="srsenb01"/>
      <property name="enb.Global eNB ID" value="001-01, macroENB-ID 0x19B"/>
      <property name="enb.Tracking areas" value="TAC 7 (001-01)"/>
      <property name="enb.Paging DRX" value="v128"/>
    </properties>
    <testcase classname="s1tester.paging" name="PAG-001 An idle UE is paged by its S-TMSI" time="5.087">
    </testcase>
  </testsuite>
  <testsuite name="s1-setup" tests="1" failures="0" errors="0" skipped="0" time="0.358" timestamp="2026-12-24T17:41:58">
    <properties>
      <property name="outcome" value="Not accepted"/>
      <property name="simulated" value="false"/>
      <property name="tool_version" value="1.0.0"/>
      <property name="enb.Name" value="srsenb01"/>
      <property name="enb.Global eNB ID" value="001-01, macroENB-ID 0x19B"/>
      <property name="enb.Tracking areas" value="TAC 7 (001-01)"/>
      <property name="enb.Paging DRX" value="v128"/>
    </properties>
    <testcase classname="s1tester.s1-setup" name="SET-001 S1 Setup Request comes first and is well formed" time="0.358">
    </testcase>
  </testsuite>
</testsuites>