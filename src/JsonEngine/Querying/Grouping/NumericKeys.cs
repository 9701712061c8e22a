using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;

namespace JsonEngine.Querying.Grouping;

internal sealed class NumericKeys(bool isFloating) : KeyDictionary
{
    private readonly Int64Interner _values = new();

    public override int IdLimit => _values.Count + 1;

    /// <summary>Each selected value as 64 bits that are equal exactly when <see cref="double.Equals(double)"/> says so.</summary>
    public static ReadOnlySpan<long> BitsOf(NumericChunk chunk, bool isFloating, Selection rows, Scratch scratch)
    {
        if (!isFloating)
        {
            return Widening.As<long>(chunk, scratch, rows);
        }

        var numbers = Widening.As<double>(chunk, scratch, rows);
        var bits = scratch.Take<long>(numbers.Length).Span;
        for (int i = 0; i < bits.Length; i++)
        {
            bits[i] = numbers[i] == 0 ? 0 : BitConverter.DoubleToInt64Bits(double.IsNaN(numbers[i]) ? double.NaN : numbers[i]);
        }

        return bits;
    }

    public override Chunk Decode(ReadOnlySpan<int> ids)
    {
        var builder = new ChunkBuilder(isFloating ? ColumnType.Number : ColumnType.Integer);
        foreach (int id in ids)
        {
            if (id == 0)
            {
                builder.AddNull();
            }
            else if (isFloating)
            {
                builder.Add(BitConverter.Int64BitsToDouble(_values.Values[id - 1]));
            }
            else
            {
                builder.Add(_values.Values[id - 1]);
            }
        }

        return builder.Build();
    }

    protected override void Identify(Chunk chunk, Selection rows, Span<int> ids, Scratch scratch) =>
        _values.Intern(BitsOf((NumericChunk)chunk, isFloating, rows, scratch), ids, firstId: 1);
}
