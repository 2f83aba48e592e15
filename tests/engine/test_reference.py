"""The reference has every public name, option and key, as the code has them."""

import argparse
import dataclasses
import inspect
import pydoc
import re

import pytest

import laws
import model
from laws import algebra
from laws._engine.checker.result import Result
from laws._engine.mutation.report import Report
from laws._engine.reports.coverage import as_json
from laws._engine.runner import cli, table
from tests.engine.paths import ROOT


def page(name):
    return (ROOT / f"docs/reference/{name}.md").read_text("utf-8")


def sections(name):
    """Return the text under each heading that is code, by that code."""
    return dict(re.findall(r"(?ms)^#+ `([^\n]*)`\n(.*?)(?=^##|\Z)", page(name)))


def as_called(name, value):
    """Return a name with its parameters, if it has any, and without their annotations."""
    if not (inspect.isroutine(value) or inspect.isclass(value) or value is laws.law):
        return name
    parameters = inspect.signature(value).parameters.values()
    return f"{name}{inspect.Signature([x.replace(annotation=x.empty) for x in parameters])}"


PUBLIC = {name: getattr(laws, name) for name in laws.__all__ if name != "algebra"}


@pytest.mark.parametrize("name", [*PUBLIC, "law.pin"])
def test_each_name_of_laws_has_its_signature_and_an_example(name):
    text = sections("api")[as_called(name, PUBLIC.get(name, laws.law.pin))]
    assert any(name in code for code in re.findall(r"(?s)```py(.*?)```", text))


@pytest.mark.parametrize("name", model.__all__)
def test_each_name_of_the_model_has_its_signature_and_a_true_example(name):
    value = getattr(model, name)
    shown = as_called(name, value) if inspect.isfunction(value) or value is model.Stream else name
    row = next(x for x in page("model").splitlines() if x.startswith("|") and f"`{shown}`" in x)
    assert eval(re.findall("`(.*?)`", row)[-1], dict(vars(model))) is True


@pytest.mark.parametrize("name", algebra.__all__)
def test_each_standard_set_has_its_signature_and_an_example(name):
    assert f"`{as_called(name, getattr(algebra, name))}`" in page("algebra")
    assert f"= algebra.{name}(" in page("algebra")


def test_each_command_has_just_its_own_options():
    [commands] = (x for x in cli._parser()._actions if isinstance(x, argparse._SubParsersAction))
    for name, command in commands.choices.items():
        text = sections("commands")[f"laws {name}"]
        first_cells = " ".join(re.findall(r"(?m)^\| (.*?) \|", text))
        options = {x for action in command._actions for x in action.option_strings}
        assert set(re.findall(r"`(--?[\w-]+)", first_cells)) == options - {"-h", "--help"}, name


def test_each_key_of_the_table_is_described():
    described = re.findall(r"(?m)^\| `(\w+)`", sections("configuration")["[tool.laws]"])
    assert described == list(table._KEYS)


def test_each_key_of_a_report_is_described():
    keys = {each.name for each in dataclasses.fields(Result)} | {*as_json(Report([], [], {}, []))}
    assert keys - set(re.findall(r"`(\w+)`", page("json"))) == set()


def test_help_on_law_has_an_example_and_every_option():
    text = pydoc.render_doc(laws.law)
    options = [*inspect.signature(laws.law).parameters][1:]
    assert ">>> @law" in text
    assert [each for each in options if f"{each}: " not in inspect.getdoc(laws.law)] == []
