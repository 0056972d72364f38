"""The rules, a module or a package for each procedure, named as the folders of testcases/ are.

A module declares its rules under their ids in the requirements tables, names the messages that it
checks with `judges`, and is loaded without being listed anywhere.
"""
