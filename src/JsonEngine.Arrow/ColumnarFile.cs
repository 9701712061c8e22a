using JsonEngine.Arrow;
using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Querying.Execution;

namespace JsonEngine;

/// <summary>
/// Open files of columns, for a store's <c>From</c>. Each query reads only the columns that it uses, from the files as they were
/// when opened. Disposing closes them, and a query that is still running throws; otherwise they close once nothing uses them.
/// </summary>
public abstract class ColumnarFile : DataSource, IDisposable
{
    private readonly string[] _paths;
    private readonly ColumnarFormat _format;
    private readonly List<StoredTable> _tables;

    private protected ColumnarFile(IEnumerable<string> paths, ColumnarFormat format)
    {
        (_paths, _format) = ([.. paths], format);
        _tables = _paths.Length > 0 ? OpenTables() : throw new ArgumentException("At least one path is needed.", nameof(paths));
    }

    /// <summary>Closes the files. Stores that were opened on them throw <see cref="ObjectDisposedException"/> from then on.</summary>
    public void Dispose()
    {
        _tables.ForEach(table => table.Dispose());
        GC.SuppressFinalize(this);
    }

    internal override StoreData Open(TableSchema? schema) => Open(_tables, schema);

    private StoreData Open(List<StoredTable> tables, TableSchema? schema) =>
        new(new LocalEngine(new StoredSource(tables, schema)), refresh: () => Open(OpenTables(), schema));

    private List<StoredTable> OpenTables()
    {
        List<StoredTable> tables = [];
        try
        {
            tables.AddRange(_paths.SelectMany(_format.Expand).Select(_format.Open));
            return tables;
        }
        catch
        {
            tables.ForEach(table => table.Dispose());
            throw;
        }
    }
}

/// <summary>Arrow IPC files, also known as Feather 2, and streams. They are mapped into memory and queried where they lie.</summary>
public sealed class ArrowFile : ColumnarFile
{
    private ArrowFile(IEnumerable<string> paths)
        : base(paths, ColumnarFormat.Arrow)
    {
    }

    /// <summary>Opens files, globs or directories, in order, as one table. Directories named <c>key=value</c> give columns.</summary>
    /// <exception cref="FileNotFoundException">A file is missing.</exception>
    /// <exception cref="InputException">A file is not Arrow, is damaged, or is from a later version of JsonEngine.</exception>
    public static ArrowFile Open(params IEnumerable<string> paths) => new(paths);
}

/// <summary>Parquet files. They are smaller than Arrow files, and each query decompresses the columns that it uses.</summary>
public sealed class ParquetFile : ColumnarFile
{
    private ParquetFile(IEnumerable<string> paths)
        : base(paths, ColumnarFormat.Parquet)
    {
    }

    /// <summary>Opens files, globs or directories, in order, as one table. Directories named <c>key=value</c> give columns.</summary>
    /// <exception cref="FileNotFoundException">A file is missing.</exception>
    /// <exception cref="InputException">A file is not Parquet, is damaged, or is from a later version of JsonEngine.</exception>
    public static ParquetFile Open(params IEnumerable<string> paths) => new(paths);
}
