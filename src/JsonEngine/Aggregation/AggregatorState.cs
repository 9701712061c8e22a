using System.Text.Json;
using JsonEngine.Storage;

namespace JsonEngine.Aggregation;

/// <summary>How far a source has been read.</summary>
/// <param name="Position">The place in its lines.</param>
/// <param name="MayRepeat">Whether the next lines may be ones that were counted before, because the file was replaced.</param>
/// <param name="Stamp">For a file that is not plain lines and is read as a whole: its size and time when it last was.</param>
internal sealed record SourceProgress(ChannelPosition Position, bool MayRepeat = false, string? Stamp = null)
{
    public static SourceProgress Start { get; } = new(ChannelPosition.Start);
}

/// <summary>The history file of one day of event time.</summary>
/// <param name="Length">How much of it counts. What follows is from a pass that crashed. Null once the file has expired.</param>
/// <param name="Changed">When it last grew, in unix seconds.</param>
internal readonly record struct HistoryDay(long? Length, long Changed);

/// <summary>The aggregator's checkpoint. Saving it is the one step that commits a pass.</summary>
internal sealed class AggregatorState
{
    private const int Version = 1;

    public Dictionary<string, SourceProgress> Sources { get; private init; } = [];

    /// <summary>How far the aggregator has read its own output.</summary>
    public ChannelPosition Output { get; set; } = ChannelPosition.Start;

    /// <summary>The windows with events that no line accounts for yet.</summary>
    public SortedSet<long> Pending { get; private init; } = [];

    /// <summary>By days since 1970.</summary>
    public Dictionary<long, HistoryDay> Days { get; private init; } = [];

    public static AggregatorState Load(string directory) => StateFile.Read(PathIn(directory), Version, Read) ?? new();

    public AggregatorState Copy() => new() { Sources = new(Sources), Output = Output, Pending = [.. Pending], Days = new(Days) };

    public bool IsSameAs(AggregatorState other) =>
        Sources.SequenceEqual(other.Sources) && Output == other.Output
            && Pending.SetEquals(other.Pending) && Days.SequenceEqual(other.Days);

    public void Save(string directory, Permissions permissions) =>
        StateFile.Write(PathIn(directory), Version, Write, permissions.Mode is null ? null : permissions);

    private void Write(Utf8JsonWriter writer)
    {
        writer.WriteStartObject("sources");
        foreach ((string key, SourceProgress source) in Sources)
        {
            writer.WriteStartObject(key);
            writer.WritePropertyName("position");
            source.Position.WriteTo(writer);
            writer.WriteBoolean("may_repeat", source.MayRepeat);
            writer.WriteString("stamp", source.Stamp);
            writer.WriteEndObject();
        }

        writer.WriteEndObject();
        writer.WritePropertyName("output");
        Output.WriteTo(writer);
        writer.WriteStartArray("pending");
        foreach (long window in Pending)
        {
            writer.WriteNumberValue(window);
        }

        writer.WriteEndArray();
        writer.WriteStartArray("days");
        foreach ((long day, HistoryDay history) in Days)
        {
            writer.WriteStartObject();
            writer.WriteNumber("day", day);
            writer.WriteNumber("changed", history.Changed);
            if (history.Length is long length)
            {
                writer.WriteNumber("length", length);
            }

            writer.WriteEndObject();
        }

        writer.WriteEndArray();
    }

    private static string PathIn(string directory) => Path.Combine(directory, "checkpoint.json");

    private static AggregatorState Read(JsonElement json) => new()
    {
        Sources = json.GetProperty("sources").EnumerateObject().ToDictionary(source => source.Name, source => ReadSource(source.Value)),
        Output = ChannelPosition.ReadFrom(json.GetProperty("output")),
        Pending = [.. json.GetProperty("pending").EnumerateArray().Select(window => window.GetInt64())],
        Days = json.GetProperty("days").EnumerateArray().ToDictionary(day => day.GetProperty("day").GetInt64(), ReadDay),
    };

    private static SourceProgress ReadSource(JsonElement json) => new(
        ChannelPosition.ReadFrom(json.GetProperty("position")),
        json.GetProperty("may_repeat").GetBoolean(),
        json.GetProperty("stamp").GetString());

    private static HistoryDay ReadDay(JsonElement json) =>
        new(json.TryGetProperty("length", out JsonElement length) ? length.GetInt64() : null, json.GetProperty("changed").GetInt64());
}
