using JsonEngine.Columns;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Ordering;
using JsonEngine.Querying.Plan;
using JsonEngine.Simd;

namespace JsonEngine.Stores;

/// <summary>The first rows of a sort, as far as its first key tells. The earlier a row sorts, the higher its rank.</summary>
internal sealed record FirstRows(Expr Key, bool IsDescending, int Count)
{
    /// <summary>A missing value is the least, along with NaN. A text goes by its first bytes.</summary>
    public long RankOf(Chunk keys, int row)
    {
        long value = keys switch
        {
            _ when keys.IsNull(row) => long.MinValue,
            TextChunk texts => (long)KeyWords.Of(texts.GetUtf8(row)) ^ long.MinValue,
            NumericChunk numbers when Key.Type != ColumnType.Number => numbers.GetInt64(row),
            NumericChunk numbers when numbers.GetDouble(row) is var number && !double.IsNaN(number) =>
                InOrder(BitConverter.DoubleToInt64Bits(number + 0.0)),
            _ => long.MinValue,
        };
        return IsDescending ? value : ~value;
    }

    /// <summary>A test that rows of at least a rank pass; null where all may.</summary>
    public Expr? TestFor(long rank)
    {
        long value = IsDescending ? rank : ~rank;
        var limit = Key.Type == ColumnType.Number
            ? Literal.Of(BitConverter.Int64BitsToDouble(InOrder(value)))
            : new Literal(Key.Type, value);
        return value is long.MinValue or long.MaxValue || Key.Type == ColumnType.Text ? null
            : IsDescending ? new Comparison(ComparisonKind.GreaterOrEqual, Key, limit)
            : new Not(new Comparison(ComparisonKind.Greater, Key, limit));
    }

    // Makes the bits of doubles sort as the doubles do, and turns them back.
    private static long InOrder(long bits) => bits < 0 ? bits ^ long.MaxValue : bits;
}

/// <summary>Keeps the rows that pass some tests and, of those, the ones that may yet be among the first of a sort.</summary>
internal sealed class RowSieve(TableSchema schema, IReadOnlySet<int> columns, List<Expr> tests, FirstRows? first, VectorWidth width)
    : IRowSieve
{
    /// <summary>The highest ranks so far, the lowest of them on top.</summary>
    private readonly PriorityQueue<byte, long> _best = new();

    /// <summary>A row of lower rank has enough rows before it. One of this very rank may still win by a later key or its place.</summary>
    private long _bar = long.MinValue;

    public IReadOnlySet<int> Columns => columns;

    public byte[] Word { get; init; } = [];

    public bool Learns => first is not null;

    public ulong[] Keep(Segment segment)
    {
        var rows = RowBatch.All(segment);
        using var scratch = new Scratch();
        var values = new Evaluator(schema, segment, scratch, width);
        foreach (var test in first?.TestFor(Volatile.Read(ref _bar)) is { } reachesBar ? tests.Append(reachesBar) : tests)
        {
            Conditions.Narrow(values, test, rows.Mask);
        }

        if (first is not null && !Masks.IsEmpty(rows.Mask))
        {
            KeepFirst(values.Evaluate(first.Key, scratch.Copy(rows.Mask)), first, rows);
        }

        return rows.Mask;
    }

    public void Restart() => _best.Clear();

    private void KeepFirst(Chunk keys, FirstRows order, RowBatch rows)
    {
        List<(int Row, long Rank)> hopeful = [.. rows.Rows.Select(row => (row, order.RankOf(keys, row)))];
        long bar;
        lock (_best)
        {
            foreach (var (_, rank) in hopeful)
            {
                if (_best.Count < order.Count)
                {
                    _best.Enqueue(0, rank);
                }
                else
                {
                    _best.EnqueueDequeue(0, rank);
                }
            }

            bar = _bar = _best.Count == order.Count && _best.TryPeek(out _, out long lowest) ? Math.Max(_bar, lowest) : _bar;
        }

        foreach (var (row, _) in hopeful.Where(candidate => candidate.Rank < bar))
        {
            Bits.Clear(rows.Mask, row);
        }
    }
}
