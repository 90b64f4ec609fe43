"""What a number in digits asks of the noun after it. Vocalized text holds too few such numbers for
the context scorer to learn this well.

The rule holds only for a word that can take the right case. Writers often leave out the alif that
an accusative needs, and the noun must not then lose to a verb or a name.
"""

from ..morphology.morphemes import AGREEMENT
from ..text.token import Kind

# The right case, and the wrong ones. An accusative may follow any number: "at 5 in the evening".
_CASES = {
    Kind.FEW: ("genitive tanween", ["nominative tanween"]),
    Kind.HUNDREDS: ("genitive tanween", ["nominative tanween"]),
    Kind.TENS: ("accusative tanween", ["nominative tanween", "genitive tanween", "genitive plain"]),
}
_PENALTY = -8.0  # not a ban: the number may count nothing, as in "room 15 is empty"

# Both are by the kind of the token before: the agreement class that it asks for, or -1; and a log
# score for each class.
ASKED_CLASS = [AGREEMENT.index(_CASES[kind][0]) if kind in _CASES else -1 for kind in Kind]
GOVERNMENT = [
    [_PENALTY * (kind in _CASES and name in _CASES[kind][1]) for name in AGREEMENT] for kind in Kind
]
