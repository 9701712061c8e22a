using System.Runtime.CompilerServices;
using System.Text;
using JsonEngine.Input;
using JsonEngine.Simd;
using static System.FormattableString;

namespace JsonEngine.Loading;

internal enum Expected
{
    Value,
    Key,
    Colon,
    CommaOrBrace,
    CommaOrBracket,
    LineEnd,
    LessDepth,
}

/// <summary>Where a line stops being JSON, and what should have stood there.</summary>
internal unsafe struct SyntaxFault
{
    private byte* _at;
    private Expected _expected;

    /// <summary>Notes the fault and returns null, which is how a failure travels up.</summary>
    [MethodImpl(Hot.Inline)]
    public byte* Set(byte* at, Expected expected)
    {
        _at = at;
        _expected = expected;
        return null;
    }

    public readonly string Describe(byte* start, byte* end, int maxDepth)
    {
        if (_expected == Expected.LessDepth)
        {
            return Invariant($"the nesting is deeper than the limit of {maxDepth} levels (MaxDepth).");
        }

        byte* at = _at;
        string what;
        if (*at == '"' && _expected is Expected.Value or Expected.Key)
        {
            at = FindFaultInString(at + 1);
            what = at >= end ? "the line ends inside a string"
                : *at == '\\' ? $"'{Excerpt.Of(new ReadOnlySpan<byte>(at, (int)Math.Min(end - at, at[1] == 'u' ? 6 : 2)))}' is no escape"
                : Invariant($"a string holds the control character U+{*at:X4}, which must be escaped");
        }
        else
        {
            string found = at >= end ? "the line ends" : $"found '{Excerpt.Of(new ReadOnlySpan<byte>(at, (int)Math.Min(end - at, 20)))}'";
            what = $"expected {Name(_expected)} but {found}";
        }

        int column = Encoding.UTF8.GetCharCount(start, (int)((at < end ? at : end) - start)) + 1;
        return Invariant($"invalid JSON at character {column}: {what}.");
    }

    private static byte* FindFaultInString(byte* p)
    {
        while (*(p = JsonSyntax.FindStop<Scan128>(p)) == '\\' && JsonSyntax.EscapeLength(p) is > 0 and int length)
        {
            p += length;
        }

        return p;
    }

    private static string Name(Expected expected) => expected switch
    {
        Expected.Value => "a value",
        Expected.Key => "a key in double quotes",
        Expected.Colon => "':'",
        Expected.CommaOrBrace => "',' or '}'",
        Expected.CommaOrBracket => "',' or ']'",
        _ => "the end of the line",
    };
}
