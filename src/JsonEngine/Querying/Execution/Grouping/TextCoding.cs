using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Kernels;

namespace JsonEngine.Querying.Grouping;

/// <summary>Texts with no merged dictionary. Each is filled up to whole words with a byte that UTF-8 never has.</summary>
internal sealed class TextCoding(RunSettings settings) : InternedCoding(width: 0, settings)
{
    private const byte Filler = 0xFF;

    // The pool is in order of first use, and so owes nothing to the hash's seed.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override Chunk Decode(Span<ulong> codes)
    {
        using var scratch = new Scratch();
        int[] newCodes = scratch.Filled<int>((int)Limit), ids = scratch.Rent<int>(codes.Length);
        int count = 0;
        long room = 0;
        foreach (ref ulong code in codes)
        {
            if (code != 0 && newCodes[code] == 0)
            {
                room += Known[ids[count] = (int)code - 1].Length * sizeof(ulong);
                newCodes[code] = ++count;
            }

            code = (uint)newCodes[code];
        }

        byte[] bytes = HugePages.Allocate<byte>(Growth.Checked(room));
        int[] offsets = new int[count + 1];
        for (int entry = 0; entry < count; entry++)
        {
            var text = MemoryMarshal.AsBytes(Known[ids[entry]]);
            text.CopyTo(bytes.AsSpan(offsets[entry]));
            int length = text.Length;
            while (length > 0 && text[length - 1] == Filler)
            {
                length--;
            }

            offsets[entry + 1] = offsets[entry] + length;
        }

        return DictionaryCoding.Decode(new TextPool(bytes.AsMemory(0, offsets[count]), offsets), new(0, 0, 32), codes, width: 1);
    }

    // A dictionary entry is looked up once, however many rows have it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Begin(KeyCodes codes)
    {
        var (texts, scratch) = ((TextChunk)codes.Chunk, codes.Scratch);
        ReadOnlySpan<int> entries = TextKernels.EntriesOf(texts, codes.Rows, scratch), starts = texts.Pool.Offsets.Span;
        int[] positionsPlusOne = scratch.Filled<int>(texts.Pool.Count), used = scratch.Rent<int>(entries.Length);
        int[] offsets = scratch.Rent<int>(entries.Length + 1);
        var positions = codes.Values;
        int count = offsets[0] = 0;
        for (int i = 0; i < entries.Length; i++)
        {
            int entry = entries[i];
            if (positionsPlusOne[entry] == 0)
            {
                used[count] = entry;
                offsets[count + 1] = offsets[count] + ((starts[entry + 1] - starts[entry] + sizeof(ulong) - 1) / sizeof(ulong));
                positionsPlusOne[entry] = ++count;
            }

            positions[i] = (uint)positionsPlusOne[entry] - 1;
        }

        var words = scratch.Take<ulong>(offsets[count]).Span;
        var from = texts.Pool.Bytes.Span;
        var to = MemoryMarshal.AsBytes(words);
        to.Fill(Filler);
        for (int i = 0; i < count; i++)
        {
            from[starts[used[i]]..starts[used[i] + 1]].CopyTo(to[(offsets[i] * sizeof(ulong))..]);
        }

        codes.Pending = new KeyBatch(words, 0, offsets.AsSpan(0, count + 1), scratch);
    }
}
