using System.Text;
using System.Text.Json;
using Json.Schema;

namespace JsonEngine.Benchmarks.Suites;

/// <summary>Raw lines against a schema, on one thread. Every hundredth is made invalid, so that the verdicts can differ.</summary>
internal static class ValidateSuite
{
    public static void Run(Workloads data, Scoreboard board)
    {
        Race("Validate 100,000 log lines", data.Logs, LlmLog.Schema, target: 10);
        Race("Validate 100,000 event lines", data.Events, EngineExecution<string, string>.Schema, target: null);

        void Race(string work, string path, EventSchema schema, double? target)
        {
            byte[][] lines = [.. File.ReadLines(path).Take(data.Scaled(100_000))
                .Select((line, index) => Encoding.UTF8.GetBytes(
                    index % 100 == 0 ? line.Replace("\"latency_ms\":", "\"latency_ms\":-", StringComparison.Ordinal) : line))];
            var peer = JsonSchema.FromText(schema.Text);
            var options = new EvaluationOptions { OutputFormat = OutputFormat.Flag, RequireFormatValidation = true };

            bool[] Ours() => Array.ConvertAll(lines, line => schema.Validator.IsValid(line));

            bool[] Theirs() => Array.ConvertAll(lines, line =>
            {
                using var document = JsonDocument.Parse(line);
                return peer.Evaluate(document.RootElement, options).IsValid;
            });

            bool[] verdicts = Ours();
            Answers.Require(verdicts.SequenceEqual(Theirs()) && verdicts.Distinct().Count() == 2, work, "the verdicts");
            board.AddRace(work, Timing.Median(() => Ours()), "JsonSchema.Net", Timing.Median(() => Theirs()), target);
        }
    }
}
