using System.Text;
using System.Text.Json;
using Microsoft.Extensions.AI;
using static JsonEngine.Tests.Datasets.Judged;

namespace JsonEngine.Tests.Datasets;

public sealed class TrainingDatasetTests : IDisposable
{
    private readonly MemoryStream _output = new();

    public void Dispose() => _output.Dispose();

    [Theory]
    [InlineData(DatasetShape.Chat, null, false, 317)]
    [InlineData(DatasetShape.Chat, TrainingTier.Silver, false, 258 + 47)]
    [InlineData(DatasetShape.PromptCompletion, TrainingTier.Gold, false, 258)]
    [InlineData(DatasetShape.PromptCompletion, null, true, 191)]
    [InlineData(DatasetShape.Preference, null, false, 287)]
    [InlineData(DatasetShape.OpenAIPreference, null, false, 287)]
    public async Task The_vicuna_comparisons_give_the_known_counts(DatasetShape shape, TrainingTier? minTier, bool deduplicate, int lines)
    {
        var summary =
            await TrainingDataset.WriteAsync(Vicuna, _output, new() { Shape = shape, MinTier = minTier, Deduplicate = deduplicate });

        Assert.Equal(lines, Lines(_output).Length);
        Assert.Equal((lines, deduplicate ? 317 - 191 : 0, 0), (summary.TrainingLines, summary.Duplicates, summary.NearDuplicates));
    }

    [Theory]
    [InlineData(DatasetShape.Chat, """{"messages":[{"role":"user","content":"\"é\"\n"},{"role":"assistant","content":"by a"}]}""")]
    [InlineData(DatasetShape.PromptCompletion, """{"prompt":"\"é\"\n","completion":"by a"}""")]
    [InlineData(DatasetShape.Preference, """{"prompt":"\"é\"\n","chosen":"by a","rejected":"by b"}""")]
    [InlineData(DatasetShape.OpenAIPreference, """{"input":{"messages":[{"role":"user","content":"\"é\"\n"}]},"preferred_output":"""
        + """[{"role":"assistant","content":"by a"}],"non_preferred_output":[{"role":"assistant","content":"by b"}]}""")]
    public async Task Each_shape_is_written_as_documented(DatasetShape shape, string line)
    {
        await TrainingDataset.WriteAsync([Comparison("\"é\"\n", tie: false, ("a", 1), ("b", 0))], _output, new() { Shape = shape });

        Assert.Equal([line], Lines(_output));
    }

    [Fact]
    public async Task Each_beaten_candidate_gives_a_pair_and_a_tie_none()
    {
        ComparisonResult[] comparisons =
            [Comparison("q", tie: false, ("a", 0.3), ("b", 0), ("c", 0)), Comparison("q", tie: true, ("a", 1), ("d", 1))];

        await TrainingDataset.WriteAsync(comparisons, _output, new() { Shape = DatasetShape.Preference });
        var bronze = await TrainingDataset.WriteAsync(comparisons, Stream.Null, new()
        {
            Shape = DatasetShape.Preference,
            MinTier = TrainingTier.Bronze,
        });

        Assert.Equal(["by b", "by c"], Values(_output, "rejected"));
        Assert.Equal((0, 2), (bronze.TrainingLines, bronze.BelowTier));
    }

    [Fact]
    public async Task A_directory_gives_its_samples_for_chat_and_its_comparisons_for_pairs()
    {
        using var directory = new TempDirectory();
        directory.Write("comparisons.jsonl", Comparison("compared", tie: false, ("a", 1), ("b", 0)).ToJson() + "\n");
        await TrainingDataset.WriteAsync(directory.Path, _output, new() { Shape = DatasetShape.PromptCompletion });

        string samples = directory.Write("training_samples.jsonl", Sample("sampled", "x").ToJson() + "\n");
        await TrainingDataset.WriteAsync(directory.Path, _output, new() { Shape = DatasetShape.PromptCompletion });
        await TrainingDataset.WriteAsync(directory.Path, _output, new() { Shape = DatasetShape.Preference });

        Assert.Equal(["compared", "sampled", "compared"], Values(_output, "prompt"));
        var error = await Assert.ThrowsAsync<JsonEngineException>(
            () => TrainingDataset.WriteAsync(samples, _output, new() { Shape = DatasetShape.Preference }));
        Assert.Contains("only comparisons", error.Message);
    }

