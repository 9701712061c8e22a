using System.Text.Json.Nodes;

namespace JsonEngine.Benchmarks;

/// <summary>The files that the suites read: given ones, or seeded ones made at first use in a temporary directory.</summary>
internal sealed class Workloads(int rows, string? logs, string? messy, string? events) : IDisposable
{
    public const int FullSize = 2_000_000;

    private readonly string _directory = Directory.CreateTempSubdirectory("jsonengine-benchmarks-").FullName;

    public string Logs => logs ??= Write("logs.jsonl", SyntheticEvents.Logs().Take(rows).Select(log => log.ToJson()));

    public string Messy => messy ??= Write("messy.jsonl", MessUp(File.ReadLines(Logs)));

    public string Events =>
        events ??= Write("events.jsonl", SyntheticEvents.Executions().Take(Scaled(300_000)).Select(call => call.ToJson()));

    public string Tickets => field ??= Write("tickets.jsonl", SyntheticEvents.Tickets().Take(Scaled(500_000)));

    /// <summary>Twice as many rows as the log has, each short and nested.</summary>
    public string Nested => field ??= Write("nested.jsonl", SyntheticEvents.Logs().Take(rows * 2).Select(log => new JsonObject
    {
        ["request"] = new JsonObject { ["model"] = log.Model, ["route"] = log.Route },
        ["usage"] = new JsonObject { ["ms"] = log.LatencyMs, ["tokens"] = log.TokensOutput },
    }.ToJsonString()));

    public string FirstLogs => field ??= Write("first.jsonl", File.ReadLines(Logs).Take(Scaled(100_000)));

    public int Scaled(int atFullSize) => (int)((long)atFullSize * rows / FullSize);

    public string PathOf(string name) => Path.Combine(_directory, name);

    public void Dispose() => Directory.Delete(_directory, recursive: true);

    /// <summary>Writes a file through to the disk, so that the system is not still writing it while something is timed.</summary>
    public string Write(string name, Action<Stream> write)
    {
        using var file = File.Create(PathOf(name));
        write(file);
        file.Flush(flushToDisk: true);
        return file.Name;
    }

    private static IEnumerable<string> MessUp(IEnumerable<string> lines)
    {
        var random = new Random(2);
        foreach (string line in lines)
        {
            var log = JsonNode.Parse(line)!.AsObject();
            string[] members =
            [
                .. log.Select(member => $"\"{member.Key}\": {member.Value!.ToJsonString().Replace(",", ", ", StringComparison.Ordinal)}"),
                .. random.Next(5) == 0 ? ["\"region\": {\"name\": \"eu-west\", \"zones\": [1, 2]}"] : Array.Empty<string>(),
                .. random.Next(10) == 0 && !log.ContainsKey("error_type") ? ["\"error_type\": null"] : Array.Empty<string>(),
            ];
            random.Shuffle(members);
            yield return $"{{{string.Join(", ", members)}}}";
        }
    }

    public string Write(string name, IEnumerable<string> lines) => Write(name, file =>
    {
        using var writer = new StreamWriter(file, leaveOpen: true) { NewLine = "\n" };
        foreach (string line in lines)
        {
            writer.WriteLine(line);
        }
    });
}
