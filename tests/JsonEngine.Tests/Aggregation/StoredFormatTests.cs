namespace JsonEngine.Tests.Aggregation;

/// <summary>
/// The fixture is an output directory as release 0.1 wrote it. Later releases must carry on from it, so it never changes.
/// </summary>
public sealed class StoredFormatTests : AggregatorTest
{
    public StoredFormatTests()
    {
        string stored = Repository.PathOf("tests/JsonEngine.Tests/Aggregation/Fixtures/Version1");
        foreach (string file in Directory.GetFiles(stored, "*", SearchOption.AllDirectories))
        {
            Temp.Write(Path.GetRelativePath(stored, file), File.ReadAllBytes(file));
        }
    }

    [Fact]
    public void Its_rolled_and_active_files_are_read_in_order() =>
        Assert.Equal([10, 20, 30, 40, 50], EngineExecutionStore.FromJsonl(Temp.Path).Select(e => e.Metrics.LatencyMs).ToList());

    [Fact]
    public async Task Its_checkpoint_and_history_revise_a_window()
    {
        Append(Calls.At(5, 600));

        Assert.Equal(1, (await Aggregate()).EventsRead);
        Assert.Equal([(0, 1, 5), (0, 2, 6)], Summary);
        Assert.Equal(35, Windows[1].Engines[0].LatencyMs!.P50);
    }

    [Fact]
    public void Its_checkpoint_lets_retention_go_ahead()
    {
        (Options.Output.Rolling.MaxBytes, Options.Output.Retention.MaxBytes) = (1000, 1);
        Open().Dispose();

        Assert.Equal([50], StoredNumbers());
    }

    [Fact]
    public void Its_model_loads() => Assert.Equal([1, 2, 3], new ModelStore(Temp.PathOf("models")).Load("tiny"));
}
