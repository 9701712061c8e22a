using System.Buffers;

namespace JsonEngine.Validation;

/// <summary>A hash set in pooled memory, with room for the children of one container.</summary>
internal readonly ref struct ValueSet
{
    private readonly JsonTape _tape;
    private readonly int _mask;

    // Token indexes. The root is nobody's child, so 0 means empty.
    private readonly int[] _slots;

    public ValueSet(TapeValue.Children candidates)
    {
        _tape = candidates.Tape;
        int size = 16;
        for (int count = 1; candidates.MoveNext(); count++)
        {
            size = count * 2 > size ? size * 2 : size;
        }

        _mask = size - 1;
        _slots = ArrayPool<int>.Shared.Rent(size);
        _slots.AsSpan(0, size).Clear();
    }

    /// <summary>Adds a value, and returns the equal one that it displaces.</summary>
    public TapeValue? Replace(TapeValue value)
    {
        ref int slot = ref SlotOf(value);
        TapeValue? earlier = ValueAt(slot);
        slot = value.Index;
        return earlier;
    }

    /// <summary>The member that equals a value of any tape.</summary>
    public TapeValue? Find(TapeValue value) => ValueAt(SlotOf(value));

    public void Dispose() => ArrayPool<int>.Shared.Return(_slots);

    private TapeValue? ValueAt(int index) => index == 0 ? null : new TapeValue(_tape, index);

    private ref int SlotOf(TapeValue value)
    {
        int slot = JsonEquality.Hash(value) & _mask;
        while (ValueAt(_slots[slot]) is { } occupant && !JsonEquality.AreEqual(occupant, value))
        {
            slot = (slot + 1) & _mask;
        }

        return ref _slots[slot];
    }
}
