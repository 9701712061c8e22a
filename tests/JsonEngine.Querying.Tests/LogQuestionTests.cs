using System.Globalization;
using System.Text;
using JsonEngine.Querying.Functions;
using JsonEngine.Querying.Text;

namespace JsonEngine.Querying.Tests;

public sealed class LogQuestionTests
{
    private const string List = "tests/JsonEngine.Querying.Tests/Cases/logs.jsonl";

    private static readonly ReadOptions SmallBlocks = new() { BlockBytes = 512 };

    public static TheoryData<string> Names => LogCase.NamesIn(List);

    /// <summary>These are written as commands, and run on the library to spare a process each.</summary>
    [Theory]
    [MemberData(nameof(Names))]
    public void A_question_about_a_log_gets_its_answer(string name)
    {
        using var question = new LogCase(List, name);
        string[] words = question.Arguments;
        string[] All(string option) => [.. words.Zip(words.Skip(1)).Where(pair => pair.First == option).Select(pair => pair.Second)];
        int? Number(string option) => All(option) is [var digits] ? int.Parse(digits, CultureInfo.InvariantCulture) : null;
        List<string> messages = [];
        var options = new ReadOptions
        {
            SkipBadLines = true,
            SkipPrefix = words.Contains("--skip-prefix"),
            TimeFormat = All("--time-format").SingleOrDefault(),
            MaxColumns = Number("--max-columns") ?? ReadOptions.Default.MaxColumns,
            OnWarning = messages.Add,
        };
        var clauses = new QueryClauses
        {
            Unnest = All("--unnest"),
            ParseJson = All("--parse-json"),
            Where = All("--where"),
            By = All("--by"),
            Metrics = All("--metric"),
            OrderBy = All("--order-by"),
            Limit = Number("--limit"),
            Select = All("--select"),
        };
        using var output = new MemoryStream();

        var refusal = Record.Exception(() => clauses
            .ApplyTo(LogStore.ScanJsonl(words[1], options).Query().WithTimeZone(TimeZones.Find(All("--timezone").SingleOrDefault("UTC"))!))
            .WriteTo(output, Enum.Parse<ResultFormat>(All("--format").SingleOrDefault("table"), ignoreCase: true)));

        Assert.True(refusal is null or JsonEngineException, $"{refusal}");
        question.Check(refusal is not null, Encoding.UTF8.GetString(output.ToArray()), refusal?.Message ?? string.Join('\n', messages));
    }

    [Theory]
    [InlineData("""{"a.b":1}""", """{"a":{"b":1}}""")]
    [InlineData("""{"a":{"b":1}}""", """{"a.b":1}""")]
    [InlineData("""{"a.b":1,"a":{"c":1}}""", """{"a":{"b":1}}""")]
    [InlineData("""{"a.b":1,"a":null}""", """{"a":{"b":1}}""")]
    public void A_second_spelling_far_down_a_file_is_not_missed(string early, string late)
    {
        string text = string.Concat(Enumerable.Repeat(early + "\n", 300)) + late + "\n";

        foreach (var store in new[] { LogStore.ScanJsonl(Jsonl(text), SmallBlocks), LogStore.FromJsonl(Jsonl(text), SmallBlocks) })
        {
            Assert.Equal(301, store.Query().Aggregate(metrics: new() { ["s"] = "sum(a.b)" })[0].GetInt64("s"));
            Assert.Single(store.Columns, column => column.Name == "a.b");
        }
    }

    [Fact]
    public void A_map_that_grows_across_blocks_becomes_one_column()
    {
        string text = string.Concat(Enumerable.Range(0, 400).Select(id => $$$"""{"v":1,"usage":{"n":2},"seen":{"u{{{id}}}":1}}""" + "\n"));
        var options = SmallBlocks with { MaxColumns = 100 };

        foreach (var store in new[] { LogStore.ScanJsonl(Jsonl(text), options), LogStore.FromJsonl(Jsonl(text), options) })
        {
            Assert.Equal(800, store.Query().Aggregate(metrics: new() { ["s"] = "sum(usage.n)" })[0].GetInt64("s"));
            Assert.Equal(new ResultColumn("seen", ColumnType.Json), store.Columns[^1]);
            Assert.Equal("""{"u0":1}""", store.Query().ToTable()[0].GetString("seen"));
        }
    }

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    public void Raw_lines_are_the_bytes_of_the_file_wherever_a_block_ends(string lineBreak)
    {
        byte[][] lines =
            [.. Enumerable.Range(0, 500).Select(id => Encoding.Latin1.GetBytes($" {{\"id\": {id}, \"s\":\"é\\n\"}}{lineBreak}"))];
        using var output = new MemoryStream();

        LogStore.ScanJsonl(new MemoryStream([.. lines.SelectMany(line => line)]), SmallBlocks).Query()
            .Filter("id % 3 = 0")
            .WriteTo(output, ResultFormat.Raw);

        Assert.Equal(lines.Where((_, id) => id % 3 == 0).SelectMany(line => line), output.ToArray());
    }

