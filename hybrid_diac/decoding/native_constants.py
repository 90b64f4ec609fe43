"""Gathers the reference's constants and tables for the native engine, which has no copy of them."""

from collections.abc import Mapping, Sequence

from ..dictionary import full_forms
from ..model.packing import COUNTS, GENRES, ONE_BYTE_ARABIC
from ..morphology import candidates, factorizer, guesser, letter_model, morphemes
from ..morphology.analysis import RADICALS
from ..scoring import context, counted_nouns, features, tokens
from ..text import convention, language, sentences, tokenizer
from ..text.letters import ALIF_HAMZA, ALIFS, BA, LETTERS, WAW, YA
from ..text.marks import SHADDA, SIGNS
from ..text.token import Kind
from . import columns, decoder, passes
from .model import CLASSICAL_SHARES
from .native_text import BLOCK_ENDS, plain_punctuation

Constants = dict[str, float | str | Sequence[float]]

# For the columns of recent words. The context scorer's tables leave less memory for them.
CACHE_BYTES, RESCORED_CACHE_BYTES = 12 << 20, 5 << 20


def constants(reference: decoder.Decoder, user_words: Sequence[tuple[str, bytes]]) -> Constants:
    weights = reference.model.weights._asdict()
    return {
        **_of_morphology(),
        **_of_names(),
        **_of_scoring(),
        **_of_decoding(),
        **_of_text(),
        **{f"weights.{name}": weight for name, weight in weights.items()},
        "BEAM_WIDTH": reference.beam_width or 0,
        "CACHE_BYTES": RESCORED_CACHE_BYTES if reference.method == "rescored" else CACHE_BYTES,
        "USES_DICTIONARY": reference.method != "factorized",
        "DICTIONARY_ONLY": reference.method in decoder._DICTIONARY_ONLY,
        "USER_WORDS": "".join([f"{skeleton} " for skeleton, _ in user_words]),
    }


def _code(letter: str) -> int:
    return letter.encode(ONE_BYTE_ARABIC)[0]


def _by_letter(values: Mapping[str, int]) -> bytes:
    """A table for the byte of each letter, with zero for the rest."""
    table = bytearray(256)
    for letter, value in values.items():
        table[_code(letter)] = value
    return bytes(table)


def _of_morphology() -> Constants:
    stands_for, wildcard = factorizer._STANDS_FOR, morphemes.WILDCARD.encode()
    never_radical = bytes(code for code, parts in stands_for.items() if wildcard not in parts)
    return {
        "COUNTS": COUNTS,
        "GENRES": len(GENRES),
        "UNKNOWN_WORD": full_forms.UNKNOWN_WORD,
        "TOKEN_BYTES": full_forms.TOKEN_BYTES,
        "FOLDED": bytes.maketrans(LETTERS.encode(ONE_BYTE_ARABIC), morphemes.trie_key(LETTERS)),
        "WILDCARD": morphemes.WILDCARD,
        "OPAQUE": morphemes.OPAQUE,
        "CASELESS": morphemes.CASELESS,
        "FIRST_CASE": morphemes.FIRST_CASE,
        **{f"Origin.{origin.name}": origin for origin in morphemes.Origin},
        "RADICALS": RADICALS,
        "BACK_OFF": factorizer.BACK_OFF,
        "LONGEST_PREFIX": factorizer.LONGEST_PREFIX,
        "LONGEST_PATTERN": factorizer.LONGEST_PATTERN,
        "MAY_BE_ITSELF": bytes(stands_for).decode(ONE_BYTE_ARABIC),
        "NEVER_RADICAL": never_radical.decode(ONE_BYTE_ARABIC),
        "FACTORIZED_SHARE": candidates.FACTORIZED_SHARE,
        "RARE": candidates.RARE,
        "FAMILIAR": candidates.FAMILIAR,
        "GUESS_MARGIN": candidates.GUESS_MARGIN,
        "CORE_SHARE": candidates.CORE_SHARE,
        "LEAST_SHARE": candidates.LEAST_SHARE,
        "LEAST_DOUBTFUL_SHARE": candidates.LEAST_DOUBTFUL_SHARE,
        "MOST_READINGS": candidates.MOST_READINGS,
    }


