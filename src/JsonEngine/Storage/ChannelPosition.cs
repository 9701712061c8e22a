using System.Collections.Immutable;
using System.Text.Json;

namespace JsonEngine.Storage;

/// <summary>How far a reader has come in a channel. Immutable.</summary>
/// <param name="Finished">The ids of the rolled files read to their end.</param>
/// <param name="Marks">The files read in part, by id, with <see cref="Active"/> for the file that was active then. Their offsets
/// are counted after decompression.</param>
internal sealed record ChannelPosition(ImmutableSortedSet<string> Finished, ImmutableSortedDictionary<string, FileMark> Marks)
{
    public const string Active = "active";
    private const int Version = 1;

    public static ChannelPosition Start { get; } =
        new(
            ImmutableSortedSet.Create<string>(StringComparer.Ordinal),
            ImmutableSortedDictionary.Create<string, FileMark>(StringComparer.Ordinal));

    public static ChannelPosition ReadFrom(JsonElement json)
    {
        StateFile.RequireVersion(json, Version, "A saved position");
        return new ChannelPosition(
            Start.Finished.Union(json.GetProperty("finished").EnumerateArray().Select(id => id.ToString())),
            Start.Marks.SetItems(
                json.GetProperty("marks").EnumerateObject()
                    .Select(mark => KeyValuePair.Create(mark.Name, FileMark.ReadFrom(mark.Value)))));
    }

    public void WriteTo(Utf8JsonWriter writer)
    {
        writer.WriteStartObject();
        writer.WriteNumber("version", Version);
        writer.WriteStartArray("finished");
        foreach (string id in Finished)
        {
            writer.WriteStringValue(id);
        }

        writer.WriteEndArray();
        writer.WriteStartObject("marks");
        foreach ((string id, FileMark mark) in Marks)
        {
            writer.WritePropertyName(id);
            mark.WriteTo(writer);
        }

        writer.WriteEndObject();
        writer.WriteEndObject();
    }

    public bool Equals(ChannelPosition? other) =>
        other is not null && Finished.SetEquals(other.Finished) && Marks.SequenceEqual(other.Marks);

    public override int GetHashCode() => HashCode.Combine(Finished.Count, Marks.GetValueOrDefault(Active));
}
