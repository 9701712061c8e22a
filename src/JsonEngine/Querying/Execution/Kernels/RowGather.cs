using System.Numerics;
using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.CompilerServices;

namespace JsonEngine.Querying.Kernels;

/// <summary>A row of one of several segments.</summary>
internal readonly record struct RowId(int Part, int Row);

/// <summary>
/// Copies some rows of several segments, in any order, into chunks of their own. The rows are lined up by segment once, so that each
/// column is then copied by a tight loop in its stored type.
/// </summary>
internal sealed class RowGather
{
    private readonly Scratch _scratch;
    private readonly int _count;
    private readonly List<Run> _runs = [];

    // Lined up by part: where each row is, and where it goes.
    private readonly int[] _rows, _places;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RowGather(ReadOnlySpan<RowId> ids, int partCount, Scratch scratch)
    {
        (_scratch, _count, _rows, _places) = (scratch, ids.Length, scratch.Rent<int>(ids.Length), scratch.Rent<int>(ids.Length));
        int[] next = scratch.Filled<int>(partCount);
        foreach (var id in ids)
        {
            next[id.Part]++;
        }

        for (int part = 0, start = 0; part < partCount; part++)
        {
            if (next[part] > 0)
            {
                _runs.Add(new Run(part, start, next[part]));
            }

            (next[part], start) = (start, start + next[part]);
        }

        for (int place = 0; place < ids.Length; place++)
        {
            int position = next[ids[place].Part]++;
            (_rows[position], _places[position]) = (ids[place].Row, place);
        }
    }

    /// <summary>Rows of one segment, which is part 0.</summary>
    public RowGather(ReadOnlySpan<int> rows, Scratch scratch)
    {
        (_scratch, _count, _rows, _places) = (scratch, rows.Length, scratch.Rent<int>(rows.Length), scratch.Rent<int>(rows.Length));
        rows.CopyTo(_rows);
        Gather.Count(_places.AsSpan(0, _count));
        _runs.Add(new Run(0, 0, _count));
    }

    /// <summary>The selected rows of one segment, which is part 0.</summary>
    public RowGather(Selection rows, Scratch scratch)
        : this(rows.Rows, scratch)
    {
    }

    /// <summary>The rows with the given columns, or with all.</summary>
    public Segment From(TableSchema schema, IReadOnlySet<int>? columns, Func<int, Segment> segmentOfPart)
    {
        var chunks = new Chunk?[schema.Columns.Count];
        foreach (var column in schema.Columns)
        {
            if (columns?.Contains(column.Index) != false)
            {
                chunks[column.Index] = From(column.Field, part => segmentOfPart(part)[column.Index]);
            }
        }

        return new Segment(_count, chunks);
    }

    public Chunk From(Field field, Func<int, Chunk> chunkOfPart)
    {
        var sources = _runs.ConvertAll(run => new Source(run, chunkOfPart(run.Part)));
        var validity = Flags(sources, static chunk => chunk.Validity, otherwise: true);
        sources.RemoveAll(source => source.Chunk is NullChunk);
        using var scratch = new Scratch();
        return field.Type switch
        {
            ColumnType.Object => new ObjectChunk(_count, validity),
            ColumnType.List => Lists(field, sources, validity),
            ColumnType.Text or ColumnType.Json => Texts(sources, validity, scratch),
            ColumnType.Number when sources.Exists(source => source.Chunk is NumericChunk<double>) =>
                NumericChunks.Wrap<double>(Numbers(sources, new double[_count]), validity),
            _ => NumericChunks.Narrow<long>(Numbers(sources, scratch.Filled<long>(_count)).AsSpan(0, _count), validity),
        };
    }

    // Lengths by place, from index 1, become the offsets at which the places start. Returns the total.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long Accumulate(int[] offsets)
    {
        long total = 0;
        for (int i = 1; i < offsets.Length; i++)
        {
            offsets[i] = (int)(total += offsets[i]);
        }

        return total;
    }

    private ReadOnlySpan<int> RowsOf(Run run) => _rows.AsSpan(run.Start, run.Count);

    private ReadOnlySpan<int> PlacesOf(Run run) => _places.AsSpan(run.Start, run.Count);

    // One bit a row. An empty bitmap, taken or given, stands for all rows having the usual value.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlyMemory<ulong> Flags(List<Source> sources, Func<Chunk, ReadOnlyMemory<ulong>> flagsOf, bool otherwise)
    {
        ulong[]? flags = null;
        ulong usual = otherwise ? 1UL : 0;
        foreach (var (run, chunk) in sources)
        {
            if (flagsOf(chunk).Span is not { IsEmpty: false } bits)
            {
                continue;
            }

            if (flags is null)
            {
                flags = new ulong[Bits.WordsFor(_count)];
                if (otherwise)
                {
                    Bits.SetAll(flags, _count);
                }
            }

            ReadOnlySpan<int> rows = RowsOf(run), places = PlacesOf(run);
            for (int i = 0; i < rows.Length; i++)
            {
                flags[places[i] >> 6] ^= ((bits[rows[i] >> 6] >> rows[i] & 1) ^ usual) << places[i];
            }
        }

        return Bits.Count(flags) == (otherwise ? _count : 0) ? default : flags;
    }

