using System.Globalization;
using System.Text;
using System.Text.Json;
using Column = (string Name, JsonEngine.ColumnType Type, System.Func<JsonEngine.EngineStats, object?> Value);

namespace JsonEngine.Cli.Commands;

/// <summary>Engine stats as records for programs, as flat columns for spreadsheets, or as the few columns that fit a screen.</summary>
internal static class StatsOutput
{
    private const string UnpricedKey = "unpriced_count";

    /// <summary>Adds how many of the engine's calls its cost leaves out, if any.</summary>
    public static EngineStats WithUnpriced(EngineStats engine, long count) => count == 0 ? engine : engine with
    {
        AdditionalProperties = new Dictionary<string, JsonElement>(engine.AdditionalProperties ?? new Dictionary<string, JsonElement>())
        {
            [UnpricedKey] = JsonElement.Parse(count.ToString(CultureInfo.InvariantCulture)),
        },
    };

    public static void Write(Stream output, List<EngineStats> engines, ResultFormat format)
    {
        IEnumerable<string> records = engines.Select(ToJson);
        switch (format)
        {
            case ResultFormat.Json:
                output.Write(Encoding.UTF8.GetBytes(engines.Count == 0 ? "[]\n" : $"[\n  {string.Join(",\n  ", records)}\n]\n"));
                break;
            case ResultFormat.Jsonl:
                output.Write(Encoding.UTF8.GetBytes(string.Concat(records.Select(record => record + "\n"))));
                break;
            default:
                Column[] figures = format == ResultFormat.Csv ? AllColumns() : ScreenColumns(engines);
                Column[] columns = [.. figures, .. StatsScores.Columns(engines, format)];
                Column unpriced = (format == ResultFormat.Csv ? UnpricedKey : "unpriced", ColumnType.Integer, e => UnpricedOf(e));
                ResultTable.Of(engines, engines.Exists(e => UnpricedOf(e) > 0) ? [.. columns, unpriced] : columns).WriteTo(output, format);
                break;
        }
    }

    private static long UnpricedOf(EngineStats engine) =>
        engine.AdditionalProperties?.TryGetValue(UnpricedKey, out JsonElement count) == true ? count.GetInt64() : 0;

    private static string ToJson(EngineStats engine)
    {
        var writer = new CompilerServices.EventWriter();
        writer.Write(engine);
        return Encoding.UTF8.GetString(writer.WrittenSpan);
    }

    private static Column[] AllColumns() =>
    [
        ("engine_id", ColumnType.Text, e => e.EngineId),
        ("count", ColumnType.Integer, e => e.Count),
        ("success_count", ColumnType.Integer, e => e.SuccessCount),
        ("success_rate", ColumnType.Number, e => e.SuccessRate),
        .. LatencyColumns("latency_ms", e => e.LatencyMs),
        .. LatencyColumns("success_latency_ms", e => e.SuccessLatencyMs),
        ("mean_quality", ColumnType.Number, e => e.MeanQuality),
        ("tokens_input", ColumnType.Integer, e => e.TokensInput),
        ("tokens_output", ColumnType.Integer, e => e.TokensOutput),
        ("cost_usd", ColumnType.Number, e => e.CostUsd),
    ];

    private static Column[] LatencyColumns(string name, Func<EngineStats, LatencyStats?> latency) =>
    [
        ($"{name}.min", ColumnType.Number, e => latency(e)?.Min),
        ($"{name}.max", ColumnType.Number, e => latency(e)?.Max),
        ($"{name}.avg", ColumnType.Number, e => latency(e)?.Avg),
        ($"{name}.p50", ColumnType.Number, e => latency(e)?.P50),
        ($"{name}.p95", ColumnType.Number, e => latency(e)?.P95),
        ($"{name}.p99", ColumnType.Number, e => latency(e)?.P99),
    ];

    /// <summary>Leaves out the columns that would be empty or would repeat others.</summary>
    private static Column[] ScreenColumns(List<EngineStats> engines)
    {
        bool hasFailures = engines.Any(e => e.SuccessCount < e.Count);
        Column[] columns =
        [
            ("engine", ColumnType.Text, e => e.EngineId),
            ("calls", ColumnType.Integer, e => e.Count),
            ("success_rate", ColumnType.Number, e => e.SuccessRate),
            Milliseconds("avg_ms", e => e.LatencyMs?.Avg),
            Milliseconds("p50_ms", e => e.LatencyMs?.P50),
            Milliseconds("p95_ms", e => e.LatencyMs?.P95),
            Milliseconds("p99_ms", e => e.LatencyMs?.P99),
            Milliseconds("ok_p50", e => hasFailures ? e.SuccessLatencyMs?.P50 : null),
            Milliseconds("ok_p95", e => hasFailures ? e.SuccessLatencyMs?.P95 : null),
            Milliseconds("ok_p99", e => hasFailures ? e.SuccessLatencyMs?.P99 : null),
            ("quality", ColumnType.Number, e => e.MeanQuality),
            ("tokens_in", ColumnType.Integer, e => e.TokensInput),
            ("tokens_out", ColumnType.Integer, e => e.TokensOutput),
            ("cost_usd", ColumnType.Number, e => e.CostUsd),
        ];
        return engines.Count == 0 ? columns : [.. columns.Where(column => engines.Any(engine => column.Value(engine) is not null))];
    }

    private static Column Milliseconds(string name, Func<EngineStats, double?> value) =>
        (name, ColumnType.Number, e => value(e) is double milliseconds ? Math.Round(milliseconds) : null);
}
