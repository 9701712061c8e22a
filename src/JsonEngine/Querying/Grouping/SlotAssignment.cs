using System.Numerics;
using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;
using JsonEngine.Simd;

namespace JsonEngine.Querying.Grouping;

/// <summary>
/// Gives the rows of one segment a slot each, the same for equal keys. Dictionary codes and small integers are their own
/// slot, and several keys combine like the digits of a number, so the usual keys are never hashed.
/// </summary>
internal struct SlotAssignment(Selection rows, Memory<int> slots, Scratch scratch, VectorWidth width) : INumericVisitor
{
    // Every accumulator clears and merges each slot, used or not, so there should not be many more slots than rows.
    private readonly int _slotLimit = Math.Max(1024, rows.Count);
    private int _slotCount;
    private bool _isKeyAdded;

    public static GroupedRows Assign(
        IReadOnlyList<Expr> keys, IReadOnlyList<Chunk> chunks, Selection rows, Scratch scratch, VectorWidth width)
    {
        var slots = scratch.Take<int>(keys.Count == 0 ? 0 : rows.Count);
        var assignment = new SlotAssignment(rows, slots, scratch, width);
        for (int key = 0; key < keys.Count; key++)
        {
            assignment._isKeyAdded = false;
            (chunks[key] is TextChunk { Embedded.IsEmpty: true } texts ? texts.Codes : chunks[key] as NumericChunk)?.Accept(ref assignment);
            if (!assignment._isKeyAdded)
            {
                var dictionary = KeyDictionary.For(keys[key]);
                var ids = dictionary.Identify(chunks[key], rows, scratch);
                assignment.Add<int>(ids.Span, 0, dictionary.IdLimit);
            }
        }

        return new GroupedRows(rows, slots, Math.Max(assignment._slotCount, 1), scratch);
    }

    /// <summary>Adds a key whose values span little enough to be their own codes.</summary>
    public void Visit<T>(NumericChunk<T> chunk)
        where T : unmanaged, INumber<T>, IMinMaxValue<T>
    {
        long min = long.CreateTruncating(chunk.Min);
        ulong span = (ulong)(long.CreateTruncating(chunk.Max) - min);
        _isKeyAdded = typeof(T) != typeof(double) && span < (ulong)_slotLimit;
        if (_isKeyAdded && !chunk.HasNulls)
        {
            Add(rows.Pick(chunk), (int)min, (int)span + 1);
        }
        else if (_isKeyAdded)
        {
            var codes = scratch.Take<int>(rows.Count).Span;
            SlotDigits.Append(codes, 0, rows.Pick(chunk), (int)min, width);
            rows.MarkMissing(chunk, codes, (int)span + 1);
            Add<int>(codes, 0, (int)span + 2);
        }
    }

    private void Add<T>(ReadOnlySpan<T> values, int least, int codeCount)
        where T : unmanaged, INumber<T>
    {
        if ((long)_slotCount * codeCount <= _slotLimit)
        {
            SlotDigits.Append(slots.Span, _slotCount == 0 ? 0 : codeCount, values, least, width);
            _slotCount = Math.Max(_slotCount, 1) * codeCount;
            return;
        }

        var codes = scratch.Take<int>(rows.Count).Span;
        SlotDigits.Append(codes, 0, values, least, width);
        var pairs = new Int64Interner();
        pairs.Intern(slots.Span, codes, slots.Span, scratch);
        _slotCount = pairs.Count;
    }
}
