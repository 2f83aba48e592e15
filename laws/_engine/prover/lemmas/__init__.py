"""What is known before a search begins, and which of it bears on a goal."""
