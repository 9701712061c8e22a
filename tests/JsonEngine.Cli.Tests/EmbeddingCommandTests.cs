using System.Text.Json;

namespace JsonEngine.Cli.Tests;

public sealed class EmbeddingCommandTests : IDisposable
{
    private readonly TempDirectory _directory = new();

    public void Dispose() => _directory.Dispose();

    [Fact]
    public void Similar_finds_a_paraphrased_vicuna_question()
    {
        var hits = Similar(PublicData.PathOf("vicuna/comparisons.jsonl"), "Tips to stop wasting hours and plan my day better?").Json;

        Assert.Equal(10, hits.GetArrayLength());
        Assert.Equal("How can I improve my time management skills?", hits[0].GetProperty("input").GetString());
        Assert.Equal(4, hits[0].GetProperty("count").GetInt32());
    }

    [Fact]
    public void Only_new_inputs_are_embedded_and_a_damaged_cache_is_rebuilt()
    {
        const string Bread = """{"trace_id":"t-1","input":"How do I bake bread?"}""";
        const string Tyre =
            """{"trace_id":"t-2","input":[{"role":"system","content":"Be brief"},{"role":"user","content":"Fix a flat tyre \ud800"}]}""";
        const string Moon = """{"trace_id":"t-3","input":"How far is the moon?"}""";
        string data = _directory.PathOf("data");

        _directory.Write("data/events.jsonl", $"{Bread}\n{Moon}\n{{\"input\":\"\"}}\n");
        Assert.Contains("2 of 2", Similar(data, "A puncture on my bicycle").Error);

        _directory.Write("data/events.jsonl", $"{Bread}\n{Tyre}\n");
        var grown = Similar(data, "A puncture on my bicycle");
        Assert.Contains("1 of 2", grown.Error);
        Assert.Equal(["Fix a flat tyre \uFFFD", "How do I bake bread?"], grown.Json.EnumerateArray()
            .Select(hit => hit.GetProperty("input").GetString()));
        Assert.Equal(grown with { Error = "" }, Similar(data, "A puncture on my bicycle"));

        File.WriteAllText(Assert.Single(Directory.GetFiles(_directory.PathOf("cache"), "*.vectors")), "damaged");
        var rebuilt = Similar(data, "A puncture on my bicycle");
        Assert.Contains("2 of 2", rebuilt.Error);
        Assert.Equal("t-2", rebuilt.Json[0].GetProperty("id").GetString());
    }

    [Fact]
    public void With_no_model_it_says_how_to_supply_one()
    {
        var result = Tool.Finish(Tool.Start(["similar", _directory.Path, "anything"], ("JSON_ENGINE_MODEL_PATH", null)));

        Assert.Equal(2, result.ExitCode);
        Assert.Contains("--model DIRECTORY, or set JSON_ENGINE_MODEL_PATH", result.Error);
    }

    [Fact]
    public void Dataset_leaves_out_a_reworded_sample()
    {
        static string Sample(string input, string output) =>
            $$$"""{"sample_id":"s","created_at":0,"tier":"gold","input":"{{{input}}}","output":"{{{output}}}","validation":{"quality_score":1,"validated":true}}"""
                + "\n";
        string samples = Sample("What is the capital of France?", "Paris.")
            + Sample("What's France's capital?", "Paris")
            + Sample("What is the capital of Peru?", "Lima.");

        var result = Tool.Pipe(
            samples, "dataset", "-", "--as", "prompt-completion", "--near-dedup", "--similarity", "0.85", "--model", MiniLM.Directory);

        Assert.Equal(["Paris.", "Lima."], result.Output.Split('\n')[..^1]
            .Select(line => JsonElement.Parse(line).GetProperty("completion").GetString()));
    }

    private ToolResult Similar(string path, string text) => Tool.Finish(
        Tool.Start(
            ["similar", path, text, "--cache", _directory.PathOf("cache"), "--format", "json"],
            ("JSON_ENGINE_MODEL_PATH", MiniLM.Directory)));
}
