"""Every public name is documented in full, and docs/reference.md shows it."""

import dataclasses
import inspect
import re

import pytest

from scripts.write_reference import (
    MODULES,
    PAGE,
    entries,
    is_property,
    page,
    parameters,
    public_names,
    sections,
)

PUBLIC = {f"{module}.{name}": value for module in MODULES for name, value in public_names(module)}


def documented(section):
    return {name.lstrip("*") for names, meaning in entries(section) for name in names if meaning}


def faults_of_function(function, *, can_fail=False):
    parts = sections(function)
    arguments = {one.name for one in parameters(function)}
    faults = sorted(arguments ^ documented(parts.get("Args", "")))
    has_result = inspect.signature(function).return_annotation not in ("None", None)
    if has_result and not (parts.get("Returns") or parts.get("Yields")):
        faults.append("Returns")
    errors = documented(parts.get("Raises", ""))
    if can_fail and not errors:
        faults.append("Raises")
    return faults + sorted(
        set(re.findall(r"raise ([A-Z]\w+)", inspect.getsource(function))) - errors
    )


def faults_of_class(kind):
    parts = sections(kind)
    if dataclasses.is_dataclass(kind):
        names = {field.name for field in dataclasses.fields(kind)}
    elif issubclass(kind, Exception) and "__init__" in vars(kind):
        return sorted({one.name for one in parameters(kind)} ^ documented(parts.get("Args", "")))
    else:
        names = set(inspect.get_annotations(kind))
    missing = names - documented(parts.get("Attributes", ""))
    return sorted(name for name in missing if not name.startswith("_"))


def test_the_page_is_up_to_date():
    assert PAGE.read_text(encoding="utf-8") == page(), "run python scripts/write_reference.py"


@pytest.mark.parametrize("name", PUBLIC)
def test_a_public_name_is_documented_in_full(name):
    value = PUBLIC[name]
    assert sections(value)[""]
    if inspect.isclass(value):
        assert faults_of_class(value) == []
    elif not is_property(value):
        # Each function at the top takes users' data, and so can refuse it.
        assert faults_of_function(value, can_fail=name.count(".") == 1) == []


def test_gaps_in_a_docstring_are_noticed():
    def halve(number: int, exact: bool) -> int:
        """Halve a number.

        Args:
            number: what to halve.
            rounding: an argument that is gone.
        """
        if exact and number % 2:
            raise ValueError(number)
        return number // 2

    faults = ["exact", "rounding", "Returns", "Raises", "ValueError"]
    assert faults_of_function(halve, can_fail=True) == faults
