using System.Text.Json;
using JsonEngine.Conversations;
using JsonEngine.Tracing;
using Column = (string Name, JsonEngine.ColumnType Type, System.Func<JsonEngine.EngineStats, object?> Value);

namespace JsonEngine.Cli.Commands;

/// <summary>The scores in engine stats: in a record <c>"scores":{NAME:{"count":…,"mean":…}}</c>, and in a table a column a name.</summary>
internal static class StatsScores
{
    private const string Key = "scores";

    /// <summary>Scores are kept beside their calls, so only a directory has them.</summary>
    public static ScoreBook In(IEnumerable<string> paths, ReadOptions options) =>
        new(paths.Where(Directory.Exists).SelectMany(directory => ScoreBook.Load(directory, options).Scores));

    public static List<EngineStats> Add(List<EngineStats> engines, IReadOnlyList<EngineScore> scores) => engines.ConvertAll(engine =>
        scores.Where(score => score.EngineId == engine.EngineId).ToList() is not [_, ..] own ? engine : engine with
        {
            AdditionalProperties = new Dictionary<string, JsonElement>(engine.AdditionalProperties?.AsEnumerable() ?? [])
            {
                [Key] = LooseJson.Build(own, Write),
            },
        });

    public static IEnumerable<Column> Columns(List<EngineStats> engines, ResultFormat format) =>
        engines.SelectMany(NamesOf).Distinct().Order(StringComparer.Ordinal).SelectMany(name => format != ResultFormat.Csv
            ? (Column[])[($"score {name}", ColumnType.Number, e => Figure(e, name, "mean")?.GetDouble())]
            :
            [
                ($"{Key}.{name}.count", ColumnType.Integer, e => Figure(e, name, "count")?.GetInt64()),
                ($"{Key}.{name}.mean", ColumnType.Number, e => Figure(e, name, "mean")?.GetDouble()),
            ]);

    private static JsonElement? ScoresOf(EngineStats engine) =>
        engine.AdditionalProperties?.TryGetValue(Key, out JsonElement scores) == true ? scores : null;

    private static IEnumerable<string> NamesOf(EngineStats engine) => ScoresOf(engine)?.EnumerateObject().Select(score => score.Name) ?? [];

    private static JsonElement? Figure(EngineStats engine, string name, string figure) => ScoresOf(engine)?.Member(name)?.Member(figure);

    private static void Write(Utf8JsonWriter json, List<EngineScore> scores)
    {
        json.WriteStartObject();
        foreach (var score in scores)
        {
            json.WriteStartObject(score.Name);
            json.WriteNumber("count", score.Count);
            json.WriteNumber("mean", score.Mean);
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }
}
