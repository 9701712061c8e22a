using System.Text;
using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Erasing;
using JsonEngine.Indexing;
using JsonEngine.Input;
using JsonEngine.Loading;
using JsonEngine.Storage;
using JsonEngine.Stores;
using JsonEngine.Tests.Loading;
using static System.FormattableString;

namespace JsonEngine.Tests.History;

/// <summary>A directory with a channel of <see cref="Sample.Schema"/>, in blocks so small that 400 lines make two parts.</summary>
public abstract class HistoryTest : IDisposable
{
    private protected const int BlockBytes = 400;

    private int _rolls;

    private protected static IndexSettings Settings { get; } = new() { BlockBytes = BlockBytes };

    private protected static ReadOptions Reading { get; } = new() { BlockBytes = BlockBytes, SkipBadLines = true };

    private protected TempDirectory Temp { get; } = new();

    private protected string Active => Temp.PathOf("sample.jsonl");

    private protected string[] IndexPaths => [.. IndexFiles.List(Temp.Path).Select(file => file.Path).Order(StringComparer.Ordinal)];

    public void Dispose()
    {
        Temp.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>Its time grows with its id, its model is one of seven, and its input is too long for the index.</summary>
    private protected static string Line(int id) =>
        Invariant($$"""{"id":{{id}},"model":"m{{id % 7}}","at":{{1_700_000_000 + id}},"latency_ms":{{id * 37 % 101}}.1,""")
        + Invariant($"\"input\":\"{id} {new string('x', 70)}\\né\"}}");

    private protected static string[] Lines(int from, int count) => [.. Enumerable.Range(from, count).Select(Line)];

    private protected static byte[] Pack(string text, FileCompression compression)
    {
        var packed = new MemoryStream();
        using (var content = Compressed.Compress(packed, compression))
        {
            content.Write(Encoding.UTF8.GetBytes(text));
        }

        return packed.ToArray();
    }

    private protected void Append(params IEnumerable<string> lines) => AtomicFile.AppendLines(Active, lines);

    /// <summary>Rolls the active file. Zstd is joined from small frames on request, so that it can be read by range.</summary>
    private protected string Roll(FileCompression compression = FileCompression.None, bool inFrames = false)
    {
        string path = Temp.PathOf(Invariant($"sample.20260101T0000{++_rolls:00000}Z-0000.jsonl"));
        File.Move(Active, path);
        if (compression != FileCompression.None)
        {
            string text = File.ReadAllText(path);
            File.Delete(path);
            path += Compressed.ExtensionOf(compression);
            File.WriteAllBytes(
                path, inFrames ? [.. text.Chunk(900).SelectMany(part => Pack(new(part), compression))] : Pack(text, compression));
        }

        return path;
    }

    private protected IReadOnlyList<IndexResult> Index() => DirectoryIndex.Update(Temp.Path, Settings);

    private protected ErasureResult Erase(string condition, Disk? disk = null) =>
        Eraser.Run(Temp.Path, condition, disk ?? Disk.Real, Settings);

    /// <summary>The answer of a scan with its bad lines, or its error; and how many blocks of data its last pass read.</summary>
    private protected (string Answer, long BlocksRead) Scan(
        TableSchema? schema, Func<TextQuery, TextQuery> query, ReadOptions? options = null)
    {
        var files = new FileSource(InputSet.FromPaths([Temp.Path]), schema, options ??= Reading);
        var engine = new ScanEngine(new WarningSource(files, options));
        try
        {
            string rows = query(new StoreData(engine).Query()).ToTable().ToString(ResultFormat.Jsonl);
            return (rows + string.Join('\n', files.Report.BadLines), files.BlocksRead);
        }
        catch (JsonEngineException error)
        {
            return (error.Message, files.BlocksRead);
        }
    }

    /// <summary>The same answer from a load of every line, which uses neither the index nor a sieve.</summary>
    private protected string Load(TableSchema? schema, Func<TextQuery, TextQuery> query, ReadOptions? options = null)
    {
        try
        {
            var store = StoreData.Load(InputSet.FromPaths([Temp.Path]), schema, options ?? Reading);
            return query(store.Query()).ToTable().ToString(ResultFormat.Jsonl) + string.Join('\n', store.Report.BadLines);
        }
        catch (JsonEngineException error)
        {
            return error.Message;
        }
    }
}
