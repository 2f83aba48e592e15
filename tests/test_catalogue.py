"""Every law of the catalogue. The plugin makes a test of each that a module lists in this way."""

from laws._engine.language.library import library

__laws__ = list(library())
