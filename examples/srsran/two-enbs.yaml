# Two srsENBs and one srsUE of srsRAN 4G on this machine. The UE is handed over between them.
#
#   s1tester run testcases/s1-handover testcases/user-plane --profile examples/srsran/two-enbs.yaml
#
# docs/srsran.md says what it needs. setting.py sets the srsENBs up: change both files together.
format: 1
lab:
  name: srsRAN 4G over ZeroMQ, two eNBs

listen: 127.0.0.1
transport: udp
udp-port: 0

# The gateway's port is fixed, so each such lab that runs at the same time needs its own addresses.
mme: {user-plane-address: 127.0.37.1, second-user-plane-address: 127.0.37.2}

enb:
  vendor: Software Radio Systems
  model: srsENB
  release: 10
  cells:
    - {id: 0x19B01, plmn: 001-01, tac: 7, band: 7, earfcn: 3350}
  ciphering: [EEA1, EEA2]
  integrity: [EIA1, EIA2]
  qcis: [1, 7, 8, 9]
  timers: {ts1relocprep: 3s, ts1relocoverall: 3s, tolerance: 1s}
  neighbour: {cell: 0x19D01, plmn: 001-01, tac: 8, pci: 6}

other-enbs:
  peer:
    vendor: Software Radio Systems
    model: srsENB
    release: 10
    cells:
      - {id: 0x19C01, plmn: 001-01, tac: 7, band: 7, earfcn: 3350}
    ciphering: [EEA1, EEA2]
    integrity: [EIA1, EIA2]
    qcis: [1, 7, 8, 9]
    timers: {ts1relocprep: 3s, ts1relocoverall: 3s, tolerance: 1s}
    actions:
      start-enb: {command: ["{python}", -S, action.py, two-enbs], timeout: 120s}
      restart-enb: {command: ["{python}", -S, action.py], timeout: 120s}
      restart-s1: {command: ["{python}", -S, action.py], timeout: 120s}

timers:
  connect: 30s
  reconnect: 15s
  ready: 0s  # start-enb and restart-enb return only when the radio runs
  response: 3s
  late: 1s
  silence: 2s
  ue: 10s
  ue-silence: 4s

# The SIM of srsUE's example configuration. Its keys are public.
sims:
  - imsi: "001010123456780"
    k: 00112233445566778899aabbccddeeff
    opc: 63bfa50ee6523365ff14c1f45f88737d

actions:
  start-enb: {command: ["{python}", -S, action.py, two-enbs], timeout: 120s}
  restart-enb: {command: ["{python}", -S, action.py], timeout: 120s}
  restart-s1: {command: ["{python}", -S, action.py], timeout: 120s}
  connect-ue:
    command: ["{python}", -S, action.py]
    only:
      cause: [mo-Data, mo-Signalling]
      request: [attach, service, detach]
      identity: [none, s-tmsi]
      ciot: ["no"]
  disconnect-ue: {command: ["{python}", -S, action.py]}
  camp-ue: {command: ["{python}", -S, action.py]}
  trigger-handover:
    command: ["{python}", -S, action.py]
    only: {target: [lte]}
  move-ue: {command: ["{python}", -S, action.py]}
  send-uplink: {command: ["{python}", -S, action.py]}
  return-ue: {command: ["{python}", -S, action.py]}
  check-lab: {command: ["{python}", -S, action.py]}
