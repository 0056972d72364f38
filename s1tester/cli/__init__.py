"""The commands: arguments in, terminal output out."""
