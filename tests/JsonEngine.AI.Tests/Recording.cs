using System.Text.Json;

namespace JsonEngine.AI.Tests;

/// <summary>A real collector in a temporary directory, and what it has written, as System.Text.Json reads it.</summary>
internal sealed class Recording : IAsyncDisposable
{
    private readonly TempDirectory _directory = new();

    public Recording() => Collector = DataCollector.Open(_directory.Path);

    public DataCollector Collector { get; }

    public async Task<JsonElement[]> ReadAsync(string file = "events.jsonl")
    {
        await Collector.FlushAsync();
        if (!File.Exists(_directory.PathOf(file)))
        {
            return [];
        }

        using var reader = new StreamReader(new FileStream(_directory.PathOf(file), FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        return
        [
            .. (await reader.ReadToEndAsync()).Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonElement.Parse(line)),
        ];
    }

    public async Task<JsonElement> SingleAsync() => Assert.Single(await ReadAsync());

    public async ValueTask DisposeAsync()
    {
        await Collector.DisposeAsync();
        _directory.Dispose();
    }
}

internal static class RecordedValues
{
    /// <summary>The values at dotted paths, joined by spaces, with a dash for each that is absent.</summary>
    public static string Show(this JsonElement record, params string[] paths) => string.Join(' ', paths.Select(path =>
        path.Split('.').Aggregate((JsonElement?)record, (parent, key) => parent?.TryGetProperty(key, out var child) == true ? child : null) switch
        {
            null => "-",
            { ValueKind: JsonValueKind.String } text => text.GetString(),
            { } other => other.GetRawText(),
        }));
}
