using System.Text;
using JsonEngine.Columns;
using JsonEngine.Json;
using JsonEngine.Loading;
using JsonEngine.Querying.Functions;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Text;

// Values that are used as times, and the functions of the calendar.
internal partial class Binder
{
    /// <summary>A value that must be a time. Text is read as times, and is an error only if none of its values is one.</summary>
    private Expr Time(Syntax syntax)
    {
        var value = Bind(syntax);
        var time = AsTime(value, syntax.Place);
        if (time is ToTime { Operand.Type: ColumnType.Text or ColumnType.Json } reading)
        {
            var error = syntax.Place.Error($"Expected a time, but {Advice.Describe(value)}. {QueryContext.TimeFormatAdvice}");
            context.DemandSuccess(reading.Failures, IsKnownToHoldNoTime(reading) ? throw error : error);
        }

        return time;
    }

    private bool IsKnownToHoldNoTime(ToTime reading) =>
        reading.Operand is ColumnRef { Column: var column } && context.Engine?.Loaded is { RowCount: > 0 } table
            && table.Schema.Contains(column)
            && table.Segments.Select(segment => segment[column.Index]).OfType<TextChunk>().Select(texts => texts.Pool).ToList()
                is [_, ..] pools
            && !pools.Exists(pool => Enumerable.Range(0, pool.Count).Any(entry => reading.TryParse(pool[entry], out _)));

    private Expr AsTime(Expr value, Place place) => value switch
    {
        { Type: ColumnType.Time } => value,
        _ when IsAlwaysMissing(value) => new Literal(ColumnType.Time, null),
        Literal { Value: string text } => new Literal(ColumnType.Time, TicksOf(text)
            ?? throw place.Error($"{value} is not a time; write it like '2026-01-31', '2026-01-31T12:00:00Z' or now() - 1h")),
        Literal { Type: ColumnType.Integer, Value: long whole } => new Literal(ColumnType.Time, TimeText.TicksOfEpoch(whole)),
        Literal { Value: double number } =>
            new Literal(ColumnType.Time, EpochTime.TicksOf(number) ?? throw place.Error($"{value} is too large for a time")),
        _ when value.Type.IsText() => new ToTime(value, context.FailuresOf("time", value), context.Settings.Reading.TimeFormat),
        _ => new EpochTime(Fit(value, place, "a time", Exprs.IsNumeric)),
    };

    private Expr ConvertToTime(Syntax syntax) => Bind(syntax) switch
    {
        Literal { Value: string text } when TicksOf(text) is null
            && TimeText.TryParse(Encoding.UTF8.GetBytes(text), context.Settings.Reading.TimeFormat, out long ticks) =>
            new Literal(ColumnType.Time, ticks),
        { Type: ColumnType.Number } number and not Literal when !context.IsRemote => new ToTime(number, context.FailuresOf("time", number)),
        var value => AsTime(value, syntax.Place),
    };

    private Expr Truncate(Syntax unit, Syntax time)
    {
        string name = (unit switch { LiteralSyntax { Value.Value: string text } => text, NameSyntax bare => bare.Path, _ => "" })
            .ToUpperInvariant();
        return name switch
        {
            "SECOND" => Exprs.Bucket(Time(time), TimeSpan.FromSeconds(1)),
            "MINUTE" => Exprs.Bucket(Time(time), TimeSpan.FromMinutes(1)),
            _ when name.All(char.IsAsciiLetter) && Enum.TryParse(name, ignoreCase: true, out CalendarUnit period) =>
                CalendarStart.Of(Time(time), period, context.Settings.Zone),
            _ => throw unit.Place.Error(
                "date_trunc first takes 'second', 'minute', 'hour', 'day', 'week', 'month', 'quarter' or 'year'; " +
                "for other widths there is bucket(ts, 15m)"),
        };
    }

    private long? TicksOf(string time) => !IsoTime.TryParse(Encoding.UTF8.GetBytes(time), out long ticks, out long? offset) ? null
        : offset is null && context.Settings.Zone is { } zone ? Math.Min(zone.FirstInstant(ticks), DateTime.MaxValue.Ticks)
        : ticks;
}
