"""Results as text for people. Each `show_` function takes an `Output` and plain objects."""
