"""YAML to checked cases, and the matching of messages against them. No sockets, no clock."""
