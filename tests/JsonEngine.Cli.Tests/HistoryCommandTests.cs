namespace JsonEngine.Cli.Tests;

public sealed class HistoryCommandTests : IDisposable
{
    private readonly TempDirectory _temp = new();

    public void Dispose() => _temp.Dispose();

    [Fact]
    public void Erase_counts_until_it_is_told_yes_and_then_the_index_has_forgotten_too()
    {
        string path = _temp.Write("events.jsonl", "{\"session_id\":\"gone\"}\n{\"session_id\":\"kept\"}\n");
        string[] erase = ["erase", _temp.Path, "--where", "session_id = 'gone'", "--format", "json"];

        Assert.Equal(1, Tool.Run("index", _temp.Path, "--format", "json").Json[0].GetProperty("updated").GetInt32());
        Assert.Equal(1, Tool.Run(erase).Json[0].GetProperty("matching").GetInt32());
        Assert.Equal(2, File.ReadAllLines(path).Length);

        var erased = Tool.Run([.. erase, "--yes"]);

        Assert.Equal(1, erased.Json[0].GetProperty("erased").GetInt32());
        Assert.Contains("ClickHouse", erased.Error, StringComparison.Ordinal);
        Assert.Equal(
            ["events.jsonl", "events.jsonl.0.columns"],
            FilesHolding("kept").Order(StringComparer.Ordinal));
        Assert.Empty(FilesHolding("gone"));
    }

    private IEnumerable<string> FilesHolding(string text) =>
        Directory.GetFiles(_temp.Path, "*", SearchOption.AllDirectories)
            .Where(path => File.ReadAllText(path).Contains(text, StringComparison.Ordinal))
            .Select(path => Path.GetFileName(path));
}
