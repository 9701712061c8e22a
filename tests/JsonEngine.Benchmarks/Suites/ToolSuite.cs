using System.Text.Json;
using JsonEngine.Benchmarks.Peers;

namespace JsonEngine.Benchmarks.Suites;

/// <summary>A whole <c>jsonengine query</c> process, told no schema, beside a DuckDB that is running and is told the types.</summary>
internal static class ToolSuite
{
    public static void Run(Workloads data, Scoreboard board, string? tool)
    {
        if (tool is null)
        {
            board.AddNote("Pass a jsonengine program with --tool to measure it as a whole process.");
            return;
        }

        using var duck = new DuckDb();
        string sql = "select request.model, count(*), avg(usage.ms), sum(usage.tokens) from "
            + DuckDb.Read(data.Nested, "request: 'struct(model varchar, route varchar)', usage: 'struct(ms integer, tokens integer)'")
            + " where request.route = 'chat' and usage.ms >= 500 group by request.model";
        string few = data.Write("few.jsonl", File.ReadLines(data.Nested).Take(100));

        const string Work = "A whole process: filter and group nested rows";
        Answers.MustAgree(Work, Query(data.Nested), duck.Run(sql));
        double[] medians = Timing.Medians([() => Query(data.Nested), () => duck.Run(sql), () => Query(few)]);
        board.AddRace(Work, medians[0], "DuckDB, warm", medians[1], target: 1.5);
        board.AddNote(FormattableString.Invariant($"The same process over 100 lines takes {medians[2]:0} ms."));

        List<object?[]> Query(string path) =>
        [
            .. Processes
                .Run(tool, [
                    "query", path, "--where", "request.route = 'chat' and usage.ms >= 500", "--by", "request.model",
                    "--metric", "count", "--metric", "avg(usage.ms)", "--metric", "sum(usage.tokens)", "--format", "jsonl",
                ])
                .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(line => JsonElement.Parse(line).EnumerateObject()
                    .Select(cell => cell.Value.ValueKind == JsonValueKind.String ? cell.Value.GetString() : (object)cell.Value.GetDouble())
                    .ToArray()),
        ];
    }
}
