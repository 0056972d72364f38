"""SCTP in user space, with libusrsctp.

The library runs the protocol, but owns no socket and no timer here. Its packets travel on our own
sockets (its AF_CONN mode), so only the chosen address is bound, and only packets for our own ports
ever reach it.

    transports    listeners and outgoing connections; which path a packet belongs to
    paths         the packets of one association, and its handshake
    destinations  the addresses of a multi-homed peer
    packets       headers and chunks
    link          the messages of one association
    carriers      the UDP and raw sockets
    stack         the one instance of the library in this process, its lock and its threads
    library       the C interface
"""
