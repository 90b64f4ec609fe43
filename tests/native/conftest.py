"""Generated text, and decoders of both kinds. All here is skipped if the engine is not built."""

import os
import random

import pytest

from hybrid_diac.decoding.decoder import Decoder
from hybrid_diac.native import kernels
from hybrid_diac.text.letters import LETTERS, fold
from hybrid_diac.text.marks import SIGNS, join
from hybrid_diac.text.tokenizer import tokenize

# News, a story, and a classical saying; names, numbers and words that take a helping vowel.
PASSAGE = (
    "أعلنت وزارة الصحة أن عدد المستشفيات الجديدة بلغ 25 مستشفى في عام 2019. "
    "وقال المتحدث باسم الحكومة إن الرئيس سيزور واشنطن وكوبنهاغن، ثم يلتقي بالسفير ماكنزي. "
    "هل سمعتم الخبر؟ خرجت البنت من المدرسة مسرعة، فوجدت أمها تنتظرها عند الباب الكبير. "
    "سمع من ابنه، وتعجب منِ اجتهاده، "
    "حدثنا عمرو عن أبيه قال: من طلب العلم سهل الله له طريقا إلى الجنة، وأولئك هم المفلحون. "
    "لم يكتب الطالبان دروسهما لأن الكهرباء انقطعت عن 3 أحياء و 100 قرية (حسب د. ايفانوف). "
    "استوردت الشركة أجهزة الكترونية بمليوني دولار، وستبيعها للمستهلكين بأسعار مخفضة!"
)


@pytest.fixture(scope="session", autouse=True)
def _needs_the_engine():
    if not kernels():
        pytest.skip("the native engine is not built")


@pytest.fixture(scope="session")
def rounds():
    """How many times to repeat each fuzz test."""
    return int(os.environ.get("HYBRID_DIAC_FUZZ_ROUNDS", "1"))


@pytest.fixture(scope="session")
def native(shipped):
    def build(method="rescored", search="astar", user_words=(), kernel=None, model=shipped):
        from hybrid_diac.decoding.native_decoder import NativeDecoder

        return NativeDecoder(model, method, search, user_words, kernel or kernels()[0])

    return build


@pytest.fixture(scope="session")
def generated(shipped):
    """The passage's sentences, as they are and with words swapped, misspelled or partly marked."""
    rng = random.Random(0)
    rare = rng.sample(sorted(shipped.dictionary), 300)

    def marked(word):
        if not word.strip(LETTERS) and rng.random() < 0.8:
            marks = rng.choice(shipped.proposer.all_readings(word)[:12]).marks
            share = rng.choice((0.3, 1))
            return join(word, bytes(code * (rng.random() < share) for code in marks))
        return "".join(c + rng.choice(SIGNS) * (c in LETTERS and rng.random() < 0.4) for c in word)

    changes = (
        *[str] * 6,
        *[marked] * 2,
        fold,
        lambda _: rng.choice(rare),
        lambda _: rng.choice(("وال", "ب", "فل")) + rng.choice(rare) + rng.choice(("", "ها", "ات")),
        lambda _: "".join(rng.choices(LETTERS, k=rng.choice((1, 2, 4, 7, 17, 32)))),
    )
    sentences = [sentence + "." for sentence in PASSAGE.split(". ")]
    varied = [" ".join(rng.choice(changes)(w) for w in each.split()) for each in sentences * 14]
    return sentences + varied


@pytest.fixture(scope="session")
def tokenized(generated):
    return list(map(tokenize, generated))


@pytest.fixture(scope="session")
def expected(shipped, tokenized):
    """The reference's choices by the default method."""
    return list(map(Decoder(shipped, "rescored").best, tokenized))
