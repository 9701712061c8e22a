using static System.FormattableString;

namespace JsonEngine.Testing;

/// <summary>One aggregate three ways: on the engine, by LINQ to Objects, and as a metric.</summary>
internal sealed record Figure(
    Func<RowSet<SpecimenColumns>, object?> Engine, Func<IEnumerable<Specimen>, object?> Expected, string Text, bool HasText = true);

internal static class RandomFigures
{
    public static Figure Next(Random random, RandomTerms terms)
    {
        Term<IntegerColumn, long?> any = terms.Integer(), modest = terms.Integer(mayBeExtreme: false);
        var (number, text, condition) = (terms.Number(), terms.Text(), terms.Condition(1));
        double percentile = random.Pick(0, 25, 50, 95, 99.9, 100);
        return random.Pick<Figure>(
            new(g => g.Count(), rows => rows.LongCount(), "count"),
            new(
                g => g.Count(condition.Column),
                rows => rows.LongCount(condition.Value),
                $"count where {condition.Text}",
                condition.HasText),
            new(g => g.Count(c => text.Column(c) != null), rows => rows.LongCount(r => text.Value(r) is not null), $"count({text.Text})"),
            new(g => g.All(condition.Column), rows => rows.All(condition.Value), $"all {condition.Text}", HasText: false),
            new(g => g.Sum(modest.Column), rows => rows.Sum(modest.Value), $"sum({modest.Text})", modest.HasText),
            new(g => g.Sum(number.Column), rows => rows.Sum(number.Value), $"sum({number.Text})"),
            new(g => g.Average(c => modest.Column(c)), rows => rows.Average(modest.Value), $"avg({modest.Text})", modest.HasText),
            new(g => g.Average(number.Column), rows => rows.Average(number.Value), $"avg({number.Text})"),
            new(g => g.Min(any.Column), rows => rows.Min(any.Value), $"min({any.Text})", any.HasText),
            new(g => g.Max(any.Column), rows => rows.Max(any.Value), $"max({any.Text})", any.HasText),
            new(g => g.Min(number.Column), rows => rows.Min(number.Value), $"min({number.Text})"),
            new(g => g.Max(number.Column), rows => rows.Max(number.Value), $"max({number.Text})"),
            new(g => g.Max(c => c.At), rows => rows.Max(r => r.At), "max(at)"),
            new(g => g.Min(text.Column), rows => rows.Select(text.Value).Min(StringComparer.Ordinal), $"min({text.Text})"),
            new(g => g.Max(text.Column), rows => rows.Select(text.Value).Max(StringComparer.Ordinal), $"max({text.Text})"),
            new(g => g.StandardDeviation(number.Column), rows => StandardDeviation(rows.Select(number.Value)), $"stddev({number.Text})"),
            new(
                g => g.Percentile(number.Column, percentile),
                rows => Percentile(rows.Select(number.Value), percentile),
                Invariant($"p{percentile}({number.Text})")),
            new(
                g => g.Percentile(c => c.Medium, percentile),
                rows => Percentile(rows.Select(r => (double?)r.Medium), percentile),
                Invariant($"p{percentile}(medium)")),
            new(
                g => g.CountDistinct(text.Column),
                rows => rows.Select(text.Value).OfType<string>().Distinct().LongCount(),
                $"count_distinct({text.Text})"),
            new(
                g => g.CountDistinct(any.Column),
                rows => rows.Select(any.Value).OfType<long>().Distinct().LongCount(),
                $"count_distinct({any.Text})",
                any.HasText));
    }

    public static double? Percentile(IEnumerable<double?> values, double percentile)
    {
        double[] sorted = [.. values.OfType<double>().Order()];
        double position = (sorted.Length - 1) * percentile / 100, fraction = position - Math.Floor(position);
        return sorted.Length == 0
            ? null
            : (sorted[(int)Math.Floor(position)] * (1 - fraction)) + (sorted[(int)Math.Ceiling(position)] * fraction);
    }

    private static double? StandardDeviation(IEnumerable<double?> values)
    {
        double[] present = [.. values.OfType<double>()];
        double mean = present.Sum() / present.Length;
        return present.Length < 2 ? null : Math.Sqrt(present.Sum(value => (value - mean) * (value - mean)) / (present.Length - 1));
    }
}
