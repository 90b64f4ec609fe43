"""A model file's parts, each opened on first use. None of them changes, so threads share them."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from ..dictionary.full_forms import Dictionary
from ..model.container import ModelFile
from ..morphology.candidates import Proposer
from ..morphology.factorizer import Factorizer
from ..morphology.guesser import Guesser
from ..morphology.letter_model import LetterModel
from ..morphology.morphemes import Morphemes
from ..scoring.context import ContextScorer
from ..scoring.katz import Interpolated, Katz
from ..scoring.tokens import Tags
from .scorers import LanguageModel

MODERN, CLASSICAL = REGISTERS = range(2)  # a sentence is read as one or the other
# The classical word model's share in each register, beside that of modern text and news.
CLASSICAL_SHARES = (0.2, 0.95)


class Weights(NamedTuple):
    """How much each score counts. Training tunes these on held-back text."""

    words: float = 0.8  # the word trigrams, when morphemes are chosen
    morphemes: float = 0.3
    tags: float = 0.6  # the tag trigrams, then
    ending_words: float = 0.6  # the same two when endings are chosen
    ending_tags: float = 0.8
    rescored_words: float = 0.2  # the word trigrams, beside the context scorer
    sharpness: float = 1.0  # the power to which probabilities are raised, to calibrate them
    offered: float = 0.99  # how often the right reading is among the candidates


class Model:
    def __init__(self, file: ModelFile) -> None:
        self.file = file
        self.weights = Weights(**file.metadata.get("weights", {}))

    @cached_property
    def dictionary(self) -> Dictionary:
        return Dictionary(self.file.section("dictionary"))

    @cached_property
    def morphemes(self) -> Morphemes:
        return Morphemes(self.file.section("morphemes"))

    @cached_property
    def factorizer(self) -> Factorizer:
        return Factorizer(self.morphemes)

    @cached_property
    def guesser(self) -> Guesser:
        return Guesser(self.factorizer, LetterModel(self.file.section("letters")))

    @cached_property
    def proposer(self) -> Proposer:
        return Proposer(self.dictionary, self.factorizer, self.guesser)

    @cached_property
    def word_models(self) -> Sequence[LanguageModel]:
        """One for each register."""
        models = [Katz(self.file.section(name)) for name in ("classical words", "modern words")]
        return [Interpolated(models, (share, 1 - share)) for share in CLASSICAL_SHARES]

    @cached_property
    def morpheme_model(self) -> Katz:
        return Katz(self.file.section("morpheme trigrams"))

    @cached_property
    def tag_model(self) -> Katz:
        return Katz(self.file.section("tag trigrams"))

    @cached_property
    def tags(self) -> Tags:
        return Tags(self.file.section("tags"))

    @cached_property
    def context_scorer(self) -> ContextScorer:
        return ContextScorer(self.file.section("scorer"))
