namespace JsonEngine.Cli.Tests;

public sealed class ConvertCommandTests : IDisposable
{
    private const string Rows = """
        {"at":"2026-01-01T00:00:00.1234567Z","name":"=1+1","usage":{"tokens":3},"tags":["a","b"]}
        {"name":"é","tags":[]}

        """;

    private readonly TempDirectory _temp = new();

    public void Dispose() => _temp.Dispose();

    [Fact]
    public void Rows_come_back_the_same_through_Arrow_and_Parquet()
    {
        Assert.Equal(new ToolResult(0, "", ""), Tool.Pipe(Rows, "convert", "-", "--out", _temp.PathOf("a.arrow")));
        Assert.Equal(Rows, File.ReadAllText(Convert(Convert(_temp.PathOf("a.arrow"), "b.parquet"), "c.jsonl")));
    }

    [Fact]
    public void CSV_has_flat_columns_and_no_live_formula() => Assert.Equal(
        "name,usage.tokens\n'=1+1,3\n",
        File.ReadAllText(
            Convert(_temp.Write("rows.jsonl", Rows), "rows.csv", "--where", "at is not null", "--select", "name,usage.tokens")));

    [Theory]
    [InlineData("events.arrow")]
    [InlineData("events.parquet", "--schema", "engine_execution")]
    public void Stats_are_the_same_from_a_converted_file(string name, params string[] options)
    {
        string events = PublicData.PathOf("llmperf/events.jsonl");
        Assert.Equal(
            Tool.Run("stats", events, "--format", "markdown"), Tool.Run("stats", Convert(events, name, options), "--format", "markdown"));
    }

    [Theory]
    [InlineData("rows.xlsx", 2, "must end in")]
    [InlineData("rows.jsonl", 2, "also an input")]
    [InlineData("rows.parquet", 1, "line 3")]
    public void A_refusal_writes_nothing(string name, int exitCode, string cause)
    {
        string input = _temp.Write("rows.jsonl", Rows + "{oops}\n");
        var result = Tool.Run("convert", input, "--strict", "--out", _temp.PathOf(name));
        Assert.Equal(exitCode, result.ExitCode);
        Assert.Contains(cause, result.Error, StringComparison.OrdinalIgnoreCase);
        Assert.Equal([input], Directory.GetFiles(_temp.Path));
        Assert.Equal(Rows + "{oops}\n", File.ReadAllText(input));
    }

    private string Convert(string input, string name, params string[] options)
    {
        Assert.Equal(new ToolResult(0, "", ""), Tool.Run(["convert", input, "--out", _temp.PathOf(name), .. options]));
        return _temp.PathOf(name);
    }
}
