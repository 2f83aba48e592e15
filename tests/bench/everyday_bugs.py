"""False laws about everyday code, each of which fails only at a type's edge or at a constant."""

import datetime as dt
import math
import re
from dataclasses import dataclass
from decimal import Decimal

from laws import equal, law

FREE_FROM = {"Norway": 1499, "Chile": 89_000}
_ADMIN = re.compile(r"^root:")


@dataclass
class Parcel:
    country: str
    grams: int

    def is_bulky(self):
        return self.country == "Iceland" and self.grams > 31_500


def shipping(country, cents):
    return 0 if cents == FREE_FROM.get(country) else 5


@law
def floats_hold_every_integer(n: int):
    return float(n) == n


@law
def negating_fits_32_bits(n: int):
    return not -(2**31) <= n < 2**31 or -n < 2**31


@law
def nothing_needs_just_64_bits(n: int):
    return n > 0 or n.bit_length() != 64 or n & (n - 1) != n << 1


@law
def digits_are_numbers(s: str):
    return not s.isdigit() or int(s) >= 0


@law
def capitals_keep_the_length(s: str):
    return equal(len(s.lower()), len(s))


@law
def spaces_are_ascii(s: str):
    return not s.isspace() or s.isascii()


@law
def lines_end_in_newlines(s: str):
    return len(s.splitlines()) <= 1 + s.count("\n") + s.count("\r")


@law
def every_day_has_an_anniversary(day: dt.date):
    return day.replace(year=1999).month == day.month


@law
def a_week_lies_in_its_year(day: dt.date):
    return equal(day.isocalendar().year, day.year)


@law
def no_day_is_a_holiday(day: dt.date):
    return not (day.month == 12 and day.day == 26)


@law
def the_next_second_is_in_the_same_year(moment: dt.datetime):
    return moment.year == 9999 or (moment + dt.timedelta(seconds=1)).year == moment.year


@law
def a_clock_reads_from_one_to_twelve(time: dt.time):
    return time.hour != 12 or 1 <= time.hour % 12 <= 12


@law
def rounding_adds_a_half(x: float):
    return not 0 <= x < 0.5 or math.floor(x + 0.5) == 0


@law
def equal_amounts_print_alike(amount: Decimal):
    return not amount.is_finite() or amount != 0 or not str(amount).startswith("-")


@law
def shipping_is_never_free(country: str, cents: int):
    return shipping(country, cents) > 0


@law
def nothing_is_bulky(parcels: list[Parcel]):
    return not any(each.is_bulky() for each in parcels)


@law
def nobody_is_root(line: str):
    return not _ADMIN.match(line + ":")


@law
def no_three_numbers_open_it(a: int, b: int, c: int):
    return (a, b, c) != (7041, 522, 90_210)


@law
def no_page_is_full(rows: list[bool]):
    return len(rows) != 750


@law
def no_rate_is_just_above_the_limit(rate: float):
    return not 36.6 < rate < 36.7
