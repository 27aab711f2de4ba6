"""The runner's own judgement: it must tell apart what differs."""

from compare import by_value, isomorphic
from terms import NO_TERM, XSD, blank, iri, literal, read_nquads


def cycles(*rings):
    return [(blank(a), blank(b)) for ring in rings for a, b in zip(ring, ring[1:] + ring[0])]


def test_blank_nodes_may_be_renamed_but_not_merged():
    assert isomorphic(cycles("abc", "def"), cycles("zyx", "uvw"))
    assert not isomorphic(cycles("abc", "def"), cycles("uvwxyz"))
    assert not isomorphic([(blank("a"),), (blank("b"),)], [(blank("a"),), (blank("a"),)])


def test_rows_are_a_multiset():
    assert not isomorphic([(iri("a"),)] * 2, [(iri("a"),)])
    assert not isomorphic([(iri("a"),)], [(literal("a"),)])


def test_numbers_keep_their_type_and_value():
    def number(text, name):
        return by_value([(literal(text, XSD + name),)])

    assert number("1.0E2", "double") == number("100", "double")
    assert number("100", "decimal") != number("100", "integer") != number("101", "integer")


def test_nquads_are_unescaped():
    assert read_nquads('_:a <p> "\\u00e9\\n<x>"@EN .') == [(blank("a"), iri("p"), literal("é\n<x>", "", "en"), NO_TERM)]
