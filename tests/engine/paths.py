"""Where the tests find the checkout and their sample files."""

from pathlib import Path

from laws._engine.language.sources import sources_of

ROOT = Path(__file__).parents[2]
SAMPLES = ROOT / "tests/samples"
[MODEL] = sources_of(["model"]).taken
