"""A statement: something that laws ought to say, whether or not any does yet."""

from .errors import display_path
from .signatures import loading_frame
from .subject import Statement

# Each module keeps a list of its statements under this name.
DECLARED = "__statements__"
OWN_SECTION = "Your statements"


def statement(id: str, title: str = "") -> str:
    """Declare a statement, which `laws coverage` shows as missing until a law `states` it."""
    if not (isinstance(id, str) and id.strip() and isinstance(title, str)):
        raise TypeError('a statement takes an id and a title, as in statement("sorted", "…")')
    frame = loading_frame()
    place = f"{display_path(frame.f_code.co_filename)}:{frame.f_lineno}"
    declared = frame.f_globals.setdefault(DECLARED, [])
    if any(each.id == id for each in declared):
        raise ValueError(f"the statement {id!r} is declared twice")
    declared.append(Statement(id, OWN_SECTION, place, title or id))
    return id
