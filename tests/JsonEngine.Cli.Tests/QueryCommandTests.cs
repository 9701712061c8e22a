using System.IO.Compression;

namespace JsonEngine.Cli.Tests;

public sealed class QueryCommandTests : IDisposable
{
    private const string Logs = """
        {"@ts":"2026-01-01T00:10:00Z","model":"a","m":{"ms":10}}
        {"@ts":"2026-01-01T00:20:00Z","model":"b","m":{"ms":40}}
        {"@ts":"2026-01-01T01:30:00Z","model":"b","m":{"ms":25}}

        """;

    private readonly TempDirectory _directory = new();

    public void Dispose() => _directory.Dispose();

    [Fact]
    public void Json_is_keyed_by_what_was_typed_unless_it_was_named()
    {
        var result = Tool.Pipe(
            Logs, "query", "-", "--where", "m.ms > 10", "--by", "model,bucket(@ts, 1h)", "--metric",
            "max(m.ms)", "--metric", "n=count", "--order-by", "max(m.ms):asc", "--format", "json");

        Assert.Equal(
            """
            [
            {"model":"b","bucket(@ts, 1h)":"2026-01-01T01:00:00Z","max(m.ms)":25,"n":1},
            {"model":"b","bucket(@ts, 1h)":"2026-01-01T00:00:00Z","max(m.ms)":40,"n":1}
            ]

            """,
            result.Output);
        Assert.Equal((0, ""), (result.ExitCode, result.Error));
    }

    [Fact]
    public void Rows_of_several_files_are_sorted_by_a_column_that_is_not_shown()
    {
        using (var gzip = new StreamWriter(new GZipStream(File.Create(_directory.PathOf("b.jsonl.gz")), CompressionLevel.Fastest)))
        {
            gzip.Write("{\"model\":\"z\",\"m\":{\"ms\":30}}");
        }

        var result = Tool.Run(
            "query", _directory.Write("a.jsonl", Logs), _directory.PathOf("*.gz"),
            "--select", "model", "--order-by", "m.ms:desc", "--limit", "3", "--format", "csv");

        Assert.Equal("model\nb\nz\nb\n", result.Output);
    }

    [Fact]
    public void Groups_are_counted_by_default_and_can_be_filtered() =>
        Assert.Equal(
            "model  count\n-----  -----\nb          2\n", Tool.Pipe(Logs, "query", "-", "--by", "model", "--having", "count > 1").Output);

    [Fact]
    public void Describe_lists_type_missing_count_range_and_cardinality()
    {
        var columns = Tool.Pipe(Logs + "{\"model\":\"a\"}\n", "describe", "-", "--format", "json").Json;

        Assert.Equal(
            """{"column":"m.ms","type":"integer","missing":1,"min":10,"max":40,"avg":25,"cardinality":3}""", columns[2].GetRawText());
        Assert.Equal("2026-01-01T01:30:00Z", columns[0].GetProperty("max").GetString());
    }

    [Fact]
    public void A_bad_line_is_a_warning_or_under_strict_the_end()
    {
        string path = _directory.Write("logs.jsonl", Logs + "{\u001b oops\n" + Logs);

        var (lenient, strict) =
            (Tool.Run("query", path, "--metric", "count", "--format", "jsonl"), Tool.Run("query", path, "--metric", "count", "--strict"));

        Assert.Equal((0, "{\"count\":6}\n", 1, ""), (lenient.ExitCode, lenient.Output, strict.ExitCode, strict.Output));
        Assert.All([lenient.Error, strict.Error], error => Assert.Matches(@"^[^\e]*logs\.jsonl\D+4[^\e]*$", error));
    }

    [Theory]
    [InlineData("did you mean '--where'?", "query", "-", "--wher", "x")]
    [InlineData("did you mean 'query'?", "qurey")]
    [InlineData("missing.jsonl does not exist", "describe", "missing.jsonl")]
    [InlineData("Name a file", "query")]
    [InlineData("--format takes one of", "query", "-", "--format", "xml")]
    [InlineData("--limit cannot be negative", "query", "-", "--limit", "-1")]
    public void Wrong_usage_says_what_to_do_and_exits_with_2(string message, params string[] arguments)
    {
        var result = Tool.Run(arguments);

        Assert.Equal((2, ""), (result.ExitCode, result.Output));
        Assert.Contains(message, result.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Help_has_examples() => Assert.Contains(
        "Examples:\n  jsonengine query", Tool.Run("query", "--help").Output.ReplaceLineEndings("\n"), StringComparison.Ordinal);

    [Fact]
    public void A_reader_that_stops_early_ends_the_command_quietly()
    {
        using var process =
            Tool.Start(["query", _directory.Write("big.jsonl", string.Concat(Enumerable.Repeat(Logs, 30_000))), "--format", "jsonl"]);

        Assert.StartsWith("{\"@ts\"", process.StandardOutput.ReadLine(), StringComparison.Ordinal);
        process.StandardOutput.Close();

        Assert.Equal("", process.StandardError.ReadToEnd());
        process.WaitForExit();
        Assert.Equal(0, process.ExitCode);
    }
}
