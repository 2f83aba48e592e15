"""The laws of *Folding the dragon*, by Ting-Wu Chang, Liang-Ting Chen and Shin-Cheng Mu.

Every law in every file of this folder is found and checked. There is nothing to register.
"""

from . import excuses, statements

__all__ = ["excuses", "statements"]
