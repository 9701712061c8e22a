using static System.FormattableString;

namespace JsonEngine.Testing;

/// <summary>One expression three ways: over handles, over a record, and as text where the text syntax can say it.</summary>
internal sealed record Term<TColumn, TValue>(
    Func<SpecimenColumns, TColumn> Column, Func<Specimen, TValue> Value, string Text, bool HasText = true);

internal sealed class RandomTerms(Random random)
{
    public Term<IntegerColumn, long?> Integer(bool mayBeExtreme = true) => random.Next(mayBeExtreme ? 9 : 8) switch
    {
        0 => new(c => c.Id, r => r.Id, "id"),
        1 or 2 => new(c => c.Small, r => r.Small, "small"),
        3 or 4 => new(c => c.Medium, r => r.Medium, "medium"),
        5 => random.Pick<Term<IntegerColumn, long?>>(
            new(c => c.Tags.Count, r => r.Tags?.Count, "length(tags)"),
            new(c => c.Label.Length, r => r.Label?.Length, "length(label)")),
        6 or 7 => Calculate(
            Integer(mayBeExtreme),
            random.Pick<Term<IntegerColumn, long?>>(new(c => c.Small, r => r.Small, "small"), new(_ => 3, _ => 3, "3"))),
        _ => new(c => c.Extreme, r => r.Extreme, "extreme"),
    };

    public Term<NumberColumn, double?> Number() => random.Next(5) switch
    {
        0 or 1 => new(c => c.Amount, r => r.Amount, "amount"),
        2 => new(c => c.Inner.Score, r => r.Inner?.Score, "inner.score"),
        3 => new(c => c.Medium / 4.0, r => r.Medium / 4.0, "medium / 4"),
        _ => new(c => (c.Amount * 2) - c.Small, r => (r.Amount * 2) - r.Small, "(amount * 2 - small)"),
    };

    public Term<TextColumn, string?> Text() => random.Pick<Term<TextColumn, string?>>(
        new(c => c.Kind, r => r.Kind, "kind"),
        new(c => c.Label, r => r.Label, "label"),
        new(c => c.Inner.Name, r => r.Inner?.Name, "inner.name"));

    public Term<Condition, bool> Condition(int depth = 2)
    {
        if (depth == 0 || random.Next(3) == 0)
        {
            return random.Pick(CompareIntegers, CompareIntegers, CompareNumbers, TestText, TestText, TestTime, TestOther)();
        }

        Term<Condition, bool> a = Condition(depth - 1), b = Condition(depth - 1);
        return random.Pick<Term<Condition, bool>>(
            new(c => a.Column(c) && b.Column(c), r => a.Value(r) && b.Value(r), $"({a.Text} and {b.Text})", a.HasText && b.HasText),
            new(c => a.Column(c) || b.Column(c), r => a.Value(r) || b.Value(r), $"({a.Text} or {b.Text})", a.HasText && b.HasText),
            new(c => !a.Column(c), r => !a.Value(r), $"not ({a.Text})", a.HasText));
    }

    private static string Quote(string? text) => text is null ? "null" : $"'{text.Replace("'", "''", StringComparison.Ordinal)}'";

    // C# throws on a zero divisor and on the least integer over -1, where a query gives null and wraps.
    private Term<IntegerColumn, long?> Calculate(
        Term<IntegerColumn, long?> a, Term<IntegerColumn, long?> b) => random.Pick<Term<IntegerColumn, long?>>(
        new(c => a.Column(c) + b.Column(c), r => a.Value(r) + b.Value(r), $"({a.Text} + {b.Text})", a.HasText),
        new(c => a.Column(c) - b.Column(c), r => a.Value(r) - b.Value(r), $"({a.Text} - {b.Text})", a.HasText),
        new(c => a.Column(c) * b.Column(c), r => a.Value(r) * b.Value(r), $"({a.Text} * {b.Text})", a.HasText),
        new(
            c => a.Column(c) % b.Column(c),
            r => b.Value(r) == 0 ? null : (long?)((Int128?)a.Value(r) % b.Value(r)),
            $"({a.Text} % {b.Text})",
            a.HasText),
        new(
            c => a.Column(c) / b.Column(c),
            r => b.Value(r) == 0 ? null : (long?)((Int128?)a.Value(r) / b.Value(r)),
            $"({a.Text} div {b.Text})",
            HasText: false));

