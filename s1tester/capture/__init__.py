"""From capture files to messages for the monitor.

A capture is gone through twice. First `files` and `network` give its SCTP packets, which `spool`
keeps while `survey` and `clocks` learn what only the whole capture shows. Then, in the order of
time, `links` makes messages of the packets and `reader` gives them to the monitor.

Each stage has bounded memory.
"""
