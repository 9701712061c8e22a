using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace JsonEngine.Arrow.Tests;

/// <summary>Apache's collection of files from many writers, beside DuckDB's reading of them.</summary>
public sealed class ParquetTestingTests : FileTest
{
    private const string FarFuture = "nested_structs.rust.parquet";
    private const string HadoopLz4 = "hadoop_lz4_compressed.parquet";
    private const string MapOfKeys = "map_no_value.parquet";

    private static string Root => PublicData.PathOf("parquet-testing");

    [Fact]
    public void Each_file_gives_the_values_that_DuckDB_reads()
    {
        var files = Directory.GetFiles(Root, "*.parquet", SearchOption.AllDirectories)
            .Where(file => Path.GetFileName(file) is not (FarFuture or HadoopLz4 or MapOfKeys));
        Assert.InRange(files.Count(), 30, 1000);
        Assert.All(files, file => AssertAgrees(file, LogStore.From(Open(file))));
    }

    [Fact]
    public void A_time_past_the_year_9999_fails_its_column_alone()
    {
        string file = Path.Combine(Root, FarFuture);
        var store = LogStore.From(Open(file));
        Assert.Contains(
            "'ul_observation_date.min' has a time outside the years 1 to 9999",
            Assert.Throws<InputException>(() => Lines(store)).Message,
            StringComparison.Ordinal);
        Assert.Equal(
            DuckDb.Ask($"select roll_num.max from '{file}'"),
            store.Query().Aggregate(metrics: new() { ["m"] = "max(roll_num.max)" })[0].GetInt64("m"));
    }

    [Theory]
    [InlineData(HadoopLz4, 4, """{"c0":1593604800,"c1":"YWJj","v11":42}""")]
    [InlineData(
        MapOfKeys, 3, """{"my_map":[{"key":1},{"key":2},{"key":3}],"my_map_no_v":[{"key":1},{"key":2},{"key":3}],"my_list":[1,2,3]}""")]
    public void Files_that_DuckDB_cannot_read_are_read(string name, int count, string first)
    {
        string[] rows = Lines(LogStore.From(Open(Path.Combine(Root, name))));
        Assert.Equal((count, first), (rows.Length, rows[0]));
    }

    private static void AssertAgrees(string file, LogStore store)
    {
        var columns = DuckDb.Column($"""
            select case when column_type like 'GEOMETRY%' then 'st_aswkb("' || column_name || '") as ' else '' end
                || '"' || column_name || '"'
            from (describe from '{file}')
            """);
        var expected = DuckDb.Column($"select to_json(t)::varchar from (select {string.Join(", ", columns)} from '{file}') t");
        string[] actual = Lines(store);
        Assert.Equal(expected.Count, actual.Length);
        foreach (var (theirs, ours) in expected.Cast<string>().Zip(actual))
        {
            string finite = Regex.Replace(theirs, "(?<=[:,[])-?(NaN|Infinity)", "null");
            Assert.True(AreAlike(JsonNode.Parse(finite), JsonNode.Parse(ours)), $"DuckDB: {theirs}\nWe: {ours}");
        }
    }

    // DuckDB writes a map as an object, a time with a space, and bytes with escapes.
    private static bool AreAlike(JsonNode? theirs, JsonNode? ours) => (theirs, ours) switch
    {
        (null, _) or (_, null) => theirs is null && ours is null,
        (JsonObject fields, JsonObject own) =>
            own.All(field => fields.ContainsKey(field.Key)) && fields.All(field => AreAlike(field.Value, own[field.Key])),
        (JsonObject map, JsonArray pairs) => map.Count == pairs.Count
            && map.Zip(pairs).All(pair => pair.First.Key == $"{pair.Second!["key"]}" && AreAlike(pair.First.Value, pair.Second["value"])),
        (JsonArray items, JsonArray own) => items.Count == own.Count && items.Zip(own).All(pair => AreAlike(pair.First, pair.Second)),
        _ when JsonNode.DeepEquals(theirs, ours) => true,
        (JsonValue one, JsonValue other) when one.TryGetValue(out string? text) && other.TryGetValue(out string? own) =>
            Base64Of(text) == own || (TimeOf(text) is { } time && time == TimeOf(own)),
        (JsonValue one, JsonValue other) => !(one.TryGetValue(out long _) && other.TryGetValue(out long _))
            && one.TryGetValue(out double number) && other.TryGetValue(out double own) && number == own,
        _ => false,
    };

    private static string Base64Of(string blob) => Convert.ToBase64String(System.Text.Encoding.Latin1.GetBytes(
        Regex.Replace(blob, @"\\x(..)", escape => $"{(char)Convert.ToByte(escape.Groups[1].Value, 16)}")));

    private static DateTimeOffset? TimeOf(string text) =>
        DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time) ? time : null;
}
