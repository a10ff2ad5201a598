"""Train the built-in tagger from nothing: `python -m tools.train_tagger DATA_DIR CACHE_DIR`.

It reads `tagged/ksl-train` and `raw/`, which Kiwi labels (model-labelled), and writes
lexicons/tagger.tsv and lexicons/tagger-rules.tsv. The weights correct the costs of the compiled
file, so compile before this, and again after it.
"""

import argparse
import gc
import random
from collections.abc import Iterator
from itertools import zip_longest
from pathlib import Path

from kstem import Stemmer
from kstem._dictionary.resources.lexicon import Part
from kstem._io.atomic import atomic_write
from kstem._io.conllu import Eojeol, Sentence, read_conllu, sejong_tag
from kstem._morphology.tagger import rules, weights
from kstem._morphology.tagger.examples import examples_of
from kstem._morphology.tagger.rule_learning import harmful, learn_rules
from kstem._morphology.tagger.training import Trainer, retaggable, tagger_with
from kstem._stemmer import runtime_of
from tools.label_raw import label, read_labelled

SEED = 20261220
FEATURES = 80_000
MODEL_LABELLED_WORDS = 800_000
# The share of each raw text in them. Court decisions repeat themselves.
SHARES = {"wikipedia": 0.46, "petitions": 0.24, "reviews": 0.22, "court": 0.08}
WITHOUT_FULL_STOP = 0.2
HUMAN_PASSES = 5
HELD_OUT = 0.1  # of the model-labelled text, to check the rules on
SURE_FROM = 20  # a rule that mends so many words is a convention of the corpus, and needs no check
_TAKE_A_COMPLEMENT = [(("되", "VV"),), (("아니", "VCN"),)]
# Sejong's definition of a complement. The tagged corpus departs from it, so it cannot be learned.
_WRITTEN_RULES = {
    rules.Rule(((particle, "JKS"),), "N1FM", verb, ((particle, "JKC"),)): "written"
    for ((verb, _),) in _TAKE_A_COMPLEMENT
    for particle in "이가"
}


def _sample(path: Path, words: float, chance: random.Random) -> list[Sentence]:
    """Paragraphs from all over a labelled file, with about so many words between them."""
    sample: list[list[tuple[str, list[Part]]]] = []
    kept = 0
    for seen, paragraph in enumerate(read_labelled(path), 1):
        if kept < words:
            sample.append(paragraph)
            kept += len(paragraph)
        elif (place := chance.randrange(seen)) < len(sample):
            sample[place] = paragraph
    return [
        Sentence(
            " ".join(form for form, _ in paragraph),
            tuple(
                Eojeol(form, tuple((base, sejong_tag(tag)) for base, tag in parts), 0)
                for form, parts in paragraph
            ),
        )
        for paragraph in sample
    ]


def _sejong_morphemes(word: Eojeol) -> Iterator[Part]:
    """The learners' corpus takes 아지 for a suffix, where the Sejong corpora have 아 and 지다."""
    for form, tag in word.morphemes:
        if form in ("아지", "어지", "여지") and tag in ("XSV", "VX"):
            yield from ((form[0], "EC"), ("지", "VX"))
        else:
            yield form, tag


def _in_sejong_style(sentence: Sentence) -> Sentence:
    """Its other departures are left unlabelled: 죽 + 이 for 죽이, and a subject before 되다."""
    words = []
    for word, following in zip_longest(sentence.words, sentence.words[1:]):
        morphemes = tuple(_sejong_morphemes(word))
        tags = [tag for _, tag in morphemes]
        splits_stem = tags[:2] in (["VV", "XSV"], ["VA", "XSV"])
        takes_complement = following and following.morphemes[:1] in _TAKE_A_COMPLEMENT
        is_usable = not splits_stem and not (takes_complement and tags[-1:] == ["JKS"])
        words.append(word._replace(morphemes=morphemes if is_usable else ()))
    return sentence._replace(words=tuple(words))


def _unpunctuated(sentence: Sentence, chance: random.Random) -> Sentence:
    """Kiwi takes a final ending for a connective one where no full stop follows it.

    So those labels are not used, and some sentences lose their full stop to stand in for them.
    """
    if not sentence.words:
        return sentence
    *words, (form, morphemes, line) = sentence.words
    if morphemes and morphemes[-1][1] == "EC":
        morphemes = ()
    elif form.endswith(".") and len(form) > 1 and chance.random() < WITHOUT_FULL_STOP:
        return Sentence(sentence.text[:-1], (*words, Eojeol(form[:-1], morphemes[:-1], line)))
    return Sentence(sentence.text, (*words, Eojeol(form, morphemes, line)))


def train(stemmer: Stemmer, data: Path, cache: Path, words: int) -> dict[str, str]:
    """The text of each file."""
    chance = random.Random(SEED)
    human = list(map(_in_sejong_style, read_conllu(data / "tagged" / "ksl-train.conllu.gz")))
    raw = [
        _unpunctuated(sentence, chance)
        for path in label(data, cache)
        for sentence in _sample(path, words * SHARES.get(path.name.split(".")[0], 0), chance)
    ]
    chance.shuffle(raw)
    cut = round(HELD_OUT * len(raw))
    held_out, order = raw[:cut], raw[cut:] + human * HUMAN_PASSES
    chance.shuffle(order)

    trainer = Trainer(runtime_of(stemmer), weights.Names(), {}, retaggable(raw) + retaggable(human))
    for number, sentence in enumerate(order):
        if number == len(order) // 3:
            trainer.restart_average()
        trainer.learn(sentence)
    weight_text = trainer.text(FEATURES)

    tagger = tagger_with(runtime_of(stemmer), weight_text)
    learned = learn_rules((e for s in human for e in examples_of(s, tagger)), tagger)
    # Learners' slips teach rules that would harm other text.
    unsure = [rule for rule, evidence in learned.items() if evidence.mended < SURE_FROM]
    dropped = harmful(unsure, (e for s in held_out for e in examples_of(s, tagger)), tagger)
    kept = {rule: evidence for rule, evidence in learned.items() if rule not in dropped}
    return {weights.FILE: weight_text, rules.FILE: rules.format_rules({**kept, **_WRITTEN_RULES})}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that holds tagged/ and raw/")
    parser.add_argument("cache", type=Path, help="a folder for Kiwi's labels")
    parser.add_argument("--root", type=Path, default=Path(), help="the folder that holds lexicons/")
    parser.add_argument("--compiled", help="a compiled file, in place of the built-in one")
    parser.add_argument("--words", type=int, default=MODEL_LABELLED_WORDS, help="of raw text")
    args = parser.parse_args()
    gc.disable()  # training makes millions of objects, and no cycles
    for name, text in train(
        Stemmer(compiled=args.compiled), args.data, args.cache, args.words
    ).items():
        with atomic_write(args.root / name) as file:
            file.write(text)
        print(f"Wrote {args.root / name}: {text.count(chr(10)):,} lines")


if __name__ == "__main__":
    main()
