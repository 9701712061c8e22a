using System.Numerics;
using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;
using JsonEngine.Simd;

namespace JsonEngine.Querying.Grouping;

/// <summary>
/// Gives the rows of one segment a slot each, never the same for different keys. Dictionary codes and small integers are their own
/// slot, and several keys combine like the digits of a number, so the usual keys are never hashed. Where keys would have to be
/// hashed and hardly repeat, each row gets a slot to itself: the <see cref="GroupTable"/> is about to hash them anyway.
/// </summary>
internal struct SlotAssignment(Selection rows, Memory<int> slots, Scratch scratch, VectorWidth width) : INumericVisitor
{
    private const int TrialRows = 2048;

    // Every accumulator clears and merges each slot, used or not, so there should not be many more slots than rows.
    private readonly int _slotLimit = Math.Max(1024, rows.Count);
    private int _slotCount;
    private bool _isKeyAdded;
    private bool _hasGivenUp;

    // Up to here, slots can be renumbered by a table instead of by hashing.
    private readonly int TableLimit => (int)Math.Min(_slotLimit * 8L, 1 << 24);

    public static GroupedRows Assign(
        IReadOnlyList<Expr> keys, IReadOnlyList<Chunk> chunks, Selection rows, Scratch scratch, VectorWidth width)
    {
        var slots = scratch.Take<int>(keys.Count == 0 ? 0 : rows.Count);
        var assignment = new SlotAssignment(rows, slots, scratch, width);
        for (int key = 0; key < keys.Count && !assignment._hasGivenUp; key++)
        {
            assignment._isKeyAdded = false;
            var codes = chunks[key] switch
            {
                TextChunk { Embedded.IsEmpty: true } texts => texts.Codes,
                ListChunk lists => ListKernels.TryNumber(lists, scratch),
                var other => other as NumericChunk,
            };
            codes?.Accept(ref assignment);
            if (!assignment._isKeyAdded)
            {
                assignment.AddByHashing(keys[key], chunks[key]);
            }
        }

        if (assignment._hasGivenUp)
        {
            return GroupedRows.Singly(rows, scratch);
        }

        assignment.Tighten();
        return new GroupedRows(rows, slots, Math.Max(assignment._slotCount, 1), scratch);
    }

