using System.Collections.Concurrent;
using System.Text.Json;
using Microsoft.Extensions.Logging;

namespace JsonEngine.AI.Tests;

/// <summary>A real collector in a temporary directory, and what it has written, as System.Text.Json reads it.</summary>
internal sealed class Recording : IAsyncDisposable
{
    private readonly TempDirectory _directory = new();
    private readonly CapturedLog _log = new();

    public Recording(Action<JsonEngineOptions>? configure = null)
    {
        var options = new JsonEngineOptions { Output = { BasePath = _directory.Path }, LoggerFactory = _log };
        configure?.Invoke(options);
        Collector = DataCollector.Open(options);
    }

    public DataCollector Collector { get; }

    public IEnumerable<string> Log => _log.Messages;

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
        _log.Dispose();
    }

    private sealed class CapturedLog : ILoggerFactory, ILogger
    {
        public ConcurrentQueue<string> Messages { get; } = new();

        public void Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
            Messages.Enqueue($"{formatter(state, exception)} {exception}");

        public bool IsEnabled(LogLevel logLevel) => true;

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public ILogger CreateLogger(string categoryName) => this;

        public void AddProvider(ILoggerProvider provider) => throw new NotSupportedException();

        public void Dispose() => Messages.Clear();
    }
}

internal static class RecordedValues
{
    public static double Cost(this JsonElement call) => call.GetProperty("metrics").GetProperty("cost_usd").GetDouble();

    /// <summary>The values at dotted paths, joined by spaces, with a dash for each that is absent.</summary>
    public static string Show(this JsonElement record, params string[] paths) => string.Join(' ', paths.Select(path =>
        path.Split('.')
            .Aggregate((JsonElement?)record, (parent, key) => parent?.TryGetProperty(key, out var child) == true ? child : null) switch
        {
            null => "-",
            { ValueKind: JsonValueKind.String } text => text.GetString(),
            { } other => other.GetRawText(),
        }));
}
