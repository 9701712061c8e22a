using JsonEngine.Columns;
using JsonEngine.Input;
using JsonEngine.Loading;
using JsonEngine.Storage;

namespace JsonEngine.Indexing;

/// <summary>
/// Builds the parts of one file's index, in ascending order. Each takes two passes over its new lines: the first infers their columns
/// and takes their census, and the second parses them into those columns.
/// </summary>
internal sealed class PartBuilder : IDisposable
{
    private const int MaxColumns = 256;

    private readonly string _path;
    private readonly ReadOptions _options;
    private readonly LineBuffers _buffers = new();
    private readonly ParserPool _parsers;
    private readonly FileBlocks _toSurvey;
    private readonly FileBlocks _toStore;

    /// <param name="path">The data file.</param>
    /// <param name="data">Its stored bytes. Plain ones end with a line feed.</param>
    /// <param name="options">How a scan reads them.</param>
    public PartBuilder(string path, ByteSource data, ReadOptions options)
    {
        (_path, _options, _parsers) = (path, options, new ParserPool(options, ChunkMemory.Separate));
        var file = new InputFile(path, data.Length, () => new PrefixBytes(data, data.Length));
        (_toSurvey, _toStore) = (new(file, file.Open(), options, _buffers), new(file, file.Open(), options, _buffers));
    }

    /// <summary>Writes a part's blocks, and returns what commits it with its header.</summary>
    /// <param name="number">Which part.</param>
    /// <param name="coverage">The bytes that it is made from.</param>
    /// <param name="earlier">An intact part that is true of the start of those bytes.</param>
    /// <param name="permissions">Those of the data file.</param>
    public (PartWriter Writer, PartHeader Header) Build(int number, Coverage coverage, PartFile? earlier, Permissions permissions)
    {
        var text = _toSurvey.Text;
        if (!text.IsUtf8Lines)
        {
            throw new InputException(_path, $"{_path} is not UTF-8 with one record on each line.");
        }

        int first = number * PartHeader.MaxBlocks, known = earlier?.Header.BlocksWithin(text.Source.Length!.Value) ?? 0;
        Shape shapeBefore = earlier is null ? ReadPlan.For(null, null).Shape! : StoredShape.Read(earlier.Header.Shape);
        var census = earlier is null ? new KeyCensus() : KeyCensus.Read(earlier.Header.Census);
        List<bool> isPlain = [.. earlier?.Header.Blocks.Take(known).Select(block => block.IsStored) ?? []];
        var (plan, isLast) = Survey(first + known, shapeBefore, census, isPlain);

        List<ColumnInfo> columns = [.. plan.Schema.Columns.Where(IsWorthStoring).OrderBy(DepthOf).Take(MaxColumns)];
        plan = plan with { Origin = SchemaOrigin.Inferred, Columns = columns.Select(column => column.Index).ToHashSet() };
        var writer = new PartWriter(IndexFiles.PathOfPart(_path, number), columns, permissions);
        try
        {
            // Numbers and times do not keep their spelling, so a column of them that has turned into text is read again.
            int copied = earlier is not null && shapeBefore.SurvivesIn(plan.Shape!) ? known : 0;
            var view = copied > 0 ? PartView.Of(earlier!, plan) : null;
            foreach (var (index, block) in earlier?.Header.Blocks.Take(copied).Index() ?? [])
            {
                writer.Add(block, block.IsStored ? columns.ConvertAll(column => view?.Read(column.Index, index)) : []);
            }

            var parsed = InParallel(_toStore, first + copied, isPlain.Count - copied, lines => Parse(lines, plan));
            foreach (var (index, block) in parsed.Index())
            {
                bool isStored = isPlain[copied + index] && block is { Findings.Items: [], Segments.Count: <= 1 };
                writer.Add(
                    new BlockEntry(block.End, block.LineCount, isStored ? block.RowCount : -1),
                    block.Segments is [var rows] ? columns.ConvertAll(column => rows.Find(column.Index)) : []);
            }
        }
        catch
        {
            writer.Dispose();
            throw;
        }

        return (writer, new PartHeader
        {
            BlockBytes = _options.BlockBytes!.Value,
            Number = number,
            IsCompressed = text.IsCompressed,
            IsSeekable = text.Seekable is not null,
            IsLast = isLast,
            Coverage = coverage,
            Shape = StoredShape.ToBytes(plan.Shape!),
            Census = census.ToBytes(),
        });
    }

    public void Dispose()
    {
        _toSurvey.Dispose();
        _toStore.Dispose();
    }

    private static bool IsWorthStoring(ColumnInfo column) => !column.Field.IsAlwaysMissing && column.Type != ColumnType.Json
        && column.Elements is null or { IsSingleValue: true, Columns: [{ Type: not (ColumnType.List or ColumnType.Json) }] };

    private static int DepthOf(ColumnInfo column) => column.Parent is { } parent ? 1 + DepthOf(parent) : 0;

    private (ReadPlan Plan, bool IsLast) Survey(int firstBlock, Shape before, KeyCensus census, List<bool> isPlain)
    {
        var plan = ReadPlan.For(schema: null, new HashSet<int>()).Widen(before);
        bool isLast = false;
        foreach (var block in InParallel(_toSurvey, firstBlock, PartHeader.MaxBlocks - isPlain.Count, Inspect))
        {
            Volatile.Write(ref plan, ParserPool.Absorb(plan, block.Shape, _path, _options));
            census.Add(block.Census ?? new());
            isPlain.Add(block.Census is not null);
            isLast = block.IsLast;
        }

        return (plan, isLast);

        (Shape? Shape, KeyCensus? Census, bool IsLast) Inspect(Block lines)
        {
            var parsed = Parse(lines, Volatile.Read(ref plan));
            return (parsed.Plan.Shape, parsed.Findings.Items is [] ? CensusOf(lines) : null, lines.IsLast);
        }
    }

    private IEnumerable<T> InParallel<T>(FileBlocks blocks, int first, int count, Func<Block, T> work) => OrderedParallel.Select(
        blocks.From(first).Take(count),
        block =>
        {
            using var held = block.Held(_buffers);
            return work(held);
        },
        _options.MaxThreads,
        _options.Cancellation);

    private ParsedBlock Parse(Block lines, ReadPlan plan) => _parsers.Parse(lines, plan, _path, _options.Cancellation);

    /// <summary>Takes a block in which the parser found nothing to report, so that each line is blank or one sound record.</summary>
    private KeyCensus CensusOf(Block block)
    {
        var (census, strings, scratch) = (new KeyCensus(), new JsonStrings(), _buffers.TakeWindow());
        foreach (var lines in block.Read(scratch))
        {
            using var pin = lines.Pin();
            for (var rest = lines.Span; !rest.IsEmpty;)
            {
                if (LineText.Trim(LineText.TakeLine(ref rest)) is { IsEmpty: false } record)
                {
                    census.Count(record, strings);
                }
            }
        }

        _buffers.Return(scratch);
        return census;
    }
}
