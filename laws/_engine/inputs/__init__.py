"""The values of a type: by size, by strategy, smaller ones, and as text."""
