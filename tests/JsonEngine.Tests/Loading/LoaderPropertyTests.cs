using System.Text;
using JsonEngine.Columns;
using JsonEngine.Input;
using JsonEngine.Loading;
using JsonEngine.Simd;

namespace JsonEngine.Tests.Loading;

public class LoaderPropertyTests
{
    // Set LOADER_SEEDS for a longer hunt.
    public static TheoryData<int> Seeds =>
        [.. Enumerable.Range(0, int.TryParse(Environment.GetEnvironmentVariable("LOADER_SEEDS"), out int many) ? many : 8)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Typed_loads_agree_with_System_Text_Json_on_valid_and_mutated_lines(int seed)
    {
        var lines = Lines(seed, mutatedShare: 2);
        var expected = lines.Select(line =>
            Reference.Parse(line) is { } record ? Reference.Row(record, Sample.Schema.Fields, isInferred: false) : null).ToList();
        Assert.InRange(expected.Count(row => row is null), 100, lines.Count / 2);
        Assert.InRange(expected.Count(row => row == Reference.Lenient), 0, lines.Count / 10);

        // Where the reference has no opinion, the general parser's is what the other paths must share.
        expected = [.. expected.Select((row, index) => row == Reference.Lenient ? Alone(lines[index]) : row)];
        foreach (var options in Settings(seed))
        {
            var loaded = TableLoader.Load(Join(lines), Sample.Schema, options);
            AssertSame(expected, loaded.Rows(), loaded.Report);
        }

        static string? Alone(byte[] line) =>
            Sample.Load([.. line, (byte)'\n'], Sample.Skip with { VectorWidth = VectorWidth.Scalar }).Rows().SingleOrDefault();
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Inferring_loads_agree_with_System_Text_Json_on_valid_and_mutated_lines(int seed)
    {
        var lines = Lines(seed, mutatedShare: seed % 2 == 0 ? 4 : 100);
        var first = TableLoader.Load(Join(lines), null, Sample.Skip with { VectorWidth = VectorWidth.Scalar, MaxThreads = 1 });
        var records = lines.Select(Reference.Parse).ToList();
        var expected = records.Select(record =>
            record is null ? null : Reference.Row(record.Value, first.Table.Schema.Fields, isInferred: true) ?? "(misfit)").ToList();
        Assert.Equal(records.SelectMany(record => record is null ? [] : Reference.LastValues(record.Value).Keys.ToList()).Distinct(),
            first.Table.Schema.Fields.Select(field => field.Name));

        using var firstRows = first.Rows().GetEnumerator();
        expected =
            [.. expected.Select(row => row is not null && firstRows.MoveNext() && row == Reference.Lenient ? firstRows.Current : row)];
        foreach (var options in Settings(seed))
        {
            var loaded = TableLoader.Load(Join(lines), null, options);
            Assert.Equal(first.Table.Schema.Columns(), loaded.Table.Schema.Columns());
            Assert.Equal(first.Report.Messages, loaded.Report.Messages);
            AssertSame(expected, loaded.Rows(), loaded.Report);
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_scan_gives_the_values_and_verdicts_of_a_load_whichever_columns_it_reads(int seed)
    {
        var random = new Random(seed);
        var input = Join(Lines(seed, mutatedShare: 3));
        foreach (var schema in new[] { Sample.Schema, null })
        {
            var loaded = TableLoader.Load(input, schema, Sample.Skip);
            foreach (var options in Settings(seed))
            {
                var source = new FileSource(input, schema, options);
                Assert.Equal(loaded.Table.Schema.Columns(), source.Schema.Columns());
                int share = random.Next(4);
                var columns = Enumerable.Range(0, source.Schema.Columns.Count).Where(_ => random.Next(4) < share).ToHashSet();
                var projected = loaded.Table.Segments.Select(segment =>
                    new Segment(segment.RowCount, [.. segment.Chunks.Select((chunk, index) => columns.Contains(index) ? chunk : null)]));

                Assert.Equal(new Table(source.Schema, [.. projected]).Rows(), source.Rows(columns));
                Assert.Equal(loaded.Report.SkippedLines, source.Report.SkippedLines);
                Assert.Equal(loaded.Report.BadLines, source.Report.BadLines);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_guess_either_fails_or_gives_what_the_full_schema_gives(int seed)
    {
        var input = Join(Lines(seed, mutatedShare: 40));
        var full = new FileSource(input, null, Sample.Skip);
        var guess = new FileSource(input, null, Sample.Skip with { BlockBytes = 3000 }).Guess!;
        int held = 0;
        foreach (var column in guess.Schema.Columns)
        {
            try
            {
                var rows = guess.Rows(column.Index);
                Assert.Equal(full.Rows(full.Schema.Find(column.Path)!.Index), rows);
                held++;
            }
            catch (WrongGuessException)
            {
                Assert.NotEqual(guess.Schema.Columns(), full.Schema.Columns());
            }
        }

        Assert.NotEqual(0, held);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void An_array_gives_the_rows_of_its_records_as_lines(int seed)
    {
        var random = new RandomLines(seed);
        var records = Enumerable.Range(0, 600).Select(_ => Encoding.UTF8.GetString(random.Valid())).ToList();

        var array = Sample.Load($"[{string.Join(seed % 2 == 0 ? "," : ",\r\n ", records)}]", Sample.Skip);

        Assert.Equal(Sample.Load(string.Join('\n', records), Sample.Skip).Rows(), array.Rows());
        Assert.InRange(array.Table.RowCount, 500, 600);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Random_bytes_are_refused_or_read_but_never_crash(int seed)
    {
        var random = new Random(seed);
        for (int round = 0; round < 60; round++)
        {
            byte[] bytes = random.GetItems("{{}}[[]],:\"\"\\ \n\n\r\t1a\0é"u8, random.Next(200));
            try
            {
                var loaded = TableLoader.Load(InputSet.FromBytes(bytes, "test"), null, Sample.Skip with
                {
                    MaxLineBytes = random.Next(1, 60),
                });
                Assert.Equal(loaded.Table.RowCount, loaded.Rows().Count);
            }
            catch (InputException refusal)
            {
                Assert.StartsWith("test is not JSON", refusal.Message);
            }
        }
    }

    private static List<byte[]> Lines(int seed, int mutatedShare)
    {
        var random = new RandomLines(seed);
        return [.. Enumerable.Range(1, 600)
            .Select(index => index % mutatedShare == 0 ? random.Mutated() : random.Valid())
            .Where(line => line.Length > 3)];
    }

    private static InputSet Join(List<byte[]> lines) =>
        InputSet.FromBytes(lines.SelectMany(line => line.Append((byte)'\n')).ToArray(), "test");

    private static IEnumerable<ReadOptions> Settings(int seed) =>
        Enum.GetValues<VectorWidth>().Select((width, index) =>
            Sample.Skip with
            {
                VectorWidth = width,
                BlockBytes = (seed + index) % 2 == 0 ? null : 5000 + seed,
                MaxThreads = 1 + (seed + index) % 3,
            });

    private static void AssertSame(List<string?> expected, List<string> rows, ReadReport report)
    {
        var badLines = expected.Index().Where(row => row.Item is null).Select(row => row.Index + 1L).ToList();
        Assert.Equal(badLines.Take(ReadReport.MaxBadLines), report.BadLines.Select(bad => bad.Line));
        Assert.All(expected.OfType<string>().Zip(rows).Where(pair => pair.First != pair.Second).Take(1), pair =>
            Assert.Equal(pair.First, pair.Second));
        Assert.Equal((expected.Count - badLines.Count, badLines.Count), (rows.Count, report.SkippedLines));
        Assert.All(report.Messages, message => Assert.DoesNotContain(message.EnumerateRunes(), Rune.IsControl));
    }
}
