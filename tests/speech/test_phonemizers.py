"""The speech style through the real espeak-ng, and through the real Piper."""

import re
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest

from hybrid_diac import Diacritizer

needs_espeak = pytest.mark.skipif(
    not shutil.which("espeak-ng"), reason="espeak-ng is not installed"
)


@pytest.fixture(scope="module")
def diacritizer():
    return Diacritizer()


def unstressed(phonemes):
    return re.sub("[ˈˌ]", "", phonemes).strip()


def espeak(text):
    command = ["espeak-ng", "-v", "ar", "-q", "--ipa", "--stdin"]
    result = subprocess.run(command, input=text, capture_output=True, encoding="utf-8", check=True)
    return unstressed(result.stdout)


@needs_espeak
@pytest.mark.parametrize(
    ("text", "phonemes"),
    [
        ("هذا كتاب", "haːðaː kitaːb"),  # this is a book
        ("لكن لا", "laːkin laː"),  # but no
        ("الحمد لله", "lillaːh"),  # praise be to God
        ("في المدرسة", "almadrasa"),  # at school
        ("الأولاد كتبوا", "buː"),  # the boys wrote
        ("يكتب بالقلم", "bilqalam"),  # he writes with the pen
        ("مائة", "miʔa"),  # a hundred
        ("س\ufefcم", "salaːm"),  # peace, with a ligature
        ("كت\u0640\u0640اب", "kitaːb"),  # a book, with tatweel
    ],
)
def test_espeak_says_the_speech_style_right_and_the_full_style_wrong(diacritizer, text, phonemes):
    assert espeak(diacritizer.diacritize(text, style="speech")).endswith(phonemes)
    assert not espeak(diacritizer.diacritize(text)).endswith(phonemes)


@pytest.fixture(scope="module")
def voice(diacritizer):
    """An Arabic Piper voice with no acoustic model, which phonemizing does not need."""
    piper = pytest.importorskip("piper")
    config = piper.PiperConfig(256, 1, 22050, "ar", {}, piper.PhonemeType.ESPEAK)
    voice = piper.PiperVoice(session=None, config=config)
    voice.tashkeel_diacritizier = diacritizer
    return voice


def test_piper_phonemizes_through_the_diacritizer(voice):
    sentences = voice.phonemize("هذا كتاب. في المدرسة.")
    assert [unstressed("".join(each)) for each in sentences] == ["haːðaː kitaːb.", "fiː almadrasa."]


def test_piper_may_call_from_several_threads(voice):
    texts = ["هذا كتاب.", "ذهب الولد إلى المدرسة.", "لكن الطقس جميل اليوم."] * 8
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(voice.phonemize, texts)) == list(map(voice.phonemize, texts))
