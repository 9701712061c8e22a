using JsonEngine.Columns;
using Microsoft.Win32.SafeHandles;

namespace JsonEngine.Arrow;

/// <summary>One open file, as batches of rows under the file's own schema. Thread-safe.</summary>
internal abstract class StoredTable : IDisposable
{
    private const int MaxDepth = 64;

    private readonly string _format;

    protected StoredTable(string path, string format)
    {
        (Path, _format) = (path, format);
        File = System.IO.File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
    }

    public string Path { get; }

    public TableSchema Schema { get; private set; } = new("", []);

    public int BatchCount { get; private set; }

    protected SafeFileHandle File { get; }

    /// <summary>One batch, with at least the given columns.</summary>
    public Segment Read(int batch, IReadOnlySet<int> columns)
    {
        ObjectDisposedException.ThrowIf(File.IsClosed, typeof(ColumnarFile));
        return Guard(() => ReadBatch(batch, columns));
    }

    /// <summary>Keeps what was read from crashing its reader until the hold is disposed, even if the file is disposed first.</summary>
    public virtual IDisposable? Hold() => null;

    public virtual void Dispose() => File.Dispose();

    protected abstract Segment ReadBatch(int batch, IReadOnlySet<int> columns);

    /// <summary>Reads what the file says of itself. Any failure closes it.</summary>
    protected void Open(Func<(IReadOnlyList<Field> Fields, IReadOnlyDictionary<string, string>? Metadata, int Batches)> readFooter)
    {
        try
        {
            (Schema, BatchCount) = Guard(() =>
            {
                var (fields, metadata, batches) = readFooter();
                return DepthOf(fields) > 2 * MaxDepth
                    ? throw new InvalidDataException($"Its columns are nested more than {MaxDepth} levels deep.")
                    : (new TableSchema("", FileMetadata.Apply(Path, metadata, fields)), batches);
            });
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    protected bool Has(ReadOnlySpan<byte> mark, long offset)
    {
        Span<byte> found = stackalloc byte[mark.Length];
        return offset >= 0 && found[..RandomAccess.Read(File, found, offset)].SequenceEqual(mark);
    }

    /// <summary>Checks that the file starts and ends with a mark.</summary>
    protected void RequireMarks(ReadOnlySpan<byte> mark)
    {
        string? fault = !Has(mark, 0) ? $"is not in the {_format} file format"
            : !Has(mark, RandomAccess.GetLength(File) - mark.Length) ? "is cut short, or is still being written"
            : null;
        if (fault is not null)
        {
            throw new InputException(Path, $"{Path} {fault}.");
        }
    }

    private static int DepthOf(IReadOnlyList<Field> fields) => fields.Select(field => 1 + DepthOf(field.Children)).DefaultIfEmpty().Max();

    // On damaged input the libraries throw nearly anything, out of memory included, when a length is absurd.
    private T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception exception) when (exception is not JsonEngineException)
        {
            ObjectDisposedException.ThrowIf(File.IsClosed, typeof(ColumnarFile));
            string verdict = exception is NotSupportedException or NotImplementedException or InsufficientMemoryException
                ? $"uses a part of {_format} that is not supported"
                : "is damaged";
            throw new InputException(Path, $"{Path} {verdict}: {exception.Message}", exception);
        }
    }
}
