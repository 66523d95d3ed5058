"""Write docs/reference.md from the signatures and docstrings of all public names.

Run it after changing one of them: `python scripts/write_reference.py`.
"""

from __future__ import annotations

import inspect
import re
from collections.abc import Iterator
from functools import cached_property
from importlib import import_module
from pathlib import Path
from typing import Any

PAGE = Path(__file__).resolve().parents[1] / "docs" / "reference.md"
MODULES = ("graphmotif", "graphmotif.circuits", "graphmotif.circuits.propositions")
TITLES = ("Args", "Attributes", "Returns", "Yields", "Raises")
WIDTH = 88  # of a signature on one line
INTRODUCTION = """# Reference

Every public function and class. [The library guide](library.md) has examples.

<!-- Written from the docstrings by scripts/write_reference.py. Edit those, and run it. -->"""


def public_names(module_name: str) -> Iterator[tuple[str, Any]]:
    """A module's functions and then its classes, each class followed by its members."""
    module = import_module(module_name)
    own = [n for n, v in vars(module).items() if getattr(v, "__module__", None) == module_name]
    names = [name for name in getattr(module, "__all__", own) if not name.startswith("_")]
    values = {name: getattr(module, name) for name in sorted(names)}
    yield from ((name, value) for name, value in values.items() if inspect.isfunction(value))
    for name, value in values.items():
        if inspect.isclass(value):
            yield name, value
            yield from ((f"{name}.{member}", found) for member, found in _members(value))


def _members(owner: type) -> Iterator[tuple[str, Any]]:
    """Public methods and properties, with those inherited within the package."""
    bases = [base for base in owner.__mro__ if base.__module__.startswith("graphmotif")]
    for name in dict.fromkeys(name for base in bases for name in vars(base)):
        value = getattr(owner, name, None)
        is_method = inspect.isfunction(value) or inspect.ismethod(value)
        if not name.startswith("_") and (is_method or is_property(value)):
            yield name, value


def is_property(value: Any) -> bool:
    return isinstance(value, property | cached_property)


def sections(value: Any) -> dict[str, str]:
    """The parts of a docstring in Google style by title. The description has the title ""."""
    text = inspect.cleandoc(value.__doc__ or "")
    description, *rest = re.split(rf"^({'|'.join(TITLES)}):\n", text, flags=re.MULTILINE)
    parts = {"": description.strip()}
    for title, body in zip(rest[::2], rest[1::2], strict=True):
        parts[title] = re.sub(r"^ {4}", "", body, flags=re.MULTILINE).strip()
    return parts


def entries(section: str) -> list[tuple[list[str], str]]:
    """Each "name, other: meaning" of a section, as its names and their meaning."""
    found = []
    for entry in filter(None, re.split(r"\n(?=\S)", section)):
        names, _, meaning = " ".join(entry.split()).partition(": ")
        found.append((names.split(", "), meaning))
    return found


def parameters(function: Any) -> list[inspect.Parameter]:
    return [one for one in inspect.signature(function).parameters.values() if one.name != "self"]


def _signature(name: str, function: Any) -> str:
    """Types are left to the text, since many arguments take several."""
    parts = [str(one.replace(annotation=one.empty)) for one in parameters(function)]
    kinds = [one.kind for one in parameters(function)]
    if inspect.Parameter.KEYWORD_ONLY in kinds and inspect.Parameter.VAR_POSITIONAL not in kinds:
        parts.insert(kinds.index(inspect.Parameter.KEYWORD_ONLY), "*")
    result = inspect.signature(function).return_annotation
    end = ")" if function.__name__ == "__init__" else f") -> {result}"
    line = f"{name}({', '.join(parts)}{end}"
    if len(line) <= WIDTH:
        return line
    return "\n".join([f"{name}(", *(f"    {part}," for part in parts), end])


def _blocks(name: str, value: Any) -> Iterator[str]:
    parts = sections(value)
    yield f"{'####' if '.' in name else '###'} `{name}`"
    if inspect.isclass(value):
        bases = ", ".join(base.__name__ for base in value.__bases__ if base is not object)
        code = f"class {name}({bases})" if bases else f"class {name}"
        if "Args" in parts:
            code += "\n" + _signature(name, value.__init__)
        yield f"```python\n{code}\n```"
    elif not is_property(value):
        yield f"```python\n{_signature(name, value)}\n```"
    yield parts.pop("")
    for title, body in parts.items():
        if title in ("Returns", "Yields"):
            yield f"**{title}:** {' '.join(body.split())}"
            continue
        yield f"**{'Arguments' if title == 'Args' else title}**"
        yield "\n".join(
            f"- {', '.join(f'`{one}`' for one in names)}: {meaning}"
            for names, meaning in entries(body)
        )


def page() -> str:
    blocks = [INTRODUCTION]
    for module in MODULES:
        names = dict(public_names(module))
        links = [f"[`{name}`](#{name.lower()})" for name in names if "." not in name]
        blocks += [f"## `{module}`", inspect.getdoc(import_module(module)).splitlines()[0]]
        blocks.append(",\n".join(links))
        blocks += [block for name, value in names.items() for block in _blocks(name, value)]
    return "\n\n".join(filter(None, blocks)) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
