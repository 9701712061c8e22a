using System.IO.Hashing;

namespace JsonEngine.Columns;

/// <summary>Numbers distinct UTF-8 texts in the order they are first seen. For one thread at a time.</summary>
internal sealed class TextInterner
{
    // Logged text is untrusted: a seed nobody can know keeps it from being made to collide.
    private static readonly long Seed = Random.Shared.NextInt64();

    private byte[] _bytes = new byte[256];
    private int[] _offsets = new int[17];

    // Open addressing: the hash in the high half, the entry plus one in the low half, zero when free.
    private ulong[] _slots = new ulong[32];

    public int Count { get; private set; }

    public ReadOnlySpan<byte> this[int entry] => _bytes.AsSpan(_offsets[entry].._offsets[entry + 1]);

    public int Intern(ReadOnlySpan<byte> text)
    {
        uint hash = (uint)XxHash3.HashToUInt64(text, Seed);
        int mask = _slots.Length - 1;
        for (int index = (int)hash & mask; ; index = (index + 1) & mask)
        {
            ulong slot = _slots[index];
            if (slot == 0)
            {
                return Add(text, hash, index);
            }

            if (slot >> 32 == hash && this[(int)slot - 1].SequenceEqual(text))
            {
                return (int)slot - 1;
            }
        }
    }

    /// <summary>The entries so far. The pool shares their memory, which later calls never overwrite.</summary>
    public TextPool ToPool() => new(_bytes.AsMemory(0, _offsets[Count]), _offsets.AsMemory(0, Count + 1));

    private int Add(ReadOnlySpan<byte> text, uint hash, int index)
    {
        int start = _offsets[Count];
        Growth.Ensure(ref _bytes, (long)start + text.Length);
        Growth.Ensure(ref _offsets, Count + 2);
        text.CopyTo(_bytes.AsSpan(start));
        _offsets[++Count] = start + text.Length;
        _slots[index] = (ulong)hash << 32 | (uint)Count;
        if (Count * 2 > _slots.Length)
        {
            Rehash();
        }

        return Count - 1;
    }

    private void Rehash()
    {
        var slots = new ulong[_slots.Length * 2];
        int mask = slots.Length - 1;
        foreach (ulong slot in _slots)
        {
            if (slot != 0)
            {
                int index = (int)(slot >> 32) & mask;
                while (slots[index] != 0)
                {
                    index = (index + 1) & mask;
                }

                slots[index] = slot;
            }
        }

        _slots = slots;
    }
}
