"""Put a log's columns on one axis of seconds, whether they hold numbers, clocks or time stamps."""

from dataclasses import dataclass

import numpy as np

from qlib._inputs import Floats
from qlib.data.cells import BLANK, CLOCK, DAY, NUMBER, STAMP
from qlib.data.conventions import SERIAL_1970, Column, over_midnight
from qlib.data.headings import stated_unit, unit_name

_DOTTED_EVIDENCE = 12
"""So many different hundredths, all below 60, are chance in fewer than one file in 500."""


@dataclass
class Timeline:
    """Reads columns as seconds, with NaN for a cell that is empty or makes no sense there."""

    columns: dict[str, Column]
    unit: float
    file_unit: float | None
    missing_given: bool
    notes: list[str]
    first_day: float | None = None
    """The date of second 0, in days since 1970, if the file has dates."""
    daily: bool = False
    """Whether second 0 is a midnight."""
    shift: float = 0.0

    @property
    def numeric(self) -> bool:
        return self.columns["arrival"].holds_numbers

    def arrivals(self) -> Floats:
        column = self.columns["arrival"]
        if self.numeric:
            return self._numbered_arrivals(column)
        self.daily = True
        clock = np.where(column.kind >= CLOCK, column.value, np.nan)
        self._doubt_afternoons(column)
        day, calendar = column.day, True
        if (column.kind == CLOCK).any() and (dates := self._dates("date")):
            day, calendar = np.where(column.kind == STAMP, day, dates[0]), dates[1]
        if np.isnan(day).all():
            return over_midnight(clock, self.notes)
        return self._from_first_day(day, clock, calendar)

    def _doubt_afternoons(self, column: Column) -> None:
        """Note times from 1:00 to 12:59 that may be a morning and an afternoon without am or pm."""
        hours = column.value[column.kind >= CLOCK] / 3600
        if hours.size and 1 <= hours.min() < 6 and 11 <= hours.max() < 13:
            self.notes.append(
                f"{column.heading!a} has times before 6:00 and none after 12:59. They are read "
                "as early morning: if 1:10 is in the afternoon, write 13:10 or 1:10 PM."
            )

    def _doubt_dotted_clocks(self, column: Column) -> None:
        """Refuse numbers such as 9.55 and 10.04 that seem to be hours and minutes."""
        events = [self.columns.get(role) for role in ("arrival", "start", "departure")]
        numbers = np.concatenate([c.value[c.kind == NUMBER] for c in events if c])
        if numbers.min() < 1 or numbers.max() >= 24:
            return
        hundredths = np.unique(np.round(numbers % 1 * 100, 6))
        whole = (hundredths % 1 == 0).all()
        if whole and len(hundredths) >= _DOTTED_EVIDENCE and hundredths[-1] < 60:
            raise ValueError(
                f"the numbers in {column.heading!a}, such as {numbers[0]:.2f}, look like hours and "
                "minutes: write them as 9:05 if they are, or else give their unit with file_unit="
            )

    def _dates(self, role: str) -> tuple[Floats, bool] | None:
        if role not in self.columns:
            return None
        column = self.columns[role]
        day, calendar = column.days()
        if np.isnan(day).all():
            row, text = column.examples.get("unreadable", (0, ""))
            raise ValueError(
                f"the column {column.heading!a} holds no dates"
                + (f" (row {row} has {text!a})" if row else "")
                + ": write them as 2025-03-31, or as day numbers 1, 2, 3"
            )
        if calendar and column.holds_numbers:
            self.notes.append(f"{column.heading!a} is read as a spreadsheet's day numbers.")
        return day, calendar

    def _from_first_day(self, day: Floats, clock: Floats, calendar: bool) -> Floats:
        first = float(np.nanmin(day))
        self.daily, self.first_day = True, first if calendar else None
        return (day - first) * DAY + clock

    def _numbered_arrivals(self, column: Column) -> Floats:
        numbers = np.where(column.kind == NUMBER, column.value, np.nan)
        low, high = np.nanpercentile(numbers, [5, 95], method="nearest")
        size = stated_unit(column.heading) or self.file_unit
        serial = low > 30_000 and high < 75_000
        if size is None:
            self._doubt_dotted_clocks(column)
            if serial and self._brief(numbers) or high < 1 and "date" in self.columns:
                raise ValueError(
                    f"the numbers in {column.heading!a}, such as {low:.10g}, look like a "
                    "spreadsheet's dates or times: pass file_unit='days' if they are, or else "
                    "the unit that they are in"
                )
            if low > 5e8 and self.unit != 1:
                raise ValueError(
                    f"the numbers in {column.heading!a}, such as {low:.0f}, look like Unix times: "
                    "pass file_unit='seconds' or file_unit='milliseconds'"
                )
        if size == DAY and serial:
            self.shift = SERIAL_1970 * DAY
        seconds = self._seconds(column) - self.shift
        if self.shift or 5e8 < low * (size or self.unit) < 5e9:
            self.daily, self.first_day = True, float(np.floor(np.nanmin(seconds) / DAY))
            self.shift += self.first_day * DAY
            return seconds - self.first_day * DAY
        if "date" in self.columns:
            heading = self.columns["date"].heading
            day, calendar = self.columns["date"].days()
            if high * (size or self.unit) <= DAY and not np.isnan(day).all():
                self.notes.append(f"The numbers count from the start of each day in {heading!a}.")
                return self._from_first_day(day, seconds, calendar)
            self.notes.append(f"The times are plain numbers, and {heading!a} is not used.")
        return seconds

    def _brief(self, arrivals: Floats) -> bool:
        """Whether jobs last, or follow each other by, a small fraction of the numbers' unit."""
        end = self.columns.get("departure")
        spans = end.value - arrivals if end else np.diff(np.sort(arrivals))
        spans = spans[spans > 0]
        return bool(spans.size and np.median(spans) < 0.25)

    def _seconds(self, column: Column) -> Floats:
        size = stated_unit(column.heading) or self.file_unit
        if size is None:
            size = self.unit
            note = f"Plain numbers are taken to be {unit_name(size)}; file_unit= says otherwise."
            if note not in self.notes:
                self.notes.append(note)
        seconds = np.where(column.kind == NUMBER, column.value, np.nan) * size
        # A spreadsheet's fraction of a day is only good to about a millisecond.
        return np.round(seconds, 3) if size == DAY else seconds

    def moments(self, role: str, earlier: Floats) -> Floats:
        """A column's times. One without a date goes on the day that puts it after `earlier`."""
        column = self.columns[role]
        if self.numeric:
            time = self._seconds(column) - self.shift
            if self.shift or not self.daily:
                return time
        else:
            time = np.where(column.kind >= CLOCK, column.value, np.nan)
        day = column.day
        if dates := self._dates(f"{role} date"):
            day = np.where(column.kind == STAMP, day, dates[0])
        dated = ~np.isnan(day)
        if dated.any() and self.first_day is None:
            raise ValueError(
                f"{column.heading!a} has dates, but the arrivals have none: pass date="
            )
        lag = time - earlier % DAY
        if not self.missing_given and not self.numeric:
            self._doubt_zeros(column, ~dated & (time == 0) & (lag < -120) & (lag > 3600 - DAY))
        # A clock that is far behind has passed midnight; one nearly a day ahead has not yet.
        days = (lag < -DAY / 2).astype(float) - ((lag > DAY - 600) & (time < DAY))
        days = np.where(time >= DAY, 0, days)
        if crossed := int((~dated & (days > 0)).sum()):
            self.notes.append(f"Times in {column.heading!a} that are past midnight: {crossed:,}.")
        day = np.where(dated, day - (self.first_day or 0), earlier // DAY + days)
        return day * DAY + time

    def _doubt_zeros(self, column: Column, odd: Floats) -> None:
        if odd.any():
            raise ValueError(
                f"{column.heading!a} has the time 0:00:00 for jobs that did not come near "
                "midnight: pass missing='0:00:00' if that means never, or missing=[] if not"
            )

    def durations(self, role: str) -> Floats:
        """The lengths of time in a column: numbers, or hours, minutes and seconds."""
        column = self.columns[role]
        if column.holds_numbers:
            return self._seconds(column)
        seconds = np.where(column.kind == CLOCK, column.value, np.nan)
        if "two parts" not in column.examples:
            return seconds
        row, text = column.examples["two parts"]
        size = stated_unit(column.heading) or self.file_unit
        if size not in (60, 3600) or "three parts" in column.examples:
            raise ValueError(
                f"{text!a} (row {row}) may be hours and minutes or minutes and seconds: write all "
                "as h:mm:ss, or all in two parts and pass file_unit='hours' or file_unit='minutes'"
            )
        return seconds * size / 3600

    def holds_times(self, role: str) -> bool:
        """Whether a column holds times like the arrivals, and not just yes and no."""
        column = self.columns[role]
        if self.numeric:
            return bool((~np.isin(column.value[column.kind == NUMBER], (0, 1))).any())
        return bool((column.kind >= CLOCK).any() or (column.kind == BLANK).all())
