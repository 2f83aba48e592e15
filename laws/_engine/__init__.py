"""The machinery behind `laws`. Nothing here is public; docs/layout.md maps its packages."""

from importlib.util import find_spec
from pathlib import Path


def _refuse_another_model() -> None:
    """Raise if a project's own `model` comes first on the import path, as under `python -m`."""
    spec = find_spec("model")
    found = Path(spec.origin).resolve() if spec and spec.origin else None
    if found and found.parent.parent != Path(__file__).resolve().parents[2]:
        raise ImportError(
            f"{found} clashes with the package `model` of dragon-laws; "
            "rename yours or move it into a package"
        )


_refuse_another_model()
