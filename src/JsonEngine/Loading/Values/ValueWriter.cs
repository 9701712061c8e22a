using System.Runtime.CompilerServices;
using System.Text;
using JsonEngine.Simd;

namespace JsonEngine.Loading;

/// <summary>
/// Decides what a JSON value means for a column, and stores it if the column is read. All rules on types are here: the fast
/// parser only takes short cuts for their most common cases. The verdict never depends on whether the column is read.
/// </summary>
internal sealed class ValueWriter(string? timeFormat)
{
    public JsonStrings Strings { get; } = new();

    /// <summary>Why the last value that was <see cref="Verdict.Unreadable"/> is.</summary>
    public string? Refusal { get; private set; }

    /// <summary>
    /// Takes a whole value of valid syntax. The members of an object column, and the elements of a list, are the parser's job.
    /// </summary>
    [MethodImpl(Hot.Path)]
    public Verdict Write(Sink sink, int row, ReadOnlySpan<byte> value)
    {
        if (sink.Step == Step.Skip)
        {
            return Verdict.Accepted;
        }

        if (sink.Field.Check is { } check && value[0] != 'n' && (Refusal = check(Strings.Compact(value, out _, out _))) is not null)
        {
            return Verdict.Unreadable;
        }

        switch ((char)value[0])
        {
            case '"':
                return WriteString(sink, row, value[1..^1]);
            case 'n':
                return sink.RefusesNull ? Verdict.WrongType : Verdict.Accepted;
            case '{' or '[':
                return sink.Accepts(value[0] == '{' ? ValueKinds.Object : ValueKinds.List) ? WriteJson(sink, row, value) : Verdict.Misfit;
            case 't' or 'f':
                return !sink.Accepts(ValueKinds.Boolean) ? Verdict.Misfit
                    : sink.Type == ColumnType.Boolean ? WriteWhole(sink, row, value[0] == 't' ? 1 : 0)
                    : WriteJson(sink, row, value);
            default:
                return JsonNumber.TryParse(value, out var number) ? WriteNumber(sink, row, value, number) : WriteNotFinite(sink);
        }
    }

    private static Verdict WriteNotFinite(Sink sink) => sink.RefusesNull ? Verdict.WrongType : Verdict.AcceptedAsMissing;

    [MethodImpl(Hot.Inline)]
    private static Verdict WriteWhole(Sink sink, int row, long value)
    {
        sink.Column?.Set(row, value);
        return Verdict.Accepted;
    }

    [MethodImpl(Hot.Path)]
    private Verdict WriteNumber(Sink sink, int row, ReadOnlySpan<byte> text, JsonNumber number)
    {
        if (!sink.Accepts(number.Kind))
        {
            return Verdict.Misfit;
        }

        switch (sink.Type)
        {
            case ColumnType.Integer:
                return number.Whole is { } whole ? WriteWhole(sink, row, whole) : Verdict.WrongType;
            case ColumnType.Number when !double.IsFinite(number.Value):
                return WriteNotFinite(sink);
            case ColumnType.Number when number.Kind == ValueKinds.Integer:
                sink.Numbers?.SetWhole(row, number.Whole.GetValueOrDefault());
                return Verdict.Accepted;
            case ColumnType.Number:
                sink.Numbers?.SetDouble(row, number.Value);
                return Verdict.Accepted;
            case ColumnType.Time when timeFormat is not null && TimeText.TryParseEvident(text, timeFormat, out long formatted):
                return WriteWhole(sink, row, formatted);
            case ColumnType.Time:
                return TimeText.TryParseEpoch(text, out long ticks) ? WriteWhole(sink, row, ticks) : Verdict.WrongType;
            default:
                return WriteJson(sink, row, text);
        }
    }

    [MethodImpl(Hot.Path)]
    private Verdict WriteJson(Sink sink, int row, ReadOnlySpan<byte> value)
    {
        if (sink.Type != ColumnType.Json && !sink.IsInferred)
        {
            return Verdict.WrongType;
        }

        if (sink.Texts is not { } column)
        {
            return Verdict.Accepted;
        }

        column.Add(row, Strings.Compact(value, out bool isLegacyText, out bool hasNotFinite), isEmbedded: sink.Type == ColumnType.Json);
        return isLegacyText ? Verdict.AcceptedAsLegacyText : hasNotFinite ? Verdict.AcceptedAsMissing : Verdict.Accepted;
    }

    [MethodImpl(Hot.Path)]
    private Verdict WriteString(Sink sink, int row, ReadOnlySpan<byte> content)
    {
        if (sink.Step == Step.SkipText)
        {
            return Verdict.Accepted;
        }

        var text = Strings.Decode(content, out bool isLegacyText);
        long ticks = 0;
        if (!sink.Accepts(ValueKinds.Text) && !(sink.Accepts(ValueKinds.Time) && TimeText.TryParseEvident(text, timeFormat, out ticks)))
        {
            return Verdict.Misfit;
        }

        if (sink.Type is not (ColumnType.Text or ColumnType.Json))
        {
            return sink.IsInferred ? WriteWhole(sink, row, ticks) : WriteQuoted(sink, row, text.Trim((byte)' '));
        }

        if (!sink.Allows(text))
        {
            return Verdict.NotAllowed;
        }

        sink.Texts?.Add(row, text, isEmbedded: false);
        return isLegacyText ? Verdict.AcceptedAsLegacyText : Verdict.Accepted;
    }

    [MethodImpl(Hot.Path)]
    private Verdict WriteQuoted(Sink sink, int row, ReadOnlySpan<byte> text)
    {
        switch (sink.Type)
        {
            case ColumnType.Time:
                return TimeText.TryParse(text, timeFormat, out long ticks) ? WriteWhole(sink, row, ticks)
                    : TimeText.MaySwapDayAndMonth(text) && timeFormat is null ? Verdict.DayAndMonthMaySwap
                    : Verdict.WrongType;
            case ColumnType.Boolean:
                return Ascii.EqualsIgnoreCase(text, "true"u8) ? WriteWhole(sink, row, 1)
                    : Ascii.EqualsIgnoreCase(text, "false"u8) ? WriteWhole(sink, row, 0)
                    : Verdict.WrongType;
            case ColumnType.Integer or ColumnType.Number:
                return JsonNumber.TryParse(text, out var number) ? WriteNumber(sink, row, text, number)
                    : text.SequenceEqual("NaN"u8) || text.SequenceEqual("Infinity"u8)
                        || text.SequenceEqual("-Infinity"u8) ? WriteNotFinite(sink)
                    : Verdict.WrongType;
            default:
                return Verdict.WrongType;
        }
    }
}
