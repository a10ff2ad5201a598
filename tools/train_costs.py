"""Training the costs of the word model and the splitter together, onward from today's."""

from collections.abc import Mapping

import numpy as np

from tools.corpora import SEED
from tools.lessons import Lesson
from tools.problem import Problem

# How many examples are drawn from each lesson. The balance of words and phrases is that of spaced
# text and unspaced queries.
DRAWS = {
    "words": 2_600_000,
    "queries": 650_000,
    "phrases": 550_000,
    "chat": 400_000,
    "remarks": 200_000,
    "compounds": 150_000,
    "counting": 30_000,
    "declensions": 300_000,
    "names": 15_000,
    "typing": 25_000,
    "split phrases": 600_000,
    "split keywords": 250_000,
    "split nouns": 600_000,
    "split names": 12_000,
}
RATES = (0.3, 0.2, 0.1, 0.04)  # each for an equal share of the draws
_MOST_DRAWS = 30  # of an example on average, which only a small corpus reaches


def train_costs(problem: Problem, lessons: Mapping[str, Lesson]) -> None:
    """`lessons` are those of the problem, in its order."""
    random = np.random.default_rng(SEED)
    trainer = problem.trainer()
    for rate in RATES:
        drawn, first = [], 0
        for name, lesson in lessons.items():
            weights = np.array(lesson.weights, float)
            if draws := min(DRAWS[name], _MOST_DRAWS * len(weights)) // len(RATES):
                times = weights * draws / weights.sum() + random.random(len(weights))
                drawn.append(first + np.repeat(np.arange(len(weights)), times.astype(int)))
            first += len(weights)
        order = random.permutation(np.concatenate(drawn)).astype(np.int32)
        probability, unreachable = trainer.train(order, rate)
        print(
            f"{len(order):,} examples: probability {probability:.4f}, no path {unreachable:.2%}",
            flush=True,
        )
