using System.Buffers;
using System.Numerics;
using System.Runtime.InteropServices;

namespace JsonEngine.Columns;

/// <summary>A <see cref="MemoryManager{T}"/> whose memory may be taken back, as that of a mapped file is when the file is closed.</summary>
internal interface ILentMemory
{
    bool IsLent { get; }
}

/// <summary>Copies what is lent, for rows that are kept after their scan. Anything else is given back as it is.</summary>
internal static class LentMemory
{
    public static bool IsLent<T>(ReadOnlyMemory<T> memory) =>
        MemoryMarshal.TryGetMemoryManager(memory, out MemoryManager<T>? manager) && manager is ILentMemory { IsLent: true };

    public static bool IsLent(Segment segment) => segment.Chunks.Any(IsLent);

    public static Segment Owned(this Segment segment) => IsLent(segment)
        ? new Segment(segment.RowCount, [.. segment.Chunks.Select(chunk => chunk?.Owned())]) { Validity = segment.Validity }
        : segment;

    // Bitmaps are never lent: files do not align them to words.
    public static Chunk Owned(this Chunk chunk) => !IsLent(chunk) ? chunk : chunk switch
    {
        TextChunk texts => new TextChunk(Owned(texts.Pool), (NumericChunk?)texts.Codes?.Owned(), texts.Validity)
        {
            Embedded = texts.Embedded,
        },
        ListChunk list => new ListChunk(Owned(list.Offsets), list.Elements.Owned(), list.Validity),
        _ => Visit((NumericChunk)chunk, copies: true).Copy!,
    };

    private static bool IsLent(Chunk? chunk) => chunk switch
    {
        NumericChunk numbers => Visit(numbers, copies: false).IsLent,
        TextChunk texts => IsLent(texts.Pool) || IsLent(texts.Codes),
        ListChunk list => IsLent(list.Offsets) || list.Elements.Chunks.Any(IsLent),
        _ => false,
    };

    private static bool IsLent(TextPool pool) => IsLent(pool.Bytes) || IsLent(pool.Offsets);

    private static TextPool Owned(TextPool pool) => IsLent(pool) ? new TextPool(Owned(pool.Bytes), Owned(pool.Offsets)) : pool;

    private static ReadOnlyMemory<T> Owned<T>(ReadOnlyMemory<T> memory) => IsLent(memory) ? memory.ToArray() : memory;

    private static Numbers Visit(NumericChunk chunk, bool copies)
    {
        var numbers = new Numbers(copies);
        chunk.Accept(ref numbers);
        return numbers;
    }

    private struct Numbers(bool copies) : INumericVisitor
    {
        public bool IsLent { get; private set; }

        public Chunk? Copy { get; private set; }

        public void Visit<T>(NumericChunk<T> chunk)
            where T : unmanaged, INumber<T>, IMinMaxValue<T>
        {
            IsLent = LentMemory.IsLent(chunk.Values);
            Copy = copies ? new NumericChunk<T>(chunk.Values.ToArray(), chunk.Validity, chunk.Min, chunk.Max) : null;
        }
    }
}
