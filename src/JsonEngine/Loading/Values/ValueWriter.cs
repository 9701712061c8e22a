using System.Runtime.CompilerServices;
using System.Text;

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
    public Verdict Write(Slot slot, int row, ReadOnlySpan<byte> value)
    {
        if (slot.Step == Step.Skip)
        {
            return Verdict.Accepted;
        }

        if (slot.Field.Check is { } check && value[0] != 'n' && (Refusal = check(Strings.Compact(value, out _, out _))) is not null)
        {
            return Verdict.Unreadable;
        }

        switch ((char)value[0])
        {
            case '"':
                return WriteString(slot, row, value[1..^1]);
            case 'n':
                return slot.RefusesNull ? Verdict.WrongType : Verdict.Accepted;
            case '{' or '[':
                return slot.Accepts(value[0] == '{' ? ValueKinds.Object : ValueKinds.List) ? WriteJson(slot, row, value) : Verdict.Misfit;
            case 't' or 'f':
                return !slot.Accepts(ValueKinds.Boolean) ? Verdict.Misfit
                    : slot.Type == ColumnType.Boolean ? WriteWhole(slot, row, value[0] == 't' ? 1 : 0)
                    : WriteJson(slot, row, value);
            default:
                return JsonNumber.TryParse(value, out var number) ? WriteNumber(slot, row, value, number) : WriteNotFinite(slot);
        }
    }

    private static Verdict WriteNotFinite(Slot slot) => slot.RefusesNull ? Verdict.WrongType : Verdict.AcceptedAsMissing;

    [MethodImpl(Hot.Inline)]
    private static Verdict WriteWhole(Slot slot, int row, long value)
    {
        slot.Column?.Set(row, value);
        return Verdict.Accepted;
    }

    [MethodImpl(Hot.Path)]
    private Verdict WriteNumber(Slot slot, int row, ReadOnlySpan<byte> text, JsonNumber number)
    {
        if (!slot.Accepts(number.Kind))
        {
            return Verdict.Misfit;
        }

        switch (slot.Type)
        {
            case ColumnType.Integer:
                return number.Whole is { } whole ? WriteWhole(slot, row, whole) : Verdict.WrongType;
            case ColumnType.Number when !double.IsFinite(number.Value):
                return WriteNotFinite(slot);
            case ColumnType.Number when number.Kind == ValueKinds.Integer:
                slot.Numbers?.SetWhole(row, number.Whole.GetValueOrDefault());
                return Verdict.Accepted;
            case ColumnType.Number:
                slot.Numbers?.SetDouble(row, number.Value);
                return Verdict.Accepted;
            case ColumnType.Time when timeFormat is not null && TimeText.TryParseEvident(text, timeFormat, out long formatted):
                return WriteWhole(slot, row, formatted);
            case ColumnType.Time:
                return TimeText.TryParseEpoch(text, out long ticks) ? WriteWhole(slot, row, ticks) : Verdict.WrongType;
            default:
                return WriteJson(slot, row, text);
        }
    }

    [MethodImpl(Hot.Path)]
    private Verdict WriteJson(Slot slot, int row, ReadOnlySpan<byte> value)
    {
        if (slot.Type != ColumnType.Json && !slot.IsInferred)
        {
            return Verdict.WrongType;
        }

        if (slot.Texts is not { } column)
        {
            return Verdict.Accepted;
        }

        column.Add(row, Strings.Compact(value, out bool isLegacyText, out bool hasNotFinite), isEmbedded: slot.Type == ColumnType.Json);
        return isLegacyText ? Verdict.AcceptedAsLegacyText : hasNotFinite ? Verdict.AcceptedAsMissing : Verdict.Accepted;
    }

    [MethodImpl(Hot.Path)]
    private Verdict WriteString(Slot slot, int row, ReadOnlySpan<byte> content)
    {
        if (slot.Step == Step.SkipText)
        {
            return Verdict.Accepted;
        }

        var text = Strings.Decode(content, out bool isLegacyText);
        long ticks = 0;
        if (!slot.Accepts(ValueKinds.Text) && !(slot.Accepts(ValueKinds.Time) && TimeText.TryParseEvident(text, timeFormat, out ticks)))
        {
            return Verdict.Misfit;
        }

        if (slot.Type is not (ColumnType.Text or ColumnType.Json))
        {
            return slot.IsInferred ? WriteWhole(slot, row, ticks) : WriteQuoted(slot, row, text.Trim((byte)' '));
        }

        if (!slot.Allows(text))
        {
            return Verdict.NotAllowed;
        }

        slot.Texts?.Add(row, text, isEmbedded: false);
        return isLegacyText ? Verdict.AcceptedAsLegacyText : Verdict.Accepted;
    }

    [MethodImpl(Hot.Path)]
    private Verdict WriteQuoted(Slot slot, int row, ReadOnlySpan<byte> text)
    {
        switch (slot.Type)
        {
            case ColumnType.Time:
                return TimeText.TryParse(text, timeFormat, out long ticks) ? WriteWhole(slot, row, ticks)
                    : TimeText.MaySwapDayAndMonth(text) && timeFormat is null ? Verdict.DayAndMonthMaySwap
                    : Verdict.WrongType;
            case ColumnType.Boolean:
                return Ascii.EqualsIgnoreCase(text, "true"u8) ? WriteWhole(slot, row, 1)
                    : Ascii.EqualsIgnoreCase(text, "false"u8) ? WriteWhole(slot, row, 0)
                    : Verdict.WrongType;
            case ColumnType.Integer or ColumnType.Number:
                return JsonNumber.TryParse(text, out var number) ? WriteNumber(slot, row, text, number)
                    : text.SequenceEqual("NaN"u8) || text.SequenceEqual("Infinity"u8)
                        || text.SequenceEqual("-Infinity"u8) ? WriteNotFinite(slot)
                    : Verdict.WrongType;
            default:
                return Verdict.WrongType;
        }
    }
}
