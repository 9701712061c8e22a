using System.Text.Json;

namespace JsonEngine.RepositoryTests;

/// <summary>
/// The fixtures were written by release 0.1 from the values here. Every later release must open them, so neither ever changes.
/// The aggregator's state, the model store and ClickHouse tables have such tests beside their own.
/// </summary>
public sealed class StoredFormatTests
{
    private static readonly string Stored = Repository.PathOf("tests/JsonEngine.Repository.Tests/Fixtures/Version1");
    private static readonly DateTimeOffset Start = new(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private static readonly EngineExecution<JsonElement, JsonElement>[] Executions = [.. Enumerable.Range(0, 6).Select(Execution)];

    private static readonly LlmLog[] Logs =
        [new() { Ts = Start.AddTicks(1_234_567), Model = "größe", LatencyMs = 0.25, TokensInput = (1L << 53) + 1, Tags = [] }, new()];

    private static readonly ComparisonResult Comparison = new()
    {
        ComparisonId = "c-1",
        Query = "2+2?",
        Timestamp = Start,
        Candidates = [new() { EngineId = "a", Output = "5" }, new() { EngineId = "b", Output = "4", Metrics = new() { QualityScore = 1 } }],
        Winner = new() { EngineId = "b", Score = 0.9 },
    };

    [Fact]
    public void Collected_events_open()
    {
        Assert.Equal(Executions, EngineExecutionStore.FromJsonl(Stored).ToArray());
        Assert.Equal(Logs, LlmLogStore.FromJsonl(Stored).ToArray());
        Assert.Equal([Comparison], ComparisonResultStore.FromJsonl(Stored).ToArray());
    }

    [Fact]
    public void A_comparison_still_gives_the_sample_that_it_gave()
    {
        using var directory = new TempDirectory();
        using (var collector = DataCollector.Open(directory.Path))
        {
            collector.Collect(Comparison);
        }

        TrainingSample then = TrainingSampleStore.FromJsonl(Stored).First(), now = TrainingSampleStore.FromJsonl(directory.Path).First();
        Assert.Equal((now.SampleId, TrainingTier.Gold, "2+2?", "4"), (then.SampleId, then.Tier, then.Input, then.Output));
    }

    [Theory]
    [InlineData("arrow")]
    [InlineData("parquet")]
    public void Columnar_files_open(string extension)
    {
        ColumnarFile Open(string name) => extension == "arrow"
            ? ArrowFile.Open(Path.Combine(Stored, $"{name}.arrow"))
            : ParquetFile.Open(Path.Combine(Stored, $"{name}.parquet"));
        using ColumnarFile executions = Open("events"), logs = Open("llm_log"), comparisons = Open("comparisons");

        Assert.Equal(Executions, EngineExecutionStore.From(executions).ToArray());
        Assert.Equal(Logs, LlmLogStore.From(logs).ToArray());
        Assert.Equal([Comparison], ComparisonResultStore.From(comparisons).ToArray());
    }

    [Theory]
    [InlineData("l2", typeof(IndexFlatL2), 9, 3.0625f)]
    [InlineData("ip", typeof(IndexFlatIP), 7, 3f)]
    [InlineData("cosine", typeof(IndexFlatCosine), 7, 0.6f)]
    public void Vector_indexes_open(string name, Type type, long nearest, float distance)
    {
        string path = Path.Combine(Stored, $"{name}.vectors");
        using VectorIndex mapped = VectorIndex.Open(path), loaded = VectorIndex.Load(path);

        // The vectors are (3, 4, 0) with id 7 and (0, 1.25, -0.7071) with id 9.
        foreach (var index in new[] { mapped, loaded })
        {
            Assert.IsType(type, index);
            Assert.Equal((2, 3), (index.Count, index.Dimension));
            var hit = index.Search([1, 0, 0], k: 2)[0][0];
            Assert.Equal(nearest, hit.Id);
            Assert.Equal(distance, hit.Distance, 1e-4f);
        }
    }

    private static EngineExecution<JsonElement, JsonElement> Execution(int number) => new()
    {
        TraceId = $"t-{number}",
        TaskId = "chat",
        EngineId = number % 2 == 0 ? "small" : "large",
        Timestamp = Start.AddSeconds(number),
        Input = JsonElement.Parse(number % 2 == 0 ? "\"ping 🙂\"" : "{\"turns\":[1,null]}"),
        Output = JsonElement.Parse("42"),
        Metrics = new() { LatencyMs = number * 300, Success = number > 0, CostUsd = number == 3 ? 0.125 : null },
        Tags = number == 1 ? ["eu", "prod"] : null,
    };
}
