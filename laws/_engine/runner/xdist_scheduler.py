"""xdist's schedulers by group hand a test that killed its worker to the next worker too."""

from typing import Any

import pytest
from xdist.scheduler import LoadFileScheduling, LoadGroupScheduling, LoadScopeScheduling

from laws._engine.language.errors import LibraryChanged

_BY_GROUP = {
    "loadgroup": LoadGroupScheduling,
    "loadscope": LoadScopeScheduling,
    "loadfile": LoadFileScheduling,
}


class _EachOnce:
    assigned_work: dict[Any, dict[str, dict[str, bool]]]

    def remove_node(self, node: Any) -> str | None:
        units = self.assigned_work[node].values()
        unfinished = [(unit, name) for unit in units for name, done in unit.items() if not done]
        for unit, name in unfinished[:1]:
            unit[name] = True
        super().remove_node(node)  # type: ignore[misc]
        return unfinished[0][1] if unfinished else None

    def schedule(self) -> None:
        # A new worker starts on a test only once it knows the next, so it needs two.
        super().schedule()  # type: ignore[misc]
        super().schedule()  # type: ignore[misc]


def scheduler(config: pytest.Config, log: Any) -> Any:
    """Return a scheduler that runs each test once, or None where xdist's own does."""
    base = _BY_GROUP.get(config.getoption("dist"))
    if base is None:
        return None
    made = type(base.__name__, (_EachOnce, base), {})(config, log)
    # This is the one private part of xdist that we use.
    if not isinstance(getattr(made, "assigned_work", None), dict):
        raise pytest.UsageError(str(LibraryChanged("pytest-xdist", "how it assigns work")))
    return made
