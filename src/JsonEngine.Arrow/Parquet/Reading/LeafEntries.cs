using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using JsonEngine.Columns;

namespace JsonEngine.Arrow;

/// <summary>One leaf of a row group: the two levels of every entry, and the values of those that are defined all the way.</summary>
internal sealed class LeafEntries(ParquetLeaf leaf, int count) : IDisposable
{
    private readonly Rented<byte> _definitions = new(leaf.Deepest.Definition > 0 ? count : 0);
    private readonly Rented<byte> _repetitions = new(leaf.Deepest.Repetition > 0 ? count : 0);

    public ParquetLeaf Leaf => leaf;

    /// <summary>Empty where the level is always zero, as are the <see cref="Repetitions"/>.</summary>
    public Span<byte> Definitions => _definitions.Span;

    public Span<byte> Repetitions => _repetitions.Span;

    public LeafValues Values { get; } = LeafValues.For(leaf.Element, count);

    /// <summary>The rows in which this leaf is defined at least so far. Empty if that is all.</summary>
    public ReadOnlyMemory<ulong> Validity(RowLevel level, int defined, int rows)
    {
        if (Repetitions.IsEmpty && !Definitions.ContainsAnyExceptInRange((byte)defined, byte.MaxValue))
        {
            return default;
        }

        var validity = new ulong[Bits.WordsFor(rows)];
        if (Repetitions.IsEmpty)
        {
            MarkEntries(Definitions, (byte)defined, validity);
        }
        else if (MarkRows(level, defined, validity) != rows)
        {
            throw Uneven();
        }

        return Bits.Count(validity) == rows ? default : validity;
    }

    /// <summary>For each row, how many elements come before it; and at the end, how many there are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] Offsets(RowLevel level, RowLevel elements, int rows)
    {
        ReadOnlySpan<byte> definitions = Definitions, repetitions = Repetitions;
        var offsets = new int[rows + 1];
        int row = 0, total = 0;
        bool isInList = false;
        for (int entry = 0; entry < definitions.Length; entry++)
        {
            bool isElement = Starts(elements, repetitions[entry], definitions[entry]);
            if (Starts(level, repetitions[entry], definitions[entry]))
            {
                offsets[row < rows ? row++ : throw Uneven()] = total;
                isInList = isElement;
            }
            else if (isElement && !isInList)
            {
                throw new InvalidDataException($"The column '{leaf.Element.Name}' goes on with a list that has not begun.");
            }

            total += isElement ? 1 : 0;
        }

        offsets[rows] = total;
        return row == rows ? offsets : throw Uneven();
    }

    public void Dispose()
    {
        _definitions.Dispose();
        _repetitions.Dispose();
        Values.Dispose();
    }

    private static bool Starts(RowLevel level, byte repetition, byte definition) =>
        repetition <= level.Repetition && definition >= level.Definition;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MarkEntries(ReadOnlySpan<byte> definitions, byte defined, Span<ulong> validity)
    {
        int entry = 0;
        for (; entry <= definitions.Length - Vector128<byte>.Count; entry += Vector128<byte>.Count)
        {
            var present = Vector128.GreaterThanOrEqual(Vector128.Create(definitions[entry..]), Vector128.Create(defined));
            validity[entry >> 6] |= (ulong)present.ExtractMostSignificantBits() << entry;
        }

        for (; entry < definitions.Length; entry++)
        {
            validity[entry >> 6] |= (definitions[entry] >= defined ? 1UL : 0) << entry;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int MarkRows(RowLevel level, int defined, Span<ulong> validity)
    {
        ReadOnlySpan<byte> definitions = Definitions, repetitions = Repetitions;
        int row = 0;
        for (int entry = 0; entry < definitions.Length; entry++)
        {
            if (Starts(level, repetitions[entry], definitions[entry]))
            {
                validity[row >> 6 < validity.Length ? row >> 6 : throw Uneven()] |= (definitions[entry] >= defined ? 1UL : 0) << row;
                row++;
            }
        }

        return row;
    }

    private InvalidDataException Uneven() => new($"The column '{leaf.Element.Name}' differs in length from the others.");
}
