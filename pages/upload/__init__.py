"""The user's own system: its form, the question, pointing, its link and the problem file."""
