"""What a sheet holds, in a few characters that stay the same when a program merely opens and saves the workbook."""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from hashlib import sha256
from itertools import chain

from openpyxl.formula.tokenizer import TokenizerError
from openpyxl.formula.translate import Translator, TranslatorError

from ...errors import InputError
from ...sheets.grid import address, text_of
from .book import FileBook, sheet_xml
from .package import CHUNK, Package, as_damage, local_name

LONGEST_READ = 4 * CHUNK  # bytes of XML; reading more would take longer than most solves
_RESPELT = re.compile(r"""("[^"]*")|_xl\w+\.|(?<=TRUE)\(\)|(?<=FALSE)\(\)|[\s'$]""")


def digest(text: str) -> str:
    return sha256(text.encode(errors="replace")).hexdigest()[:12]


def fingerprint(book: FileBook, name: str) -> str:
    """A sheet that is very large, or unreadable, goes by its bytes. Any save by another program changes those."""
    package, part = book.package, book.package.sheets()[name][1]
    with suppress(InputError, TokenizerError, TranslatorError), as_damage(), package.stream(part) as stream:
        if len(stream.read(LONGEST_READ + 1)) <= LONGEST_READ:
            cells = _cells(book, name, part) if name in book.sheet_names else ()
            return digest(repr(sorted(chain(cells, _overlays(package, part)))))
    whole = sha256()
    with as_damage():
        for each in filter(package.__contains__, [part, *package.related(package.workbook_part, "sharedStrings")]):
            with package.stream(each) as stream:
                while chunk := stream.read(CHUNK):
                    whole.update(chunk)
    return digest(whole.hexdigest())


def _cells(book: FileBook, name: str, part: str) -> Iterator[str]:
    """A formula counts by its text, since its result follows other cells. A fill or a strike may be an input."""
    grid = book.grid(name)
    formulas = grid.formulas()
    shared = _shared_formulas(book.package, part) if "=" in formulas.values() else {}
    for at in formulas.keys() | grid.values.keys():
        cell = address(*at)
        if at in formulas and (text := _plain(shared.get(cell, formulas[at]))) not in ("=TRUE", "=FALSE"):
            yield f"{cell} {text}"
        else:  # LibreOffice saves a typed TRUE as a formula
            value = grid.values.get(at)
            text = f"{value:.12g}" if isinstance(value, float) else text_of(value)
            yield f"{cell}: {text} {(grid.fill(*at) or 'FFFFFF')[::2]} {grid.looks.struck.get(at)}"


def _shared_formulas(package: Package, part: str) -> dict[str, str]:
    """Excel saves the text of like formulas once, in the first of their cells."""
    first: dict[str, Translator] = {}
    found = {}
    for formula in sheet_xml(package, part).iterfind(".//{*}c/{*}f[@t='shared']"):
        cell = formula.getparent().get("r")
        if formula.text:
            first[formula.get("si")] = Translator(f"={formula.text}", cell)
        else:
            found[cell] = first[formula.get("si")].translate_formula(cell)
    return found


@lru_cache(maxsize=2048)  # a workbook and the one that it replaces have nearly the same formulas
def _plain(formula: str) -> str:
    """Without what programs spell in their own ways."""
    return "".join(filter(None, _RESPELT.split(formula)))


def _overlays(package: Package, part: str) -> Iterator[str]:
    """Comments, Tables, pivot tables, charts, pictures and shapes, but not where or how they are drawn."""
    for kind, each in package.relationships(part).values():
        if kind == "comments":
            for comment in package.xml(each).iterfind("{*}commentList/{*}comment"):
                yield f"comment {comment.get('ref')} {''.join(''.join(comment.itertext('{*}t')).split())}"
        elif kind in ("table", "pivotTable"):
            yield f"{kind} {package.xml(each).get('displayName')}"
        elif kind == "drawing":
            # Buttons are not among these: Excel wraps them in AlternateContent.
            for anchor in (child for child in package.xml(each) if local_name(child).endswith("Anchor")):
                yield f"drawing {''.join(anchor.itertext('{*}t'))}"
            for chart in map(package.xml, package.related(each, "chart")):
                series = sorted(_plain(cells.text or "") for cells in chart.iterfind(".//{*}val//{*}f"))
                yield f"chart {series} {''.join(chart.itertext('{*}t'))}"
