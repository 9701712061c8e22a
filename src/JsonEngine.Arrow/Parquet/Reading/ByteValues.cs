using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using static JsonEngine.Arrow.PackedIntegers;

namespace JsonEngine.Arrow;

/// <summary>
/// Byte arrays, as codes into a pool. The dictionary's entries come first in it. A writer gives a dictionary up when it grows large,
/// and each value after that is an entry of its own.
/// </summary>
internal sealed class ByteValues(int capacity, int? fixedLength) : LeafValues
{
    private readonly Rented<int> _codes = new(capacity);
    private byte[] _bytes = [];
    private int[] _offsets = [0];
    private int _entries;

    public ReadOnlySpan<int> Codes => _codes.Span[..Count];

    /// <summary>In memory of its own, and not yet known to be UTF-8.</summary>
    public TextPool Pool => new(_bytes.AsMemory(0, _offsets[_entries]), _offsets.AsMemory(0, _entries + 1));

    /// <summary>Whether the pool is the dictionary and nothing else.</summary>
    public bool IsAllDictionary { get; private set; } = true;

    /// <summary>Whether the pool is the values themselves, in order.</summary>
    public bool IsAllPlain { get; private set; } = true;

    public override void Dispose() => _codes.Dispose();

    protected override void ReadDictionary(ReadOnlySpan<byte> page, int size)
    {
        IsAllPlain = false;
        Append(PageEncoding.Plain, page, size);
    }

    protected override void LookUp(ReadOnlySpan<int> codes) => codes.CopyTo(_codes.Span[Count..]);

    protected override void Read(PageEncoding encoding, ReadOnlySpan<byte> page, int count)
    {
        IsAllDictionary = false;
        var codes = _codes.Span.Slice(Count, count);
        for (int index = 0; index < codes.Length; index++)
        {
            codes[index] = _entries + index;
        }

        Append(encoding, page, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Append(PageEncoding encoding, ReadOnlySpan<byte> page, int count)
    {
        Growth.Ensure(ref _offsets, _entries + count + 1L);
        Growth.Ensure(ref _bytes, _offsets[_entries] + Math.Max(0, page.Length - (fixedLength is null ? 4L * count : 0)));
        switch (encoding)
        {
            case PageEncoding.Plain:
                for (int index = 0; index < count; index++)
                {
                    Append([], fixedLength is { } length ? Take(ref page, length) : TakeCounted(ref page));
                }

                break;
            case PageEncoding.ByteStreamSplit when fixedLength is > 0 and int width:
                using (var plain = new Rented<byte>(page.Length))
                {
                    JoinStreams(page, width, plain.Span[..checked(count * width)]);
                    Append(PageEncoding.Plain, plain.Span, count);
                }

                break;
            case PageEncoding.DeltaLengthByteArray or PageEncoding.DeltaByteArray:
                AppendDeltas(page, count, sharesStarts: encoding == PageEncoding.DeltaByteArray);
                break;
            default:
                throw Unknown(encoding);
        }
    }

    // All lengths come first. With shared starts, a value also says how much of the one before it repeats.
    private void AppendDeltas(ReadOnlySpan<byte> page, int count, bool sharesStarts)
    {
        using Rented<int> shared = new(sharesStarts ? count : 0), lengths = new(count);
        if (sharesStarts)
        {
            ReadDeltas(ref page, shared.Span);
        }

        ReadDeltas(ref page, lengths.Span);
        for (int index = 0; index < count; index++)
        {
            ReadOnlySpan<byte> previous = _bytes.AsSpan(_offsets[Math.Max(0, _entries - 1)].._offsets[_entries]);
            Append(sharesStarts ? Take(ref previous, shared.Span[index]) : [], Take(ref page, lengths.Span[index]));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Append(ReadOnlySpan<byte> start, ReadOnlySpan<byte> rest)
    {
        int end = _offsets[_entries];
        Growth.Ensure(ref _bytes, (long)end + start.Length + rest.Length);
        if (!start.IsEmpty)
        {
            start.CopyTo(_bytes.AsSpan(end));
        }

        rest.CopyTo(_bytes.AsSpan(end + start.Length));
        _offsets[++_entries] = end + start.Length + rest.Length;
    }
}
