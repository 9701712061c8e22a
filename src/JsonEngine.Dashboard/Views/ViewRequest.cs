using System.Globalization;
using System.Text;
using JsonEngine.Dashboard.Data;
using JsonEngine.Dashboard.Web;
using JsonEngine.Json;
using JsonEngine.Loading;
using JsonEngine.Querying.Text;
using Microsoft.AspNetCore.Http;

namespace JsonEngine.Dashboard.Views;

/// <summary>The parameters of a view's address, and the data to answer it from. A parameter that is empty counts as absent.</summary>
internal sealed class ViewRequest(Site site, IQueryCollection parameters, DateTimeOffset now, CancellationToken cancellation)
{
    public const int PageSize = 50;

    public Site Site => site;

    public DateTimeOffset Now => now;

    public CancellationToken Cancellation => cancellation;

    public DirectoryReader Data { get; } = new(site.Directory, site.Options.MaxThreads, cancellation);

    public Period Period => field ??= ReadPeriod();

    /// <summary>The viewer's time zone or, where the server does not know that name, the offset that it has now.</summary>
    public TimeZoneInfo Zone => field ??=
        this["tz"] is { } name && IsZoneName(name) && TimeZoneInfo.TryFindSystemTimeZoneById(name, out var zone) ? zone
        : Number("offset", -14 * 60, 14 * 60) is { } minutes
            ? TimeZoneInfo.CreateCustomTimeZone("local time", TimeSpan.FromMinutes((long)minutes), null, null)
        : TimeZoneInfo.Utc;

    public int Page => (int)(Number("page", 1, Math.Max(1, site.Options.MaxRows / PageSize)) ?? 1);

    public string? this[string name] => parameters[name] is [.., var text] && !string.IsNullOrWhiteSpace(text) ? text : null;

    public double? Number(string name, double least, double most) =>
        this[name] is not { } text ? null
        : double.TryParse(text, CultureInfo.InvariantCulture, out double value) && value >= least && value <= most ? value
        : throw new RequestException(FormattableString.Invariant($"'{name}' takes a number from {least} to {most}, not '{text}'."));

    /// <summary>One of a few values. The first is the default.</summary>
    public T Choice<T>(string name, params (string Name, T Value)[] choices) =>
        this[name] is not { } text ? choices[0].Value
        : Array.FindIndex(choices, choice => choice.Name == text) is >= 0 and var found ? choices[found].Value
        : throw new RequestException($"'{name}' takes one of {Prose.List([.. choices.Select(choice => choice.Name)], 20)}, not '{text}'.");

    /// <summary>The calls of all time that meet the filter, which is in the text syntax.</summary>
    public Calls FilteredCalls()
    {
        var calls = Data.Calls;
        if (this["where"] is not { } condition)
        {
            return calls;
        }

        var (engine, settings) = (calls.Bound.Engine, calls.Bound.Settings);
        var query = new TextQuery(engine, settings).WithTimeZone(Zone).WithWarnings(Data.Warn).Filter(condition);
        return new Calls(query.Plan.Bind(engine, flatten: false), calls.Forms);
    }

    // The runtime looks a zone up as a file, so only what has the form of a zone's name gets that far.
    private static bool IsZoneName(string name) => name.Length <= 64 && char.IsAsciiLetterUpper(name[0])
        && name.All(character => char.IsAsciiLetterOrDigit(character) || character is '/' or '_' or '-' or '+');

    private Period ReadPeriod()
    {
        var (from, to) = (Time("from"), Time("to"));
        if (from is not null || to is not null)
        {
            return from >= to ? throw new RequestException("The time range must end after it starts.") : new(from, to);
        }

        long end = now.ToUnixTimeSeconds() + 1;
        return this["range"] is not { } range || range == "all" ? new(null, null)
            : Durations.TryParse(range, out var length) ? new(Math.Max(0, end - (long)Math.Ceiling(length.TotalSeconds)), end)
            : throw new RequestException($"'range' takes a span such as 15m, 24h or 7d, or all, not '{range}'.");
    }

    private long? Time(string name) =>
        this[name] is not { } text ? null
        : TimeText.TryParse(Encoding.UTF8.GetBytes(text), format: null, out long ticks)
            ? Math.Max(0, new DateTimeOffset(ticks, TimeSpan.Zero).ToUnixTimeSeconds())
        : throw new RequestException($"'{name}' takes a time such as 2026-01-31T09:30:00Z, not '{text}'.");
}
