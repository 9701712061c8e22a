using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Input;
using JsonEngine.Storage;
using JsonEngine.Tracing;
using FilePath = System.IO.Path;

namespace JsonEngine.Dashboard.Data;

/// <summary>The active file of a channel and those rolled from it. <c>LastWrite</c> is in unix seconds.</summary>
internal sealed record Channel(string Name, string FileName, int Files, long Bytes, long LastWrite);

/// <summary>The directory that a dashboard shows. A request can only choose among the channels that are found in it.</summary>
internal sealed class DataDirectory(string path, OutputChannels? names)
{
    private static readonly TableSchema CallSchema = SchemaOf<EngineExecutionStore>();

    private static readonly TableSchema[] BuiltIn =
    [
        CallSchema, SchemaOf<TraceSpanStore>(), SchemaOf<CallScoreStore>(), SchemaOf<ComparisonResultStore>(),
        SchemaOf<TrainingSampleStore>(), SchemaOf<LlmLogStore>(), SchemaOf<AggregatedStatsStore>(),
    ];

    private readonly OutputChannels _names = names ?? new();

    public string Path { get; } = FullPath(path);

    public string Name => FilePath.GetFileName(Path) is { Length: > 0 } name ? name : Path;

    /// <summary>Whether no collector wrote the files. The commands then read all of them as calls, and so does the dashboard.</summary>
    public bool HoldsOnlyForeignFiles => !Directory.Exists(FilePath.Combine(Path, StateDirectory.Name))
        && Channels() is [_, ..] all
        && all.TrueForAll(channel => SchemaOf(channel) is null && channel.FileName != OutputChannels.RejectedFilename);

    public static string FullPath(string path) => FilePath.TrimEndingDirectorySeparator(FilePath.GetFullPath(path));

    public static TableSchema SchemaOf<TStore>()
        where TStore : IEventStore<TStore> => TStore.Definition.Schema;

    public TableSchema? SchemaOf(Channel channel) => Array.Find(BuiltIn, schema => FileNameOf(schema) == channel.FileName);

    public string FileNameOf(TableSchema schema) => schema.Name switch
    {
        "engine_execution" => _names.Events.Filename,
        "trace_span" => _names.Spans.Filename,
        "call_score" => _names.Scores.Filename,
        "comparison_result" => _names.Comparisons.Filename,
        "training_sample" => _names.TrainingSamples.Filename,
        "aggregated_stats" => _names.AggregatedStats.Filename,
        _ => InputPaths.ChannelOf(schema.Name),
    };

    /// <summary>The channels that hold something: the calls first, then by name.</summary>
    public List<Channel> Channels() => !Directory.Exists(Path) ? [] :
    [
        .. from file in new DirectoryInfo(Path).EnumerateFiles()
           let active = ChannelFiles.ActiveNameOf(file.Name)
           where active[0] != '.' && IsChannel(active) && file is { Exists: true, Length: > 0 }
           group file by active into files
           orderby files.Key != _names.Events.Filename, files.Key
           select new Channel(
               files.Key.EndsWith(".jsonl", StringComparison.Ordinal) ? FilePath.GetFileNameWithoutExtension(files.Key) : files.Key,
               files.Key,
               files.Count(),
               files.Sum(file => file.Length),
               new DateTimeOffset(files.Max(file => file.LastWriteTimeUtc)).ToUnixTimeSeconds()),
    ];

    /// <summary>The files of a channel. Where it can, it names the directory, whose reader misses nothing during a roll.</summary>
    public InputSet InputOf(string fileName, TableSchema? schema)
    {
        var files = Directory.Exists(Path) ? ChannelFiles.List(Path, fileName) : [];
        bool standsForIt = files.Count > 0
            ? schema is not null && InputPaths.ChannelOf(schema.Name) == fileName
            : schema == CallSchema && HoldsOnlyForeignFiles;
        return standsForIt ? InputSet.FromPaths([Path])
            : files.Count > 0 ? InputSet.FromPaths(files)
            : InputSet.FromBytes(ReadOnlyMemory<byte>.Empty, fileName);
    }

    /// <summary>A viewer is told which file a message is about, but not where the server keeps it.</summary>
    public string WithoutPath(string message) =>
        message.Replace(Path + FilePath.DirectorySeparatorChar, "", StringComparison.Ordinal).Replace(Path, Name, StringComparison.Ordinal);

    private bool IsChannel(string name) => FilePath.GetExtension(name) switch
    {
        ".gz" or ".zst" => IsChannel(FilePath.GetFileNameWithoutExtension(name)),
        ".jsonl" or ".ndjson" => true,
        _ => Array.Exists(BuiltIn, schema => FileNameOf(schema) == name),
    };
}
