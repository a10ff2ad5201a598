"""The instances that a stemmer's lexicons and user words allow, counted or in batches."""

from collections.abc import Iterator
from itertools import chain

from kstem._audit.ld.decisions import Half, InstanceBatch
from kstem._audit.ld.instances import AmbiguityShape, Instances
from kstem._dictionary.grammar.pieces import Piece, Role
from kstem._dictionary.grammar.user_pieces import as_piece, user_pieces
from kstem._dictionary.resources.lexicon import format_parts
from kstem._engine.terms import terms_of
from kstem._engine.token import Indexing
from kstem._stemmer import Stemmer, runtime_of
from kstem._text.hangul import from_units

_BATCH_SIZE = 20_000  # instances


class Enumeration:
    def __init__(self, stemmer: Stemmer) -> None:
        runtime = runtime_of(stemmer)
        self._model = model = runtime.dictionary.model
        self._halves: dict[int, Half] = {id(None): Half("", "", "", [], None)}
        added = map(as_piece, user_pieces(runtime.settings.user_words, model.conjugation))
        self._instances = Instances(chain(*model.pieces.values(), added), model.automaton)

    def count(self, pattern: AmbiguityShape) -> int:
        return sum(len(heads) * len(tails) for heads, tails in self._instances.blocks(pattern))

    def batches(self, pattern: AmbiguityShape) -> Iterator[InstanceBatch]:
        batch, size = InstanceBatch(pattern, []), 0
        for block in self._instances.blocks(pattern):
            heads = [(self._half(one), self._half(other)) for one, other in block.heads]
            tails = [(self._half(one), self._half(other)) for one, other in block.tails]
            step = max(_BATCH_SIZE // len(tails), 1)
            for start in range(0, len(heads), step):
                batch.blocks.append((some := heads[start : start + step], tails))
                if (size := size + len(some) * len(tails)) >= _BATCH_SIZE:
                    yield batch
                    batch, size = InstanceBatch(pattern, []), 0
        if size:
            yield batch

    def _half(self, piece: Piece | None) -> Half:
        # Pieces live as long as `_instances` does, and are slow to hash.
        if piece and id(piece) not in self._halves:
            step = self._model.steps.of_piece(piece)
            is_prefix = step.role == Role.PREFIX
            terms = [term.text for term in terms_of(piece.units, [step], Indexing())]
            parts = tuple((morph.base, morph.tag) for morph in piece.morphs)
            if step.role == Role.NOUN:  # a listed compound is named whole, to show the cut
                parts = ((piece.entry.form, piece.entry.tag),)
            self._halves[id(piece)] = Half(
                piece.units,
                from_units(piece.units),
                format_parts(parts),
                [piece.entry.form] if is_prefix else terms,
                step.role,
            )
        return self._halves[id(piece)]
