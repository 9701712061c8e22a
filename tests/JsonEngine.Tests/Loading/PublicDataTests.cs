using System.Text.Json;
using JsonEngine.Input;
using JsonEngine.Loading;

namespace JsonEngine.Tests.Loading;

public class PublicDataTests
{
    [Theory]
    [InlineData("llmperf/logs.jsonl", 2845)]
    [InlineData("llmperf/events.jsonl", 2845)]
    [InlineData("llmperf/individual/*.json", 2845)]
    [InlineData("llmfao/results.jsonl", 1133)]
    public void Every_value_of_real_files_agrees_with_System_Text_Json(string name, int rows)
    {
        string path = PublicData.PathOf(name);
        var records =
            from file in InputPaths.Expand(path, channel: null)
            from document in file.EndsWith(".jsonl", StringComparison.Ordinal) ? File.ReadAllLines(file) : [File.ReadAllText(file)]
            let root = JsonElement.Parse(document)
            from record in root.ValueKind == JsonValueKind.Array ? root.EnumerateArray().ToArray() : [root]
            select record;

        var loaded = TableLoader.Load(InputSet.FromPaths([path]), null, ReadOptions.Default);

        Assert.Equal(rows, loaded.Table.RowCount);
        Assert.Equal(records.Select(record => Reference.Row(record, loaded.Table.Schema.Fields, isInferred: true)), loaded.Rows());
    }
}
