using System.Text;

namespace JsonEngine.Cli.Tests;

public sealed class ValidateCommandTests : IDisposable
{
    private readonly TempDirectory _directory = new();

    public void Dispose() => _directory.Dispose();

    [Theory]
    [InlineData("llmperf/events.jsonl", "engine_execution", 2845)]
    [InlineData("llmperf/logs.jsonl", "llm_log", 2845)]
    [InlineData("vicuna/comparisons.jsonl", "comparison_result", 320)]
    public void Real_events_are_valid(string file, string schema, int count) => Assert.Equal(
        new ToolResult(0, "", $"Checked {count} records against {schema}: 0 invalid.{Environment.NewLine}"),
        Tool.Run("validate", PublicData.PathOf(file), "--schema", schema));

    [Fact]
    public void Each_fault_has_its_line_pointer_and_reason_in_the_order_of_the_input()
    {
        string path = _directory.Write("logs.jsonl", [
            .. "{}\n\n{\"latency_ms\":-1,\"tags\":[1]}\n{\"model\":oops}\n"u8,
            .. Encoding.UTF8.GetBytes($"{{\"model\":\"{new string('x', 500)}\"}}\n"),
            .. Encoding.Latin1.GetBytes("{\"model\":\"café\"}\n{\"tokens_input\":\"5\"}\n{\"tokens_input\":1e3}"),
        ]);

        ToolResult result = Tool.Run("validate", path, "--schema", "llm_log", "--format", "json", "--max-line-bytes", "200");

        Assert.Equal(1, result.ExitCode);
        Assert.Equal(
            ["3 /latency_ms minimum", "3 /tags/0 type", "4  json", "5  json", "6  json", "7 /tokens_input type"],
            (result with { ExitCode = 0 }).Json.EnumerateArray()
                .Select(row => $"{row.GetProperty("line")} {row.GetProperty("pointer")} {row.GetProperty("keyword")}"));
        Assert.Contains("-1 is less than the minimum of 0.", result.Output);
        Assert.Contains("Checked 7 records against llm_log: 5 invalid.", result.Error);
    }

    [Fact]
    public void A_schema_file_may_refer_to_its_neighbours_and_the_whole_reason_is_shown()
    {
        _directory.Write("time.json", """{"format":"date-time"}""");
        string schema = _directory.Write("tool_call.json", """{"properties":{"at":{"$ref":"time.json"}}}""");

        ToolResult result = Tool.Pipe("{\"at\":\"\\u001b[2J the day before yesterday\"}\n", "validate", "-", "--schema", schema);

        Assert.Equal(1, result.ExitCode);
        Assert.StartsWith("standard input:1: /at: ", result.Output);
        Assert.Contains("is not a date and time with an offset, such as 2026-01-31T09:30:00Z.", result.Output);
        Assert.DoesNotContain('\u001b', result.Output);
    }

    [Fact]
    public void Every_invalid_line_of_a_long_file_is_listed()
    {
        string path = _directory.Write("logs.jsonl", string.Concat(Enumerable.Repeat("{\"model\":1}\n", 3000)));

        Assert.Equal(3000, Tool.Run("validate", path, "--schema", "llm_log", "--format", "jsonl").Output.Count('\n'));
    }

    [Fact]
    public void A_pretty_array_in_UTF_16_keeps_its_line_numbers()
    {
        string path = _directory.Write(
            "logs.json",
            Encoding.Unicode.GetBytes("\uFEFF[\r\n  {\r\n    \"model\": \"a\"\r\n  },\r\n  {\r\n    \"model\": 1\r\n  }\r\n]"));

        Assert.Contains(",5,/model,type,", Tool.Run("validate", path, "--schema", "llm_log", "--format", "csv").Output);
    }

    [Fact]
    public void A_cut_last_line_is_only_a_note()
    {
        ToolResult result = Tool.Run("validate", _directory.Write("logs.jsonl", "{}\n{\"mod"), "--schema", "llm_log", "--format", "json");

        Assert.Equal(0, result.Json.GetArrayLength());
        Assert.Contains("line 2", result.Error);
    }

    [Theory]
    [InlineData("logs.jsonl", "llm_logs", "Did you mean llm_log?")]
    [InlineData("logs.jsonl", "broken.json", "broken.json(1,9): \"int\" is not a type.")]
    [InlineData("absent.jsonl", "llm_log", "does not exist")]
    [InlineData("table.csv", "llm_log", "CSV")]
    public void Wrong_usage_exits_with_2(string file, string schema, string cause)
    {
        _directory.Write("logs.jsonl", "{}\n");
        _directory.Write("table.csv", "model,latency_ms\na,1\nb,2\n");
        string broken = _directory.Write("broken.json", """{"type":"int"}""");

        ToolResult result =
            Tool.Run("validate", _directory.PathOf(file), "--schema", schema == "broken.json" ? broken : schema, "--format", "csv");

        Assert.Equal((2, ""), (result.ExitCode, result.Output));
        Assert.Contains(cause, result.Error);
    }
}
