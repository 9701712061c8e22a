using System.IO.Compression;
using Extending;
using JsonEngine;
using JsonEngine.Extending;

// A zip archive stands in for a destination of your own, such as a bucket or a queue, and then for a source.
var work = Directory.CreateTempSubdirectory("jsonengine-extending-");
string archive = Path.Combine(work.FullName, "archive.zip");
var follower = new ChannelFollower(Path.Combine(work.FullName, "events.jsonl"), name: "archive");

foreach (string engine in (string[])["small", "large"])
{
    await using (var collector = DataCollector.Open(work.FullName))
    {
        collector.Collect(new EngineExecution<string, string>
        {
            TraceId = $"t-{engine}",
            TaskId = "chat",
            EngineId = engine,
            Timestamp = DateTimeOffset.UtcNow,
            Input = "ping",
            Output = "pong",
            Metrics = new() { LatencyMs = 42, Success = true },
        });
    }

    // Each call passes on only what is new. A service would make it on a timer.
    Console.WriteLine($"Archived {await follower.ReadNewAsync(AddToArchive)} new line.");
}

var calls = EngineExecutionStore.From(new ZipSource(archive));
Console.WriteLine($"The archive has calls of {string.Join(" and ", calls.Select(e => e.EngineId))}.");
work.Delete(recursive: true);

async Task AddToArchive(IReadOnlyList<ReadOnlyMemory<byte>> lines, CancellationToken cancellation)
{
    await using var zip = await ZipFile.OpenAsync(archive, ZipArchiveMode.Update, cancellation);
    await using var entry = await zip.CreateEntry($"{zip.Entries.Count}.jsonl").OpenAsync(cancellation);
    foreach (var line in lines)
    {
        await entry.WriteAsync(line, cancellation);
        entry.WriteByte((byte)'\n');
    }
}