    [Fact]
    public async Task Texts_that_differ_only_in_where_they_are_cut_are_not_duplicates()
    {
        var summary = await TrainingDataset.WriteAsync(
            [Sample("ab", "c"), Sample("a", "bc"), Sample("ab", "c")], _output, new() { Shape = DatasetShape.Chat, Deduplicate = true });

        Assert.Equal((2, 1), (summary.TrainingLines, summary.Duplicates));
    }

    [Fact]
    public async Task A_prompt_keeps_its_side_whatever_the_order_and_amount_of_data()
    {
        TrainingSample[] samples = [.. Enumerable.Range(0, 4000).Select(i => Sample($"prompt {i % 2000}", $"answer {i}"))];
        using MemoryStream validation = new(), laterValidation = new();
        var options = new DatasetOptions { Shape = DatasetShape.PromptCompletion, ValidationOutput = validation, ValidationFraction = 0.2 };

        var summary = await TrainingDataset.WriteAsync(samples, _output, options);
        await TrainingDataset.WriteAsync(Enumerable.Reverse(samples[..2000]), Stream.Null, options with
        {
            ValidationOutput = laterValidation,
        });

        Assert.Equal(4000, summary.TrainingLines + summary.ValidationLines);
        Assert.InRange(summary.ValidationLines, 700, 900);
        Assert.Empty(Values(_output, "prompt").Intersect(Values(validation, "prompt")));
        Assert.Equal(Values(validation, "prompt").ToHashSet(), Values(laterValidation, "prompt").ToHashSet());
    }

    [Fact]
    public async Task Near_duplicates_are_dropped_within_and_across_batches()
    {
        using var model = new LetterCounts();
        TrainingSample[] samples =
        [
            Sample("listen", "ok"), .. Enumerable.Repeat(Sample("Silent!", "OK"), 150),
            Sample("listen", "why"), Sample("", "ok"), Sample("enlist", "why?"),
        ];

        var summary = await TrainingDataset.WriteAsync(samples, _output, new()
        {
            Shape = DatasetShape.PromptCompletion,
            NearDuplicateModel = model,
        });

        Assert.Equal([("listen", "ok"), ("listen", "why"), ("", "ok")], Values(_output, "prompt").Zip(Values(_output, "completion")));
        Assert.Equal(151, summary.NearDuplicates);
    }

    private static string[] Lines(MemoryStream stream) => Encoding.UTF8.GetString(stream.ToArray()).Split('\n')[..^1];

    private static IEnumerable<string> Values(MemoryStream stream, string key) =>
        Lines(stream).Select(line => JsonElement.Parse(line).GetProperty(key).GetString()!);

    /// <summary>To this model, anagrams mean the same.</summary>
    private sealed class LetterCounts : IEmbeddingGenerator<string, Embedding<float>>
    {
        public Task<GeneratedEmbeddings<Embedding<float>>> GenerateAsync(
            IEnumerable<string> values, EmbeddingGenerationOptions? options, CancellationToken cancellationToken) =>
            Task.FromResult(new GeneratedEmbeddings<Embedding<float>>(values.Select(text =>
                new Embedding<float>(
                    Enumerable.Range('a', 26).Select(letter => (float)text.Count(c => char.ToLowerInvariant(c) == letter)).ToArray()))));

        public object? GetService(Type serviceType, object? serviceKey) => null;

        public void Dispose()
        {
        }
    }
}
