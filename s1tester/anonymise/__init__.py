"""Results and captures with stand-ins in place of identities, addresses, names and keys.

Nothing is encoded anew. Each stand-in has the size of its original and is written over it, so a
message keeps its length, its structure and its faults. What is not known to be harmless is blanked.
"""
