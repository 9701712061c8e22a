namespace JsonEngine.Storage;

/// <summary>Finds the files of a channel: one active file, and the rolled ones beside it.</summary>
internal static class ChannelFiles
{
    /// <summary>The rolled files, compressed or not, oldest first, then the active file if there is one.</summary>
    public static IReadOnlyList<string> List(string directory, string activeName)
    {
        string activePath = Path.Combine(directory, activeName);
        using IDisposable? noRolls = FileLock.Of(activePath).AcquireForReading();
        IEnumerable<string> rolled = Rolled(activePath).Select(file => file.Path);
        return File.Exists(activePath) ? [.. rolled, activePath] : [.. rolled];
    }

    /// <summary>The channel that a file belongs to: for a rolled file the name that it once had, for any other its own.</summary>
    public static string ActiveNameOf(string path) => RolledFile.Parse(path)?.ActiveName ?? Path.GetFileName(path);

    /// <summary>The rolled files, oldest first. One that is being compressed exists twice for a moment, and is listed once.</summary>
    public static IReadOnlyList<RolledFile> Rolled(string activePath)
    {
        string directory = Path.GetDirectoryName(activePath) is { Length: > 0 } parent ? parent : ".";
        if (!Directory.Exists(directory))
        {
            return [];
        }

        string activeName = Path.GetFileName(activePath);
        return
        [
            .. Directory.EnumerateFiles(directory)
                .Select(RolledFile.Parse)
                .OfType<RolledFile>()
                .Where(file => file.ActiveName == activeName)
                .OrderBy(file => file.Id, StringComparer.Ordinal)
                .ThenBy(file => file.IsCompressed)
                .DistinctBy(file => file.Id),
        ];
    }
}
