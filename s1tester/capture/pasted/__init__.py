"""PDUs in text, as people paste it from logs, source code and Wireshark."""
