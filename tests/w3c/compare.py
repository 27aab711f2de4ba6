"""Equality of graphs and of solutions, up to the labels of blank nodes."""
from collections import Counter
from decimal import Decimal, InvalidOperation

from terms import XSD, Row, Term

Colours = dict[Term, int]
NUMERIC = {XSD + name for name in ("integer", "decimal", "float", "double")}


class Failure(Exception):
    """A test did not pass."""


def require(condition: bool, failure: str) -> None:
    if not condition:
        raise Failure(failure)


def by_value(rows: list[Row]) -> list[Row]:
    """SPARQL fixes the type and value of a computed number, but not its spelling."""
    def spelt_one_way(term: Term) -> Term:
        try:
            return term._replace(text=str(Decimal(term.text).normalize())) if term.datatype in NUMERIC else term
        except InvalidOperation:
            return term

    return [tuple(map(spelt_one_way, row)) for row in rows]


def refine(rows: list[Row], colours: Colours) -> Colours:
    """Colours each blank node by its surroundings, until that tells no more of them apart."""
    while True:
        seen: dict[Term, list[int]] = {node: [] for node in colours}
        for row in rows:
            shape = tuple(colours.get(term, term) for term in row)
            for place, term in enumerate(row):
                if term in seen:
                    seen[term].append(hash((place, shape)))
        refined = {node: hash((colours[node], *sorted(shapes))) for node, shapes in seen.items()}
        if len(set(refined.values())) == len(set(colours.values())):
            return refined
        colours = refined


def can_map(left: list[Row], right: list[Row], left_colours: Colours, right_colours: Colours) -> bool:
    left_colours, right_colours = refine(left, left_colours), refine(right, right_colours)
    sizes = Counter(left_colours.values())
    if sizes != Counter(right_colours.values()):
        return False
    tied = next((node for node, colour in left_colours.items() if sizes[colour] > 1), None)
    if tied is None:
        named = {colour: node for node, colour in right_colours.items()}
        mapping = {node: named[colour] for node, colour in left_colours.items()}
        return Counter(tuple(mapping.get(term, term) for term in row) for row in left) == Counter(right)
    return any(can_map(left, right, left_colours | {tied: 0}, right_colours | {node: 0})
               for node, colour in right_colours.items() if colour == left_colours[tied])


def isomorphic(left: list[Row], right: list[Row]) -> bool:
    """Whether the two multisets are equal under some renaming of blank nodes."""
    def uncoloured(rows: list[Row]) -> Colours:
        return {term: 0 for row in rows for term in row if term.kind == "blank"}

    return can_map(left, right, uncoloured(left), uncoloured(right))


def require_same(got: list[Row], expected: list[Row]) -> None:
    def show(rows: Counter[Row]) -> str:
        return "".join("\n    " + " ".join("|".join(filter(None, term)) for term in row) for row in list(rows)[:10])

    if not isomorphic(got, expected):
        raise Failure(f"got {len(got)} rows for {len(expected)}\n  unexpected:{show(Counter(got) - Counter(expected))}"
                      f"\n  missing:{show(Counter(expected) - Counter(got))}")