def _of_names() -> Constants:
    lost_hamzas = {letter: guesser._LOST_HAMZA.get(letter, ALIF_HAMZA) for letter in (WAW, YA)}
    # All that matters of the next letter is whether there is one, and whether it needs a fatha.
    followers = ("", BA, letter_model._AFTER_FATHA[0])
    return {
        "GUESSED": morphemes.GUESSED,
        "CONSONANT": guesser.CONSONANT,
        "LONG_VOWEL": guesser.LONG_VOWEL,
        "GUESSES": guesser.GUESSES,
        "LEAST_STEM_SHARE": guesser.LEAST_SHARE,
        "SHORTEST_STEM": guesser.SHORTEST_STEM,
        "LOST_HAMZAS": _by_letter({letter: _code(lost) for letter, lost in lost_hamzas.items()}),
        "REACH": letter_model.REACH,
        "LABEL_MARKS": letter_model.MARKS,
        "STATE_AFTER": letter_model.STATE_AFTER,
        "LETTER_IDS": _by_letter({c: letter_model._LETTER_IDS[ord(c)] for c in LETTERS}),
        "LETTER_SHAPES": _by_letter({c: letter_model._SHAPES[ord(c)] for c in LETTERS}),
        "FOLLOWER_CLASSES": _by_letter({c: 1 + (c in letter_model._AFTER_FATHA) for c in LETTERS}),
        "LEGAL_PAIRS": b"".join(
            letter_model._legal_pairs(letter, following, first)
            for letter in LETTERS
            for following in followers
            for first in (False, True)
        ),
    }


def _of_scoring() -> Constants:
    return {
        "WORD_FEATURES": len(features.WORD_FEATURES),
        "CANDIDATE_FEATURES": len(features.CANDIDATE_FEATURES),
        "MEASURES": features.MEASURES,
        "LOG_SCALE": features.LOG_SCALE,
        "ABSENT": features.ABSENT,
        "POSSIBLE": features.POSSIBLE,
        "STEM_CURRENCY": features.STEM_CURRENCY,
        "LEAST_CURRENCY": features.LEAST_CURRENCY,
        "UNLISTED_CURRENCY": features.UNLISTED_CURRENCY,
        "WORD_SHAPES": features._SHAPE,
        "LAYERS": context.LAYERS,
        "CLASSES": context.CLASSES,
        "ASKED_CLASS": counted_nouns.ASKED_CLASS,
        "GOVERNMENT": [score for row in counted_nouns.GOVERNMENT for score in row],
        "UNKNOWN_TAG": tokens.UNKNOWN_TAG,
        "FIRST_PREFIX": tokens._FIRST_PREFIX,
        "FIRST_SUFFIX": tokens._FIRST_SUFFIX,
        "FIRST_STEM": tokens.FIRST_STEM,
    }


def _of_decoding() -> Constants:
    return {
        "CLASSICAL_SHARES": CLASSICAL_SHARES,
        "CLASSICAL_BACK_OFF": columns.CLASSICAL_BACK_OFF,
        "MOST_EVIDENCE": columns.MOST_EVIDENCE,
        "SMOOTHING": columns._SMOOTHING,
        "WIDEST_GAP": passes.WIDEST_GAP,
        "MOST_NODES": passes.MOST_NODES,
        "LEAST_RESCORED": passes.LEAST_RESCORED,
        "GIVEN_AGREEMENT": passes.GIVEN_AGREEMENT,
        "UNSEARCHED": decoder.UNSEARCHED,
    }


def _of_text() -> Constants:
    punctuation = plain_punctuation()
    return {
        "LETTERS": LETTERS,
        "ALIFS": ALIFS,
        "SIGNS": "".join(SIGNS[1 : SHADDA + 1]),
        "LONG_VOWELS": _by_letter(convention._LONG),
        "MIN": convention._MIN.pattern,
        "PLURAL_PRONOUN": convention._PLURAL_PRONOUN.pattern,
        "SILENT_WAW": convention._SILENT_WAW.pattern,
        "KINDS": len(Kind),
        "PUNCTUATION": "".join(punctuation),
        "PUNCTUATION_KINDS": [*punctuation.values()],
        "LINE_ENDS": tokenizer.LINE_ENDS,
        "BLOCK_ENDS": BLOCK_ENDS,
        "MAX_WORD_LETTERS": tokenizer.MAX_WORD_LETTERS,
        "MAX_TOKENS": sentences.MAX_TOKENS,
        "MAX_GAP": sentences.MAX_GAP,
        "STOPS": sentences._STOPS,
        "CLOSERS": sentences._CLOSERS,
        "ERAS": "".join(sentences._ERAS),
        "FOREIGN_WORDS": "".join([f"{word} " for word in language._FOREIGN_WORDS]),
    }
