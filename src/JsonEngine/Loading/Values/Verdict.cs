using JsonEngine.Input;

namespace JsonEngine.Loading;

/// <summary>What became of one value.</summary>
internal enum Verdict
{
    Accepted,
    AcceptedAsLegacyText,
    AcceptedAsMissing,

    /// <summary>An inferred column has not seen this kind of value before.</summary>
    Misfit,
    WrongType,
    NotAllowed,
    DayAndMonthMaySwap,

    /// <summary>The column could hold it, but the field's C# type cannot.</summary>
    Unreadable,
}

internal static class Verdicts
{
    public static string Explain(this Verdict verdict, Sink sink, ReadOnlySpan<byte> value)
    {
        string name = Excerpt.Quote(sink.Path), found = Excerpt.Of(value);
        return verdict switch
        {
            Verdict.NotAllowed => $"{name} must be one of {string.Join(", ", sink.Field.AllowedValues!)}, but is {found}.",
            Verdict.DayAndMonthMaySwap =>
                $"{name} is {found}, in which day and month could swap. "
                + "Name the time format, such as dd/MM/yyyy HH:mm or MM/dd/yyyy HH:mm.",
            _ => $"{name} must be {Name(sink.Field.Type)}, but is {found}.",
        };
    }

    private static string Name(ColumnType type) => type switch
    {
        ColumnType.Boolean => "true or false",
        ColumnType.Integer => "an integer of at most 64 bits",
        ColumnType.Number => "a finite number",
        ColumnType.Time => "a time (ISO 8601, or a count since 1970 of seconds down to nanoseconds)",
        ColumnType.Text => "text",
        ColumnType.Object => "an object",
        ColumnType.List => "an array",
        _ => "a value",
    };
}
