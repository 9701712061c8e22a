namespace JsonEngine.Dashboard.Views;

/// <summary>A time range in unix seconds, from its start up to but not including its end. Either may be open.</summary>
internal sealed record Period(long? From, long? To)
{
    public DateTimeOffset? Start => From is { } seconds ? DateTimeOffset.FromUnixTimeSeconds(seconds) : null;

    public DateTimeOffset? End => To is { } seconds ? DateTimeOffset.FromUnixTimeSeconds(seconds) : null;

    /// <summary>The period of the same length that ends where this one starts.</summary>
    public Period? Before => (From, To) is ({ } from, { } to) ? new(Math.Max(0, from - (to - from)), from) : null;

    public Calls Of(Calls calls) => Of(calls, e => e.Timestamp);

    public Query<TRecord, TColumns, TRow> Of<TRecord, TColumns, TRow>(Query<TRecord, TColumns, TRow> rows, Func<TColumns, TimeColumn> time)
    {
        rows = Start is { } start ? rows.Where(row => time(row) >= start) : rows;
        return End is { } end ? rows.Where(row => time(row) < end) : rows;
    }

    public TextQuery Of(TextQuery rows, string timeColumn)
    {
        string name = $"\"{timeColumn.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
        rows = Start is { } start ? rows.Filter($"{name} >= '{start:O}'") : rows;
        return End is { } end ? rows.Filter($"{name} < '{end:O}'") : rows;
    }
}
