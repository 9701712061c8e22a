using JsonEngine.Cli.Terminal;

namespace JsonEngine.Cli;

/// <summary>Tells Arrow and Parquet files from JSON by their extension.</summary>
internal static class ColumnarPaths
{
    public static bool IsArrow(string path) => Path.GetExtension(path).ToUpperInvariant() is ".ARROW" or ".FEATHER";

    public static bool IsParquet(string path) => Path.GetExtension(path).ToUpperInvariant() is ".PARQUET";

    public static bool IsColumnar(string path) => IsArrow(path) || IsParquet(path);

    /// <summary>The files, or null if the paths are JSON input. They stay open until the command ends.</summary>
    public static ColumnarFile? Open(IReadOnlyList<string> paths) =>
        !paths.Any(IsColumnar) ? null
        : paths.All(IsArrow) ? ArrowFile.Open(paths)
        : paths.All(IsParquet) ? ParquetFile.Open(paths)
        : throw new UsageException("JSON, Arrow and Parquet files cannot be read together. Convert them to one format first.");
}
