"""Builds the whole model from the data folder."""

import gc
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..decoding.model import Model
from ..model.container import DEFAULT_MODEL, ModelFile, write_model
from ..model.packing import Array, prefixed
from ..morphology.factorizer import Factorizer
from ..morphology.morphemes import Morphemes
from .corpus import Corpus
from .dictionary_builder import build_dictionary
from .language_models import grammar_models, word_models
from .letter_trainer import train_letter_model
from .manifest import read_corpus, read_manifest, read_plain
from .morphemes.compiler import compile_morphemes
from .names import weighted_names
from .tuning import tuned_weights
from .word_counts import count_words


@contextmanager
def no_garbage_collection() -> Iterator[None]:
    """Training makes millions of objects and no cycles, and searching them for some is slow."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def counted_parts(data: Path, corpus: Corpus, plain: Corpus) -> dict[str, Array]:
    """All of a model but its context scorer."""
    words = count_words(corpus, plain)
    dictionary, tokens = build_dictionary(words)
    morphemes = compile_morphemes(data / "lexicon", words)
    factorizer = Factorizer(Morphemes(morphemes))
    return {
        **prefixed("dictionary", dictionary),
        **prefixed("morphemes", morphemes),
        **prefixed("letters", train_letter_model(weighted_names(data / "lexicon"))),
        **word_models(corpus, tokens),
        **grammar_models(corpus, factorizer, len(morphemes["family.key"])),
    }


def build_model(data: Path, output: Path, checkpoints: Path | None = None) -> None:
    """With a folder for `checkpoints`, the context scorer is trained too, which needs PyTorch.
    Without one, the installed model's scorer is kept."""
    if checkpoints:
        try:
            from .scorer.recipe import train_scorer
        except ImportError as error:
            raise ImportError(
                "training the scorer needs PyTorch: install the extra 'train'"
            ) from error
    else:
        scorer = ModelFile(DEFAULT_MODEL).section("scorer")
    sources = read_manifest(data)
    with (
        no_garbage_collection(),
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch,
    ):
        corpus, plain = read_corpus(sources), read_plain(sources)
        arrays = counted_parts(data, corpus, plain)

        def opened(name: str) -> Model:
            write_model(Path(scratch, name), arrays, {})
            return Model(ModelFile(Path(scratch, name)))

        if checkpoints:
            evaluation_sets = sorted((data / "dev").glob("*.txt"))
            proposer = opened("counted").proposer
            scorer = train_scorer(corpus, plain, proposer, evaluation_sets, checkpoints)
        arrays |= prefixed("scorer", scorer)
        weights = tuned_weights(opened("untuned"), corpus)
    write_model(output, arrays, {"weights": weights._asdict()})
