namespace JsonEngine.Storage;

/// <summary>The hidden directory beside the data files that holds their locks and checkpoints.</summary>
internal static class StateDirectory
{
    public const string Name = ".jsonengine";

    /// <summary>For <c>data/events.jsonl</c>, the path <c>data/.jsonengine/events.jsonl.SUFFIX</c>.</summary>
    public static string PathFor(string file, string suffix) =>
        Path.Combine(Path.GetDirectoryName(Path.GetFullPath(file))!, Name, $"{Path.GetFileName(file)}.{suffix}");
}
