using System.Numerics;
using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Grouping;

/// <summary>
/// Finds the groups of any keys as the segments come in. The keys' codes are packed side by side into words. A short word is its own
/// id, and others get one from a <see cref="ShardedInterner"/>. All that is left to one thread is numbering the ids as they appear.
/// </summary>
internal sealed class GroupTable : IGroups
{
    private readonly IReadOnlyList<Expr> _exprs;
    private readonly KeyCoding[] _keys;
    private readonly RunSettings _settings;
    private readonly BitField[] _fields;
    private readonly int _width = 1;
    private readonly bool _isFixed;
    private readonly ShardedInterner? _combinations;
    private readonly int _bits;
    private int[] _groupPlusOneById = [];
    private ulong[] _wordsByGroup = [];

    /// <summary>A table of ids up to about <paramref name="affordable"/> may be cleared for the query, to spare it hashing.</summary>
    public GroupTable(IReadOnlyList<Expr> exprs, KeyCoding[] keys, long affordable, RunSettings settings)
    {
        (_exprs, _keys, _settings, _fields) = (exprs, keys, settings, new BitField[keys.Length]);

        // The first key gets the highest bits, which keeps the ids of a session's or an hour's groups together.
        for (int key = keys.Length - 1; key >= 0; key--)
        {
            (_width, _bits) = _bits + keys[key].BitCount > 64 ? (_width + 1, 0) : (_width, _bits);
            _fields[key] = new BitField(_width - 1, _bits, keys[key].BitCount);
            _bits += keys[key].BitCount;
        }

        _isFixed = Array.TrueForAll(keys, key => key.IsFixed);
        bool isOwnId = _isFixed
            ? _width == 1 && _bits <= BitOperations.Log2((ulong)Math.Clamp(affordable, 1 << 12, 1 << 26))
            : keys.Length == 1;
        _combinations = isOwnId ? null : new ShardedInterner(_width, settings);
        Count = keys.Length == 0 ? 1 : 0;
    }

    /// <summary>Without keys there is always one group, even of no rows.</summary>
    public int Count { get; private set; }

    public GroupedRows Split(Chunk[] keys, Selection rows, Scratch scratch) =>
        SlotAssignment.Assign(_exprs, keys, rows, scratch, _settings.Width);

    public SlotGroups Prepare(Chunk[] keys, GroupedRows rows)
    {
        if (keys.Length == 0)
        {
            return new SlotGroups { Targets = new int[1] };
        }

        var (firstRows, slots) = rows.FirstRows();
        var pending = new Pending(rows, slots, firstRows.Count, new KeyCodes[keys.Length]);
        for (int key = 0; key < keys.Length; key++)
        {
            pending.Codes[key] = _keys[key].Encode(keys[key], firstRows, rows.Scratch);
        }

        if (_isFixed)
        {
            Pack(pending);
        }

        return pending;
    }

    public void Locate(List<SlotGroups> wave)
    {
        if (_keys.Length == 0)
        {
            return;
        }

        var segments = wave.ConvertAll(segment => (Pending)segment);
        long count = 0;
        segments.ForEach(segment => count += segment.Count);
        if (!_isFixed)
        {
            for (int key = 0; key < _keys.Length; key++)
            {
                _keys[key].Resolve(segments.ConvertAll(segment => segment.Codes[key]));
            }

            _settings.Share(segments.Count, _keys.Length == 1 ? 0 : count, segment => Pack(segments[segment]));
        }

        _combinations?.Intern(segments.ConvertAll(segment => segment.Batch!));
        Pooled.EnsureZeroed(ref _groupPlusOneById, _combinations?.IdLimit ?? (_isFixed ? 1L << _bits : (long)_keys[0].Limit));
        Pooled.Ensure(ref _wordsByGroup, (Count + count + 1) * _width, keep: Count * _width);
        segments.ForEach(Number);
    }

    public Segment Keys()
    {
        var chunks = new Chunk[_keys.Length];
        _settings.Share(
            _keys.Length, Count, key => chunks[key] = _keys[key].Decode(_fields[key], _wordsByGroup.AsSpan(0, Count * _width), _width));
        return new Segment(Count, chunks);
    }

    public void Dispose()
    {
        Array.ForEach(_keys, key => key.Dispose());
        _combinations?.Dispose();
        Pooled.Return(ref _groupPlusOneById);
        Pooled.Return(ref _wordsByGroup);
    }

    private void Pack(Pending segment)
    {
        var scratch = segment.Rows.Scratch;
        if (_keys.Length > 1)
        {
            segment.Packed = scratch.Filled<ulong>(segment.Count * _width).AsMemory(0, segment.Count * _width);
            for (int key = 0; key < _keys.Length; key++)
            {
                _fields[key].Write(segment.Codes[key].Values, segment.Words, _width);
            }
        }

        segment.Batch = _combinations is null ? null : new KeyBatch(segment.Words, _width, [], scratch);
    }

    // Each key is written where the next new group's would go, and stays if it is new: there is no branch to mispredict.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Number(Pending segment)
    {
        var rows = segment.Rows;
        ReadOnlySpan<ulong> words = segment.Words;
        ReadOnlySpan<int> ids = segment.Batch is { } batch ? batch.IdsInOrder(rows.Scratch) : [];
        int[] known = _groupPlusOneById, slots = segment.Slots, targets = rows.Scratch.Filled(rows.SlotCount, -1);
        ulong[] kept = _wordsByGroup;
        int count = Count, width = _width;
        for (int i = 0, end = segment.Count; i < end; i++)
        {
            kept[count * width] = words[i * width];
            for (int word = 1; word < width; word++)
            {
                kept[(count * width) + word] = words[(i * width) + word];
            }

            ref int group = ref known[ids.IsEmpty ? (int)words[i] : ids[i]];
            int isNew = group == 0 ? 1 : 0;
            count += isNew;
            targets[slots[i]] = (group += count & -isNew) - 1;
        }

        (Count, segment.Targets) = (count, targets.AsMemory(0, rows.SlotCount));
    }

    /// <summary>The keys of a segment's <paramref name="count"/> slots that have rows, in order of first appearance.</summary>
    private sealed class Pending(GroupedRows rows, int[] slots, int count, KeyCodes[] codes) : SlotGroups
    {
        public GroupedRows Rows => rows;

        public int[] Slots => slots;

        public int Count => count;

        public KeyCodes[] Codes => codes;

        public Memory<ulong> Packed { get; set; }

        public Span<ulong> Words => codes.Length == 1 ? codes[0].Values : Packed.Span;

        public KeyBatch? Batch { get; set; }
    }
}
