using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Grouping;

/// <summary>Gives each distinct value of one key a code that holds across segments. Code 0 is the missing value.</summary>
internal abstract class KeyCoding : IDisposable
{
    /// <summary>One more than the greatest code so far.</summary>
    public abstract ulong Limit { get; }

    /// <summary>Whether a loaded table's bounds or dictionary settle every code beforehand, so that none is looked up.</summary>
    public virtual bool IsFixed => false;

    /// <summary>How many bits any code fits in, now or later.</summary>
    public int BitCount => IsFixed ? BitOperations.Log2(Limit - 1) + 1 : 31;

    /// <summary><paramref name="table"/> is given only where the rows are those of its own segments.</summary>
    public static KeyCoding For(Expr key, Table? table, RunSettings settings) => key switch
    {
        { Type: ColumnType.Boolean } => new RangeCoding(0, 1),
        { Type: ColumnType.Json or ColumnType.List or ColumnType.Object } => new StructuredCoding(key),
        ColumnRef { Type: ColumnType.Text } text when table?.DictionaryOf(text.Column.Index) is { } merged => new DictionaryCoding(merged),
        { Type: ColumnType.Text } => new TextCoding(settings),
        ColumnRef number when table is not null && RangeCoding.Of(table, number.Column.Index) is { } range => range,
        _ => new NumberCoding(key.Type == ColumnType.Number, settings),
    };

    /// <summary>Does on any thread what it can towards the codes of the selected rows.</summary>
    public KeyCodes Encode(Chunk chunk, Selection rows, Scratch scratch)
    {
        var codes = new KeyCodes(chunk, rows, scratch);
        if (chunk is NullChunk)
        {
            codes.Values.Clear();
        }
        else
        {
            Begin(codes);
        }

        return codes;
    }

    /// <summary>Does the rest, for several segments at once. It is called on one thread at a time.</summary>
    public void Resolve(List<KeyCodes> wave)
    {
        if (!IsFixed)
        {
            Complete(wave.FindAll(codes => codes.Chunk is not NullChunk));
        }
    }

    /// <summary>The values that the codes in one field of some combinations stand for.</summary>
    public virtual Chunk Decode(BitField field, ReadOnlySpan<ulong> words, int width)
    {
        using var scratch = new Scratch();
        var codes = scratch.Take<ulong>(words.Length / width).Span;
        field.Read(words, width, codes);
        return Decode(codes);
    }

    public virtual void Dispose()
    {
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected static ReadOnlyMemory<ulong> ValidityOf(ReadOnlySpan<ulong> codes)
    {
        if (!codes.Contains(0UL))
        {
            return default;
        }

        var present = new ulong[Bits.WordsFor(codes.Length)];
        for (int row = 0; row < codes.Length; row++)
        {
            present[row >> 6] |= (codes[row] == 0 ? 0UL : 1UL) << row;
        }

        return present;
    }

    /// <summary>The same, for a coding that needs the codes by themselves. It may overwrite them.</summary>
    protected virtual Chunk Decode(Span<ulong> codes) => throw new UnreachableException();

    protected abstract void Begin(KeyCodes codes);

    protected virtual void Complete(List<KeyCodes> wave)
    {
    }
}

/// <summary>The codes of one key at some rows of a segment.</summary>
internal sealed class KeyCodes(Chunk chunk, Selection rows, Scratch scratch)
{
    private readonly ulong[] _values = scratch.Rent<ulong>(rows.Count);

    public Chunk Chunk => chunk;

    public Selection Rows => rows;

    public Scratch Scratch => scratch;

    public Span<ulong> Values => _values.AsSpan(0, rows.Count);

    public ReadOnlyMemory<ulong> Memory => _values.AsMemory(0, rows.Count);

    /// <summary>The values that are still to be looked up. Until then, <see cref="Values"/> are positions among these.</summary>
    public KeyBatch? Pending { get; set; }

    public void MarkMissing() => rows.MarkMissing(chunk, Values, 0UL);
}
