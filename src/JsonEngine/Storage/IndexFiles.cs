using System.Globalization;

namespace JsonEngine.Storage;

/// <summary>Where the index of a data file lies: a seal, and a file for each part.</summary>
internal static class IndexFiles
{
    private const string PartExtension = "columns";

    public static string PathOfPart(string dataPath, int part) =>
        StateDirectory.IndexPathFor(dataPath, string.Create(CultureInfo.InvariantCulture, $"{part}.{PartExtension}"));

    /// <summary>Held while the index of a channel's files is written, and while those files are rewritten.</summary>
    public static FileLock LockOf(string activePath, Permissions permissions) =>
        new(StateDirectory.IndexPathFor(activePath, "lock")) { Permissions = permissions };

    /// <summary>Deletes all of a file's index from a part on, and what killed writers of it left behind.</summary>
    public static void Delete(string dataPath, int firstPart = 0)
    {
        string name = Path.GetFileName(dataPath);
        foreach ((string path, _, int part) in List(Path.GetDirectoryName(Path.GetFullPath(dataPath))!).Where(file => file.Data == name))
        {
            if (part >= firstPart || firstPart == 0)
            {
                File.Delete(path);
            }
        }
    }

    /// <summary>The index files of a directory, each with its data file's name and its part. The part of a seal is -1.</summary>
    public static IEnumerable<(string Path, string Data, int Part)> List(string directory)
    {
        string index = StateDirectory.IndexOf(directory);
        foreach (string path in Directory.Exists(index) ? Directory.GetFiles(index) : [])
        {
            // A part is written under its name and a further extension.
            switch (Path.GetFileName(path).Split('.'))
            {
                case [.. var name, IndexSeal.Extension]:
                    yield return (path, string.Join('.', name), -1);
                    break;
                case [.. var name, var number, PartExtension] when int.TryParse(number, CultureInfo.InvariantCulture, out int part):
                    yield return (path, string.Join('.', name), part);
                    break;
                case [.. var name, _, PartExtension, "new"]:
                    yield return (path, string.Join('.', name), int.MaxValue);
                    break;
            }
        }
    }
}
