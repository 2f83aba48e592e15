"""The catalogue as a list of laws, which is what a command takes when it is given no path."""

from collections.abc import Sequence
from functools import cache

from .errors import CATALOGUE_FOLDER, display_path
from .law import Law
from .loading import laws_at, without_duplicates
from .subject import subject

_CATALOGUE = display_path(CATALOGUE_FOLDER)


def topic_of(law: Law) -> str:
    """Return a catalogue file's title, or else the law's file."""
    if not law.in_catalogue:
        return law.file
    topics = subject().syllabus.topics
    name = law.file.removeprefix(f"{_CATALOGUE}/").removesuffix(".py")
    return topics.get(name) or topics.get(name.rpartition("/")[0], law.file)


@cache
def catalogue() -> tuple[Law, ...]:
    """Return every law in `laws/catalogue`, in the paper's order, with new files last."""
    rank = {title: place for place, title in enumerate(subject().syllabus.topics.values())}
    laws = laws_at(str(CATALOGUE_FOLDER))
    laws.sort(key=lambda law: rank.get(topic_of(law), len(rank)))
    return tuple(without_duplicates(laws))


def load(paths: Sequence[str]) -> Sequence[Law]:
    """Return the laws in `paths`, or the catalogue if there are none."""
    if not paths:
        return catalogue()
    return without_duplicates(law for path in paths for law in laws_at(path))
