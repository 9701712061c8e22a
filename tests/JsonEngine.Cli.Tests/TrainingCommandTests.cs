using System.Text.Json;

namespace JsonEngine.Cli.Tests;

public class TrainingCommandTests
{
    private static string Vicuna => PublicData.PathOf("vicuna/comparisons.jsonl");

    [Fact]
    public void Compare_gives_the_known_wins()
    {
        var engines = Tool.Run("compare", Vicuna, "--format", "json").Json.EnumerateArray().ToList();

        Assert.Equal(
            new Dictionary<string, int>
            {
                ["vicuna-13b"] = 207,
                ["gpt-3.5-turbo"] = 44,
                ["bard"] = 30,
                ["alpaca-13b"] = 3,
                ["llama-13b"] = 3,
            },
            engines.ToDictionary(engine => engine.GetProperty("engine_id").GetString()!, engine => engine.GetProperty("wins").GetInt32()));
        Assert.Equal(66, engines.Sum(engine => engine.GetProperty("ties").GetInt32()));
        Assert.Equal(1000, engines.Average(engine => engine.GetProperty("rating").GetDouble()), 1e-6);
    }

    [Theory]
    [InlineData("--as chat", 317, "messages")]
    [InlineData("--as prompt-completion --dedup", 191, "completion")]
    [InlineData("--as chat --min-tier gold", 258, "messages")]
    [InlineData("--as preference", 287, "rejected")]
    [InlineData("--as openai-preference", 287, "non_preferred_output")]
    public void Dataset_gives_the_known_counts(string arguments, int count, string key)
    {
        var result = Tool.Run(["dataset", Vicuna, .. arguments.Split(' ')]);

        Assert.Equal(0, result.ExitCode);
        Assert.Equal(count, Values(result.Output, key).Count());
        Assert.StartsWith($"Lines written: {count}", result.Error);
    }

    [Fact]
    public void The_validation_file_shares_no_prompt_with_the_output()
    {
        using var directory = new TempDirectory();
        string file = directory.PathOf("validation.jsonl");

        var result = Tool.Run("dataset", Vicuna, "--as", "preference", "--validation-out", file, "--validation-fraction", "0.25");

        List<string> training = [.. Values(result.Output, "prompt")], validation = [.. Values(File.ReadAllText(file), "prompt")];
        Assert.Equal(287, training.Count + validation.Count);
        Assert.InRange(validation.Count, 40, 110);
        Assert.Empty(training.Intersect(validation));
    }

    [Fact]
    public void A_bad_line_is_skipped_with_a_warning_or_fails_a_strict_run()
    {
        string input = $"{File.ReadLines(Vicuna).First()}\n{{\"query\":1}}\n";

        var skipping = Tool.Pipe(input, "dataset", "-", "--as", "preference");

        Assert.Single(Values(skipping.Output, "chosen"));
        Assert.Contains("line 2", skipping.Error);
        Assert.Equal(1, Tool.Pipe(input, "compare", "-", "--strict").ExitCode);
    }

    [Theory]
    [InlineData("--as alpaca", "prompt-completion")]
    [InlineData("--as chat --validation-fraction 0.2", "needs --validation-out")]
    public void Wrong_usage_says_what_is_wanted(string arguments, string advice)
    {
        var result = Tool.Run(["dataset", Vicuna, .. arguments.Split(' ')]);

        Assert.Equal((2, ""), (result.ExitCode, result.Output));
        Assert.Contains(advice, result.Error);
    }

    private static IEnumerable<string> Values(string lines, string key) =>
        lines.Split('\n')[..^1].Select(line => JsonElement.Parse(line).GetProperty(key).ToString());
}
