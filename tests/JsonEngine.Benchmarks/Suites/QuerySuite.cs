using JsonEngine.Benchmarks.Peers;

namespace JsonEngine.Benchmarks.Suites;

/// <summary>Questions of loaded rows. For each, DuckDB gets the faster of a VARCHAR and an ENUM table.</summary>
internal static class QuerySuite
{
    public static void Run(Workloads data, Scoreboard board)
    {
        using var duck = new DuckDb();
        duck.Load("logs", DuckDb.ReadLogs(data.Logs), DuckDb.RepetitiveLogColumns);
        string[] overTexts = DuckDb.QuestionsOver("logs"), overEnums = Array.ConvertAll(overTexts, duck.OverEnums);

        var logs = LlmLogStore.FromJsonl(data.Logs);
        List<(double Ours, double Theirs)> times = [];
        foreach (var (index, question) in Questions.All.Index())
        {
            string work = $"Q{index + 1}, loaded";
            string[] forms = [overTexts[index], overEnums[index]];
            Array.ForEach(forms, sql => Answers.MustAgree(work, question(logs), duck.Run(sql)));
            double[] medians = Timing.Medians([() => question(logs), () => duck.Run(forms[0]), () => duck.Run(forms[1])]);
            times.Add((medians[0], medians[1..].Min()));
            board.AddRace(work, times[^1].Ours, "DuckDB", times[^1].Theirs, target: 2);
        }

        board.AddRace(
            "Q1 to Q6, geometric mean",
            Math.Exp(times.Average(time => Math.Log(time.Ours))),
            "DuckDB",
            Math.Exp(times.Average(time => Math.Log(time.Theirs))),
            target: 4);

        const string Variant = "Q6 with Select before the sort";
        Answers.MustAgree(Variant, Questions.Q6SelectingFirst(logs), duck.Run(overTexts[^1]));
        board.AddRace(Variant, Timing.Median(() => Questions.Q6SelectingFirst(logs)), "DuckDB", times[^1].Theirs, target: null);
    }
}
