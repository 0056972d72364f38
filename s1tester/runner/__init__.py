"""Plays the MME: holds the associations, carries out the steps of a case, gives the verdict.

One thread does all of it. Transports and actions only put events into the inbox, and whoever
waits for something pumps the session, which deals with all that is not for the running case.
"""
