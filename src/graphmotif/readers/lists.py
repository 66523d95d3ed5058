"""The one place that splits a cell into identifiers."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable

from graphmotif.readers.dates import DATE
from graphmotif.readers.identifiers import UNIPROT

IsName = Callable[[str], bool]  # whether a word with bars is one identifier in the species' files

# Brackets may hold a list, as in `[P1,P2]` or, in old CORUM files, `(P1,P2)`. Others are part of a
# name, as in the fly's l(2)gl. So is the comma in yeast's ARG5,6.
_BRACKETED = r"\[[^][]*\]|\([^(),]*,[^()]*\)"
WORD = re.compile(rf"(?:{_BRACKETED}|\b(?:ARG5,6|ADE5,7|DUR1,2)\b|[^\s;,])+")
BETWEEN_BARS = re.compile(rf"(?:{_BRACKETED}|[^|])+")
ALTERNATIVES = re.compile(r"\[(.*)\]|\((.*,.*)\)")
MIDNIGHT = re.compile(r"(?<=\d) 00:00:00")  # after a date from a workbook
# The first word of a FASTA header. A tag needs its accession, as the fly has genes sp and emb.
HEADER_WORD = re.compile(
    r"(?:sp|tr|ref|gb|emb|dbj|pir|prf)\|\|?[A-Z][A-Z_]*\d|gi\|\d|(?:lcl|gnl|jgi)\|"
    r"|ENS[A-Z]*([PTG])[\d.]+\|ENS[A-Z]*(?!\1)[PTG]\d"
)
NEXT_HEADER_WORD = re.compile(r"\|(?=(?:sp|tr)\|)")
TAGGED_WORDS = 5  # fewer may be lists that happen to start with the same protein
# OmniPath joins accessions with underscores.
JOINED_ACCESSIONS = re.compile(rf"(?:COMPLEX:)?((?:{UNIPROT.pattern})(?:_(?:{UNIPROT.pattern}))+)")


def split_identifiers(cell: str, is_name: IsName | None = None) -> list[str]:
    """The entries of a cell, as they are written, between `;`, `,`, `|` or spaces.

    Bars stay in `sp|P12345|NAME`, in a word that passes `is_name`, and if all of several words have
    one, as in `Hsap|a Scer|b`. A list in brackets is one entry; see `alternatives_in`.
    """
    if cell.isalnum() or DATE.fullmatch(cell):  # A date may have spaces in it.
        return [cell]
    words = WORD.findall(MIDNIGHT.sub("", cell))
    if "|" not in cell and "_" not in cell:
        return words
    are_tagged = len(words) > 1 and all("|" in word.strip("|") for word in words)
    entries = []
    for word in words:
        if HEADER_WORD.match(word):
            entries += NEXT_HEADER_WORD.split(word)
        elif "|" in word and (are_tagged or (is_name and is_name(word))):
            entries.append(word)
        elif joined := JOINED_ACCESSIONS.fullmatch(word):
            entries += re.split("(?<!PRO)_", joined[1])
        else:
            entries += BETWEEN_BARS.findall(word)
    return entries


def tag_test(cells: Iterable[str], is_name: IsName | None) -> IsName:
    """`is_name`, widened to the words with a tag such as `Hsap|` that starts all in `cells`."""
    words = [word for cell in cells for word in WORD.findall(cell) if "|" in word]
    tags = {word.partition("|")[0] for word in words if word.count("|") == 1}
    tag = f"{tags.pop()}|" if len(tags) == 1 and len(words) >= TAGGED_WORDS else None
    if tag and not all(word.startswith(tag) for word in words):
        tag = None
    return lambda word: bool((tag and word.startswith(tag)) or (is_name and is_name(word)))


def alternatives_in(entry: str, is_name: IsName | None = None) -> list[str]:
    """The identifiers in `[P1,P2]`, or the entry itself if it is no list in brackets."""
    listed = ALTERNATIVES.fullmatch(entry)
    if listed is None:
        return [entry]
    return [name.strip("'\"") for name in split_identifiers(listed[1] or listed[2] or "", is_name)]
