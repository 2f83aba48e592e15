"""From what the search has found to what the kernel reads."""
