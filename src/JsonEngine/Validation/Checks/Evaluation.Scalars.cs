using System.Runtime.CompilerServices;

namespace JsonEngine.Validation;

internal sealed partial class Evaluation
{
    private const string TookTooLong = "took too long.";

    /// <summary>Whether an error only says that a pattern ran out of time.</summary>
    public static bool IsUndecided(ValidationError error) => error.Message.EndsWith(TookTooLong, StringComparison.Ordinal);

    private static ValidationError Describe(NumberLimit limit, TapeValue value)
    {
        Func<string, string, string, ValidationError> describe = limit.Keyword switch
        {
            NumberKeyword.Minimum => ValidationErrors.Minimum,
            NumberKeyword.ExclusiveMinimum => ValidationErrors.ExclusiveMinimum,
            NumberKeyword.Maximum => ValidationErrors.Maximum,
            NumberKeyword.ExclusiveMaximum => ValidationErrors.ExclusiveMaximum,
            _ => ValidationErrors.MultipleOf,
        };
        return describe(JsonPointers.Of(value), JsonExcerpt.Of(value), JsonExcerpt.Of(limit.Operand));
    }

    private static bool Matches(SchemaPattern pattern, TapeValue text) => pattern.TryMatch(text.Text) ?? throw new UndecidedException(
        new ValidationError(
            JsonPointers.Of(text), "pattern", $"Matching {JsonExcerpt.Of(text)} against the pattern {pattern} {TookTooLong}"));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool CheckNumber(NumberRules rules, TapeValue value) =>
        (value.TryGetSmallInteger(out long integer) && rules.SurelyAdmits(integer)) || CheckLimits(rules, value);

    private bool CheckLimits(NumberRules rules, TapeValue value)
    {
        bool isValid = true;
        ExactNumber number = value.Number;
        foreach (NumberLimit limit in rules.Limits)
        {
            isValid &= limit.Admits(number) || (IsReporting && Report(Describe(limit, value)));
        }

        return isValid
            && (!rules.IsUnixTime || NumberRules.IsValidUnixTime(value) || (IsReporting && ReportFormat(StringFormat.UnixTime, value)));
    }

    private bool CheckString(StringRules rules, TapeValue value)
    {
        // A code point takes one to four bytes, which mostly settles the length with no counting.
        ReadOnlySpan<byte> text = value.Text;
        bool isValid = ((text.Length + 3) / 4 >= rules.Length.Min && text.Length <= rules.Length.Max) || CheckLength(rules.Length, value);
        if (rules.Format is { } format)
        {
            isValid &= format.Accepts(text) || (IsReporting && ReportFormat(format.Name, value));
        }

        if (rules.Pattern is { } pattern && (isValid || IsReporting))
        {
            isValid &= Matches(pattern, value) || (IsReporting && ReportPattern(pattern, value));
        }

        return isValid;
    }

    private bool CheckLength(CountRange range, TapeValue value) =>
        CheckCount(range, Utf8Text.CountCodePoints(value.Text), value, ValidationErrors.MinLength, ValidationErrors.MaxLength);

    private bool CheckCount(CountRange range, int count, TapeValue value, CountError tooFew, CountError tooMany) => count < range.Min
        ? IsReporting && Report(tooFew(JsonPointers.Of(value), count, range.Min))
        : count <= range.Max || (IsReporting && Report(tooMany(JsonPointers.Of(value), count, range.Max)));

    private bool ReportFormat(string format, TapeValue value) =>
        Report(ValidationErrors.Format(JsonPointers.Of(value), JsonExcerpt.Of(value), format));

    private bool ReportPattern(SchemaPattern pattern, TapeValue value) =>
        Report(ValidationErrors.Pattern(JsonPointers.Of(value), JsonExcerpt.Of(value), pattern.ToString()));
}
