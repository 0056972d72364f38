"""Who is connected, and what state each UE is in. It has no socket and no clock.

A `Monitor` is given the messages of both directions with their times, and is told of gaps. For
each message it finds the UE and the request that is answered, shows that to the rules, and then
brings its state up to date. It imports no rule: they register with `judges` and with `events`.

A breach that rests on one message is certain. One that rests on a message being absent is held
back until the sender's next message shows that nothing was lost.
"""
