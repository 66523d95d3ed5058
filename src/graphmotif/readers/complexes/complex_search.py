"""Finding one complex in a file by its accession, name or synonym."""

from __future__ import annotations

import difflib
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from graphmotif.errors import InputError
from graphmotif.files import StrPath
from graphmotif.readers.complexes.complex import Complex
from graphmotif.readers.complexes.complex_formats import load_complexes
from graphmotif.readers.read_report import ReadReport
from graphmotif.readers.tables.cells import column_name

ACCESSIONS = {
    "complexportal": re.compile(r"(?:complex ?portal\W*)?cpx\W*(\d+)", re.IGNORECASE),
    "corum": re.compile(r"(?:corum\W*)?(\d+)", re.IGNORECASE),
}
# "TFIIH" is the whole name of the "General transcription factor TFIIH complex".
FILLERS = frozenset({"the", "complex", "protein", "general", "transcription", "factor"})
MAX_LISTED = 25


@dataclass(frozen=True)
class Found:
    """`report` is that of the file, and notes which complex was taken for the name."""

    complex: Complex
    report: ReadReport


class NoSingleComplex(InputError):
    """`choices` are those that fit, the likeliest first. The message lists them.

    With `is_ambiguous` several have this very name; otherwise it is only a part of theirs.
    """

    def __init__(self, message: str, choices: Sequence[Complex], is_ambiguous: bool) -> None:
        super().__init__(message)
        self.choices, self.is_ambiguous = list(choices), is_ambiguous


def find_complex(path: StrPath, name: str, **options: Any) -> Found:
    """The complex with this accession, name or synonym. `options` are those of `load_complexes`.

    Letter case, punctuation and `FILLERS` do not count. Of several entries with the name, the one
    is taken that has all members of the others. A part of a name is never enough, as "APC/C" is
    also in "APC/C inhibitory factor".

    Raises NoSingleComplex, or InputError for an unusable file.
    """
    if not _words(name):
        raise InputError(f"{name!r} names no complex; give a name or an accession")
    complexes, report = load_complexes(path, **options)
    fits = _exact_fits(name, complexes)
    if not fits:
        raise _no_fit(name, complexes, path)
    best, *others = sorted(fits, key=lambda one: -len(one.members))
    if not all(set(one.members) <= set(best.members) for one in others):
        cause = f"{len(fits)} complexes are called {name!r}; give the accession of one"
        raise NoSingleComplex(f"{path}: {cause}:\n{_listed(fits)}", fits, True)
    also = ", ".join(one.id for one in others)
    report.note(
        f"{name!r} was taken to be {best.id}, {best.name}"
        + (also and f", which has all members of the other entries of that name ({also})")
    )
    return Found(best, report)


def accession_source(name: str) -> str | None:
    """The database whose accession this is, as in CPX-577, CORUM:107 or just 107."""
    return next((key for key, form in ACCESSIONS.items() if form.fullmatch(name.strip())), None)


def _exact_fits(name: str, complexes: Mapping[str, Complex]) -> list[Complex]:
    """An accession goes before a name, and a name before a synonym."""
    accession = name.strip()
    if source := accession_source(accession):
        accession = ACCESSIONS[source].sub(r"\1" if source == "corum" else r"CPX-\1", accession)
    if accession in complexes:
        return [complexes[accession]]
    key, every = _key(name), complexes.values()
    return [one for one in every if key in (_key(one.name), _key(one.id))] or [
        one for one in every if key in map(_key, one.synonyms)
    ]


def _no_fit(name: str, complexes: Mapping[str, Complex], path: StrPath) -> NoSingleComplex:
    """With the complexes whose names hold the words in a row, or else in any order or misspelt."""
    if accession_source(name):
        return NoSingleComplex(f"{path}: has no complex {name!r} of this organism", [], False)
    words = _words(name)
    names = {
        key: [_words(text) for text in (one.name, *one.synonyms)] for key, one in complexes.items()
    }
    phrase, needed = f" {' '.join(words)} ", set(words) - FILLERS or set(words)
    keys = [k for k, texts in names.items() if any(phrase in f" {' '.join(t)} " for t in texts)]
    keys = keys or [k for k, texts in names.items() if any(map(needed.issubset, texts))]
    if not keys:
        spellings = {key: {_key(" ".join(t)) for t in texts} for key, texts in names.items()}
        near = difflib.get_close_matches(_key(name), set().union(*spellings.values()), cutoff=0.8)
        keys = [key for key, own in spellings.items() if own.intersection(near)]
    # A whole complex is likelier to be meant than its parts and assembly steps.
    choices = sorted((complexes[key] for key in keys), key=lambda one: -len(one.members))
    offer = "; try its full name or its accession, or name its members"
    if choices:
        offer = f"; if it is one of these, give its accession:\n{_listed(choices)}"
    return NoSingleComplex(f"{path}: no complex is called {name!r}{offer}", choices, False)


def _listed(choices: Sequence[Complex]) -> str:
    shown = choices[:MAX_LISTED]
    width = max(len(one.id) for one in shown)
    # Entries of one name can be told apart only by their members.
    lines = [f"  {one.id:{width}}  {one.name} ({_members(one, choices)})" for one in shown]
    more = len(choices) - len(shown)
    return "\n".join(lines + ([f"  and {more:,} more; a longer name narrows them"] if more else []))


def _members(one: Complex, choices: Sequence[Complex]) -> str:
    namesakes = [set(other.members) for other in choices if other.name == one.name]
    shared = set.intersection(*namesakes)
    own = [one.gene_names.get(member, member) for member in one.members if member not in shared]
    return f"{len(one.members)} members" + (f", with {', '.join(own[:4])}" if own else "")


def _words(text: str) -> list[str]:
    return [word for word in column_name(text).split("_") if word]


def _key(text: str) -> str:
    words = _words(text)
    return "".join(word for word in words if word not in FILLERS) or "".join(words)
