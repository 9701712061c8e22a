using System.Text.RegularExpressions;
using JsonEngine.Benchmarks.Peers;
using JsonEngine.Benchmarks.Wide;
using static System.FormattableString;

namespace JsonEngine.Benchmarks.Suites;

/// <summary>Many kinds of question of loaded rows. For each, DuckDB gets the faster of a VARCHAR and an ENUM table.</summary>
internal static class WideSuite
{
    private const string RunColumns =
        "trace_id: 'varchar', task_id: 'varchar', engine_id: 'varchar', timestamp: 'bigint', input: 'varchar', "
        + "output: 'varchar', metrics: 'struct(latency_ms integer, success boolean, quality_score double)', status: 'varchar'";

    public static void Run(string title, WideQuery[] all, Workloads data, Scoreboard board, string? only, bool isAlone)
    {
        var queries = Array.FindAll(all, query => Regex.IsMatch(query.Name, only ?? ""));
        var stores = new LoadedStores(data);
        if (isAlone)
        {
            board.AddTable(ResultTable.Of(
                queries,
                ("query", ColumnType.Text, query => query.Name),
                ("ms", ColumnType.Number, query => TimeAlone(query, stores))));
            return;
        }

        using var duck = new DuckDb();
        duck.Load("logs", DuckDb.ReadLogs(data.Logs), DuckDb.RepetitiveLogColumns);
        if (queries.Any(query => query.Sql.Contains("from runs", StringComparison.Ordinal)))
        {
            duck.Load("runs", DuckDb.Read(data.Events, RunColumns), ["task_id", "engine_id"]);
        }

        var times = Array.ConvertAll(queries, query => Race(query, stores, duck));
        foreach (var (query, (ours, theirs)) in queries.Zip(times))
        {
            board.AddRace(query.Name, ours, "DuckDB", theirs, target: 0.8);
        }

        if (times.Length > 1)
        {
            double ours = Math.Exp(times.Average(time => Math.Log(time.Ours)));
            double theirs = Math.Exp(times.Average(time => Math.Log(time.Theirs)));
            board.AddRace(Invariant($"{times.Length} {title} queries, geometric mean"), ours, "DuckDB", theirs, target: 2.5);
        }
    }

    private static double TimeAlone(WideQuery query, LoadedStores stores)
    {
        query.Linq(stores);
        double median = Timing.Median(() => query.Linq(stores));
        Console.Error.WriteLine(Invariant($"  {query.Name}: {median:0.00} ms"));
        return median;
    }

    private static (double Ours, double Theirs) Race(WideQuery query, LoadedStores stores, DuckDb duck)
    {
        string overTexts = query.Sql
            .Replace("{session}", stores.SomeSession, StringComparison.Ordinal)
            .Replace("{middle}", Invariant($"{stores.Middle}"), StringComparison.Ordinal);
        Answers.MustAgree(query.Name, Answers.RowsOf(query.Linq(stores)), duck.Run(overTexts), query.IsOrdered);
        string sql = new[] { overTexts, duck.OverEnums(overTexts) }.MinBy(Quickest)!;
        double[] medians = Timing.Medians([() => query.Linq(stores), () => duck.Run(sql)]);
        Console.Error.WriteLine(Invariant($"  {query.Name}: {medians[0]:0.00} ms against {medians[1]:0.00}"));
        return (medians[0], medians[1]);

        double Quickest(string form) => Enumerable.Range(0, 1 + (int)(5 * Timing.Patience)).Min(_ => Timing.Once(() => duck.Run(form)));
    }
}
