using System.Text;

namespace JsonEngine.Columns;

/// <summary>Numbered texts as valid UTF-8, end to end: entry <c>i</c> lies from <c>Offsets[i]</c> to <c>Offsets[i + 1]</c>.</summary>
internal sealed class TextPool(ReadOnlyMemory<byte> bytes, ReadOnlyMemory<int> offsets)
{
    private string?[]? _strings;

    public ReadOnlyMemory<byte> Bytes { get; } = bytes;

    public ReadOnlyMemory<int> Offsets { get; } = offsets;

    public int Count => Offsets.Length - 1;

    public ReadOnlySpan<byte> this[int entry]
    {
        get
        {
            var offsets = Offsets.Span;
            return Bytes.Span[offsets[entry]..offsets[entry + 1]];
        }
    }

    /// <summary>Decodes an entry once, for pools whose entries many rows share. A race only decodes it twice.</summary>
    public string GetSharedString(int entry) => (_strings ??= new string?[Count])[entry] ??= Encoding.UTF8.GetString(this[entry]);
}
