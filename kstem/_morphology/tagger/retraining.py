"""Training a compiled file's tagger further, on a user's own CoNLL-U."""

import random
import zlib
from collections.abc import Sequence
from typing import NamedTuple

from kstem._dictionary.compiled.container import pack
from kstem._dictionary.resources.table import Source
from kstem._engine.runtime import Runtime
from kstem._errors import KstemError
from kstem._io.atomic import atomic_write
from kstem._io.conllu import Sentence
from kstem._io.decoding import FilePath, Progress
from kstem._morphology.tagger import rules, weights
from kstem._morphology.tagger.examples import examples_of
from kstem._morphology.tagger.rule_learning import harmful, learn_rules
from kstem._morphology.tagger.sections import trained_sections
from kstem._morphology.tagger.training import Trainer, retaggable, tagger_with

PASSES = 5
_MOST_FEATURES = 200_000
_SEED = 1


class Retrained(NamedTuple):
    words: int  # runs of Hangul that had a usable label
    rules: int


def retrain(
    runtime: Runtime, sentences: Sequence[Sentence], target: FilePath, progress: Progress
) -> Retrained:
    """Write the runtime's compiled file with new weights and rules. Its terms stay the same."""
    file = runtime.dictionary.file
    names, costs = weights.read_weights(Source(weights.FILE, file.text(weights.FILE)))
    trainer = Trainer(runtime, names, costs, retaggable(sentences))
    order, words = list(sentences), 0
    shuffle = random.Random(_SEED).shuffle
    for _ in range(PASSES):
        shuffle(order)
        words = 0
        for sentence in order:
            words += trainer.learn(sentence)
            progress(1)
        if not words:
            raise KstemError(
                "no Korean word has a usable analysis; LEMMA and XPOS must hold morphemes and "
                "Sejong or KAIST tags joined by +, as in 학교+에 and NNG+JKB"
            )
    weight_text = trainer.text(_MOST_FEATURES)
    tagger = tagger_with(runtime, weight_text)
    examples = [example for sentence in sentences for example in examples_of(sentence, tagger)]
    learned = {rule: str(evidence) for rule, evidence in learn_rules(examples, tagger).items()}
    earlier = rules.read_rules(Source(rules.FILE, file.text(rules.FILE)))
    dropped = harmful(earlier, examples, tagger) | learned.keys()
    learned |= {rule: evidence for rule, evidence in earlier.items() if rule not in dropped}

    sources = Source(weights.FILE, weight_text), Source(rules.FILE, rules.format_rules(learned))
    sections = {name: bytes(content) for name, content in file.sections.items()}
    sections |= trained_sections(*sources)
    sections |= {name: zlib.compress(text.encode(), 9) for name, text in sources}
    with atomic_write(target, "wb") as output:
        output.write(pack(sections))
    return Retrained(words, len(learned))
