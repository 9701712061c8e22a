using System.Buffers;
using System.Runtime.CompilerServices;

namespace JsonEngine.Validation;

/// <summary>
/// One JSON document as a flat list of tokens over a private copy of its bytes. Copying costs less than it saves:
/// the padded copy needs no bounds checks, and escapes are decoded in place, only for the strings that a schema reads.
/// </summary>
internal sealed partial class JsonTape
{
    public const int MaxDepth = 64;

    // Zero bytes after the text: they end every scan, and cover the widest vector load.
    private const int Padding = 32;
    private const int RetainedBytes = 64 * 1024;
    private const int RetainedTokens = 4 * 1024;

    private byte[] _bytes = [];
    private Token[] _tokens = [];

    public TapeValue Root => new(this, 0);

    public ref Token this[int index] => ref _tokens[index];

    /// <summary>Replaces the content with a document. Returns null when it is strict JSON.</summary>
    public JsonFault? Load(ReadOnlySpan<byte> json)
    {
        if (_bytes.Length < json.Length + Padding)
        {
            Return(ref _bytes);
            _bytes = ArrayPool<byte>.Shared.Rent(json.Length + Padding);
        }

        json.CopyTo(_bytes);
        _bytes.AsSpan(json.Length, Padding).Clear();
        int invalid = Utf8Text.IndexOfInvalid(json);
        return invalid >= 0 ? new JsonFault(invalid, $"the byte 0x{json[invalid]:X2} is not valid UTF-8") : Tokenize(json.Length);
    }

    /// <summary>Gives back what an unusually large document needed, so that an idle thread holds little.</summary>
    public void Trim()
    {
        if (_bytes.Length > RetainedBytes)
        {
            Return(ref _bytes);
        }

        if (_tokens.Length > RetainedTokens)
        {
            Return(ref _tokens);
        }
    }

    /// <summary>Does all the work that is otherwise put off, after which any number of threads may read the tape.</summary>
    public void Freeze()
    {
        for (int index = 0, end = Root.End; index < end; index++)
        {
            if (_tokens[index].Kind == JsonKinds.Object)
            {
                new TapeValue(this, index).SettleKeys();
            }
            else if (_tokens[index].Traits.HasFlag(TokenTraits.Escaped))
            {
                Unescape(ref _tokens[index]);
            }
        }
    }

    /// <summary>The decoded text of a string, or any other scalar as it was written.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<byte> TextOf(int index)
    {
        ref Token token = ref _tokens[index];
        if ((token.Traits & TokenTraits.Escaped) != 0)
        {
            Unescape(ref token);
        }

        return new ReadOnlySpan<byte>(_bytes, token.Start, token.Length);
    }

    private static void Return<T>(ref T[] array)
    {
        if (array.Length > 0)
        {
            ArrayPool<T>.Shared.Return(array);
        }

        array = [];
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Unescape(ref Token token)
    {
        token.Length = Utf8Text.Unescape(_bytes.AsSpan(token.Start, token.Length));
        token.Traits &= ~TokenTraits.Escaped;
    }

    private Token[] GrowTokens()
    {
        Token[] larger = ArrayPool<Token>.Shared.Rent(Math.Max(64, _tokens.Length * 2));
        _tokens.CopyTo(larger, 0);
        Return(ref _tokens);
        return _tokens = larger;
    }
}
