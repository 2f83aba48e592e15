"""xdist's schedulers by group hand a test that killed its worker to the next worker too."""

from typing import Any

import pytest
from xdist.scheduler import LoadFileScheduling, LoadGroupScheduling, LoadScopeScheduling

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
    base = _BY_GROUP.get(config.getoption("dist"))
    return base and type(base.__name__, (_EachOnce, base), {})(config, log)
