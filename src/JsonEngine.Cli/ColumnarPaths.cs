using JsonEngine.Arrow;
using JsonEngine.Cli.Terminal;
using JsonEngine.Input;

namespace JsonEngine.Cli;

/// <summary>Tells Arrow and Parquet from JSON: a file by its extension, and a directory or a pattern by the files that it holds.</summary>
internal static class ColumnarPaths
{
    /// <summary>Whether an output of this name is to be an Arrow file.</summary>
    public static bool IsArrow(string path) => Path.GetExtension(path).ToUpperInvariant() is ".ARROW" or ".FEATHER";

    public static bool IsParquet(string path) => ColumnarFormat.Parquet.HasExtension(path);

    public static bool IsColumnar(string path) => FormatOf(path) is not null;

    /// <summary>The files, or null if the paths are JSON input. They stay open until the command ends.</summary>
    public static ColumnarFile? Open(IReadOnlyList<string> paths) => paths.Select(FormatOf).Distinct().ToList() switch
    {
        [] or [null] => null,
        [var format] => format == ColumnarFormat.Arrow ? ArrowFile.Open(paths) : ParquetFile.Open(paths),
        _ => throw new UsageException("JSON, Arrow and Parquet files cannot be read together. Convert them to one format first."),
    };

    private static ColumnarFormat? FormatOf(string path) =>
        ColumnarFormat.Parquet.HasExtension(path) ? ColumnarFormat.Parquet
        : ColumnarFormat.Arrow.HasExtension(path) ? ColumnarFormat.Arrow
        : File.Exists(path) ? null
        : Directory.Exists(path) ? FormatIn(path)
        : Glob.IsPattern(path)
            ? Glob.Expand(path).Where(match => !ColumnarFormat.IsBookkeeping(match)).Order(StringComparer.Ordinal)
                .Select(FormatOf).FirstOrDefault()
        : null;

    // A directory that has JSON of its own stands for that, whatever was exported into it.
    private static ColumnarFormat? FormatIn(string directory) => InputPaths.HoldsJson(directory)
        ? null
        : new[] { ColumnarFormat.Parquet, ColumnarFormat.Arrow }.FirstOrDefault(format => format.FilesIn(directory).Any());
}
