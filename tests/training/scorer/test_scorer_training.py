from dataclasses import replace

import numpy as np
import pytest

from hybrid_diac.scoring.context import UNKNOWN_CLASS, ContextScorer
from hybrid_diac.scoring.features import FORM_COUNTS, LOG_SCALE, Clusters
from hybrid_diac.training.corpus import FIRST_WORD, Corpus
from hybrid_diac.training.scorer.batches import Batcher
from hybrid_diac.training.scorer.material import PLAIN, Passage, prepare

torch = pytest.importorskip("torch")

from hybrid_diac.training.scorer import self_training, trainer  # noqa: E402
from hybrid_diac.training.scorer.network import Network  # noqa: E402

# The first two differ in their last word's marks alone, which only the first word tells.
LINES = ["هَذَا عَلَمٌ", "ذَلِكَ عِلْمٌ", "زَارَ الْوَزِيرُ الْمَدِينَةَ الْقَدِيمَةَ"]
STAGE = trainer.Stage("test", 2, (1, 1), {"news": (1, 1)}, is_rounded=True)
NEWS = 2


@pytest.fixture
def new_trainer(shipped, monkeypatch):
    monkeypatch.setattr(trainer, "ROUND_TOKENS", 30_000)
    monkeypatch.setattr(trainer, "_WARM_UP", 1)
    corpus = Corpus()
    tokens = corpus.add("text", LINES, NEWS).tokens
    plain = corpus.add("plain", ["هذا علم", "هذا عِلم"], NEWS).tokens
    passages = [
        Passage("news", 1, tokens, corpus.spellings),
        Passage("counted", 1, tokens, corpus.spellings, NEWS),
        Passage(PLAIN, 1, plain, corpus.spellings),
    ]
    material = prepare(passages, shipped.proposer, Clusters(shipped.file.section("scorer")))
    keys = material.feature_keys()

    def new():
        torch.manual_seed(0)
        return trainer.Trainer(Network(*keys), Batcher(material.columns, *keys), material.texts)

    return new


def test_it_learns_and_numpy_gives_the_same_probabilities(new_trainer, shipped, tmp_path):
    trained = new_trainer()
    text = trained.texts[0]
    assert trained.error([text]) > 0
    trained.run(STAGE, tmp_path)
    assert trained.error([text]) == 0

    trained.network.eval()
    batch = trained.batcher.batch([(text, *text.sentences[2])], None, ask_all=True)
    alone, given = (scores.exp().detach().numpy() for scores in trained.network(batch))
    scorer = ContextScorer({**shipped.file.section("scorer"), **trained.network.export()})
    skeletons = ["زار", "الوزير", "المدينة", "القديمة"]
    tables = scorer.score([scorer.encode(s, shipped.proposer.candidates(s)) for s in skeletons])
    shares = [torch.from_numpy(table).softmax(dim=1).numpy() for table in tables]
    assert np.concatenate([s[UNKNOWN_CLASS] for s in shares]) == pytest.approx(alone, abs=0.01)
    rows = [share[previous] for share, previous in zip(shares, batch.previous, strict=True)]
    assert np.concatenate(rows) == pytest.approx(given, abs=0.01)

    # An author's mark overrules the scorer when it labels plain text.
    plain = self_training.self_labelled(trained.texts[2], trained)
    (_, taught), (_, other) = (text.labels[start : start + 2] for start, _ in text.sentences[:2])
    (_, free), (_, marked) = (plain.labels[start : start + 2] for start, _ in plain.sentences)
    assert free == taught
    assert marked & other
    assert not marked & taught


def test_a_resumed_stage_ends_as_an_unbroken_one(new_trainer, tmp_path):
    for name in ("whole", "broken"):
        (tmp_path / name).mkdir()
    whole = new_trainer()
    whole.run(STAGE, tmp_path / "whole")
    new_trainer().run(replace(STAGE, rounds=1), tmp_path / "broken")
    resumed = new_trainer()
    resumed.run(STAGE, tmp_path / "broken")
    for name, value in whole.network.state_dict().items():
        assert torch.equal(value, resumed.network.state_dict()[name])


def test_a_words_own_count_is_left_out(new_trainer):
    fresh = new_trainer()
    uncounted, counted = (
        fresh.batcher.batch([(text, *text.sentences[0])], None) for text in fresh.texts[:2]
    )
    before, after = (
        np.expm1(b.measures[:, FORM_COUNTS][:, NEWS].astype(float) / LOG_SCALE)
        for b in (uncounted, counted)
    )
    assert before - after == pytest.approx(1.0 * (uncounted.right & (before > 0)), abs=0.02)
    assert (before - after).sum() > 0.9


def test_a_sentence_that_shares_six_words_with_an_evaluation_set_is_dropped(tmp_path):
    (tmp_path / "set.txt").write_text("وَصَلَ الْقِطَارُ/الْقِطَارْ إِلَى الْمَحَطَّةِ قَبْلَ الظُّهْرِ", "utf-8")
    corpus = Corpus()
    lines = ["ثم وصل القطار إلى المحطة قبل الظهر", "وصل القطار إلى المحطة قبل العصر"]
    tokens = corpus.add("plain", lines, NEWS).tokens
    runs = self_training.evaluation_runs([tmp_path / "set.txt"])
    kept = self_training.without_runs(tokens, corpus.spellings, runs)
    assert " ".join(corpus.spellings[i].skeleton for i in kept if i >= FIRST_WORD) == lines[1]
