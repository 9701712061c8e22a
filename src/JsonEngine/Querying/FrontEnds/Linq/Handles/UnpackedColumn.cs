using System.Numerics;
using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;

namespace JsonEngine.Querying.Handles;

/// <summary>A chunk in plain arrays, from which one row is read with no call. They last as long as their scratch memory.</summary>
internal sealed class UnpackedColumn
{
    private readonly ulong[] _present;

    private UnpackedColumn(Chunk chunk, Scratch scratch)
    {
        _present = scratch.Filled(Bits.WordsFor(chunk.Length), ulong.MaxValue);
        chunk.Validity.Span.CopyTo(_present);
    }

    /// <summary>Integers, times and booleans, or the codes of <see cref="Texts"/>.</summary>
    public long[] Wholes { get; private init; } = [];

    public double[] Numbers { get; private init; } = [];

    public string[] Texts { get; private init; } = [];

    /// <summary>Null for values that are not worth it, as texts that seldom repeat.</summary>
    public static UnpackedColumn? Of(ColumnInfo column, Chunk? chunk, Scratch scratch) => (column.Type, chunk) switch
    {
        (ColumnType.Number, NumericChunk numbers) => new(chunk, scratch) { Numbers = Widened<double>(numbers, scratch) },
        (_, NumericChunk wholes) => new(chunk, scratch) { Wholes = Widened<long>(wholes, scratch) },
        (ColumnType.Text, TextChunk { Codes: { } codes, Pool: { Count: <= 1024 } pool }) => new(chunk, scratch)
        {
            Wholes = Widened<long>(codes, scratch),
            Texts = [.. Enumerable.Range(0, pool.Count).Select(pool.GetSharedString)],
        },
        _ => null,
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Has(int row) => (_present[row >> 6] >> row & 1) != 0;

    private static T[] Widened<T>(NumericChunk chunk, Scratch scratch)
        where T : unmanaged, INumber<T>
    {
        T[] values = scratch.Rent<T>(chunk.Length);
        Widening.Copy(chunk, 0, values.AsSpan(0, chunk.Length));
        return values;
    }
}
