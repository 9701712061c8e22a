using JsonEngine.Querying;
using Rows = System.Collections.Generic.IEnumerable<JsonEngine.Testing.Specimen>;
using Specimens = JsonEngine.Query<JsonEngine.Testing.Specimen, JsonEngine.Testing.SpecimenColumns, JsonEngine.Testing.SpecimenRow>;

namespace JsonEngine.Testing;

/// <summary>A whole query three ways. Each gives rows of plain values.</summary>
/// <param name="Description">For a failure's message.</param>
/// <param name="Linq">On the engine, where LINQ can say it.</param>
/// <param name="Expected">By LINQ to Objects.</param>
/// <param name="Text">In the text syntax, where it can be said.</param>
/// <param name="IsLocalOnly">Whether it leans on what no server can do: a computed group key, or a group's records.</param>
internal sealed record RandomQuery(
    string Description, Func<Specimens, IEnumerable<object?[]>>? Linq,
    Func<Rows, IEnumerable<object?[]>> Expected, Func<TextQuery, TextQuery>? Text, bool IsLocalOnly = false)
{
    public static RandomQuery Make(int seed)
    {
        // An odd period, so that a test which alternates by the seed gives these both ways.
        if (seed % 5 == 4)
        {
            return new RandomTextQuery(seed).Make();
        }

        var random = new Random(seed);
        var terms = new RandomTerms(random);
        var query = random.Pick(Grouped, Grouped, Grouped, Summary, Sorted, Sorted, Other)(random, terms);
        query = random.Next(8) == 0 ? query.AfterSlice(random.Next(70), random.Next(200)) : query;
        query = random.Next(4) > 0 ? query.AfterFilter(terms.Condition()) : query;
        return query with { Description = $"query {seed}: {query.Description}" };
    }

    /// <summary>Asserts that both forms give what LINQ to Objects gives, in the same order unless told that there is none.</summary>
    public void Check(Rows records, Specimens typed, TextQuery? text, bool inOrder = true)
    {
        List<object?[]> expected = [.. Expected(records)];
        if (Linq is not null)
        {
            AssertSame(expected, [.. Linq(typed)], "LINQ", inOrder);
        }

        if (text is not null && Text?.Invoke(text).ToTable() is { } table)
        {
            AssertSame(expected, [.. table.Select(row => table.Columns.Select((_, column) => row[column]).ToArray())], "text", inOrder);
        }
    }

    private static RandomQuery Grouped(Random random, RandomTerms terms)
    {
        var width = TimeSpan.FromMinutes(random.Pick(1, 7, 60));
        DateTimeOffset? Bucket(Specimen r) => r.At?.AddTicks(-((r.At.Value - DateTimeOffset.UnixEpoch).Ticks % width.Ticks));
        string bucket = $"bucket(at, {width.TotalMinutes}m)";
        Figure[] figures = Figures(random, terms);
        var part = terms.Condition(0);
        int least = random.Pick(0, 0, 2);

        RandomQuery By<TKey>(
            Func<Specimens, ResultQuery<Group<TKey, Specimen, SpecimenColumns>>> group,
            Func<Specimen, TKey> key,
            Func<TKey, object?[]> cells,
            params string[] by) => new(
            $"by {(by is [] ? typeof(TKey) : string.Join(", ", by))} with more than {least}: {Describe(figures)}; " +
                $"first id where {part.Text}",
            q => group(q).Where(g => g.Count() > least)
                .Select(
                    g => (object?[])[.. cells(g.Key), g.Count(), .. figures.Select(f => f.Engine(g)), g.Where(part.Column).Min(c => c.Id)])
                .ToList(),
            rows => rows.GroupBy(key).Where(g => g.Count() > least)
                .Select(g => (object?[])
                [
                    .. cells(g.Key), g.LongCount(), .. figures.Select(f => f.Expected(g)), g.Where(part.Value).Min(r => (long?)r.Id),
                ]),
            by is [] || !part.HasText || !figures.All(f => f.HasText)
                ? null
                : q => q.GroupBy(by, Metrics(["count", .. figures.Select(f => f.Text), $"min(id) where {part.Text}"]))
                    .Filter($"m0 > {least}"),
            IsLocalOnly: by is []);

        return random.Pick(
            By(q => q.GroupBy(e => e.Kind), r => r.Kind, k => [k], "kind"),
            By(q => q.GroupBy(e => e.Label), r => r.Label, k => [k], "label"),
            By(q => q.GroupBy(e => e.Extreme), r => r.Extreme, k => [k], "extreme"),
            By(q => q.GroupBy(e => e.Amount), r => r.Amount, k => [k], "amount"),
            By(q => q.GroupBy(e => new { e.Kind, e.Small }), r => new { r.Kind, r.Small }, k => [k.Kind, k.Small], "kind", "small"),
            By(
                q => q.GroupBy(e => (e.Medium, e.Label, e.Flag)), r => (r.Medium, r.Label, r.Flag),
                k => [k.Medium, k.Label, k.Flag], "medium", "label", "flag"),
            By(q => q.GroupBy(e => e.Level), r => r.Level, k => [k?.ToString().ToLowerInvariant()], "level"),
            By(q => q.GroupByTime(c => c.At, width), Bucket, k => [k], bucket),
            By(
                q => q.GroupByTime(c => c.At, width, e => e.Kind),
                r => new TimeKey<string?>(Bucket(r), r.Kind), k => [k.Start, k.Value], bucket, "kind"),
            By(
                q => q.GroupByTime(c => c.At, CalendarUnit.Week, TimeZoneInfo.Utc),
                r => r.At is { } at ? at.Add(-at.TimeOfDay).AddDays(-(((int)at.DayOfWeek + 6) % 7)) : (DateTimeOffset?)null,
                k => [k],
                "date_trunc('week', at)"),
            By(q => q.GroupBy(e => e.Inner?.Name), r => r.Inner?.Name, k => [k]),
            By(q => q.GroupBy(e => e.Kind?.ToUpperInvariant()), r => r.Kind?.ToUpperInvariant(), k => [k]),
            By(
                q => q.GroupBy(e => e.Small == 4 ? e.Kind : e.Medium > 2 ? "many" : null),
                r => r.Small == 4 ? r.Kind : r.Medium > 2 ? "many" : null,
                k => [k]),
            By(q => q.GroupBy(e => e.Tags is [var first, ..] ? first : null), r => r.Tags is [var first, ..] ? first : null, k => [k]),
            By(q => q.GroupBy(_ => 1L), _ => 1L, k => [k]));
    }

    private static RandomQuery Summary(Random random, RandomTerms terms)
    {
        Figure[] figures = Figures(random, terms);
        bool inOnePass = random.Next(2) == 0;
        return new(
            Describe(figures),
            q =>
            [
                inOnePass ? q.Summarize(all => Array.ConvertAll(figures, f => f.Engine(all))) : Array.ConvertAll(figures, f => f.Engine(q)),
            ],
            rows => [Array.ConvertAll(figures, f => f.Expected(rows))],
            figures.All(f => f.HasText) ? q => q.GroupBy([], Metrics(figures.Select(f => f.Text))) : null);
    }

    private static RandomQuery Sorted(Random random, RandomTerms terms)
    {
        int skip = random.Pick(0, 0, 3, 100), take = random.Pick(0, 1, 10, 65, int.MaxValue);
        var tie = terms.Integer();

        RandomQuery By<TColumn, TValue>(Term<TColumn, TValue> key, bool descending, IComparer<TValue>? comparer = null)
            where TColumn : IColumn => new(
            $"order by {key.Text}{(descending ? " desc" : "")}, {tie.Text} desc, skip {skip}, take {take}",
            q => (descending ? q.OrderByDescending(key.Column) : q.OrderBy(key.Column)).ThenByDescending(tie.Column).Skip(skip)
                .Select(e => new object?[] { e.Id, e.Label, e.Inner?.Score }).Take(take).ToList(),
            rows => (descending ? rows.OrderByDescending(key.Value, comparer) : rows.OrderBy(key.Value, comparer))
                .ThenByDescending(tie.Value).Skip(skip).Take(take)
                .Select(r => new object?[] { r.Id, r.Label, r.Inner?.Score }),
            key.HasText && tie.HasText
                ? q => q.OrderBy(key.Text, descending)
                    .ThenBy(tie.Text, descending: true)
                    .Skip(skip)
                    .Take(take)
                    .Select("id", "label", "inner.score")
                : null);

        bool descending = random.Next(2) == 0;
        return random.Pick(
            By(terms.Integer(), descending),
            By(terms.Number(), descending),
            By(terms.Text(), descending, StringComparer.Ordinal),
            By(new Term<TimeColumn, DateTimeOffset?>(c => c.At, r => r.At, "at"), descending),
            By(new Term<EnumColumn<SpecimenLevel>, SpecimenLevel?>(c => c.Level, r => r.Level, "level", HasText: false), descending));
    }

    private static RandomQuery Other(Random random, RandomTerms terms) => random.Pick<RandomQuery>(
        new("records", q => q.ToList().Select(r => new object?[] { r }), rows => rows.Select(r => new object?[] { r }), null),
        new(
            "a projection that reads a column only for some rows",
            q => q.Select(e => new object?[] { e.Small == 5 ? e.Label : e.Kind }).ToList(),
            rows => rows.Select(r => new object?[] { r.Small == 5 ? r.Label : r.Kind }),
            null),
        new(
            "distinct kind, flag",
            q => q.Select(e => (e.Kind, e.Flag)).Distinct().ToList().Select(k => new object?[] { k.Kind, k.Flag }),
            rows => rows.Select(r => (r.Kind, r.Flag)).Distinct().Select(k => new object?[] { k.Kind, k.Flag }),
            q => q.GroupBy(["kind", "flag"], [])),
        new(
            "the five commonest tags",
            q => q.SelectMany(c => c.Tags)
                .GroupBy(tag => tag)
                .OrderByDescending(g => g.Count())
                .ThenBy(g => g.Key)
                .Take(5)
                .Select(g => new object?[] { g.Key, g.Count() })
                .ToList(),
            rows => rows.SelectMany(r => r.Tags
                ?? []).GroupBy(tag => tag).OrderByDescending(g => g.Count()).ThenBy(g => g.Key, StringComparer.Ordinal).Take(5)
                .Select(g => new object?[] { g.Key, g.LongCount() }),
            q => q.Unnest("tags").GroupBy(["value"]).OrderBy("count", descending: true).ThenBy("value").Take(5)),
        new(
            "cost of steps by name",
            q => q.SelectMany(c => c.Steps)
                .Where(s => s.Cost != 3)
                .GroupBy(s => s.Name)
                .Select(g => new object?[] { g.Key, g.Sum(s => s.Cost) })
                .ToList(),
            rows => rows.SelectMany(r => r.Steps ?? [])
                .Where(s => s.Cost != 3)
                .GroupBy(s => s.Name)
                .Select(g => new object?[] { g.Key, g.Sum(s => s.Cost) }),
            q => q.Unnest("steps").Filter("cost != 3").GroupBy(["name"], new() { ["cost"] = "sum(cost)" })),
        new(
            "an aggregate that depends on another, and a group's records",
            q => q.GroupBy(e => e.Flag)
                .Select(g =>
                    new object?[] { g.Key, g.Max(c => c.Small) is var top ? g.Count(c => c.Small == top) : 0, g.AsEnumerable().Last().Id })
                .ToList(),
            rows => rows.GroupBy(r => r.Flag)
                .Select(g => new object?[] { g.Key, g.Max(r => r.Small) is var top ? g.LongCount(r => r.Small == top) : 0, g.Last().Id }),
            null,
            IsLocalOnly: true));

    private static Figure[] Figures(Random random, RandomTerms terms) =>
        [.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => RandomFigures.Next(random, terms))];

    private static string Describe(Figure[] figures) => string.Join("; ", figures.Select(figure => figure.Text));

    private static Dictionary<string, string> Metrics(IEnumerable<string> metrics) =>
        metrics.Index().ToDictionary(metric => $"m{metric.Index}", metric => metric.Item);

    private RandomQuery AfterFilter(Term<Condition, bool> condition) => new(
        $"where {condition.Text}, {Description}",
        q => Linq!(q.Where(condition.Column)),
        rows => Expected([.. rows.Where(condition.Value)]),
        Text is not null && condition.HasText ? q => Text(q.Filter(condition.Text)) : null,
        IsLocalOnly);

    private RandomQuery AfterSlice(int skip, int take) => new(
        $"skip {skip}, take {take}, {Description}",
        q => Linq!(q.Skip(skip).Take(take)),
        rows => Expected([.. rows.Skip(skip).Take(take)]),
        Text is null ? null : q => Text(q.Skip(skip).Take(take)),
        IsLocalOnly);

    private void AssertSame(List<object?[]> expected, List<object?[]> actual, string form, bool inOrder)
    {
        static string Show(object?[] row) =>
            string.Join(" | ", row.Select(cell => cell is DateTimeOffset time ? $"{time:O}" : cell ?? "null"));

        // Sums are added in another order, so their last digits may differ.
        static bool Same(object? a, object? b) => Equals(a, b) || (a, b) switch
        {
            (double x, double y) => Math.Abs(x - y) <= 1e-7 + (1e-11 * Math.Abs(x)),
            _ => false,
        };

        Assert.True(expected.Count == actual.Count, $"{Description} as {form}: {actual.Count} rows, not {expected.Count}");
        for (int row = 0; row < expected.Count; row++)
        {
            int match = actual.FindIndex(row, inOrder ? 1 : actual.Count - row, other =>
                other.Length == expected[row].Length && expected[row].Zip(other, Same).All(same => same));
            if (match < 0)
            {
                Assert.Fail($"{Description} as {form}: row {row} is {Show(actual[row])}, not {Show(expected[row])}");
            }

            (actual[row], actual[match]) = (actual[match], actual[row]);
        }
    }
}
