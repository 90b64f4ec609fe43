"""The Arabic letters, by name, and the classes that they fall into."""

HAMZA, ALIF_MADDA, ALIF_HAMZA, WAW_HAMZA, ALIF_HAMZA_BELOW, YA_HAMZA = "ءآأؤإئ"
ALIF, BA, TA_MARBUTA, TA, KAF, LAM, MIM, NUN, HA = "ابةتكلمنه"
FA, SIN, WAW, ALIF_MAQSURA, YA = "فسوىي"
ALIF_WASLA = "\u0671"
TATWEEL = "\u0640"

LETTERS = "".join(map(chr, [*range(0x621, 0x63B), *range(0x641, 0x64B)]))
SUN_LETTERS = "تثدذرزسشصضطظلن"  # the article's lam merges into these
HAMZAS = HAMZA + ALIF_HAMZA + WAW_HAMZA + ALIF_HAMZA_BELOW + YA_HAMZA
ALIFS = ALIF + ALIF_MAQSURA + ALIF_MADDA  # these carry no mark of their own

_FOLD = str.maketrans(
    ALIF_HAMZA + ALIF_HAMZA_BELOW + ALIF_MADDA + TA_MARBUTA + ALIF_MAQSURA + WAW_HAMZA + YA_HAMZA,
    ALIF * 3 + HA + YA + HAMZA * 2,
)


def fold(skeleton: str) -> str:
    """Merge the letters that people type for one another."""
    return skeleton.translate(_FOLD)


# What other keyboards and fonts give for the same letters.
PERSIAN_YA, PERSIAN_KAF, KNOTTED_HA = "\u06cc\u06a9\u06be"
COMBINING_MADDA, COMBINING_HAMZA, COMBINING_HAMZA_BELOW = "\u0653\u0654\u0655"


def without_hamzas(text: str) -> str:
    """The text as typed by someone who writes every alif bare."""
    return text.translate(str.maketrans(ALIF_HAMZA + ALIF_HAMZA_BELOW + ALIF_MADDA, ALIF * 3))
