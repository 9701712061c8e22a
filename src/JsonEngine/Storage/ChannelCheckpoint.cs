using System.Text.Json;

namespace JsonEngine.Storage;

/// <summary>
/// The saved position of one named consumer of a channel. Retention deletes a rolled file only when every checkpoint has finished
/// it, so a consumer saves <see cref="ChannelPosition.Start"/> as soon as it exists. Deleting the checkpoint lets the files go.
/// </summary>
/// <param name="activePath">The channel's active file.</param>
/// <param name="consumer">Letters, digits and hyphens.</param>
internal sealed class ChannelCheckpoint(string activePath, string consumer)
{
    private const int Version = 1;
    private const string Extension = "checkpoint";

    public string Consumer => consumer;

    public string FilePath { get; } = StateDirectory.PathFor(activePath, $"{consumer}.{Extension}");

    /// <summary>The lock that keeps two instances of the consumer from working at once.</summary>
    public FileLock Lock => new(FilePath + ".lock") { Permissions = ModeOfData };

    // The consumer may be another user than the writer, so its files stay its own.
    private Permissions ModeOfData => new(Permissions.Of(activePath).Mode);

    public static IEnumerable<ChannelCheckpoint> All(string activePath)
    {
        string prefix = StateDirectory.PathFor(activePath, "");
        string directory = Path.GetDirectoryName(prefix)!;
        return (Directory.Exists(directory) ? Directory.GetFiles(directory, $"*.{Extension}") : [])
            .Select(path => Path.ChangeExtension(path, null))
            .Where(path => path.StartsWith(prefix, StringComparison.Ordinal) && !path.AsSpan(prefix.Length).Contains('.'))
            .Select(path => new ChannelCheckpoint(activePath, path[prefix.Length..]));
    }

    /// <summary>The position, or the start.</summary>
    public ChannelPosition Load() => Load((position, _) => position) ?? ChannelPosition.Start;

    /// <summary>What <paramref name="read"/> makes of the position and the consumer's own state. Null if nothing was saved.</summary>
    public T? Load<T>(Func<ChannelPosition, JsonElement?, T?> read)
        where T : class => StateFile.Read(FilePath, Version, json => read(
            ChannelPosition.ReadFrom(json.GetProperty("position")), json.TryGetProperty("state", out JsonElement state) ? state : null));

    /// <summary>Saves the position, and in the same atomic step the one JSON value that <paramref name="writeState"/> writes.</summary>
    public void Save(ChannelPosition position, Action<Utf8JsonWriter>? writeState = null)
    {
        StateFile.Write(FilePath, Version, Write, File.Exists(FilePath) ? null : ModeOfData);

        void Write(Utf8JsonWriter writer)
        {
            writer.WritePropertyName("position");
            position.WriteTo(writer);
            if (writeState is not null)
            {
                writer.WritePropertyName("state");
                writeState(writer);
            }
        }
    }
}
