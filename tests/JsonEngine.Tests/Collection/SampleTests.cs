using System.Text.Json;

namespace JsonEngine.Tests.Collection;

public sealed class SampleTests : CollectorTest
{
    private JsonElement[] Samples => Read("training_samples.jsonl");

    [Fact]
    public void The_vicuna_comparisons_give_the_known_samples()
    {
        using (DataCollector collector = Open())
        {
            Assert.All(File.ReadLines(PublicData.PathOf("vicuna/comparisons.jsonl")), line =>
                Assert.True(collector.CollectComparisonResult(line).IsAccepted));
        }

        Assert.Equal(new Dictionary<string, int> { ["gold"] = 258, ["silver"] = 47, ["bronze"] = 12 }, Texts("tier")
            .CountBy(tier => tier)
            .ToDictionary());
        Assert.Equal(191, Texts("input").Zip(Texts("output")).Distinct().Count());
        Assert.Equal(317, Texts("sample_id").Distinct().Count());
        Assert.All(Samples, sample => Assert.Empty(TrainingSample.Schema.Validator.Validate(sample.GetRawText())));
    }

    [Fact]
    public void A_sample_has_the_query_and_the_winners_output_and_the_same_id_for_the_same_comparison()
    {
        using (DataCollector collector = Open())
        {
            collector.Collect(Comparison(0.8));
            Time.Advance(TimeSpan.FromHours(1));
            collector.CollectComparisonResult(Comparison(0.8).ToJson());
            collector.Collect(Comparison(0.8, id: "c-2"));
        }

        TrainingSample sample = JsonSerializer.Deserialize(Samples[1], TrainingSampleJsonContext.Default.TrainingSample)!;
        Assert.Equal(
            ("2+2?", "4", "large", "t-1", Time.GetUtcNow()),
            (sample.Input, sample.Output, sample.EngineId, sample.SourceTraceId, sample.CreatedAt));
        Assert.Equal(new SampleValidation { QualityScore = 0.8, Validated = true }, sample.Validation);
        Assert.Equal([true, true, false], Texts("sample_id").Select(id => id == sample.SampleId));
    }

    [Fact]
    public void Thresholds_are_met_at_equality()
    {
        (Options.Training.GoldThreshold, Options.Training.SilverThreshold, Options.Training.BronzeThreshold) = (0.7, 0.5, 0.3);
        using (DataCollector collector = Open())
        {
            Array.ForEach([0.7, 0.69, 0.5, 0.49, 0.3, 0.29], score => collector.Collect(Comparison(score)));
        }

        Assert.Equal(["gold", "silver", "silver", "bronze", "bronze"], Texts("tier"));
    }

    [Fact]
    public async Task Comparisons_that_are_not_stored_still_give_samples()
    {
        Options.Output.Channels.Comparisons.Enabled = false;
        await using (DataCollector collector = Open())
        {
            Assert.Equal(CollectStatus.Disabled, (await collector.CollectAsync(Comparison(1))).Status);
        }

        Assert.Empty(Read("comparisons.jsonl"));
        Assert.Single(Samples);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void An_invalid_comparison_gives_no_sample(bool validates)
    {
        Options.Validation.Enabled = validates;
        using (DataCollector collector = Open())
        {
            collector.Collect(Comparison(9));
            collector.Collect(Comparison(1) with { Winner = new() { EngineId = "absent", Score = 1 } });
        }

        Assert.Empty(Samples);
    }

    private IEnumerable<string> Texts(string key) => Samples.Select(sample => sample.GetProperty(key).GetString()!);
}
