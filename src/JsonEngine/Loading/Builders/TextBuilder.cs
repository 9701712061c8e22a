using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.Simd;

namespace JsonEngine.Loading;

/// <summary>Text or JSON. A row's value is its entry in a dictionary, which stops looking for repeats once it finds too few.</summary>
internal sealed class TextBuilder : ColumnBuilder
{
    private const byte Embedded = 0x40;
    private const int TrialEntries = 4096;
    private const int TrialBytes = 256 << 10;

    /// <summary>The entries of recent short texts, by their bytes in the input.</summary>
    [SuppressMessage("Design", "CA1051", Justification = "A mutable struct, held inline to save the hot path a load.")]
    public ShortTextCache Cache = new();

    private readonly TextInterner _entries = new();
    private int _trials;
    private bool _hasEmbedded;
    private bool _hasUnusedEntries;

    public bool IsRepetitive { get; private set; } = true;

    /// <summary>Stores valid UTF-8, and returns its entry.</summary>
    [MethodImpl(Hot.Path)]
    public int Add(int row, ReadOnlySpan<byte> text, bool isEmbedded)
    {
        int entry = IsRepetitive ? _entries.Intern(text) : _entries.Append(text);
        Set(row, entry);
        if (isEmbedded)
        {
            Marks[row] |= Embedded;
            _hasEmbedded = true;
        }

        if (IsRepetitive && (_entries.Count >> _trials >= TrialEntries || _entries.ByteCount >> _trials >= TrialBytes))
        {
            _trials++;
            IsRepetitive = Repeats(row + 1);
        }

        return entry;
    }

    protected override Chunk Build(int rows, ReadOnlyMemory<ulong> validity, ChunkMemory memory)
    {
        var embedded = _hasEmbedded ? PackMarks(rows, shift: 1) : null;
        var codes = Values.AsSpan(0, rows);
        if (!IsRepetitive || !Repeats(rows))
        {
            return new TextChunk(Gather(codes, Marks, memory), null, validity) { Embedded = embedded };
        }

        var pool = _hasUnusedEntries ? Gather(Renumber(codes), marks: [], memory) : _entries.CopyToPool(memory);
        return new TextChunk(pool, NumericChunks.Narrow<long>(codes, validity, memory), validity) { Embedded = embedded };
    }

    protected override void Forget(long value) => _hasUnusedEntries = true;

    protected override void Reset()
    {
        _entries.Clear();
        Cache.Clear();
        (_trials, _hasEmbedded, _hasUnusedEntries, IsRepetitive) = (0, false, false, true);
    }

    // A missing value counts as a repeat where that pays: it takes a code of a byte or two instead of an offset of four.
    private bool Repeats(int rows) => _entries.Count <= rows - rows / 8;

    // Copies the given entries end to end, leaving those empty whose mark is clear.
    [MethodImpl(Hot.Path)]
    private TextPool Gather(ReadOnlySpan<long> entries, ReadOnlySpan<byte> marks, ChunkMemory memory)
    {
        var offsetMemory = memory.Allocate<int>(entries.Length + 1);
        var offsets = offsetMemory.Span;
        offsets[0] = 0;
        for (int index = 0; index < entries.Length; index++)
        {
            offsets[index + 1] = offsets[index] + (marks.IsEmpty || marks[index] != 0 ? _entries[(int)entries[index]].Length : 0);
        }

        var byteMemory = memory.Allocate<byte>(offsets[^1]);
        var bytes = byteMemory.Span;
        for (int index = 0; index < entries.Length; index++)
        {
            _entries[(int)entries[index]][..(offsets[index + 1] - offsets[index])].CopyTo(bytes[offsets[index]..]);
        }

        return new TextPool(byteMemory, offsetMemory);
    }

    // Leaves out the entries that only a bad line brought in. Returns those that stay, in their new order.
    [MethodImpl(Hot.Path)]
    private ReadOnlySpan<long> Renumber(Span<long> codes)
    {
        int[] newCodesPlusOne = new int[_entries.Count];
        long[] kept = new long[_entries.Count];
        int count = 0;
        for (int row = 0; row < codes.Length; row++)
        {
            if (Marks[row] != 0)
            {
                ref int code = ref newCodesPlusOne[codes[row]];
                if (code == 0)
                {
                    kept[count] = codes[row];
                    code = ++count;
                }

                codes[row] = code - 1;
            }
        }

        return kept.AsSpan(0, count);
    }
}
