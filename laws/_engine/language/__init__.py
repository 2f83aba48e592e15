"""How a law is written and found."""
