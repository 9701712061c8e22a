using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using JsonEngine.Storage;

namespace JsonEngine.Vectors;

/// <summary>
/// 64 vectors, laid out alike in memory and in a file. Each float is split, with no loss, into the nearest bfloat16 (its high half) and the
/// remainder (its low half). A scan reads the high halves alone; the low halves are needed only for the few rows that might be hits.
/// </summary>
/// <remarks>
/// A 32-bit word holds the halves of two neighbouring dimensions, a pair. In order, a block has the high words as
/// [panel of 16 rows][pair][row], so that one register holds one pair of many rows; the low words as [row][pair]; norms; slacks; ids.
/// </remarks>
internal sealed unsafe class VectorBlock
{
    public const int Rows = 64;
    public const int PanelRows = 16;

    private const int CacheLine = 64;
    private const uint HighMask = 0xFFFF_0000;
    private const uint RoundToNearest = 0x8000;

    // Null for a block in a mapped file. The pointer below is valid only while this object is reachable.
    private readonly byte[]? _pinned;
    private readonly byte* _start;

    public VectorBlock(int dimension)
    {
        Dimension = dimension;
        _pinned = GC.AllocateArray<byte>(SizeOf(dimension) + CacheLine, pinned: true);
        _start = (byte*)(((nuint)Unsafe.AsPointer(ref _pinned[0]) + CacheLine - 1) & ~(nuint)(CacheLine - 1));
    }

    public VectorBlock(int dimension, MappedFile file, long offset)
    {
        Dimension = dimension;
        _start = file.AddressOf(offset, SizeOf(dimension));
    }

    public int Dimension { get; }

    public bool IsReadOnly => _pinned is null;

    public int Pairs => PairsOf(Dimension);

    public Span<byte> Bytes => new(_start, SizeOf(Dimension));

    public Span<double> Norms => new(RowFacts, Rows);

    /// <summary>Per row, the most by which a scan can underestimate its inner product with a unit vector.</summary>
    public Span<double> Slacks => new(RowFacts + Rows, Rows);

    public Span<long> Ids => new(RowFacts + (2 * Rows), Rows);

    private double* RowFacts => (double*)LowOf(Rows);

    public static int PairsOf(int dimension) => (dimension + 1) / 2;

    public static int SizeOf(int dimension) => Rows * ((2 * PairsOf(dimension) * sizeof(uint)) + (3 * sizeof(double)));

    /// <summary>The row's first high word. Each next one lies <see cref="PanelRows"/> words on.</summary>
    public uint* HighOf(int row)
    {
        Debug.Assert((uint)row < Rows, "The row is one of this block.");
        return (uint*)_start + (row / PanelRows * PanelRows * Pairs) + (row % PanelRows);
    }

    /// <summary>Stores a finite vector. The scratch has room for two floats a pair.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(int row, ReadOnlySpan<float> vector, double norm, long id, Span<float> scratch)
    {
        Debug.Assert(!IsReadOnly && vector.Length == Dimension, "The block is in memory, and has room for just this many values.");
        var bits = MemoryMarshal.Cast<float, uint>(vector);
        var rounded = MemoryMarshal.Cast<float, uint>(scratch);
        uint* high = HighOf(row), low = LowOf(row);
        for (int i = 0; i < bits.Length; i += 2, high += PanelRows, low++)
        {
            uint even = bits[i] + RoundToNearest;
            uint odd = (i + 1 < bits.Length ? bits[i + 1] : 0) + RoundToNearest;
            *high = (even >> 16) | (odd & HighMask);
            *low = (even & ~HighMask) | (odd << 16);
            rounded[i] = even & HighMask;
            rounded[i + 1] = odd & HighMask;
        }

        Norms[row] = norm;
        Slacks[row] = Slack(norm, Math.Sqrt(ExactMath.SquaredDistance(vector, scratch)));
        Ids[row] = id;
    }

    /// <summary>Restores a vector bit for bit into a scratch that has room for two floats a pair.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<float> Read(int row, Span<float> scratch)
    {
        var bits = MemoryMarshal.Cast<float, uint>(scratch)[..(2 * Pairs)];
        uint* high = HighOf(row), low = LowOf(row);
        for (int i = 0; i < bits.Length; i += 2, high += PanelRows, low++)
        {
            bits[i] = ((*high << 16) | (*low & ~HighMask)) - RoundToNearest;
            bits[i + 1] = ((*high & HighMask) | (*low >> 16)) - RoundToNearest;
        }

        return scratch[..Dimension];
    }

    public void CopyRow(int row, VectorBlock target, int targetRow)
    {
        Debug.Assert(!target.IsReadOnly && target.Dimension == Dimension, "The target is in memory, and laid out alike.");
        uint* from = HighOf(row), to = target.HighOf(targetRow);
        for (int i = 0, end = Pairs * PanelRows; i < end; i += PanelRows)
        {
            to[i] = from[i];
        }

        new Span<uint>(LowOf(row), Pairs).CopyTo(new Span<uint>(target.LowOf(targetRow), Pairs));
        target.Norms[targetRow] = Norms[row];
        target.Slacks[targetRow] = Slacks[row];
        target.Ids[targetRow] = Ids[row];
    }

    // For a unit vector u and x = high + rest, |u.x - u.high| <= |rest| by Cauchy-Schwarz. Rounding u to floats and summing n products in
    // floats, fused or not, errs by at most about (n + 2) * 2^-24 * |high|; twice that is allowed, and 2^-125 a term for underflow.
    // A vector so long that the sum could overflow is never ruled out.
    private double Slack(double norm, double restNorm) => norm > 1e38
        ? double.PositiveInfinity
        : restNorm + ((Dimension + 16) * (Math.ScaleB(norm + restNorm, -23) + Math.ScaleB(1, -125)));

    private uint* LowOf(int row) => (uint*)_start + ((Rows + row) * Pairs);
}
