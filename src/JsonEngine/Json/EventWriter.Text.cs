using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Text;

namespace JsonEngine.CompilerServices;

public sealed partial class EventWriter
{
    // Up to here one pass that checks and narrows beats a search followed by a transcoding.
    private const int ShortText = 64;

    private static readonly SearchValues<char> MustEscape =
        SearchValues.Create([.. Enumerable.Range(0, ' ').Select(c => (char)c), '"', '\\']);

    /// <summary>Writes a string, or null. Only what JSON demands is escaped, and a lone surrogate becomes U+FFFD.</summary>
    public void Write(string? value)
    {
        if (value is null)
        {
            WriteNull();
        }
        else if (value.Length > ShortText || !TryWritePlain(value))
        {
            WriteEscaped(value);
        }
    }

    /// <summary>Writes a URI as it was given, or null.</summary>
    public void Write(Uri? value) => Write(value?.OriginalString);

    /// <summary>Writes a UUID in its hyphenated form.</summary>
    public void Write(Guid value)
    {
        var target = Reserve(38);
        target[0] = target[^1] = (byte)'"';
        value.TryFormat(target[1..], out _);
        _length += target.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryWritePlain(ReadOnlySpan<char> text)
    {
        var target = Reserve(text.Length + 2);
        if (!TryNarrow(MemoryMarshal.Cast<char, ushort>(text), target[1..]))
        {
            return false;
        }

        target[0] = target[^1] = (byte)'"';
        _length += target.Length;
        return true;
    }

    /// <summary>Copies text as bytes, unless it holds anything but printable ASCII that needs no escape.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryNarrow(ReadOnlySpan<ushort> text, Span<byte> target)
    {
        const int Block = 8, Half = 4;
        if (!Vector128.IsHardwareAccelerated || text.Length < Half)
        {
            for (int i = 0; i < text.Length; i++)
            {
                if (text[i] is < ' ' or > '~' or '"' or '\\')
                {
                    return false;
                }

                target[i] = (byte)text[i];
            }

            return true;
        }

        // The last block, or half block, overlaps the one before it.
        if (text.Length <= Block)
        {
            var bytes = MemoryMarshal.AsBytes(text);
            var halves = Vector128.Create(MemoryMarshal.Read<ulong>(bytes), MemoryMarshal.Read<ulong>(bytes[^sizeof(ulong)..])).AsUInt16();
            var narrow = Vector128.Narrow(halves, halves).AsUInt32();
            MemoryMarshal.Write(target, narrow[0]);
            MemoryMarshal.Write(target[(text.Length - Half)..], narrow[1]);
            return IsPlain(halves);
        }

        for (int i = 0, last = text.Length - Block; ; i = Math.Min(i + Block, last))
        {
            var block = Vector128.Create(text[i..]);
            MemoryMarshal.Write(target[i..], Vector128.Narrow(block, block).AsUInt64().ToScalar());
            if (!IsPlain(block) || i == last)
            {
                return IsPlain(block);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsPlain(Vector128<ushort> block) => Vector128<ushort>.Zero == (
        Vector128.GreaterThan(block - Vector128.Create((ushort)' '), Vector128.Create((ushort)('~' - ' ')))
        | Vector128.Equals(block, Vector128.Create((ushort)'"'))
        | Vector128.Equals(block, Vector128.Create((ushort)'\\')));

    private void WriteEscaped(ReadOnlySpan<char> text)
    {
        WriteByte((byte)'"');
        for (int next; (next = text.IndexOfAny(MustEscape)) >= 0; text = text[(next + 1)..])
        {
            Transcode(text[..next]);
            WriteEscape(text[next]);
        }

        Transcode(text);
        WriteByte((byte)'"');
    }

    private void Transcode(ReadOnlySpan<char> text)
    {
        // Counting first spares a long text a buffer of three times its size.
        int room = text.Length < ushort.MaxValue ? text.Length * 3 : Encoding.UTF8.GetByteCount(text);
        System.Text.Unicode.Utf8.FromUtf16(text, Reserve(room), out _, out int written);
        _length += written;
    }

    private void WriteEscape(char character) => WriteRaw(character switch
    {
        '"' => "\\\""u8,
        '\\' => "\\\\"u8,
        '\n' => "\\n"u8,
        '\r' => "\\r"u8,
        '\t' => "\\t"u8,
        _ => [(byte)'\\', (byte)'u', (byte)'0', (byte)'0', (byte)('0' + (character >> 4)), "0123456789abcdef"u8[character & 15]],
    });
}
