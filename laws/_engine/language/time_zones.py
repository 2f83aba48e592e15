"""Times in a time zone, and among them those around a change of the clocks."""

from contextlib import suppress
from datetime import UTC, datetime, time, timedelta, timezone, tzinfo
from functools import cache
from typing import Any
from zoneinfo import ZoneInfo

from hypothesis import strategies as st

# Summer time in the north and in the south, by half an hour, and with a change at midnight.
_CHANGING = ("Europe/Berlin", "America/New_York", "Australia/Lord_Howe", "America/Santiago")
_STEP = timedelta(minutes=15)


def _changing_zones() -> list[tzinfo]:
    with suppress(KeyError):  # This system has no database of time zones.
        return [*map(ZoneInfo, _CHANGING)]
    return []


@cache
def _changes(zone: tzinfo, year: int) -> list[datetime]:
    """Return the moments of a year at which a zone's clocks change."""

    def starts(first: datetime, step: timedelta, count: int) -> list[datetime]:
        moments = [first + n * step for n in range(count + 1)]
        offsets = [each.astimezone(zone).utcoffset() for each in moments]
        return [moments[n] for n in range(count) if offsets[n] != offsets[n + 1]]

    days = starts(datetime(year, 1, 1, tzinfo=UTC), timedelta(days=1), 365)
    return [each + _STEP for day in days for each in starts(day, _STEP, 96)]


def _near_a_change(zone: tzinfo, year: int, which: int, minutes: int) -> datetime:
    changes = _changes(zone, year) or [datetime(year, 1, 1, tzinfo=UTC)]
    return (changes[which % len(changes)] + timedelta(minutes=minutes)).astimezone(zone)


def in_zone(kind: type, zone: Any) -> st.SearchStrategy[Any]:
    """Return datetimes or times in a zone, which is `...` for any and None for none."""
    offsets = st.integers(-12 * 4, 14 * 4).map(lambda n: timezone(n * _STEP))
    if kind is time:  # Without a date, only a fixed offset says anything.
        return st.times(timezones=offsets if zone is ... else st.just(zone))
    changing = _changing_zones() if zone is ... else [zone]
    if zone is None or not changing:
        return st.datetimes(timezones=st.none() if zone is None else offsets)
    zones = st.sampled_from(changing)
    parts = zones, st.integers(2000, 2030), st.integers(0, 1), st.integers(-90, 90)
    anywhere = st.datetimes(timezones=offsets | st.timezones() if zone is ... else zones)
    return anywhere | st.builds(_near_a_change, *parts)
