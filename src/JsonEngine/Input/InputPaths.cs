using JsonEngine.Storage;

namespace JsonEngine.Input;

/// <summary>Says which files a path stands for, in reading order.</summary>
internal static class InputPaths
{
    private const string Events = "events.jsonl";
    private const string Comparisons = "comparisons.jsonl";
    private const string TrainingSamples = "training_samples.jsonl";
    private const string Spans = "trace_span.jsonl";
    private const string Scores = "call_score.jsonl";

    private static readonly string[] Derived = [TrainingSamples, "aggregated_stats.jsonl", "rejected.jsonl"];

    /// <summary>The file in which a collector keeps a schema's events.</summary>
    public static string ChannelOf(string schemaName) => schemaName switch
    {
        "engine_execution" => Events,
        "comparison_result" => Comparisons,
        "training_sample" => TrainingSamples,
        _ => $"{schemaName}.jsonl",
    };

    public static IReadOnlyList<string> Expand(string path, string? channel)
    {
        if (File.Exists(path))
        {
            return [path];
        }

        if (Directory.Exists(path))
        {
            return InDirectory(path, channel);
        }

        if (!Glob.IsPattern(path))
        {
            throw new FileNotFoundException($"{path} does not exist.", path);
        }

        var matches = Glob.Expand(path).Where(match => Path.GetExtension(match) != ".torn").Order(StringComparer.Ordinal).ToList();
        return matches.Count > 0
            ? [.. matches.SelectMany(match => Directory.Exists(match) ? InDirectory(match, channel) : [match]).Distinct()]
            : throw new FileNotFoundException($"No file matches {path}.", path);
    }

    /// <summary>Whether a directory is a collector's, or has JSON files directly in it.</summary>
    public static bool HoldsJson(string directory) => StateDirectory.MarksCollector(directory)
        || Directory.EnumerateFiles(directory)
            .Any(file => Path.GetFileName(file)[0] is not ('.' or '_') && ExtensionOf(file) is ".JSONL" or ".NDJSON" or ".JSON");

    private static IReadOnlyList<string> InDirectory(string directory, string? channel)
    {
        if (channel is not null && ChannelFiles.List(directory, channel) is [_, ..] own)
        {
            return own;
        }

        List<string> all =
            [.. Directory.EnumerateFiles(directory).Where(file => Path.GetFileName(file)[0] != '.').Order(StringComparer.Ordinal)];
        List<string> files = [.. all.Where(file => ExtensionOf(file) is ".JSONL" or ".NDJSON")];
        List<string> channels = [.. files.Select(ChannelFiles.ActiveNameOf).Distinct()];
        if (StateDirectory.MarksCollector(directory) || (channels.Count > 0 && channels.TrueForAll(IsBuiltIn)))
        {
            // A collector's directory. With no schema it stands for its events or, having none, for the one kind that was collected.
            return channel is not null ? []
                : ChannelFiles.List(
                    directory, !channels.Contains(Events) && channels.Except(Derived).ToList() is [var only] ? only : Events);
        }

        files = files.Count > 0 ? files : [.. all.Where(file => ExtensionOf(file) == ".JSON")];
        if (files.Count == 0 && Directory.EnumerateDirectories(directory, "*=*").Any())
        {
            throw new FileNotFoundException(
                $"{directory} keeps its files in partitions. Name JSON files by a pattern such as {Path.Join(directory, "**", "*.jsonl")}; "
                + "open Parquet files with ParquetFile.",
                directory);
        }

        return files.Count > 0 || all.Count == 0
            ? [.. files.Where(file => channel is null || !IsBuiltIn(ChannelFiles.ActiveNameOf(file)))]
            : throw new FileNotFoundException(
                $"{directory} holds no .jsonl, .ndjson or .json file. Name the files, or a pattern such as *.log.", directory);
    }

    private static bool IsBuiltIn(string channel) =>
        channel is Events or Comparisons or Spans or Scores || Derived.AsSpan().Contains(channel);

    private static string ExtensionOf(string file) =>
        Path.GetExtension(file).ToUpperInvariant() is var last && last is ".GZ" or ".ZST" ? ExtensionOf(file[..^last.Length]) : last;
}
