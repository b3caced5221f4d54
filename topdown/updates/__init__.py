"""The sequence of states, and the translation of update commands into changes."""