    private Term<Condition, bool> CompareIntegers()
    {
        long constant = random.Pick(random.Next(-2, 7), random.Next(400), random.Pick(RandomRows.Extremes));
        Term<IntegerColumn, long?> a = Integer(), b = random.Next(3) == 0
            ? Integer()
            : new(_ => constant, _ => constant, Invariant($"{constant}"));
        long[] set = [constant, 1, 255];
        bool hasText = a.HasText && b.HasText;
        return random.Pick<Term<Condition, bool>>(
            new(c => a.Column(c) == b.Column(c), r => a.Value(r) == b.Value(r), $"{a.Text} = {b.Text}", hasText),
            new(c => a.Column(c) != b.Column(c), r => a.Value(r) != b.Value(r), $"{a.Text} != {b.Text}", hasText),
            new(c => a.Column(c) < b.Column(c), r => a.Value(r) < b.Value(r), $"{a.Text} < {b.Text}", hasText),
            new(c => b.Column(c) <= a.Column(c), r => b.Value(r) <= a.Value(r), $"{b.Text} <= {a.Text}", hasText),
            new(c => a.Column(c) > b.Column(c), r => a.Value(r) > b.Value(r), $"{a.Text} > {b.Text}", hasText),
            new(c => a.Column(c) >= 1 && a.Column(c) <= b.Column(c), r => a.Value(r) >= 1
                && a.Value(r) <= b.Value(r), $"{a.Text} between 1 and {b.Text}", hasText),
            new(c => a.Column(c) == null, r => a.Value(r) is null, $"{a.Text} is null", a.HasText),
            new(c => set.Contains(a.Column(c)), r => a.Value(r) is { } value
                && set.Contains(value), Invariant($"{a.Text} in ({constant}, 1, 255)"), a.HasText));
    }

    private Term<Condition, bool> CompareNumbers()
    {
        double constant = random.Pick(random.Next(-8, 40) / 4.0, 0.5, 9007199254740992.0, -1e300);
        var whole = Integer();
        Term<NumberColumn, double?> a = random.Next(3) == 0
            ? new(c => whole.Column(c), r => whole.Value(r), whole.Text, whole.HasText)
            : Number();
        var b = random.Next(3) == 0 ? Number() : new(_ => constant, _ => constant, Invariant($"{constant:E16}"));
        return random.Pick<Term<Condition, bool>>(
            new(c => a.Column(c) == b.Column(c), r => a.Value(r) == b.Value(r), $"{a.Text} = {b.Text}", a.HasText),
            new(c => a.Column(c) < b.Column(c), r => a.Value(r) < b.Value(r), $"{a.Text} < {b.Text}", a.HasText),
            new(c => a.Column(c) <= b.Column(c), r => a.Value(r) <= b.Value(r), $"{a.Text} <= {b.Text}", a.HasText),
            new(c => a.Column(c) > b.Column(c), r => a.Value(r) > b.Value(r), $"{a.Text} > {b.Text}", a.HasText),
            new(c => a.Column(c) >= b.Column(c), r => a.Value(r) >= b.Value(r), $"{a.Text} >= {b.Text}", a.HasText));
    }

