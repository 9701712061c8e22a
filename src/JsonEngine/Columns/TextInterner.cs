using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace JsonEngine.Columns;

/// <summary>Numbers distinct UTF-8 texts in the order they are first seen. For one thread at a time.</summary>
internal sealed class TextInterner
{
    private const ulong Odd = 0x9E3779B97F4A7C15;

    // Logged text is untrusted: seeds nobody can know keep it from being made to collide.
    private readonly ulong _seed = (ulong)Random.Shared.NextInt64() * Odd;
    private readonly ulong _otherSeed = (ulong)Random.Shared.NextInt64() * Odd;

    private byte[] _bytes = new byte[256];
    private int[] _offsets = new int[17];

    // Open addressing: the hash in the high half, the entry plus one in the low half, zero when free.
    private ulong[] _slots = new ulong[32];

    public int Count { get; private set; }

    public int ByteCount => _offsets[Count];

    public ReadOnlySpan<byte> this[int entry]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _bytes.AsSpan(_offsets[entry], _offsets[entry + 1] - _offsets[entry]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Intern(ReadOnlySpan<byte> text)
    {
        uint hash = Hash(text);
        ref ulong slot = ref FindSlot(text, hash);
        if (slot != 0)
        {
            return (int)slot - 1;
        }

        int entry = Append(text);
        slot = (ulong)hash << 32 | (uint)Count;
        if (Count * 2 > _slots.Length)
        {
            Rehash();
        }

        return entry;
    }

    /// <summary>The text's entry, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int IndexOf(ReadOnlySpan<byte> text) => (int)FindSlot(text, Hash(text)) - 1;

    /// <summary>Adds an entry with no look for an equal one. It can be read by its number, but is never found.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Append(ReadOnlySpan<byte> text)
    {
        int start = _offsets[Count];
        Growth.Ensure(ref _bytes, (long)start + text.Length);
        Growth.Ensure(ref _offsets, Count + 2);
        text.CopyTo(_bytes.AsSpan(start));
        _offsets[++Count] = start + text.Length;
        return Count - 1;
    }

    /// <summary>The entries so far. The pool shares their memory, which only <see cref="Clear"/> lets later calls overwrite.</summary>
    public TextPool ToPool() => new(_bytes.AsMemory(0, ByteCount), _offsets.AsMemory(0, Count + 1));

    public TextPool CopyToPool(ChunkMemory memory) =>
        new(memory.Copy<byte>(_bytes.AsSpan(0, ByteCount)), memory.Copy<int>(_offsets.AsSpan(0, Count + 1)));

    /// <summary>Forgets all entries and keeps the memory.</summary>
    public void Clear()
    {
        _slots.AsSpan(0, Count == 0 ? 0 : _slots.Length).Clear();
        Count = 0;
    }

    // One wide multiplication for 16 bytes. A library's hash would start out unoptimised, which a one-off command would feel.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint Hash(ReadOnlySpan<byte> text)
    {
        ulong state = _seed + (uint)text.Length * Odd;
        for (; text.Length > 16; text = text[16..])
        {
            state = Mix(MemoryMarshal.Read<ulong>(text) ^ _otherSeed, MemoryMarshal.Read<ulong>(text[8..]) ^ state);
        }

        (ulong first, ulong last) = text.Length switch
        {
            >= 8 => (MemoryMarshal.Read<ulong>(text), MemoryMarshal.Read<ulong>(text[^8..])),
            >= 4 => (MemoryMarshal.Read<uint>(text), MemoryMarshal.Read<uint>(text[^4..])),
            >= 1 => ((ulong)(text[0] << 8 | text[text.Length >> 1]), (ulong)text[^1]),
            _ => (0UL, 0UL),
        };
        return (uint)(Mix(first ^ _otherSeed, last ^ state) * Odd >> 32);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong left, ulong right) => Math.BigMul(left, right, out ulong low) ^ low;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref ulong FindSlot(ReadOnlySpan<byte> text, uint hash)
    {
        int mask = _slots.Length - 1;
        for (int index = (int)hash & mask; ; index = (index + 1) & mask)
        {
            ref ulong slot = ref _slots[index];
            if (slot == 0 || (slot >> 32 == hash && this[(int)slot - 1].SequenceEqual(text)))
            {
                return ref slot;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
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
