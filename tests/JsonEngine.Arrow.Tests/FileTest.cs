using System.Text;
using JsonEngine.Columns;
using JsonEngine.Querying.Results;

namespace JsonEngine.Arrow.Tests;

public abstract class FileTest : IDisposable
{
    private readonly List<ColumnarFile> _opened = [];

    public static TheoryData<string> Formats => ["arrow", "parquet"];

    private protected TempDirectory Temp { get; } = new();

    public void Dispose()
    {
        _opened.ForEach(file => file.Dispose());
        Temp.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>A small file that another program wrote.</summary>
    protected static string Case(string name) => Repository.PathOf($"tests/JsonEngine.Arrow.Tests/Fixtures/Foreign/{name}");

    protected static MemoryStream Utf8(string text) => new(Encoding.UTF8.GetBytes(text));

    /// <summary>Every row as a line of nested JSON.</summary>
    protected static string[] Lines(LogStore store)
    {
        using var output = new MemoryStream();
        var rows = store.Data.All();
        ResultWriter.WriteJson(
            output, rows.Run(rows.Plan.AllColumns), false, (json, segment, row) => RowJson.WriteRow(json, rows.Schema, segment, row));
        return Encoding.UTF8.GetString(output.ToArray()).Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }

    protected string Save(RowExport rows, string format, string name = "rows")
    {
        string path = Temp.PathOf($"{name}.{format}");
        (format == "arrow" ? rows.ToArrowFile : (Action<string>)rows.ToParquetFile)(path);
        return path;
    }

    protected string Save(string jsonl, string format, string name = "rows") =>
        Save(LogStore.ScanJsonl(Utf8(jsonl)).Export(), format, name);

    protected ColumnarFile Open(params string[] paths)
    {
        _opened.Add(paths[0].EndsWith("arrow", StringComparison.Ordinal) ? ArrowFile.Open(paths) : ParquetFile.Open(paths));
        return _opened[^1];
    }
}
