using JsonEngine.Storage;

namespace JsonEngine.Collection;

/// <summary>Tells the files that a collector has written, or will write, from the others in and around its directory.</summary>
internal static class CollectorFiles
{
    public static bool Include(string path) => BelongsToCollector(Resolve(path));

    /// <summary>The full path with every link followed, in its directories too.</summary>
    public static string Resolve(string path)
    {
        string full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(full) is not { } parent)
        {
            return full;
        }

        var entry = new FileInfo(Path.Combine(Resolve(parent), Path.GetFileName(full)));
        return entry.LinkTarget is null ? entry.FullName : Resolve(entry.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }

    private static bool BelongsToCollector(string path)
    {
        if (Path.GetDirectoryName(path) is not { } directory)
        {
            return false;
        }

        string name = ChannelFiles.ActiveNameOf(Path.GetExtension(path) == ".torn" ? Path.ChangeExtension(path, null) : path);
        return path.Split(Path.DirectorySeparatorChar).Contains(StateDirectory.Name, StringComparer.OrdinalIgnoreCase)
            || (RolledFile.Parse(path) is not null && File.Exists(path))
            || HasWriter(Path.Combine(directory, name))
            || (UsualFiles(directory).Any(HasWriter) && UsualFiles(directory).Any(file => SameName(Path.GetFileName(file), name)))
            || (Path.GetFileName(directory) == "models" && name.Contains(".model.", StringComparison.Ordinal) && File.Exists(path));
    }

    private static IEnumerable<string> UsualFiles(string directory) => ChannelPlan.Configured(new(), directory).Select(plan => plan.Path);

    /// <summary>Whoever appends to a file leaves its lock behind, whatever the file is called.</summary>
    private static bool HasWriter(string file) => File.Exists(StateDirectory.PathFor(file, "lock"));

    private static bool SameName(string left, string right) => left.Equals(right, StringComparison.OrdinalIgnoreCase);
}
