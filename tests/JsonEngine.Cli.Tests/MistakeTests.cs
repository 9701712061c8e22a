namespace JsonEngine.Cli.Tests;

/// <summary>The slips of a first hour with the tool. Each message must say what to do instead.</summary>
public sealed class MistakeTests
{
    private const string Event = """
        {"schema_version":1,"trace_id":"t","task_id":"a","engine_id":"e","timestamp":1700000000,"input":"","output":"","metrics":{"latency_ms":1,"success":true}}
        """;

    [Theory]
    [InlineData("query FILE --limit ten", "--limit takes a whole number, not 'ten'.")]
    [InlineData("query FILE --by engin_id", "Unknown column 'engin_id'; did you mean 'engine_id'?")]
    [InlineData("query FILE -n 5", "Unknown option '-n'")]
    [InlineData("query FILE --where engine_id = e", "put an expression in quotes")]
    [InlineData("dataset FILE --as chatml", "--as takes one of chat, prompt-completion, preference, openai-preference, not 'chatml'.")]
    [InlineData("collect FILE --out DIR", "stands where the schema belongs")]
    [InlineData("collect engine_execution FILE --out FILE", "is a file, where a directory is needed")]
    [InlineData("collect engine_execution FILE --config DIR", "is a directory. --config takes a JSON file.")]
    [InlineData("validate FILE --schema DIR", "is a directory. Name a JSON Schema file")]
    public void Wrong_usage_is_explained(string command, string advice)
    {
        using var directory = new TempDirectory();
        string file = directory.Write("events.jsonl", Event);

        var result = Tool.Run([.. command.Split(' ').Select(word => word switch { "FILE" => file, "DIR" => directory.Path, _ => word })]);

        Assert.Equal((2, ""), (result.ExitCode, result.Output));
        Assert.Contains(advice, result.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("", "holds no engine_execution event")]
    [InlineData(Event, "The latest is from 2023-11-14T22:13:20Z.")]
    public void Empty_stats_say_why(string input, string cause)
    {
        var result = Tool.Pipe(input, "stats", "-", "--since", "2024-01-01", "--format", "json");

        Assert.Equal(0, result.Json.GetArrayLength());
        Assert.Contains(cause, result.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Help_is_a_command_too() => Assert.Contains("--order-by", Tool.Run("help", "query").Output, StringComparison.Ordinal);
}
