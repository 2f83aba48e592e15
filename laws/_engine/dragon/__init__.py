"""All that the engine knows of the dragon. No other package imports the catalogue.

subject.py describes the model for the general packages; start there. implementation.py takes the
file of `--model` and gives a model, and drawing.py takes instructions and gives SVG.
"""
