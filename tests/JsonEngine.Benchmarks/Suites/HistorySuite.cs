using System.Text.Json;
using System.Text.RegularExpressions;
using JsonEngine.Benchmarks.Peers;
using JsonEngine.Indexing;
using static System.FormattableString;

namespace JsonEngine.Benchmarks.Suites;

/// <summary>Questions about a collector's directory after a month, plain and compressed, without and with its index.</summary>
internal static class HistorySuite
{
    private const int Days = 30;

    private const string Columns = "schema_version: 'integer', trace_id: 'varchar', task_id: 'varchar', engine_id: 'varchar', "
        + "timestamp: 'bigint', input: 'json', output: 'json', metrics: 'struct(latency_ms integer, success boolean, "
        + "tokens_input integer, tokens_output integer, cost_usd double)', status: 'varchar', error_type: 'varchar', "
        + "session_id: 'varchar', tags: 'varchar[]'";

    /// <param name="data">The workloads.</param>
    /// <param name="board">Where the figures go.</param>
    /// <param name="month">A directory of plain files to use instead of a made one. It is copied, and stays as it is.</param>
    /// <param name="only">A regular expression for the names of the rows to measure.</param>
    public static void Run(Workloads data, Scoreboard board, string? month, string? only)
    {
        string plain = Directory.CreateDirectory(data.PathOf("month")).FullName;
        Fill(plain, data, month);
        string packed = Compress(plain, Directory.CreateDirectory(data.PathOf("month-zstd")).FullName);
        using var duck = new DuckDb();
        string parquet = data.PathOf("month.parquet");
        duck.Run($"copy (select * from {Read(plain)}) to '{parquet}'");
        foreach (var (form, directory) in new[] { ("plain", plain), ("zstd", packed) })
        {
            Race(board, duck, directory, $"{form}, no index", isIndexed: false, parquet: null, only);
            AddPeak(board, directory, $"{form}, no index");
            long index = DirectoryIndex.Update(directory).Sum(channel => channel.IndexBytes);
            board.AddLimit($"The index of the month, {form}, in % of its plain size", Math.Round(100.0 * index / SizeOf(plain), 1), 5);
            Race(board, duck, directory, $"{form}, indexed", isIndexed: true, parquet, only);
            AddPeak(board, directory, $"{form}, indexed");
        }
    }

    /// <summary>Each opens the directory anew. Whole records are built on both sides, and compared by a few of their fields.</summary>
    public static IEnumerable<Question> QuestionsAbout(string directory)
    {
        string[] files = [.. Directory.GetFiles(directory, "events*").Order(StringComparer.Ordinal)];
        var hourAgo = EngineExecutionStore.ScanJsonl(files[^1]).Max(e => e.Timestamp)!.Value.AddHours(-1);
        var midMonth = EngineExecutionStore.ScanJsonl(files[files.Length / 2]);
        var middle = midMonth.Skip((int)(midMonth.RowCount / 2)).First();
        return
        [
            new(
                "Engine stats of the last hour",
                30,
                () => [.. Open().Where(e => e.Timestamp >= hourAgo).StatsByEngine().AsEnumerable()
                    .Select(stats => new object?[] { stats.EngineId, stats.Count, stats.LatencyMs!.P95, stats.CostUsd })],
                rows => "select engine_id, count(*), quantile_cont(metrics.latency_ms, 0.95), sum(metrics.cost_usd) "
                    + Invariant($"from {rows} where timestamp >= {hourAgo.ToUnixTimeSeconds()} group by engine_id")),
            new(
                "Cost by day and engine",
                15,
                () => [.. Open().GroupByTime(e => e.Timestamp, TimeSpan.FromDays(1), e => e.EngineId)
                    .Select(g => new object?[] { g.Key.Start, g.Key.Value, g.Sum(e => e.Metrics.CostUsd) })],
                rows => "select make_timestamp(timestamp // 86400 * 86400 * 1000000) as day, engine_id, sum(metrics.cost_usd) "
                    + $"from {rows} group by day, engine_id"),
            new(
                "One trace, whole records",
                20,
                () => Brief(Open().Where(e => e.TraceId == middle.TraceId).ToList()),
                rows => $"select trace_id, metrics.latency_ms, * from {rows} where trace_id = '{middle.TraceId}'"),
            new(
                "One session, whole records",
                20,
                () => Brief(Open().Where(e => e.SessionId == middle.SessionId).ToList()),
                rows => $"select trace_id, metrics.latency_ms, * from {rows} where session_id = '{middle.SessionId}'"),
            new(
                "The twenty slowest, whole records",
                10,
                () => Brief(Open().OrderByDescending(e => e.Metrics.LatencyMs).ThenBy(e => e.TraceId).Take(20).ToList()),
                rows => $"select trace_id, metrics.latency_ms, * from {rows} order by metrics.latency_ms desc, trace_id limit 20"),
            new(
                "A word in the answers",
                1.2,
                () => [[Open().Query().Filter("output contains 'describe'").Count()]],
                rows => $"select count(*) from {rows} where contains(output::varchar, 'describe')"),
        ];

        EngineExecutionStore Open() => EngineExecutionStore.ScanJsonl(directory);

        static List<object?[]> Brief(List<EngineExecution<JsonElement, JsonElement>> calls) =>
            calls.ConvertAll(call => new object?[] { call.TraceId, call.Metrics.LatencyMs });
    }

