"""What each procedure changes in the state of a node or a UE.

A module names its messages with `follows`, and is loaded without being listed anywhere.
"""
