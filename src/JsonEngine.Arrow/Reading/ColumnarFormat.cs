using JsonEngine.Input;

namespace JsonEngine.Arrow;

/// <summary>Finds and opens the files of one format.</summary>
internal sealed class ColumnarFormat(string name, string[] extensions, Func<string, StoredTable> open)
{
    // Beside the files of such a table lie others that it has deleted or not yet committed, and only its log tells them apart.
    private static readonly (string Directory, string Pattern, string Name)[] TableLogs =
        [("_delta_log", "*", "a Delta Lake"), (".hoodie", "*", "a Hudi"), ("metadata", "*.metadata.json", "an Iceberg")];

    public static ColumnarFormat Arrow { get; } =
        new("Arrow", [".arrow", ".arrows", ".feather", ".ipc"], path => new ArrowTable(path));

    public static ColumnarFormat Parquet { get; } = new("Parquet", [".parquet", ".parq", ".pq"], path => new ParquetTable(path));

    public StoredTable Open(string file) => open(file);

    public bool HasExtension(string path) => extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);

    /// <summary>The files that a file, a directory or a pattern stands for, in reading order.</summary>
    public List<string> Expand(string path)
    {
        if (File.Exists(path))
        {
            return [path];
        }

        if (!Directory.Exists(path) && !Glob.IsPattern(path))
        {
            throw new FileNotFoundException($"{path} does not exist.", path);
        }

        // A pattern that names no extension also meets the writer's bookkeeping.
        var matches = Directory.Exists(path) ? [path] : Glob.Expand(path).Where(match => HasExtension(match) || !IsBookkeeping(match));
        List<string> files =
            [.. matches.Order(StringComparer.Ordinal).SelectMany(match => Directory.Exists(match) ? FilesIn(match) : [match]).Distinct()];
        return files.Count > 0 ? files : throw new FileNotFoundException(
            Directory.Exists(path) ? $"{path} holds no {name} file." : $"No file matches {path}.", path);
    }

    /// <summary>The files of this format in a directory and those below it, found as they are asked for.</summary>
    public IEnumerable<string> FilesIn(string directory)
    {
        foreach (var log in TableLogs)
        {
            if (new DirectoryInfo(Path.Join(directory, log.Directory)) is { Exists: true } found && found.EnumerateFiles(log.Pattern).Any())
            {
                throw new InputException(
                    directory, $"{directory} is {log.Name} table, whose log says which of its files count. Export it, or name the files.");
            }
        }

        // A link is followed only to a partition, since one that points upwards would never end.
        return Directory.EnumerateFileSystemEntries(directory).Where(entry => !IsBookkeeping(entry)).Order(StringComparer.Ordinal)
            .SelectMany(entry => new DirectoryInfo(entry) is { Exists: true } child
                ? child.LinkTarget is null || child.Name.Contains('=') ? FilesIn(entry) : []
                : HasExtension(entry) || IsUnnamedParquet(entry) ? [entry] : []);
    }

    /// <summary>Whether a writer keeps this for itself, as with _SUCCESS, _temporary and .part-0.crc.</summary>
    public static bool IsBookkeeping(string path) =>
        Path.GetFileName(path) is var name && (name.StartsWith('.') || (name.StartsWith('_') && !name.Contains('=')));

    // Hive, Trino and Athena give their files no extension.
    private bool IsUnnamedParquet(string file)
    {
        if (this != Parquet || Path.HasExtension(file) || new FileInfo(file) is not { Exists: true, Length: > 0 })
        {
            return false;
        }

        using var handle = File.OpenHandle(file, share: FileShare.ReadWrite | FileShare.Delete);
        Span<byte> mark = stackalloc byte[4];
        return mark[..RandomAccess.Read(handle, mark, 0)].SequenceEqual("PAR1"u8);
    }
}