    public static string Read(string directory) => DuckDb.Read(Path.Combine(directory, "events*"), Columns);

    private static void AddPeak(Scoreboard board, string directory, string form) =>
        board.AddLimit($"Peak MB of a process that scans the month: {form}", Processes.Solo(null, ["month", directory])["peak MB"], 200);

    private static void Race(Scoreboard board, DuckDb duck, string directory, string form, bool isIndexed, string? parquet, string? only)
    {
        var questions = QuestionsAbout(directory).Where(question => Regex.IsMatch($"{question.Name}: {form}", only ?? ""));
        foreach (var (name, target, ours, sqlOver) in questions)
        {
            string sql = sqlOver(Read(directory)), work = $"{name}: {form}";
            var answer = ours();
            Answers.MustAgree(work, answer, duck.Run(sql).Select(row => row[..answer[0].Length]));
            double[] medians = Timing.Medians([() => ours(), () => duck.Run(sql)]);
            board.AddRace(work, medians[0], "DuckDB", medians[1], isIndexed ? target : 1.2);
            if (parquet is not null)
            {
                board.AddRace(work, medians[0], "DuckDB on Parquet", Timing.Median(() => duck.Run(sqlOver($"'{parquet}'"))), target: null);
            }
        }
    }

    public static void Fill(string directory, Workloads data, string? month)
    {
        if (month is not null)
        {
            Array.ForEach(Directory.GetFiles(month), file => File.Copy(file, Path.Combine(directory, Path.GetFileName(file))));
            return;
        }

        var start = new DateTimeOffset(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);
        int rows = data.Scaled(300_000);
        var calls = SyntheticEvents.Executions().Take(rows).Select((call, row) => call with
        {
            Timestamp = start.AddSeconds((long)row * Days * 86_400 / rows),
            SessionId = Invariant($"s-{row / 6:x8}"),
            Input = string.Join("\n\n", Enumerable.Repeat(call.Input, 1 + (row % 3))),
            Metrics = call.Metrics with { CostUsd = call.Output.Length / 1e6 },
        });
        foreach (var (day, ofDay) in calls.Chunk((rows + Days - 1) / Days).Index())
        {
            string name = day == Days - 1 ? "events.jsonl" : Invariant($"events.{start.AddDays(day + 1):yyyyMMdd}T000000000Z-0000.jsonl");
            File.WriteAllLines(Path.Combine(directory, name), ofDay.Select(call => call.ToJson()));
        }
    }

    // In one frame a file, as the zstd command leaves them.
    private static string Compress(string plain, string directory)
    {
        foreach (string file in Directory.GetFiles(plain))
        {
            bool isActive = Path.GetFileName(file) == "events.jsonl";
            using var input = File.OpenRead(file);
            using Stream output = File.Create(Path.Combine(directory, Path.GetFileName(file) + (isActive ? "" : ".zst")));
            using var content = isActive ? output : new ZstdSharp.CompressionStream(output, level: 3);
            input.CopyTo(content);
        }

        return directory;
    }

    private static long SizeOf(string directory) => new DirectoryInfo(directory).GetFiles().Sum(file => file.Length);

    public sealed record Question(string Name, double IndexedTarget, Func<List<object?[]>> Ours, Func<string, string> SqlOver);
}