    private T[] Numbers<T>(List<Source> sources, T[] values)
        where T : unmanaged, INumber<T>
    {
        foreach (var (run, chunk) in sources)
        {
            var copier = new Copier<T>(RowsOf(run), PlacesOf(run), values);
            ((NumericChunk)chunk).Accept(ref copier);
        }

        return values;
    }

    private TextChunk Texts(List<Source> sources, ReadOnlyMemory<ulong> validity, Scratch scratch)
    {
        var embedded = Flags(sources, static chunk => ((TextChunk)chunk).Embedded, otherwise: false);
        long[] entries = scratch.Filled<long>(_count);
        long dictionaryEntries = 0;
        foreach (var (run, chunk) in sources)
        {
            var texts = (TextChunk)chunk;
            var copier = new Copier<long>(RowsOf(run), PlacesOf(run), entries);
            texts.Codes?.Accept(ref copier);
            dictionaryEntries += texts.Codes is null ? _count : texts.Pool.Count;
        }

        return dictionaryEntries > 0 && dictionaryEntries <= _count / 2
            ? new TextChunk(Recode(sources, entries), NumericChunks.Narrow<long>(entries.AsSpan(0, _count), validity), validity)
            {
                Embedded = embedded,
            }
            : new TextChunk(Spell(sources, entries), null, validity) { Embedded = embedded };
    }

    // Texts that repeat stay a dictionary: the entries become those of one pool for all parts.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private TextPool Recode(List<Source> sources, long[] entries)
    {
        var joined = new TextInterner();
        foreach (var (run, chunk) in sources)
        {
            var pool = ((TextChunk)chunk).Pool;
            var present = chunk.Validity.Span;
            int[] codes = new int[pool.Count];
            for (int entry = 0; entry < codes.Length; entry++)
            {
                codes[entry] = joined.Intern(pool[entry]);
            }

            ReadOnlySpan<int> rows = RowsOf(run), places = PlacesOf(run);
            for (int i = 0; i < rows.Length; i++)
            {
                entries[places[i]] = present.IsEmpty || Bits.Get(present, rows[i]) ? codes[entries[places[i]]] : 0;
            }
        }

        return joined.ToPool();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private TextPool Spell(List<Source> sources, long[] entries)
    {
        int[] offsets = new int[_count + 1];

        // From here on an entry is the offset of its first byte.
        foreach (var (run, chunk) in sources)
        {
            var texts = (TextChunk)chunk;
            var present = chunk.Validity.Span;
            ReadOnlySpan<int> rows = RowsOf(run), places = PlacesOf(run), starts = texts.Pool.Offsets.Span;
            for (int i = 0; i < rows.Length; i++)
            {
                int entry = texts.Codes is null ? rows[i] : (int)entries[places[i]];
                entries[places[i]] = starts[entry];
                offsets[places[i] + 1] = present.IsEmpty || Bits.Get(present, rows[i]) ? starts[entry + 1] - starts[entry] : 0;
            }
        }

        byte[] bytes = [];
        Growth.Ensure(ref bytes, Accumulate(offsets));
        foreach (var (run, chunk) in sources)
        {
            var from = ((TextChunk)chunk).Pool.Bytes.Span;
            foreach (int place in PlacesOf(run))
            {
                from.Slice((int)entries[place], offsets[place + 1] - offsets[place]).CopyTo(bytes.AsSpan(offsets[place]));
            }
        }

        return new TextPool(bytes, offsets);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ListChunk Lists(Field field, List<Source> sources, ReadOnlyMemory<ulong> validity)
    {
        int[] offsets = new int[_count + 1];
        foreach (var (run, chunk) in sources)
        {
            ReadOnlySpan<int> rows = RowsOf(run), places = PlacesOf(run), starts = ((ListChunk)chunk).Offsets.Span;
            for (int i = 0; i < rows.Length; i++)
            {
                offsets[places[i] + 1] = starts[rows[i] + 1] - starts[rows[i]];
            }
        }

        var elements = _scratch.Take<RowId>(checked((int)Accumulate(offsets))).Span;
        for (int source = 0; source < sources.Count; source++)
        {
            var (run, chunk) = sources[source];
            ReadOnlySpan<int> rows = RowsOf(run), places = PlacesOf(run), starts = ((ListChunk)chunk).Offsets.Span;
            for (int i = 0; i < rows.Length; i++)
            {
                for (int from = starts[rows[i]], to = offsets[places[i]]; to < offsets[places[i] + 1]; from++, to++)
                {
                    elements[to] = new RowId(source, from);
                }
            }
        }

        var items = new RowGather(elements, sources.Count, _scratch)
            .From(new TableSchema("", field.Children), null, source => ((ListChunk)sources[source].Chunk).Elements);
        return new ListChunk(offsets, items, validity);
    }

    private sealed record Run(int Part, int Start, int Count);

    private sealed record Source(Run Run, Chunk Chunk);

    private readonly ref struct Copier<TWide>(ReadOnlySpan<int> rows, ReadOnlySpan<int> places, TWide[] destination) : INumericVisitor
        where TWide : unmanaged, INumber<TWide>
    {
        private readonly ReadOnlySpan<int> _rows = rows, _places = places;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Visit<T>(NumericChunk<T> chunk)
            where T : unmanaged, INumber<T>, IMinMaxValue<T>
        {
            var values = chunk.Values.Span;
            for (int i = 0; i < _rows.Length; i++)
            {
                destination[_places[i]] = TWide.CreateTruncating(values[_rows[i]]);
            }
        }
    }
}