    [Fact]
    public void Objects_on_one_endless_line_are_not_held_to_the_limit_of_a_line()
    {
        string text = string.Concat(Enumerable.Repeat("""{"v":"}{"}""", 20_000));

        Assert.Equal(20_000, LogStore.FromJsonl(Jsonl(text), new ReadOptions { MaxLineBytes = 100 }).RowCount);
    }

    [Fact]
    public void A_result_has_the_warnings_of_all_its_segments_and_its_times_in_the_zone()
    {
        string text = string.Concat(Enumerable.Range(0, 400).Select(id => $$"""{"v":"{{(id % 4 == 0 ? "n/a" : "2")}}","ts":0}""" + "\n"));

        var table = LogStore.FromJsonl(Jsonl(text), SmallBlocks).Query()
            .WithTimeZone(TimeZoneInfo.FindSystemTimeZoneById("Asia/Tokyo"))
            .Filter("number(v) is null or number(v) between 1 and 3")
            .Aggregate(["time(ts) as t"], new() { ["s"] = "sum(number(v))" });

        Assert.Equal((600, TimeSpan.FromHours(9)), (table[0].GetDouble("s"), table[0].GetTime("t")?.Offset));
        Assert.Equal(["100 values of v are not numbers and were read as null, such as 'n/a'."], table.Warnings);
    }

    [Fact]
    public void Typed_rows_are_grouped_by_local_days()
    {
        var times = Enumerable.Range(0, 72).Select(hour => new DateTimeOffset(2026, 3, 27, 23, 0, 0, TimeSpan.Zero).AddHours(hour));

        var days = SpecimenStore.FromRecords(times.Select(time => new Specimen { Id = 0, At = time }))
            .GroupByTime(c => c.At, CalendarUnit.Day, TimeZoneInfo.FindSystemTimeZoneById("Europe/Berlin"))
            .Select(day => new { day.Key, Hours = day.Count() })
            .ToList();

        Assert.Equal(
            ["03-28 +01:00 24", "03-29 +01:00 23", "03-30 +02:00 24", "03-31 +02:00 1"],
            days.Select(day => FormattableString.Invariant($"{day.Key:MM-dd zzz} {day.Hours}")));
    }

    /// <summary>These zones have changed their clocks at midnight, by half an hour, and by a whole day.</summary>
    [Theory]
    [InlineData("America/Sao_Paulo", 2018)]
    [InlineData("America/Havana", 2024)]
    [InlineData("Australia/Lord_Howe", 2025)]
    [InlineData("Pacific/Apia", 2011)]
    public void A_day_starts_with_the_first_instant_that_has_its_date(string name, int year)
    {
        var zone = TimeZoneInfo.FindSystemTimeZoneById(name);
        var instants = Enumerable.Range(0, 368 * 48)
            .Select(step => new DateTime(year, 1, 1, 0, 0, 0, DateTimeKind.Utc).AddMinutes(30 * step));

        foreach (var day in instants.GroupBy(instant => TimeZoneInfo.ConvertTimeFromUtc(instant, zone).Date).Skip(1))
        {
            Assert.All(day, instant => Assert.Equal(day.First().Ticks, zone.PeriodOf(instant.Ticks, CalendarUnit.Day).Start));
        }
    }

    [Theory]
    [InlineData("2016-12-31T23:59:60.5Z")]
    [InlineData("2016-12-31T15:59:60-08:00")]
    public void A_leap_second_is_one_instant_to_a_record_a_store_and_a_query(string time)
    {
        string line = $$"""{"id":1,"at":"{{time}}"}""";
        var lastTick = new DateTimeOffset(2017, 1, 1, 0, 0, 0, TimeSpan.Zero).AddTicks(-1);
        var store = SpecimenStore.FromJsonl(Jsonl(line));

        Assert.Equal((lastTick, lastTick), (Specimen.Parse(line).At, store.Max(c => c.At)));
        Assert.Equal(1, store.Query().Filter($"at = '{time}'").Count());
    }

    private static MemoryStream Jsonl(string text) => new(Encoding.UTF8.GetBytes(text));
}
