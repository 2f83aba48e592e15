"""The values of a type: by size, at its edges, by strategy, smaller ones, and as text.

A shape comes in, and a space goes out, which lists recipes for values. Start with spaces.py, and
then from_shapes.py, which builds a space from a shape.
"""
