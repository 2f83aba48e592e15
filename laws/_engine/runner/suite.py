"""The one test, which the plugin parametrises over the laws."""

from collections.abc import Callable

from laws._engine.language.law import Law


def test_law(each_law: Law, check_law: Callable[[Law], None]) -> None:
    check_law(each_law)
