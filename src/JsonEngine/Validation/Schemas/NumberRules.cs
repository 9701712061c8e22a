using System.Globalization;

namespace JsonEngine.Validation;

internal enum NumberKeyword
{
    Minimum,
    ExclusiveMinimum,
    Maximum,
    ExclusiveMaximum,
    MultipleOf,
}

internal readonly record struct NumberLimit(NumberKeyword Keyword, TapeValue Operand)
{
    public bool Admits(ExactNumber value) => Keyword switch
    {
        NumberKeyword.Minimum => value.CompareTo(Operand.Number) >= 0,
        NumberKeyword.ExclusiveMinimum => value.CompareTo(Operand.Number) > 0,
        NumberKeyword.Maximum => value.CompareTo(Operand.Number) <= 0,
        NumberKeyword.ExclusiveMaximum => value.CompareTo(Operand.Number) < 0,
        _ => value.IsMultipleOf(Operand.Number),
    };
}

/// <summary>The keywords for numbers.</summary>
internal sealed class NumberRules
{
    // The range of DateTimeOffset: the years 1 to 9999.
    public const long FirstUnixTime = -62_135_596_800;
    public const long LastUnixTime = 253_402_300_799;

    private readonly long _safeMinimum;
    private readonly long _safeMaximum;

    public NumberRules(NumberLimit[] limits, bool isUnixTime)
    {
        Limits = limits;
        IsUnixTime = isUnixTime;
        (_safeMinimum, _safeMaximum) = isUnixTime ? (FirstUnixTime, LastUnixTime) : (long.MinValue, long.MaxValue);
        foreach ((NumberKeyword keyword, TapeValue operand) in limits)
        {
            (long low, long high) = !operand.TryGetSmallInteger(out long limit) ? (long.MaxValue, long.MinValue) : keyword switch
            {
                NumberKeyword.Minimum => (limit, long.MaxValue),
                NumberKeyword.ExclusiveMinimum => (limit + 1, long.MaxValue),
                NumberKeyword.Maximum => (long.MinValue, limit),
                NumberKeyword.ExclusiveMaximum => (long.MinValue, limit - 1),
                _ => (long.MaxValue, long.MinValue),
            };
            _safeMinimum = Math.Max(_safeMinimum, low);
            _safeMaximum = Math.Min(_safeMaximum, high);
        }
    }

    public NumberLimit[] Limits { get; }

    public bool IsUnixTime { get; }

    public static bool IsValidUnixTime(TapeValue value) =>
        value.Kind == JsonKinds.Integer
        && double.TryParse(value.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out double seconds)
        && seconds is >= FirstUnixTime and <= LastUnixTime;

    /// <summary>A shortcut past the exact arithmetic. False only means that the limits must be tried one by one.</summary>
    public bool SurelyAdmits(long value) => value >= _safeMinimum && value <= _safeMaximum;
}
