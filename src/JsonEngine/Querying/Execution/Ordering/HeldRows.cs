using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Ordering;

/// <summary>Rows, and their sort keys at the same row numbers.</summary>
internal sealed record KeyedRows(RowBatch Rows, Chunk[] Keys);

/// <summary>The rows that wait for a sort. A loaded table's are only pointed at; a scan's are copied, to let their segment go.</summary>
internal sealed class HeldRows(
    TableSchema schema, IReadOnlyList<SortKey> keys, IReadOnlySet<int> columns, bool isLoaded, RunSettings settings)
{
    public const int RowsPerSegment = 16_384;

    private readonly bool _hasComputedKeys = keys.Any(key => key.Value is not ColumnRef);

    public List<KeyedRows> Parts { get; } = [];

    public long Count { get; private set; }

    /// <summary>Whether holding rows takes no memory for their columns.</summary>
    public bool IsLoaded => isLoaded;

    public KeyedRows WithKeys(RowBatch batch, Evaluator rows) => new(batch, [.. keys.Select(key => rows.Evaluate(key.Value))]);

    /// <summary>Makes rows outlast the scratch memory of their keys. It runs on any thread, and keeps the rows' order.</summary>
    public KeyedRows Detach(KeyedRows part, Scratch scratch)
    {
        var (batch, rows) = (part.Rows, part.Rows.Select(scratch));
        if (rows.Count <= rows.SegmentRows / (isLoaded ? 64 : 2) && (_hasComputedKeys || !isLoaded))
        {
            return Copy(new RowGather(rows, scratch), [part]);
        }

        if (!_hasComputedKeys)
        {
            return part;
        }

        var all = new RowGather(RowBatch.All(batch.Segment).Select(scratch), scratch);
        return part with
        {
            Keys = [.. keys.Select((key, i) => key.Value is ColumnRef ? part.Keys[i] : all.From(FieldOf(key), _ => part.Keys[i]))],
        };
    }

    public void Add(KeyedRows part)
    {
        Parts.Add(part);
        Count += part.Rows.Count;
    }

    public void Clear()
    {
        Parts.Clear();
        Count = 0;
    }

    public KeyWords[] WordsOf(List<KeyedRows> parts) =>
        [.. keys.Select((key, i) => new KeyWords(key, [.. parts.Select(part => part.Keys[i])]))];

    /// <summary>The rows at the window's places in the order of the keys.</summary>
    public RowId[] Sort(List<KeyedRows> parts, Window window) =>
        new RowSorter(WordsOf(parts)).Sort(parts.ConvertAll(part => part.Rows), window, settings);

    /// <summary>Lets go of all rows but these, which are held in this order from now on.</summary>
    public void KeepOnly(ReadOnlyMemory<RowId> ids)
    {
        List<KeyedRows> kept = [.. InSegments(ids, gather => Copy(gather, Parts))];
        Clear();
        kept.ForEach(Add);
    }

    public IEnumerable<RowBatch> Give(ReadOnlyMemory<RowId> ids) =>
        InSegments(ids, gather => RowBatch.All(gather.From(schema, columns, part => Parts[part].Rows.Segment)));

    /// <summary>The rows in the order in which they are held.</summary>
    public RowBatch[] GiveInPlace(ReadOnlySpan<RowId> ids)
    {
        RowBatch[] batches = [.. Parts.Select(part => part.Rows with { Mask = new ulong[part.Rows.Mask.Length] })];
        foreach (var id in ids)
        {
            Bits.Set(batches[id.Part].Mask, id.Row);
        }

        return batches;
    }

    private static Field FieldOf(SortKey key) =>
        key.Value is ColumnRef reference ? reference.Column.Field : new("", key.Value.Type);

    private IEnumerable<T> InSegments<T>(ReadOnlyMemory<RowId> ids, Func<RowGather, T> copy)
    {
        int segments = (ids.Length + RowsPerSegment - 1) / RowsPerSegment;
        return segments == 1
            ? [CopyOne(0)]
            : OrderedParallel.Select(Enumerable.Range(0, segments), CopyOne, settings.MaxThreads, settings.Cancellation);

        T CopyOne(int segment)
        {
            using var scratch = new Scratch();
            var rest = ids.Span[(segment * RowsPerSegment)..];
            return copy(new RowGather(rest[..Math.Min(rest.Length, RowsPerSegment)], Parts.Count, scratch));
        }
    }

    private KeyedRows Copy(RowGather gather, List<KeyedRows> parts)
    {
        var segment = gather.From(schema, columns, part => parts[part].Rows.Segment);
        return new(RowBatch.All(segment), [.. keys.Select((key, i) =>
            (key.Value is ColumnRef reference ? segment.Find(reference.Column.Index) : null)
                ?? gather.From(FieldOf(key), part => parts[part].Keys[i]))]);
    }
}
