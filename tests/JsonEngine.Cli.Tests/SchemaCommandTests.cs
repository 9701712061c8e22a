namespace JsonEngine.Cli.Tests;

public sealed class SchemaCommandTests : IDisposable
{
    private readonly TempDirectory _directory = new();

    public void Dispose() => _directory.Dispose();

    /// <summary>The generator's tests build the recorded schema, and load the log with it.</summary>
    [Fact]
    public void Infer_gives_the_recorded_schema_and_every_line_meets_it()
    {
        string log = Repository.PathOf("tests/JsonEngine.Generators.Tests/Exports/inferred.jsonl");

        ToolResult result = Tool.Run("schema", "infer", log);

        Assert.Equal(new ToolResult(0, File.ReadAllText(Path.ChangeExtension(log, ".json")), ""), result);
        Assert.All(File.ReadLines(log), line => Assert.Empty(SchemaValidator.FromText(result.Output).Validate(line)));
    }

    [Fact]
    public void Infer_takes_keys_that_hold_data_for_a_map_and_warns_of_what_it_skips()
    {
        string log = string.Concat(Enumerable.Range(0, 300).Select(i => $$$"""{"by":{"user-{{{i}}}":{{{i}}}} }""" + "\n")) + "[1]\n";

        ToolResult result = Tool.Pipe(log, "schema", "infer", "-", "--all-optional");

        Assert.Equal("integer",
            result.Json.GetProperty("properties").GetProperty("by").GetProperty("additionalProperties").GetProperty("type").GetString());
        Assert.DoesNotContain("required", result.Output);
        Assert.Contains("301", result.Error);
    }

    [Fact]
    public void Check_lists_each_break_at_its_place_and_exits_with_1()
    {
        _directory.Write("old/call.json", """{"properties":{"ms":{"$ref":"ms.json"}}}""");
        _directory.Write("old/ms.json", """{"minimum":0}""");
        string changed = _directory.Write(
            "new/call.json", "{\"properties\":{\"ms\":{\"$ref\":\"ms.json\"},\n\"user\":{\"type\":\"string\"}}}");
        _directory.Write("new/ms.json", """{"minimum":-1}""");
        (string old, string folder) = (Path.Combine(_directory.Path, "old"), Path.Combine(_directory.Path, "new"));

        ToolResult result = Tool.Run("schema", "check", Path.Combine(old, "call.json"), changed);

        Assert.Equal((1, $"{changed}(2,8): The new property \"user\" could hold any value before.\n"), (result.ExitCode, result.Output));
        Assert.Equal(0, Tool.Run("schema", "check", old, folder, "--allow-new-keys").ExitCode);
    }

    [Fact]
    public void Validate_takes_format_as_an_annotation_when_asked() => Assert.Equal(
        0, Tool.Pipe("{\"ts\":\"2026-01-02T03:04:05\"}\n", "validate", "-", "--schema", "llm_log", "--no-assert-format").ExitCode);
}
