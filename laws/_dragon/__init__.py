"""What is the dragon's alone: `Model` and `--model`, drawing, and its own mutation operators.

The engine imports none of it. extensions.py plugs it in; start there. implementation.py takes the
file of `--model` and gives a model, and drawing.py takes instructions and gives SVG.
"""
