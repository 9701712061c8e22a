using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Querying.Execution;

namespace JsonEngine.Querying.Tests;

/// <summary>Lambdas that must be called, over several full segments. The LINQ tests have many more shapes, over few rows.</summary>
public sealed class CapturedValueTests
{
    private static readonly DateTimeOffset Start = new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private static readonly List<LlmLog> Rows = [.. Enumerable.Range(0, 150_000).Select(row => new LlmLog
    {
        Ts = row % 97 == 0 ? null : Start.AddSeconds(row * 7.5),
        Model = (row % 5) switch { 0 => "MINI", 1 => "M\u0130N\u0130", 2 => "\u212Aimi", 3 => "large", _ => "mini" },
        LatencyMs = row % 13 == 0 ? null : row * 7919L % 20_011,
        TokensInput = row % 11 == 0 ? null : row * 104_729L % 50_021,
        TokensOutput = row * 31L % 4099,
    })];

    private static readonly LlmLogStore Store = LlmLogStore.FromRecords(Rows);

    [Fact]
    public void A_period_is_found_with_few_calls()
    {
        var (from, to, calls) = (Start.AddDays(8), Start.AddDays(9), 0);
        var unknown = Term.Of(TermKind.Unknown);
        var facts = new LambdaFacts(LambdaTraits.Pure, [Term.Of(TermKind.Compared, Term.Column("ts"), unknown, unknown)]);

        Assert.True(Operators.TryCount<LlmLog, int>(
            Store, e => Interlocked.Increment(ref calls) > 0 && e.Ts >= from && e.Ts < to, facts, out int found));
        Assert.Equal(Rows.Count(e => e.Ts >= from && e.Ts < to), found);
        Assert.InRange(calls, 1, 5000);
    }

    [Fact]
    public void Steps_are_found_with_few_calls()
    {
        int calls = 0;
        var facts = new LambdaFacts(LambdaTraits.Pure | LambdaTraits.Monotone, [Term.Column("ts")]);

        Assert.True(Operators.TryAggregate(Store, DayOf, facts, nameof(Enumerable.Sum), out int? sum));
        Assert.InRange(calls, 1, 5000);
        Assert.Equal(Rows.Sum(DayOf), sum);

        int? DayOf(LlmLog call) => Interlocked.Increment(ref calls) > 0 ? (call.Ts - Start)?.Days : 0;
    }

    [Theory]
    [InlineData(250)]
    [InlineData(-3000)]
    [InlineData(1)]
    public void Buckets_of_any_width_are_those_of_a_list(int width)
    {
        Assert.Equal(Rows.CountBy(e => (int)(e.LatencyMs ?? -1) / width), Store.CountBy(e => (int)(e.LatencyMs ?? -1) / width));
        Assert.Equal(
            Rows.Where(e => e.Ts is not null).CountBy(e => (e.Model, (long)(e.Ts!.Value - Start).TotalMinutes / width)),
            Store.Where(e => e.Ts is not null).CountBy(e => (e.Model, (long)(e.Ts!.Value - Start).TotalMinutes / width)));
    }

    [Fact]
    public void A_record_that_is_filled_again_has_each_rows_values()
    {
        (long input, decimal price) = (3, 0.0250m);

        Assert.Equal(
            Rows.Sum(e => ((e.TokensInput ?? -1) * input) + e.TokensOutput + e.Model!.Length + e.Ts?.Second),
            Store.Sum(e => ((e.TokensInput ?? -1) * input) + e.TokensOutput + e.Model!.Length + e.Ts?.Second));
        Assert.Equal(
            $"{Rows.Sum(e => (e.TokensInput * price) - (e.TokensOutput / 1000m))}",
            $"{Store.Sum(e => (e.TokensInput * price) - (e.TokensOutput / 1000m))}");
    }

    [Fact]
    public void Values_that_are_not_finite_are_ordered_as_in_a_list()
    {
        double[] values = [double.NaN, double.PositiveInfinity, double.NegativeInfinity, -0.0, 5, 50];
        var schema = Store.Bound.Schema;

        // JSON has no such values, but an Arrow file may.
        Chunk[] chunks = [.. schema.Columns.Select(_ => new NullChunk(values.Length))];
        chunks[schema.Find("latency_ms")!.Index] = NumericChunks.Wrap<double>(values, default);
        var store = Create<LlmLogStore>(new(new LocalEngine(new Table(schema, [new Segment(values.Length, chunks)]))));
        var (rows, limit, zero) = (values.Select(value => new LlmLog { LatencyMs = value }).ToList(), 10.0, 0.0);

        Assert.Equal(rows.Count(e => (e.LatencyMs ?? 0) < limit), store.Count(e => (e.LatencyMs ?? 0) < limit));
        Assert.Equal(rows.Count(e => !((e.LatencyMs ?? 0) >= limit)), store.Count(e => !((e.LatencyMs ?? 0) >= limit)));
        Assert.Equal(rows.Count(e => (e.LatencyMs ?? 0) * zero < limit), store.Count(e => (e.LatencyMs ?? 0) * zero < limit));

        static TStore Create<TStore>(StoreData data)
            where TStore : IEventStore<TStore> => TStore.Create(data);
    }

#pragma warning disable CA1304, CA1311, CA1862 // The culture's part in them is what is tested.
    [Fact]
    public void Case_and_order_follow_the_culture_of_each_query()
    {
        var before = CultureInfo.CurrentCulture;
        try
        {
            foreach (string name in (string[])["en-US", "tr-TR", ""])
            {
                CultureInfo.CurrentCulture = new(name);
                Assert.Equal(Rows.Count(e => e.Model!.ToLower().Contains("mi")), Store.Count(e => e.Model!.ToLower().Contains("mi")));
                Assert.Equal(Rows.Count(e => e.Model!.ToLower().Contains("ki")), Store.Count(e => e.Model!.ToLower().Contains("ki")));
                Assert.Equal(Rows.Count(e => Regex.IsMatch(e.Model!, "(?i)mini")), Store.Count(e => Regex.IsMatch(e.Model!, "(?i)mini")));
                Assert.Equal(
                    Rows.OrderBy(e => e.Model ?? "").Select(e => e.Model).Distinct(),
                    Store.OrderBy(e => e.Model ?? "").Select(e => e.Model).Distinct());
            }
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }
#pragma warning restore CA1304, CA1311, CA1862

    [Fact]
    public void A_text_is_quoted_as_System_Text_Json_does_it()
    {
        var random = new Random(5);
        string[] pieces = ["a", " word ", "\"", "\\", "\n", "\0", "\u007F", "é", "\u2028", "\U0001F600", "<&>", "\uFFFD"];
        for (int round = 0; round < 300; round++)
        {
            string text = string.Concat(random.GetItems(pieces, random.Next(40)));
            using var expected = new MemoryStream();
            using (var writer = new Utf8JsonWriter(expected, RowJson.Options))
            {
                writer.WriteStringValue(text);
            }

            Assert.Equal(expected.ToArray(), RowJson.Quote(Encoding.UTF8.GetBytes(text)));
        }
    }
}
