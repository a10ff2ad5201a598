"""Finding every key that occurs in a string, with Aho-Corasick."""

from collections.abc import Callable, Iterable

Matcher = Callable[[str], list[tuple[int, int]]]  # gives the start and the end of each match


def make_matcher(keys: Iterable[str]) -> Matcher:
    import ahocorasick  # not needed, and so not there, while kstem is being built

    automaton = ahocorasick.Automaton(ahocorasick.STORE_LENGTH)
    for key in filter(None, keys):
        automaton.add_word(key)
    if not len(automaton):
        return lambda text: []
    automaton.make_automaton()
    return lambda text: [(last + 1 - length, last + 1) for last, length in automaton.iter(text)]
