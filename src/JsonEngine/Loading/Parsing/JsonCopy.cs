using JsonEngine.Input;

namespace JsonEngine.Loading;

/// <summary>
/// Makes JSON that was held in a column fit for the line parsers, which want it pinned, on one line and ahead of a break.
/// A copy lasts until the next.
/// </summary>
internal sealed class JsonCopy(int maxDepth)
{
    private byte[] _buffer = [];

    /// <summary>An object or array between a head and a tail; empty if the text is anything else.</summary>
    public ReadOnlySpan<byte> Of(ReadOnlySpan<byte> text, ReadOnlySpan<byte> head = default, ReadOnlySpan<byte> tail = default)
    {
        text = Trim(text);
        if (text is not [(byte)'{' or (byte)'[', ..])
        {
            return [];
        }

        int length = head.Length + text.Length + tail.Length;
        if (_buffer.Length <= length + Lines.Padding)
        {
            _buffer = GC.AllocateUninitializedArray<byte>((int)Math.Min(2L * (length + Lines.Padding), Array.MaxLength), pinned: true);
        }

        var value = _buffer.AsSpan(head.Length, text.Length);
        head.CopyTo(_buffer);
        text.CopyTo(value);
        tail.CopyTo(_buffer.AsSpan(length - tail.Length));
        _buffer[length] = (byte)'\n';

        // A tab is as good as a break between values, and as bad within a string.
        value.Replace((byte)'\n', (byte)'\t');
        value.Replace((byte)'\r', (byte)'\t');
        return JsonSyntax.IsValue(value, maxDepth) ? _buffer.AsSpan(0, length) : [];
    }

    public static ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> text) => text.Trim(" \t\r\n"u8);
}
