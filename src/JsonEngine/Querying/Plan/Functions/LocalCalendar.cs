namespace JsonEngine.Querying.Functions;

/// <summary>Goes between instants and a zone's wall clock, both in ticks. Results are kept within the years 1 to 9999.</summary>
internal static class LocalCalendar
{
    private static readonly long LastTick = DateTime.MaxValue.Ticks;

    public static long OffsetAt(this TimeZoneInfo zone, long instant) =>
        zone.GetUtcOffset(new DateTime(Math.Clamp(instant, 0, LastTick), DateTimeKind.Utc)).Ticks;

    /// <summary>An instant with the zone's offset, or in UTC where the wall clock would leave the calendar.</summary>
    public static DateTimeOffset At(this TimeZoneInfo zone, long instant) =>
        zone.OffsetAt(instant) is var offset && (ulong)(instant + offset) <= (ulong)LastTick
            ? new DateTimeOffset(instant + offset, TimeSpan.FromTicks(offset))
            : new DateTimeOffset(instant, TimeSpan.Zero);

    /// <summary>The first instant at which the clock shows this time or, if it skips the time, a later one.</summary>
    public static long FirstInstant(this TimeZoneInfo zone, long wallClock)
    {
        long before = zone.OffsetAt(wallClock - TimeSpan.TicksPerDay), after = zone.OffsetAt(wallClock + TimeSpan.TicksPerDay);
        long instant = zone.OffsetAt(wallClock - before) == before ? wallClock - before
            : zone.OffsetAt(wallClock - after) == after ? wallClock - after
            : zone.ChangeBetween(wallClock - after, wallClock - before);
        return Math.Clamp(instant, 0, LastTick + 1);
    }

    /// <summary>The period that holds an instant: its first tick, and the first of the next.</summary>
    public static (long Start, long End) PeriodOf(this TimeZoneInfo zone, long instant, CalendarUnit unit)
    {
        long offset = zone.OffsetAt(instant), wallClock = Math.Clamp(instant + offset, 0, LastTick);
        if (unit == CalendarUnit.Hour)
        {
            long start = instant - ((instant + offset + TimeSpan.TicksPerDay) % TimeSpan.TicksPerHour), end = start + TimeSpan.TicksPerHour;
            return (
                Math.Max(zone.OffsetAt(start) == offset ? start : zone.ChangeBetween(start, instant), 0),
                zone.OffsetAt(end - 1) == offset ? end : zone.ChangeBetween(instant, end - 1));
        }

        var (first, next) = DaysAround(new DateTime(wallClock).Date, unit);
        if (zone.FirstInstant(next) <= instant && next <= LastTick)
        {
            // The clock was put back over midnight. The new period has begun all the same.
            (first, next) = DaysAround(new DateTime(next), unit);
        }

        return (first == 0 ? 0 : zone.FirstInstant(first), next > LastTick ? LastTick + 1 : zone.FirstInstant(next));
    }

    private static (long First, long Next) DaysAround(DateTime day, CalendarUnit unit)
    {
        if (unit is CalendarUnit.Day or CalendarUnit.Week)
        {
            // The first of January of the year 1 was a Monday.
            long length = TimeSpan.TicksPerDay * (unit == CalendarUnit.Week ? 7 : 1), start = day.Ticks - (day.Ticks % length);
            return (start, start + length);
        }

        int months = unit switch { CalendarUnit.Month => 1, CalendarUnit.Quarter => 3, _ => 12 };
        var first = new DateTime(day.Year, day.Month - ((day.Month - 1) % months), 1);
        return (first.Ticks, first.Year == 9999 && first.Month + months > 12 ? LastTick + 1 : first.AddMonths(months).Ticks);
    }

    /// <summary>The first instant with the later one's offset.</summary>
    private static long ChangeBetween(this TimeZoneInfo zone, long earlier, long later)
    {
        for (long offset = zone.OffsetAt(later); later - earlier > 1;)
        {
            long middle = earlier + ((later - earlier) / 2);
            (earlier, later) = zone.OffsetAt(middle) == offset ? (earlier, middle) : (middle, later);
        }

        return later;
    }
}
