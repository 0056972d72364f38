"""What the example labs share.

A lab's programs outlive each action, so one supervisor process owns them for the whole run.
`action` passes each action on to it, `supervisor` is its main loop, and `process` holds a program.
"""
