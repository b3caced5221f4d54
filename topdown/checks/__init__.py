"""Mistakes in a knowledge base: conflicts, violated constraints and likely typos."""