    private Term<Condition, bool> TestText()
    {
        Term<TextColumn, string?> a = Text(), b = Text();
        string word = random.Pick(RandomRows.Words);
        string?[] set = [word, random.Pick(RandomRows.Words), random.Pick(null, "absent")];
        var how = random.Pick(StringComparison.Ordinal, StringComparison.Ordinal, StringComparison.OrdinalIgnoreCase);
        bool isOrdinal = how == StringComparison.Ordinal;
        return random.Pick<Term<Condition, bool>>(
            new(c => a.Column(c) == word, r => a.Value(r) == word, $"{a.Text} = {Quote(word)}"),
            new(c => a.Column(c) != word, r => a.Value(r) != word, $"{a.Text} != {Quote(word)}"),
            new(c => a.Column(c) == b.Column(c), r => a.Value(r) == b.Value(r), $"{a.Text} = {b.Text}"),
            new(c => a.Column(c) != null, r => a.Value(r) is not null, $"{a.Text} is not null"),
            new(c => set.Contains(a.Column(c)), r => set.Contains(a.Value(r)), $"{a.Text} in ({string.Join(", ", set.Select(Quote))})"),
            new(c => a.Column(c).Equals(word, how), r => a.Value(r)?.Equals(word, how) == true, $"{a.Text} = {Quote(word)}", isOrdinal),
            new(
                c => a.Column(c).Contains(word, how),
                r => a.Value(r)?.Contains(word, how) == true,
                $"{a.Text} contains {Quote(word)}",
                isOrdinal),
            new(
                c => a.Column(c).StartsWith(word, how),
                r => a.Value(r)?.StartsWith(word, how) == true,
                $"{a.Text} starts_with {Quote(word)}",
                isOrdinal),
            new(
                c => a.Column(c).EndsWith(word, how),
                r => a.Value(r)?.EndsWith(word, how) == true,
                $"{a.Text} ends_with {Quote(word)}",
                isOrdinal));
    }

    private Term<Condition, bool> TestTime()
    {
        var start = RandomRows.Start.AddSeconds(7 * random.Next(400)).ToOffset(TimeSpan.FromHours(2));
        var end = start.AddMinutes(random.Next(90));
        return random.Pick<Term<Condition, bool>>(
            new(c => c.At > start, r => r.At > start, $"at > '{start:O}'"),
            new(c => c.At != start, r => r.At != start, $"at != '{start:O}'"),
            new(c => c.At.IsBetween(start, end), r => r.At >= start && r.At < end, $"(at >= '{start:O}' and at < '{end:O}')"));
    }

    private Term<Condition, bool> TestOther()
    {
        string word = random.Pick(RandomRows.Words);
        List<SpecimenLevel> levels = [SpecimenLevel.Low, SpecimenLevel.Critical];
        return random.Pick<Term<Condition, bool>>(
            new(c => c.Flag, r => r.Flag == true, "flag"),
            new(c => c.Flag == false, r => r.Flag == false, "flag = false"),
            new(c => c.Flag == (c.Small > 2), r => r.Flag == (r.Small > 2), "flag = (small > 2)"),
            new(c => c.Level == SpecimenLevel.High, r => r.Level == SpecimenLevel.High, "level = 'high'"),
            new(c => c.Level >= SpecimenLevel.High, r => r.Level >= SpecimenLevel.High, "level in ('high', 'critical')"),
            new(c => levels.Contains(c.Level), r => r.Level is { } level && levels.Contains(level), "level in ('low', 'critical')"),
            new(c => c.Inner != null, r => r.Inner is not null, "inner is not null"),
            new(c => c.Tags == null, r => r.Tags is null, "tags is null"),
            new(c => c.Tags.Contains(word), r => r.Tags?.Contains(word) == true, $"tags contains {Quote(word)}"),
            new(c => c.Tags.Any(), r => r.Tags?.Count > 0, "length(tags) > 0"),
            new(c => c.Steps.All(s => s.Cost > 2), r => r.Steps?.All(s => s.Cost > 2) != false, "all steps cost > 2", HasText: false),
            new(
                c => c.Steps.Any(s => s.Name == c.Kind),
                r => r.Steps?.Any(s => s.Name == r.Kind) == true,
                "any step is named kind",
                HasText: false));
    }
}
