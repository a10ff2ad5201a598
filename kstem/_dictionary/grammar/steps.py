"""Steps: as much of a reading as the terms depend on."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import accumulate, pairwise, product
from typing import NamedTuple

from kstem._dictionary.grammar.nouns import Nouns, NounTerms, Placed
from kstem._dictionary.grammar.pieces import Morph, Piece, Role, is_indexed, marks_of, role_of
from kstem._dictionary.grammar.user_pieces import USER
from kstem._dictionary.resources.bundle import Resources
from kstem._dictionary.resources.ld import LdRow
from kstem._dictionary.resources.lexicon import LEXICONS, Entry
from kstem._dictionary.views import ADDED, BASIC, FOLDED, OLD, TERMS, WITH_WHOLE, WRITTEN
from kstem._text.hangul import to_units


class Form(NamedTuple):
    """A term that a step gives in some views."""

    views: int
    text: str = ""  # empty: as it is written
    start: int = 0  # in units of the step
    end: int = 0  # 0: the step's own


class Step(NamedTuple):
    length: int  # in units
    role: Role
    indexed: bool
    forms: tuple[Form, ...] = ()  # empty: the whole step as it is written
    marks: int = 0


class Decision(NamedTuple):
    """An LD row laid over its string. A row that stays ambiguous has no morphs and no steps."""

    row: LdRow
    morphs: tuple[Morph, ...]
    steps: tuple[Step, ...]
    settled: bool = False  # a person made the row, so its parts stand and it has no rivals
    rivals: tuple[tuple[Step, ...], ...] = ()  # the readings of a row that stays ambiguous


class StepMaker:
    def __init__(
        self, resources: Resources, pieces: Callable[[], Mapping[str, list[Piece]]]
    ) -> None:
        """`pieces` is called only for a listed compound, as it takes long."""
        self._resources = resources
        self._nouns = {view: Nouns(resources, pieces, view == FOLDED) for view in (WRITTEN, FOLDED)}

    def of_piece(self, piece: Piece) -> Step:
        kind, entry = piece.kind, piece.entry
        forms: tuple[Form, ...] = ()
        if kind.role == Role.NOUN:
            forms = self._noun_forms(piece)
        elif kind.role in (Role.PREDICATE, Role.ADVERB):
            forms = self._word_forms(entry.form, entry.tag, entry.value("term"))
            forms *= kind.role == Role.PREDICATE or len(forms) > 1
        elif kind.role in (Role.PREFIX, Role.SUFFIX):
            forms = self._affix_forms(piece)
        elif kind.role in (Role.BOUND, Role.OTHER) and len(piece.morphs) > 1:
            forms = self._word_forms(piece.morphs[0].base, entry.tag, "")
        return Step(len(piece.units), kind.role, kind.indexed, forms, kind.marks)

    def of_morphs(self, morphs: Sequence[Morph]) -> tuple[Step, ...]:
        resources, steps = self._resources, list[Step]()
        for before, (base, tag, _, length) in zip([None, *morphs], morphs, strict=False):
            if before and before.tag == "XR" and tag in ("XSA", "XSV"):  # 깨끗-하 is one adjective
                base, tag = before.base + base, "VA" if tag == "XSA" else "VV"
                length += steps.pop().length
            role = role_of(base, tag)
            forms: tuple[Form, ...] = ()
            if role in (Role.PREDICATE, Role.ADVERB, Role.BOUND, Role.OTHER):
                forms = self._word_forms(base, tag, resources.term(base, tag))
            elif role == Role.NOUN and (standard := self._nouns[FOLDED].fold(base)) != base:
                forms = Form(OLD | WRITTEN), Form(FOLDED, standard)
            indexed = is_indexed(base, tag, resources.unindexed)
            steps.append(Step(length, role, indexed, forms, marks_of(base, role, resources.rules)))
        return tuple(steps)

    def folded(self, terms: Iterable[str]) -> frozenset[str]:
        """What each term is once its spelling is folded."""
        found = {self._nouns[FOLDED].fold(term) for term in terms}
        for term, tag in product(terms, ("MAG", "VV", "VA")):
            stem = term.removesuffix("다") if tag[0] == "V" else term
            if (stem, tag) in self._resources.spellings:
                found.add(self._word_forms(stem, tag, "")[-1].text)
        return frozenset(found)

    def _word_forms(self, base: str, tag: str, term: str) -> tuple[Form, ...]:
        """The first is the basic form."""
        ending = "다" * (role_of(base, tag) == Role.PREDICATE)
        written = folded = term or base + ending
        if spelling := self._resources.spellings.get((base, tag)):
            folded = self._resources.term(spelling.standard, tag) or spelling.standard + ending
        return _merged(
            [Form(BASIC, base + ending), Form(OLD | WRITTEN, written), Form(FOLDED, folded)]
        )

    def _affix_forms(self, piece: Piece) -> tuple[Form, ...]:
        """One that is not indexed still goes on a single syllable, as 법적 alone is never split."""
        kind = piece.kind
        is_free = self._nouns[WRITTEN].is_free(piece.entry.form, leads=kind.role == Role.PREFIX)
        views = (ADDED[WRITTEN] | ADDED[FOLDED]) * is_free
        views |= (WRITTEN | FOLDED) * bool(self._resources.cuts and not kind.indexed)
        return (Form(views),) if views else ()

    def _noun_forms(self, piece: Piece) -> tuple[Form, ...]:
        entry = piece.entry
        is_variant = (entry.form, "NNG") in self._resources.spellings
        has_cuts = entry.parts or entry.value("parts") or entry.value("heads")
        is_spaced = bool(self._nouns[WRITTEN].spaces_in(entry.form))
        if not (has_cuts or ((is_variant or is_spaced) and entry.lexicon in LEXICONS)):
            return ()
        places = [0, *accumulate(len(to_units(syllable)) for syllable in entry.form)]
        forms = list(self._old_forms(entry))
        for view, nouns in self._nouns.items():
            found = _users_parts(entry, nouns) if entry.lexicon == USER else nouns.of_entry(entry)
            for views, listed in zip((view, ADDED[view]), found, strict=True):
                forms += (
                    Form(views, text * (text != entry.form[a:b]), places[a], places[b])
                    for a, b, text in listed
                    if views == view or len(text) > 1 or self._resources.cuts
                )
        if entry.parts and "".join(part for part, _ in entry.parts) != entry.form:
            forms.append(Form(WITH_WHOLE))
        whole = Form(TERMS, "", 0, places[-1])
        merged = tuple(sorted(_merged(forms), key=lambda form: form.start))
        return () if merged == (whole,) else merged

    def _old_forms(self, entry: Entry) -> Iterator[Form]:
        """Each morpheme is a term, but a prefix stays on the one after it."""
        parts = entry.parts or ((entry.form, entry.tag),)
        start = end = 0
        for number, (form, tag) in enumerate(parts, 1):
            is_prefixed, end = end > start, end + len(to_units(form))
            if tag != "XPN" or number == len(parts):
                if is_prefixed or tag != "XSN" or is_indexed(form, tag, self._resources.unindexed):
                    yield Form(OLD, "", start, end)
                start = end


def _users_parts(entry: Entry, nouns: Nouns) -> NounTerms:
    places = pairwise(accumulate((len(part) for part, _ in entry.parts), initial=0))
    return NounTerms([Placed(a, b, nouns.fold(entry.form[a:b])) for a, b in places], [])


def _merged(forms: Sequence[Form]) -> tuple[Form, ...]:
    views: dict[tuple[str, int, int], int] = {}
    for form in forms:
        views[form[1:]] = views.get(form[1:], 0) | form.views
    return tuple(Form(found, *key) for key, found in views.items())
