# srsENB and srsUE of srsRAN 4G on this machine, joined by ZeroMQ in place of a radio.
#
#   s1tester run testcases/ --profile examples/srsran/profile.yaml
#
# docs/srsran.md says what it needs. setting.py sets srsENB up: change both files together.
format: 1
lab:
  name: srsRAN 4G over ZeroMQ

listen: 127.0.0.1
# This works on any kernel. On one with SCTP, --transport kernel uses srsENB's own socket.
transport: udp
udp-port: 0

enb:
  vendor: Software Radio Systems
  model: srsENB
  release: 10
  cells:
    - {id: 0x19B01, plmn: 001-01, tac: 7, band: 7, earfcn: 3350}
  ciphering: [EEA1, EEA2]
  integrity: [EIA1, EIA2]
  qcis: [7, 9]
  timers: {ts1relocprep: 3s, ts1relocoverall: 3s, tolerance: 1s}
  neighbour: {cell: 0x19C01, plmn: 001-01, tac: 8, pci: 6}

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
  start-enb: {command: ["{python}", -S, action.py], timeout: 120s}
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
  return-ue: {command: ["{python}", -S, action.py]}
  check-lab: {command: ["{python}", -S, action.py]}