    /// <summary>Adds a key whose values span little enough to be their own codes.</summary>
    public void Visit<T>(NumericChunk<T> chunk)
        where T : unmanaged, INumber<T>, IMinMaxValue<T>
    {
        long min = long.CreateTruncating(chunk.Min);
        ulong span = (ulong)(long.CreateTruncating(chunk.Max) - min);
        _isKeyAdded = typeof(T) != typeof(double) && span < (ulong)TableLimit - 1;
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

    private static bool IsAscending(ReadOnlySpan<long> values)
    {
        int next = 1;
        while (next < values.Length && values[next - 1] <= values[next])
        {
            next++;
        }

        return next == values.Length;
    }

    private static bool HardlyRepeat(int distinct) => distinct > TrialRows - (TrialRows / 16);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Renumber(Span<int> slots, int[] numbersPlusOne)
    {
        int count = 0;
        foreach (ref int slot in slots)
        {
            ref int number = ref numbersPlusOne[slot];
            int isNew = number == 0 ? 1 : 0;
            count += isNew;
            slot = (number += count & -isNew) - 1;
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Pair(ReadOnlySpan<int> first, ReadOnlySpan<int> second, Span<long> pairs)
    {
        for (int i = 0; i < pairs.Length; i++)
        {
            pairs[i] = (long)first[i] << 32 | (uint)second[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int NumberRuns(ReadOnlySpan<long> values, Span<int> ids)
    {
        // Long runs are found by a vector search, until a few short ones have shown that to be too slow.
        int last = -1, next = 0;
        for (; next < values.Length && last * 64 < next + 256; last++)
        {
            int run = values[next..].IndexOfAnyExcept(values[next]) is >= 0 and var other ? other : values.Length - next;
            ids.Slice(next, run).Fill(last + 1);
            next += run;
        }

        for (int i = next; i < values.Length; i++)
        {
            ids[i] = last += values[i] != values[i - 1] ? 1 : 0;
        }

        return last + 1;
    }

    // Null where the values hardly repeat; otherwise how many ids there are.
    private static int? Intern(ReadOnlySpan<long> values, Span<int> ids)
    {
        // Times come in order, so each run is all there is of its value, or nearly.
        if (IsAscending(values[..Math.Min(values.Length, 256)]) && NumberRuns(values, ids) is var runs && runs <= values.Length / 2)
        {
            return runs;
        }

        var known = new Int64Interner();
        int trial = Math.Min(values.Length, TrialRows);
        known.Intern(values[..trial], ids);
        if (HardlyRepeat(known.Count))
        {
            return null;
        }

        known.Intern(values[trial..], ids[trial..]);
        return known.Count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly int? Intern(TextChunk texts, Span<int> ids)
    {
        var known = new TextInterner();
        var bytes = texts.Pool.Bytes.Span;
        ReadOnlySpan<int> entries = TextKernels.EntriesOf(texts, rows, scratch), starts = texts.Pool.Offsets.Span;
        for (int i = 0; i < entries.Length; i++)
        {
            ids[i] = known.Intern(bytes[starts[entries[i]]..starts[entries[i] + 1]]);
            if (i == TrialRows && HardlyRepeat(known.Count))
            {
                return null;
            }
        }

        return known.Count;
    }

    private readonly int InternJson(ColumnInfo column, Chunk chunk, Span<int> ids)
    {
        var known = new TextInterner();
        using var json = new RowJson();
        for (int i = 0; i < ids.Length; i++)
        {
            ids[i] = chunk.IsNull(rows.RowAt(i)) ? 0 : known.Intern(json.Of(column, chunk, rows.RowAt(i)));
        }

        return known.Count;
    }

    private void AddByHashing(Expr key, Chunk chunk)
    {
        // The ids of a first key are the slots as they are.
        var ids = _slotCount == 0 ? slots.Span : scratch.Take<int>(rows.Count).Span;
        ids[..(chunk is NullChunk or ObjectChunk ? ids.Length : 0)].Clear();
        int? count = chunk switch
        {
            NullChunk or ObjectChunk => 1,
            NumericChunk numbers => Intern(NumberCoding.BitsOf(numbers, numbers is NumericChunk<double>, rows, scratch), ids),
            TextChunk { Embedded.IsEmpty: true, Codes: null } when key is ColumnRef && rows.Count > TrialRows => null,
            TextChunk { Embedded.IsEmpty: true } texts => Intern(texts, ids),
            _ => InternJson(StructuredCoding.ColumnOf(key), chunk, ids),
        };
        _hasGivenUp = count is null;
        if (count is { } missing)
        {
            rows.MarkMissing(chunk, ids, missing);
            int codes = chunk.HasNulls ? missing + 1 : missing;
            if (_slotCount == 0)
            {
                _slotCount = codes;
            }
            else
            {
                Add<int>(ids, 0, codes);
            }
        }
    }

    private void Add<T>(ReadOnlySpan<T> values, int least, int codeCount)
        where T : unmanaged, INumber<T>
    {
        if ((long)_slotCount * codeCount > TableLimit)
        {
            Tighten();
        }

        if ((long)_slotCount * codeCount <= TableLimit)
        {
            SlotDigits.Append(slots.Span, _slotCount == 0 ? 0 : codeCount, values, least, width);
            _slotCount = Math.Max(_slotCount, 1) * codeCount;
            return;
        }

        var codes = scratch.Take<int>(rows.Count).Span;
        SlotDigits.Append(codes, 0, values, least, width);
        AddByPairing(codes);
    }

    private void AddByPairing(ReadOnlySpan<int> codes)
    {
        var pairs = scratch.Take<long>(rows.Count).Span;
        Pair(slots.Span, codes, pairs);
        int? count = Intern(pairs, slots.Span);
        (_slotCount, _hasGivenUp) = (count ?? 0, count is null);
    }

    // Leaves out the slots that no row has, once there are more slots than rows.
    private void Tighten()
    {
        if (_slotCount > _slotLimit)
        {
            _slotCount = Renumber(slots.Span, scratch.Filled<int>(_slotCount));
        }
    }
}
