using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace JsonEngine.Validation;

/// <summary>A fixed set of distinct UTF-8 names. A name of up to 16 bytes is hashed and compared as two machine words.</summary>
internal sealed class NameTable
{
    private readonly Entry[] _entries;
    private readonly int _shift;

    public NameTable(IReadOnlyList<byte[]> names)
    {
        int bits = 2;
        while (1 << bits < names.Count * 4)
        {
            bits++;
        }

        _entries = new Entry[1 << bits];
        _shift = 64 - bits;
        for (int index = 0; index < names.Count; index++)
        {
            (ulong head, ulong tail) = Ends(names[index]);
            int slot = FirstSlot(head, tail);
            while (_entries[slot].Name is not null)
            {
                slot = (slot + 1) & (_entries.Length - 1);
            }

            _entries[slot] = new Entry(head, tail, names[index], index);
        }
    }

    /// <summary>The position of a name in the list that the table was made from, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int IndexOf(ReadOnlySpan<byte> name)
    {
        (ulong head, ulong tail) = Ends(name);
        for (int slot = FirstSlot(head, tail); ; slot = (slot + 1) & (_entries.Length - 1))
        {
            ref readonly Entry entry = ref _entries[slot];
            if (entry.Name is not { } candidate)
            {
                return -1;
            }

            if (entry.Head == head && entry.Tail == tail && candidate.Length == name.Length
                && (name.Length <= 16 || name.SequenceEqual(candidate)))
            {
                return entry.Index;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (ulong Head, ulong Tail) Ends(ReadOnlySpan<byte> name) => name.Length switch
    {
        >= 8 => (MemoryMarshal.Read<ulong>(name), MemoryMarshal.Read<ulong>(name[^8..])),
        >= 4 => (MemoryMarshal.Read<uint>(name), MemoryMarshal.Read<uint>(name[^4..])),
        >= 1 => ((ulong)((name[0] << 8) | name[name.Length / 2]), name[^1]),
        _ => default,
    };

    private int FirstSlot(ulong head, ulong tail) => (int)(((head * 0x9E3779B97F4A7C15) + (tail * 0xC2B2AE3D27D4EB4F)) >> _shift);

    private readonly record struct Entry(ulong Head, ulong Tail, byte[]? Name, int Index);
}
