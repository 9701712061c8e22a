using System.Text.Json;
using JsonEngine.Benchmarks.Peers;

namespace JsonEngine.Benchmarks.Suites;

/// <summary>Everything that starts from a file.</summary>
internal static class LoadSuite
{
    public static void Run(Workloads data, Scoreboard board)
    {
        using var duck = new DuckDb();
        double LoadTable(string source) =>
            Timing.Median(() => duck.Run($"create table t as from {source}"), reset: () => duck.Run("drop table if exists t"));

        void CheckLogs(string work, string path) =>
            Answers.MustAgree(work, Questions.Q3(LlmLogStore.FromJsonl(path)), duck.Run(DuckDb.QuestionsOver("t")[2]));

        double typed = LoadTable(DuckDb.ReadLogs(data.Logs));
        CheckLogs("Typed load", data.Logs);
        board.AddRace("Load the log, typed", Timing.Median(() => LlmLogStore.FromJsonl(data.Logs)), "DuckDB", typed, target: 4);

        var inferred = LogStore.FromJsonl(data.Logs)
            .Query()
            .Aggregate(["model", "route"], new() { ["n"] = "count", ["ms"] = "avg(latency_ms)", ["out"] = "sum(tokens_output)" });
        Answers.MustAgree(
            "Inferred load",
            inferred.Select(row => new[] { row[0], row[1], row[2], row[3], row[4] }),
            duck.Run(DuckDb.QuestionsOver("t")[2]));
        board.AddRace("Load the log, inferred", Timing.Median(() => LogStore.FromJsonl(data.Logs)), "DuckDB", typed, target: 2.5);

        double messy = LoadTable(DuckDb.ReadLogs(data.Messy));
        CheckLogs("Messy load", data.Messy);
        board.AddRace("Load the messy log, typed", Timing.Median(() => LlmLogStore.FromJsonl(data.Messy)), "DuckDB", messy, target: 2.5);

        double tickets = LoadTable(DuckDb.Read(
            data.Tickets,
            "ticketNumber: 'bigint', openedAt: 'timestamptz', customer: 'struct(city varchar, paying boolean)', message: 'varchar', sentiment: 'double'"));
        Answers.MustAgree(
            "Tickets",
            SupportTicketStore.FromJsonl(data.Tickets).GroupBy(e => e.Customer.City)
                .Select(
                    g => new object?[]
                    {
                        g.Key, g.Count(e => e.Message.Contains("🚀 \"so")),
                        g.Max(e => e.Sentiment), g.Max(e => e.OpenedAt)?.ToUnixTimeMilliseconds(),
                    }),
            duck.Run("select customer.city, count(*) filter (contains(message, '🚀 \"so')), max(sentiment), epoch_ms(max(openedAt)) from t group by 1"));
        board.AddRace(
            "Load a user's schema, full of escapes",
            Timing.Median(() => SupportTicketStore.FromJsonl(data.Tickets)),
            "DuckDB",
            tickets,
            target: null);
        duck.Run("drop table t");

        Race(
            "Q1 straight from the file",
            () => Questions.Q1(LlmLogStore.ScanJsonl(data.Logs)),
            DuckDb.QuestionsOver(DuckDb.ReadLogs(data.Logs))[0],
            target: 1.5);
        Race(
            "Engine stats straight from the events",
            () => Questions.EngineStats(EngineExecutionStore.ScanJsonl(data.Events)),
            DuckDb.EngineStatsOver(data.Events),
            target: 1.3);
        RacePython(data, board);

        void Race(string work, Func<List<object?[]>> ours, string sql, double target)
        {
            Answers.MustAgree(work, ours(), duck.Run(sql));
            double[] medians = Timing.Medians([() => ours(), () => duck.Run(sql)]);
            board.AddRace(work, medians[0], "DuckDB", medians[1], target);
        }
    }

    private static void RacePython(Workloads data, Scoreboard board)
    {
        const string Work = "First 100,000 rows: load and Q1";
        if (Processes.Python("json", "q1.py", data.FirstLogs) is not { } python)
        {
            board.AddNote($"Not run, for want of Python: {Work}.");
            return;
        }

        List<object?[]> Ours() => Questions.Q1(LlmLogStore.FromJsonl(data.FirstLogs));
        Answers.MustAgree(Work, Ours(), python.GetProperty("rows").EnumerateArray()
            .Select(row => row.EnumerateArray()
                .Select(cell => cell.ValueKind == JsonValueKind.String ? cell.GetString() : (object?)cell.GetDouble())
                .ToArray()));
        board.AddRace(Work, Timing.Median(() => Ours()), "Python", python.GetProperty("ms").GetDouble(), target: 15);
    }
}
