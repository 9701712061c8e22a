using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Text;

namespace JsonEngine.Validation;

internal sealed unsafe partial class JsonTape
{
    private const int NoContainer = -1;

    private JsonFault? Tokenize(int length)
    {
        Debug.Assert(
            _bytes.Length >= length + Padding && _bytes[length] == 0, "Every scan stops at the zeros after the text, and may read them.");
        fixed (byte* start = _bytes)
        {
            return Tokenize(start, length);
        }
    }

    // A state machine with a label for each thing that the grammar expects next.
    // While a container is open its Length holds the index of its parent, so no stack is needed.
    private JsonFault? Tokenize(byte* start, int length)
    {
        Token[] tokens = _tokens;
        byte* position = start;
        int count = 0;
        int depth = 0;
        int container = NoContainer;
        bool inObject = false;

    Member:
        if (count + 2 > tokens.Length)
        {
            tokens = GrowTokens();
        }

        position = TokenScanner.SkipSpace(position);
        if (inObject)
        {
            if (*position != '"')
            {
                return Unexpected(position - start, length, "a property name in double quotes");
            }

            position = TokenScanner.ScanString(start, position + 1, ref tokens[count++]);
            if (*position != '"')
            {
                return BrokenString(position - start, length);
            }

            position = TokenScanner.SkipSpace(position + 1);
            if (*position != ':')
            {
                return Unexpected(position - start, length, "':'");
            }

            position = TokenScanner.SkipSpace(position + 1);
        }

        ref Token token = ref tokens[count++];
        if (*position == '"')
        {
            position = TokenScanner.ScanString(start, position + 1, ref token);
            if (*position != '"')
            {
                return BrokenString(position - start, length);
            }

            position++;
        }
        else if ((*position | 0x20) == '{')
        {
            if (++depth > MaxDepth)
            {
                return new JsonFault((int)(position - start), $"it is nested deeper than the limit of {MaxDepth} levels");
            }

            inObject = *position == '{';
            token = new Token { Start = (int)(position - start), Length = container, Kind = inObject ? JsonKinds.Object : JsonKinds.Array };
            container = count - 1;
            position = TokenScanner.SkipSpace(position + 1);
            if (*position != (inObject ? '}' : ']'))
            {
                goto Member;
            }
        }
        else
        {
            token.Start = (int)(position - start);
            token.Length = TokenScanner.ScanUnquoted(position, ref token);
            if (token.Length == 0)
            {
                return Unexpected(position - start, length, "a value");
            }

            position += token.Length;
        }

    Separator:
        position = TokenScanner.SkipSpace(position);
        if (container == NoContainer)
        {
            return position - start == length ? null : Unexpected(position - start, length, "the end of the text");
        }

        if (*position == ',')
        {
            position++;
            goto Member;
        }

        if (*position != (inObject ? '}' : ']'))
        {
            return Unexpected(position - start, length, inObject ? "',' or '}'" : "',' or ']'");
        }

        int parent = tokens[container].Length;
        tokens[container].Length = count - container - 1;
        container = parent;
        inObject = parent != NoContainer && tokens[parent].Kind == JsonKinds.Object;
        depth--;
        position++;
        goto Separator;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private JsonFault Unexpected(long offset, int length, string expected)
    {
        ReadOnlySpan<byte> rest = _bytes.AsSpan((int)offset, length - (int)offset);
        return new JsonFault((int)offset, $"expected {expected} but found {Describe(rest)}");
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private JsonFault BrokenString(long offset, int length) => new(
        (int)offset,
        offset == length ? "a string is not closed"
        : _bytes[offset] == '\\' ? "a string has an invalid escape"
        : $"a string holds the control character U+{_bytes[offset]:X4}, which must be escaped");

    private static string Describe(ReadOnlySpan<byte> rest)
    {
        if (rest.IsEmpty)
        {
            return "the end of the text";
        }

        int word = 0;
        while (word < Math.Min(rest.Length, 20) && AsciiSyntax.IsAlphanumericOr(rest.Slice(word, 1), "+-."u8))
        {
            word++;
        }

        return rest[0] is > 0x20 and < 0x7F ? $"'{Encoding.UTF8.GetString(rest[..Math.Max(word, 1)])}'"
            : rest.StartsWith("\uFEFF"u8) ? "a byte order mark"
            : $"the character U+{char.ConvertToUtf32(Encoding.UTF8.GetString(rest[..Math.Min(rest.Length, 4)]), 0):X4}";
    }
}
