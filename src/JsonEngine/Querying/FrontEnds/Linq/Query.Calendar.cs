using JsonEngine.CompilerServices;
using JsonEngine.Querying;
using JsonEngine.Querying.Functions;

namespace JsonEngine;

public partial class Query<TRecord, TColumns, TRow>
{
    /// <summary>Groups rows by a period of the calendar in a time zone. The key is its start, with the zone's offset.</summary>
    public ResultQuery<Group<DateTimeOffset?, TRecord, TColumns>> GroupByTime(
        Func<TColumns, TimeColumn> time, CalendarUnit unit, TimeZoneInfo zone) =>
        GroupByStart(CalendarStart.Of(Describe(time), unit, zone), start => In(zone, start));

    /// <summary>Groups rows by a period of the calendar in a time zone, and a further key.</summary>
    public ResultQuery<Group<TimeKey<TKey>, TRecord, TColumns>> GroupByTime<TKey>(
        Func<TColumns, TimeColumn> time, CalendarUnit unit, TimeZoneInfo zone, Func<TRow, TKey> key) =>
        GroupByStart(LambdaFacts.Take(key), CalendarStart.Of(Describe(time), unit, zone), start => In(zone, start), key);

    private static DateTimeOffset? In(TimeZoneInfo zone, DateTimeOffset? start) => start is { } time ? zone.At(time.UtcTicks) : null;
}
