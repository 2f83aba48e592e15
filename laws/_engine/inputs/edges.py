"""The values of each type on which real code tends to break. The plainest come first."""

import datetime as dt
import math
import sys
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

# Where machine integers end, and where floats stop holding every integer.
_LIMITS = [2**n for n in (7, 8, 15, 16, 31, 32, 53, 63, 64)]
_INTEGERS = [sign * (n + step) for n in _LIMITS for step in (-1, 0, 1) for sign in (1, -1)]

_FLOATS = [
    *(0.1, 0.2, 0.3, 1 / 3, 0.5, 1.5, 2.5, 0.125, 1.005, 2.675),  # These round in surprising ways.
    *(math.nextafter(0.5, 0), math.nextafter(1, 0), math.nextafter(1, 2)),
    *(1e-7, 1e-5, 1e16, 1e22, 1e23),  # These print with an exponent.
    *(2.0**24 + 1, 2.0**31, 2.0**52 + 1, 2.0**53, 2.0**53 + 2, 2.0**63, 2.0**64, 1e155, 1e-170),
    *(sys.float_info.max, sys.float_info.min, sys.float_info.epsilon, math.ulp(0), math.inf),
]

_CHARACTERS = (
    "\u0301\u0308\u0345\u20dd"  # These are combining marks.
    "\u00b2\u2460\u00bd\u2167\u4e09"  # These are digits and numbers that `int` rejects.
    "\u0663\uff11"  # `int` accepts these digits, though they are not ASCII.
    "\u00a0\u2003\u3000\u200b\ufeff\u00ad"  # These are spaces, and characters that do not show.
    "\x0b\x0c\x1c\x1f\x85\u2028\u2029\r\n\t\0\x7f"  # These are line ends and controls.
    "\u00df\u0130\u0149\u01f0\ufb01\u1e9e"  # The other case of these letters has another length.
    # These letters do not come back from their other case.
    "\u0131\u03c2\u03a3\u01c5\u212a\u017f\u00b5"
    # These test normal forms, direction and the last planes.
    "\u00e9\u212b\u202e\uffff\U0001f600\U0010ffff"
    "!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~ "
)
_WORDS = (
    *("\r\n", "  ", "a  b", "..", "../", "//", "{}", "%s", "\\n", "&amp;", "''", '""'),
    *("-0", "+1", "01", "1_0", "1e1", "1.", ".1", "0x1", "nan", "inf", "None", "null", "True"),
    *("aA", "Aa", "AA", "ABc", "aB1", "a_b", "a__b", "\u0391\u03a3"),
)
_TEXTS = [form.format(x) for form in ("{}", "a{}", "{}a", "a{}b") for x in _CHARACTERS] + [*_WORDS]

_BYTES = [
    *(b"\0", b"\x7f", b"\x80", b"\xff", b"\r\n", b"\0\1", b"\1\0", b" a ", b"=", b"\xc3"),
    *(b"\xc0\x80", b"\xc3\xa9", b"\xed\xa0\x80", b"\xef\xbb\xbf", b"\xff\xfe"),
]

_DATES = [
    dt.date(*each)
    for each in [
        *((2000, 1, 1), (2000, 2, 29), (1999, 12, 31), (2001, 1, 31), (2001, 2, 28)),
        *((2001, 3, 1), (2001, 3, 31), (2001, 4, 30), (2001, 8, 31), (2024, 2, 29)),
        # These weeks span two years.
        *((2024, 12, 30), (2024, 12, 31), (2021, 1, 1), (2021, 1, 3)),
        *((1900, 2, 28), (1900, 3, 1), (2096, 2, 29), (2100, 2, 28), (2100, 3, 1)),
        *((1969, 12, 31), (1970, 1, 1), (2038, 1, 19), (2038, 1, 20), (2069, 1, 1)),
        *((999, 12, 31), (1, 1, 1), (9999, 12, 31)),
    ]
]
_TIMES = [
    *(dt.time(), dt.time.max, dt.time(12), dt.time(23, 59, 59), dt.time(11, 59, 59)),
    *(dt.time(0, 30), dt.time(12, 30), dt.time(13), dt.time(0, 0, 0, 1), dt.time(1, 30, fold=1)),
]
_DURATIONS = [
    *(dt.timedelta(seconds=n) for n in (0, 1, -1, 0.5, -0.5, 59, 60, 3599, 3600, 86_399, 86_400)),
    *(dt.timedelta(days=n) for n in (-1, 7, 31, 365, 366)),
    *(dt.timedelta.resolution, -dt.timedelta.resolution, dt.timedelta.max, dt.timedelta.min),
]
_DECIMALS = (
    "0 1 -1 0.1 0.5 1.0 2.5 0.01 -0 0.00 0.005 0.015 0.125 2.675 -0.5 1.10 100 1E+2 1E-7 "
    "1E+28 1E-28 9999999999999999999999999999 1.00000000000000000000000000001 Inf -Inf NaN"
)

_EDGES: dict[type | None, Sequence[Any]] = {
    int: _INTEGERS,
    float: [sign * each for each in _FLOATS for sign in (1, -1)],
    str: _TEXTS,
    bytes: _BYTES,
    complex: [0j, 1 + 0j, 1j, -1 + 0j, complex(-1, -0.0), 1e308 + 1e308j, complex(math.nan, 0)],
    Decimal: [*map(Decimal, _DECIMALS.split())],
    Fraction: [*map(Fraction, f"0 1 -1 1/2 -1/2 1/3 5/2 1/10 {2**53 + 1}".split())],
    dt.date: _DATES,
    dt.time: _TIMES,
    dt.timedelta: _DURATIONS,
    dt.datetime: [
        *(dt.datetime.combine(day, time) for time in _TIMES[:2] for day in _DATES),
        *(dt.datetime.combine(_DATES[0], time) for time in _TIMES[2:]),
    ],
}


def edges_of(kind: type | None) -> Sequence[Any]:
    return _EDGES.get(kind, ())
