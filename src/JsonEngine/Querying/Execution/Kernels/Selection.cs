using System.Numerics;
using System.Runtime.CompilerServices;
using JsonEngine.Columns;

namespace JsonEngine.Querying.Kernels;

/// <summary>The rows of a segment that a step works on: all of them, or those of a bitmap.</summary>
internal sealed class Selection
{
    private readonly Scratch _scratch;
    private int[]? _rows;
    private Dictionary<Chunk, Array>? _picked;

    public Selection(int segmentRows, ReadOnlyMemory<ulong> mask, Scratch scratch)
    {
        _scratch = scratch;
        Mask = mask;
        Count = Bits.Count(mask.Span);
        SegmentRows = segmentRows;
    }

    public ReadOnlyMemory<ulong> Mask { get; }

    public int Count { get; }

    public int SegmentRows { get; }

    public bool IsAll => Count == SegmentRows;

    /// <summary>The selected rows in order, listed at first use: a mere count never needs them.</summary>
    public ReadOnlySpan<int> Rows
    {
        get
        {
            if (_rows is null)
            {
                _rows = _scratch.Rent<int>(Count + 8);
                Masks.ListRows(Mask.Span, _rows);
            }

            return _rows.AsSpan(0, Count);
        }
    }

    public int RowAt(int position) => IsAll ? position : Rows[position];

    /// <summary>Given a code for each selected row, replaces those of the rows where a chunk has no value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MarkMissing<T>(Chunk chunk, Span<T> codes, T missing)
        where T : unmanaged, IBinaryInteger<T>
    {
        if (!chunk.HasNulls)
        {
            return;
        }

        var validity = chunk.Validity.Span;
        var rows = Rows;
        for (int i = 0; i < rows.Length; i++)
        {
            var isPresent = T.Zero - T.CreateTruncating(validity[rows[i] >> 6] >> rows[i] & 1);
            codes[i] = (codes[i] & isPresent) | (missing & ~isPresent);
        }
    }

    /// <summary>The values at the selected rows, side by side, so that the loops after this one need no indirection.</summary>
    public ReadOnlySpan<T> Pick<T>(NumericChunk<T> chunk)
        where T : unmanaged, INumber<T>, IMinMaxValue<T>
    {
        if (IsAll)
        {
            return chunk.Values.Span;
        }

        // Several aggregates of one column fetch it from memory once.
        if (!(_picked ??= []).TryGetValue(chunk, out var picked))
        {
            _picked[chunk] = picked = _scratch.Rent<T>(Count);
            Gather.Copy(chunk.Values.Span, Rows, (T[])picked);
        }

        return ((T[])picked).AsSpan(0, Count);
    }
}
