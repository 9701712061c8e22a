using System.Globalization;
using System.Text;

namespace JsonEngine.Validation;

internal sealed partial class SchemaComparison
{
    private static IEnumerable<BreakingChange> NumberChanges(StoredValues old, SchemaNode schema)
    {
        foreach (NumberLimit limit in schema.Numbers?.Limits.Where(limit => !Implies(old, limit)) ?? [])
        {
            string operand = JsonExcerpt.Of(limit.Operand);
            (string keyword, string refused) = limit.Keyword switch
            {
                NumberKeyword.Minimum => ("minimum", $"below {operand}"),
                NumberKeyword.ExclusiveMinimum => ("exclusiveMinimum", $"of {operand} or less"),
                NumberKeyword.Maximum => ("maximum", $"above {operand}"),
                NumberKeyword.ExclusiveMaximum => ("exclusiveMaximum", $"of {operand} or more"),
                _ => ("multipleOf", $"that is no multiple of {operand}"),
            };
            yield return BreakingChange.At(schema, keyword, $"A number {refused} is no longer valid.");
        }

        bool wasTime = old.Parts.Any(part => part.Numbers is { IsUnixTime: true }) || (old.Kinds == JsonKinds.Integer
            && old.WholeBound(isLower: true) >= NumberRules.FirstUnixTime && old.WholeBound(isLower: false) <= NumberRules.LastUnixTime);
        if (schema.Numbers is { IsUnixTime: true } && !wasTime)
        {
            yield return BreakingChange.At(schema, "format", $"It must now be {StringFormat.Describe(StringFormat.UnixTime)}.");
        }
    }

    private static bool Implies(StoredValues old, NumberLimit limit)
    {
        static bool IsLower(NumberLimit bound) => bound.Keyword is NumberKeyword.Minimum or NumberKeyword.ExclusiveMinimum;
        bool AdmitsWhole(decimal? value) => old.Kinds == JsonKinds.Integer && value is { } whole
            && limit.Admits(new ExactNumber(Encoding.UTF8.GetBytes(whole.ToString(CultureInfo.InvariantCulture))));

        bool isDivisor = limit.Keyword == NumberKeyword.MultipleOf;
        return AdmitsWhole(isDivisor ? 1 : old.WholeBound(IsLower(limit))) || old.Limits.Any(earlier =>
            (earlier.Keyword == NumberKeyword.MultipleOf) == isDivisor && IsLower(earlier) == IsLower(limit)
            && (limit.Admits(earlier.Operand.Number)
                || (earlier.Keyword == limit.Keyword && JsonEquality.AreEqual(earlier.Operand, limit.Operand))));
    }

    private static List<BreakingChange> StringChanges(StoredValues old, SchemaNode schema)
    {
        if (schema.Strings is not { } rules)
        {
            return [];
        }

        List<BreakingChange> changes =
            [.. CountChanges(old.Strings.Select(earlier => earlier.Length), rules.Length, schema, "Length", "A string of", "characters")];
        if (rules.Pattern is { } pattern && !MatchesAll(pattern) && !old.Strings.Any(earlier => $"{earlier.Pattern}" == $"{pattern}"))
        {
            changes.Add(BreakingChange.At(
                schema, "pattern", old.Strings.Select(earlier => earlier.Pattern).OfType<SchemaPattern>().FirstOrDefault() is { } before
                ? $"A string that matches {before} may not match {pattern}."
                : $"A string that does not match {pattern} is no longer valid."));
        }

        if (rules.Format is { } format
            && !old.Strings.Any(earlier => earlier.Format == format || (earlier.Format?.Name, format.Name) is ("uri", "uri-reference")))
        {
            changes.Add(BreakingChange.At(schema, "format", $"It must now be {format.Description}."));
        }

        return changes;
    }

    // With no anchor or lookaround, what matches the empty string matches at the start of any.
    private static bool MatchesAll(SchemaPattern pattern) =>
        $"{pattern}".IndexOfAny(['^', '$', '(', '\\']) < 0 && pattern.TryMatch([]) == true;

    private static IEnumerable<BreakingChange> CountChanges(
        IEnumerable<CountRange> old, CountRange range, SchemaNode schema, string suffix, string subject, string unit)
    {
        if (range.Min > 0 && old.All(earlier => earlier.Min < range.Min))
        {
            yield return BreakingChange.At(schema, $"min{suffix}", $"{subject} fewer {unit} than {range.Min} is no longer valid.");
        }

        if (range.Max < int.MaxValue && old.All(earlier => earlier.Max > range.Max))
        {
            yield return BreakingChange.At(schema, $"max{suffix}", $"{subject} more {unit} than {range.Max} is no longer valid.");
        }
    }
}
