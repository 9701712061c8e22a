using System.Diagnostics;
using Microsoft.Extensions.AI;

namespace JsonEngine.Benchmarks.Suites;

/// <summary>How long a model call takes when the model answers at once: bare, traced by OpenTelemetry's middleware, and recorded.</summary>
internal static class RecordSuite
{
    private static readonly ChatMessage[] Prompt = [new(ChatRole.User, "What is the capital of Norway?")];

    public static void Run(Workloads data, Scoreboard board)
    {
        int calls = data.Scaled(100_000);
        List<(string Name, double[] Microseconds)> runs =
        [
            ("no telemetry", Measure(new InstantModel().AsBuilder(), calls)),
            ("UseOpenTelemetry, exporting nothing", MeasureTraced(calls)),
            ("UseJsonEngine", MeasureRecorded(data.PathOf("record"), calls, diskFails: false)),
            ("UseJsonEngine, failing disk", MeasureRecorded(data.PathOf("record"), calls, diskFails: true)),
        ];
        board.AddTable(ResultTable.Of(
            runs,
            ("A model call", ColumnType.Text, run => run.Name),
            ("p50, µs", ColumnType.Number, run => run.Microseconds.Percentile(time => time, 50)),
            ("p99, µs", ColumnType.Number, run => run.Microseconds.Percentile(time => time, 99))));
    }

    private static double[] MeasureTraced(int calls)
    {
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == nameof(RecordSuite),
            Sample = (ref _) => ActivitySamplingResult.AllDataAndRecorded,
        };
        ActivitySource.AddActivityListener(listener);
        return Measure(new InstantModel().AsBuilder().UseOpenTelemetry(sourceName: nameof(RecordSuite)), calls);
    }

    private static double[] MeasureRecorded(string directory, int calls, bool diskFails)
    {
        var options = new JsonEngineOptions { Output = { BasePath = directory }, Disk = diskFails ? new FullDisk() : Storage.Disk.Real };
        var collector = DataCollector.Open(options);
        double[] microseconds;
        using (collector)
        {
            microseconds = Measure(new InstantModel().AsBuilder().UseJsonEngine(collector), calls);
        }

        Directory.Delete(directory, recursive: true);
        return collector.Statistics.Written == (diskFails ? 0 : 2L * calls)
            ? microseconds
            : throw new InvalidOperationException($"Not every call was recorded as it should be: {collector.Statistics}");
    }

    /// <summary>The first half of the calls warms up, and on a failing disk fills the buffer.</summary>
    private static double[] Measure(ChatClientBuilder pipeline, int calls)
    {
        using var client = pipeline.Build();
        double[] microseconds = new double[2 * calls];
        for (int call = 0; call < microseconds.Length; call++)
        {
            long start = Stopwatch.GetTimestamp();
            client.GetResponseAsync(Prompt).GetAwaiter().GetResult();
            microseconds[call] = (Stopwatch.GetTimestamp() - start) * 1e6 / Stopwatch.Frequency;
        }

        return microseconds[calls..];
    }

    private sealed class FullDisk : Storage.Disk
    {
        public override void Write(Microsoft.Win32.SafeHandles.SafeFileHandle file, ReadOnlySpan<byte> bytes, long offset) =>
            throw new IOException("No space left on device");
    }

    private sealed class InstantModel : IChatClient
    {
        private static readonly ChatClientMetadata Metadata = new("openai", defaultModelId: "gpt-4.1");

        public Task<ChatResponse> GetResponseAsync(
            IEnumerable<ChatMessage> messages, ChatOptions? options, CancellationToken cancellationToken) =>
            Task.FromResult(new ChatResponse(new ChatMessage(ChatRole.Assistant, "Oslo."))
            {
                ModelId = "gpt-4.1-2025-04-14",
                FinishReason = ChatFinishReason.Stop,
                Usage = new() { InputTokenCount = 1200, OutputTokenCount = 50, CachedInputTokenCount = 1000 },
            });

        public IAsyncEnumerable<ChatResponseUpdate> GetStreamingResponseAsync(
            IEnumerable<ChatMessage> messages, ChatOptions? options, CancellationToken cancellationToken) =>
            throw new NotSupportedException();

        public object? GetService(Type serviceType, object? serviceKey) => serviceType == typeof(ChatClientMetadata) ? Metadata : null;

        public void Dispose()
        {
        }
    }
}
