# The LTE eNB and UE of OpenAirInterface on this machine, joined by its RF simulator.
#
#   S1TESTER_OAI=BUILD s1tester run testcases/ --profile examples/oai/profile.yaml
#
# docs/real-labs.md says what it needs. programs.py sets the eNB up: change both files together.
format: 1
lab:
  name: OpenAirInterface over its RF simulator

listen: 127.0.0.1
transport: udp
udp-port: 0
mme: {user-plane-address: 127.0.38.1}

enb:
  vendor: OpenAirInterface Software Alliance
  model: lte-softmodem
  release: 10
  cells:
    - {id: 0xE0100, plmn: 208-96, tac: 1, band: 7, earfcn: 3350}
  ciphering: [EEA0]
  integrity: [EIA0, EIA1, EIA2]
  qcis: [1, 2, 3, 4, 5, 6, 7, 8, 9, 65, 66, 69, 70]
  x2: {address: 127.0.0.1}
  # Its decoders know none of these procedures. X2 Handover Preparation it does have, and dies of.
  unsupported:
    - HandoverRequired
    - HandoverRequest
    - HandoverCancel
    - HandoverNotify
    - ENBStatusTransfer
    - MMEStatusTransfer
    - UEContextModificationRequest
    - Reset
    - ENBConfigurationUpdate
    - MMEConfigurationUpdate
    - OverloadStart
    - OverloadStop
    - X2 ResetRequest
    - X2 ENBConfigurationUpdate
    - X2 SNStatusTransfer

timers:
  connect: 30s
  reconnect: 8s
  ready: 0s  # the actions that start the eNB return only when its radio runs
  response: 2s
  late: 200ms
  silence: 1s
  ue: 10s
  ue-silence: 3s

# The SIM of the UE's example configuration. Its keys are public.
sims:
  - imsi: "208960100000001"
    k: fec86ba6eb707ed08905757b1bb44b8f
    opc: c42449363bbad02b66d16bc975d77cc1

actions:
  start-enb: &action {command: ["{python}", -S, action.py]}
  restart-enb: *action
  restart-s1: *action
  open-x2: *action  # a restart, with the tester as a neighbour
  connect-ue:
    <<: *action
    only: {cause: [mo-Signalling], request: [attach], identity: [none], ciot: ["no"]}
  disconnect-ue: *action
  camp-ue: *action  # it fails, so that the eNB is not blamed for a UE that answers no paging
  send-uplink: *action
  check-lab: *action
