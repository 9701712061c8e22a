using JsonEngine.Collection;

namespace JsonEngine.Tests.Collection;

public sealed class CollectorFilesTests : CollectorTest
{
    [Theory]
    [InlineData("data/judged.csv", true)]
    [InlineData("data/rejected.jsonl", true)]
    [InlineData("data/events.20260131T235959120Z-3fa2.jsonl", true)]
    [InlineData("data/../data/./events.jsonl", true)]
    [InlineData("data/.jsonengine/state.csv", true)]
    [InlineData("link.jsonl", true)]
    [InlineData("linked/events.jsonl", true)]
    [InlineData("data/export.jsonl", false)]
    [InlineData("events.jsonl", false)]
    public void A_collectors_file_is_known_by_any_name(string path, bool isIncluded)
    {
        (Options.Output.BasePath, Options.Output.Channels.Comparisons.Filename) = (Temp.PathOf("data"), "judged.csv");
        using (DataCollector collector = Open())
        {
            collector.Collect(Call(1));
            collector.Collect(Comparison(1));
        }

        File.CreateSymbolicLink(Temp.PathOf("link.jsonl"), "data/events.jsonl");
        Directory.CreateSymbolicLink(Temp.PathOf("linked"), Temp.PathOf("data"));

        Assert.Equal(isIncluded, CollectorFiles.Include(Temp.PathOf(path)));
    }
}
