"""Makes exchanges up, has the rules judge them, and shrinks each breach to a case."""
