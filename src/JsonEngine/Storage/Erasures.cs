using System.Text.Json;

namespace JsonEngine.Storage;

/// <summary>Bytes that were erased from a file, by their place before any erasure.</summary>
internal readonly record struct Gap(long Offset, long Length)
{
    public long End => Offset + Length;
}

/// <summary>All that has been erased from one file.</summary>
/// <param name="Id">The rolled file's id; null for the file that was active.</param>
/// <param name="After">For that, the id of the last file rolled before it. The next to roll is it.</param>
/// <param name="Content">The end of the file as the erasure left it. The gaps are of no other file that takes its name.</param>
/// <param name="Gaps">In ascending order.</param>
/// <param name="Draft">
/// The name under which the file was written. While that exists, the erasure has not happened: one rename commits both.
/// </param>
internal sealed record Erasure(string? Id, string After, FileMark Content, IReadOnlyList<Gap> Gaps, string Draft);

/// <summary>
/// Where lines were erased from a channel's files. Those who follow the channel read blanks in their place, so every offset in a
/// checkpoint or in a shipped row's key stays true, and no reader has to be stopped or told. It holds nothing of the lines.
/// </summary>
internal static class Erasures
{
    public const string DraftExtension = ".erasing";

    private const int Version = 1;

    /// <summary>The erasures of one file, the latest first. The caller holds the writers' lock, and has opened the file under it.</summary>
    /// <param name="activePath">The channel's active file.</param>
    /// <param name="id">The file's id; null for the active one.</param>
    public static IReadOnlyList<Erasure> Of(string activePath, string? id) =>
        [.. Load(activePath).Where(erasure => erasure.Id == id).Reverse()];

    /// <summary>Notes an erasure whose draft exists. The caller holds the channel's <see cref="RewriteLocks"/>.</summary>
    public static void Add(string activePath, Erasure erasure, Permissions permissions) =>
        Save(activePath, [.. Load(activePath), erasure], permissions);

    /// <summary>
    /// Names the files that have rolled since, forgets those that are gone, and clears away what a killed erasure left.
    /// The caller holds the housekeeping lock.
    /// </summary>
    public static void Tidy(string activePath)
    {
        using IDisposable? noReaders = FileLock.Of(activePath).AcquireForReading();
        string path = StateDirectory.ErasedPathFor(activePath);
        if (File.Exists(path))
        {
            HashSet<string?> present = [null, .. ChannelFiles.Rolled(activePath).Select(file => file.Id)];
            List<Erasure> kept =
                [.. Load(activePath).Where(erasure => present.Contains(erasure.Id)).GroupBy(e => e.Id).Select(e => e.Last())];
            if (!kept.Select(erasure => erasure.Id).SequenceEqual(Read(path).Select(erasure => erasure.Id)))
            {
                Save(activePath, kept, Permissions.Of(path));
            }
        }

        foreach (string draft in Directory.GetFiles(Path.GetDirectoryName(activePath)!, DraftName(activePath, "????????????????")))
        {
            File.Delete(draft);
        }
    }

    public static string NewDraftName(string activePath) => DraftName(activePath, $"{Random.Shared.NextInt64():x16}");

    private static string DraftName(string activePath, string part) => $".{Path.GetFileName(activePath)}.{part}{DraftExtension}";

    private static List<Erasure> Load(string activePath)
    {
        var erasures = Read(StateDirectory.ErasedPathFor(activePath));
        var rolled = erasures.Count == 0 ? [] : ChannelFiles.Rolled(activePath);
        return
        [
            .. erasures.Where(erasure => !File.Exists(Path.Combine(Path.GetDirectoryName(Path.GetFullPath(activePath))!, erasure.Draft)))
                .Select(erasure => erasure with
                {
                    Id = erasure.Id ?? rolled.FirstOrDefault(file => string.CompareOrdinal(file.Id, erasure.After) > 0)?.Id,
                }),
        ];
    }

    private static List<Erasure> Read(string path) =>
        StateFile.Read(path, Version, json => json.GetProperty("files").EnumerateArray().Select(ReadErasure).ToList()) ?? [];

    private static Erasure ReadErasure(JsonElement json) => new(
        json.GetProperty("id").GetString(),
        json.GetProperty("after").ToString(),
        FileMark.ReadFrom(json.GetProperty("content")),
        [.. json.GetProperty("gaps").EnumerateArray().Chunk(2).Select(pair => new Gap(pair[0].GetInt64(), pair[^1].GetInt64()))],
        json.GetProperty("draft").ToString());

    private static void Save(string activePath, List<Erasure> erasures, Permissions permissions)
    {
        string path = StateDirectory.ErasedPathFor(activePath);
        permissions.CreateDirectory(Path.GetDirectoryName(path)!);
        StateFile.Write(path, Version, writer => Write(writer, erasures), permissions);
    }

    private static void Write(Utf8JsonWriter writer, List<Erasure> erasures)
    {
        writer.WriteStartArray("files");
        foreach (var erasure in erasures)
        {
            writer.WriteStartObject();
            writer.WriteString("id", erasure.Id);
            writer.WriteString("after", erasure.After);
            writer.WriteString("draft", erasure.Draft);
            writer.WritePropertyName("content");
            erasure.Content.WriteTo(writer);
            writer.WritePropertyName("gaps");
            writer.WriteRawValue($"[{string.Join(',', erasure.Gaps.SelectMany(gap => (long[])[gap.Offset, gap.Length]))}]");
            writer.WriteEndObject();
        }

        writer.WriteEndArray();
    }
}
