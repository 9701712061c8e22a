using System.IO.Enumeration;

namespace JsonEngine.Input;

/// <summary>Expands <c>*</c> and <c>?</c> within a name, and <c>**</c> for any depth of directories, as a shell does.</summary>
internal static class Glob
{
    public static bool IsPattern(string path) => path.AsSpan(Path.GetPathRoot(path.AsSpan()).Length).ContainsAny('*', '?');

    /// <summary>The files and directories that match, in no particular order.</summary>
    public static IEnumerable<string> Expand(string pattern)
    {
        string root = Path.GetPathRoot(pattern) ?? "";
        char[] separators = [Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar];
        string[] names = pattern[root.Length..].Split(separators, StringSplitOptions.RemoveEmptyEntries);
        IEnumerable<string> paths = [root];
        foreach (string name in names)
        {
            paths = paths.SelectMany(path => name == "**" ? Descend(path) : IsPattern(name) ? Match(path, name) : [Path.Join(path, name)]);
        }

        return (names[^1] == "**" ? paths.SelectMany(path => Match(path, "*")).Where(File.Exists) : paths.Where(Path.Exists)).Distinct();
    }

    // Links are not followed, since one that points upwards would never end.
    private static IEnumerable<string> Descend(string path) =>
        Match(path, "*").Where(child => new DirectoryInfo(child) is { Exists: true, LinkTarget: null }).SelectMany(Descend).Prepend(path);

    private static IEnumerable<string> Match(string path, string pattern)
    {
        string directory = path.Length == 0 ? "." : path;
        return !Directory.Exists(directory) ? [] :
            from entry in Directory.EnumerateFileSystemEntries(directory)
            let name = Path.GetFileName(entry)
            where name[0] != '.' || pattern[0] == '.'
            where FileSystemName.MatchesSimpleExpression(pattern, name, ignoreCase: !OperatingSystem.IsLinux())
            select Path.Join(path, name);
    }
}
