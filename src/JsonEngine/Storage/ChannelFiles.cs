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

    /// <summary>The active file of every channel in a directory, also of one that has only rolled files, in the order of names.</summary>
    public static IReadOnlyList<string> All(string directory)
    {
        directory = Directory.Exists(directory) ? Path.GetFullPath(directory)
            : throw new DirectoryNotFoundException($"{directory} {(File.Exists(directory) ? "is not a directory" : "does not exist")}.");
        return
        [
            .. Directory.EnumerateFiles(directory).Select(ActiveNameOf).Distinct()
                .Where(name => name[0] != '.' && (HoldsLines(name) || File.Exists(StateDirectory.PathFor(PathOf(name), "lock"))))
                .Order(StringComparer.Ordinal).Select(PathOf),
        ];

        string PathOf(string name) => Path.Combine(directory, name);

        static bool HoldsLines(string name) => Path.GetExtension(name).ToUpperInvariant() is var last
            && (last is ".JSONL" or ".NDJSON" || (last is ".GZ" or ".ZST" && HoldsLines(name[..^last.Length])));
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
