namespace JsonEngine.Storage;

/// <summary>The hidden directory beside the data files that holds their locks, checkpoints and index.</summary>
internal static class StateDirectory
{
    public const string Name = ".jsonengine";

    private const string Index = "index";
    private const string Erased = "erased";

    /// <summary>For <c>data/events.jsonl</c>, the path <c>data/.jsonengine/events.jsonl.SUFFIX</c>.</summary>
    public static string PathFor(string file, string suffix) => PathFor(file, "", suffix);

    public static string IndexPathFor(string file, string suffix) => PathFor(file, Index, suffix);

    public static string ErasedPathFor(string file) => PathFor(file, Erased, "json");

    public static string IndexOf(string directory) => Path.Combine(directory, Name, Index);

    /// <summary>Whether a collector has been at work in a directory. Indexing or erasing in a folder of logs does not make it so.</summary>
    public static bool MarksCollector(string directory)
    {
        string state = Path.Combine(directory, Name);
        try
        {
            return Directory.Exists(state) && Directory.GetFileSystemEntries(state) is var entries
                && (entries is [] || Array.Exists(entries, entry => Path.GetFileName(entry) is not (Index or Erased)));
        }
        catch (UnauthorizedAccessException)
        {
            return true;
        }
    }

    private static string PathFor(string file, string folder, string suffix) =>
        Path.Combine(Path.GetDirectoryName(Path.GetFullPath(file))!, Name, folder, $"{Path.GetFileName(file)}.{suffix}");
}
