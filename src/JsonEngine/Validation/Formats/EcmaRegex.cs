using System.Globalization;
using System.Text;

namespace JsonEngine.Validation;

/// <summary>
/// Rewrites an ECMA-262 pattern so that .NET reads it the same way. They differ in that <c>\d</c> and <c>\w</c> are ASCII,
/// <c>$</c> does not match before a final newline, and a character is a code point rather than a UTF-16 unit.
/// </summary>
internal sealed class EcmaRegex(string pattern)
{
    private static readonly CodePointSet Digits = new([('0', '9')]);
    private static readonly CodePointSet WordCharacters = new([('0', '9'), ('A', 'Z'), ('_', '_'), ('a', 'z')]);
    private static readonly CodePointSet LineEnds = new([('\n', '\n'), ('\r', '\r'), (0x2028, 0x2029)]);
    private static readonly CodePointSet Spaces = new(
    [
        ('\t', '\r'), (' ', ' '), (0xA0, 0xA0), (0x1680, 0x1680), (0x2000, 0x200A), (0x2028, 0x2029), (0x202F, 0x202F),
        (0x205F, 0x205F), (0x3000, 0x3000), (0xFEFF, 0xFEFF),
    ]);

    private int _position;

    /// <exception cref="ArgumentException">The pattern is not valid.</exception>
    /// <exception cref="NotSupportedException">It names a Unicode property that is not known here.</exception>
    public static string ToDotNet(string pattern) => new EcmaRegex(pattern).Translate();

    private static CodePointSet? Shorthand(char letter) => char.ToLowerInvariant(letter) switch
    {
        'd' => Digits,
        'w' => WordCharacters,
        's' => Spaces,
        _ => null,
    };

    private string Translate()
    {
        var result = new StringBuilder();
        while (_position < pattern.Length)
        {
            result.Append(TranslateTerm());
        }

        return result.ToString();
    }

    private string TranslateTerm()
    {
        if (pattern[_position] == '\\' && Peek(1) is 'b' or 'B' or 'k' or 'A' or 'Z' or 'z' or (>= '1' and <= '9'))
        {
            _position += 2;
            return pattern[(_position - 2).._position];
        }

        if (pattern[_position] == '\\' || char.IsSurrogatePair(pattern, _position))
        {
            return ReadMember(allowRange: false).ToPattern();
        }

        return pattern[_position++] switch
        {
            '$' => @"\z",
            '.' => LineEnds.Complement().ToPattern(),
            '[' => TranslateClass(),
            var other => other.ToString(),
        };
    }

    private string TranslateClass()
    {
        bool isNegated = Accept("^");
        List<(int, int)> ranges = [];
        while (!Accept("]"))
        {
            ranges.AddRange(ReadMember(allowRange: true).Ranges);
        }

        return (isNegated ? new CodePointSet(ranges).Complement() : new CodePointSet(ranges)).ToPattern();
    }

    private CodePointSet ReadMember(bool allowRange)
    {
        char letter = Peek(0) == '\\' ? Peek(1) : '\0';
        if (Shorthand(letter) is not null || (letter is 'p' or 'P' && Peek(2) == '{'))
        {
            _position += 2;
            CodePointSet set = Shorthand(letter) ?? UnicodeProperties.Find(ReadToBrace()[1..]);
            return char.IsUpper(letter) ? set.Complement() : set;
        }

        int first = ReadCodePoint();
        bool endsInSet = Peek(1) == '\\' && (Shorthand(Peek(2)) is not null || Peek(2) is 'p' or 'P');
        int last = allowRange && Peek(1) != ']' && !endsInSet && Accept("-") ? ReadCodePoint() : first;
        return first <= last ? new([(first, last)]) : throw Invalid();
    }

    private int ReadCodePoint()
    {
        int first = ReadUnit();
        int next = _position;
        if (first is >= 0xD800 and <= 0xDBFF && next < pattern.Length && ReadUnit() is >= 0xDC00 and <= 0xDFFF and int low)
        {
            return char.ConvertToUtf32((char)first, (char)low);
        }

        _position = next;
        return first;
    }

    private int ReadUnit() => !Accept(@"\") ? Read(1)[0] : Read(1)[0] switch
    {
        '0' => 0,
        'b' => '\b',
        't' => '\t',
        'n' => '\n',
        'v' => '\v',
        'f' => '\f',
        'r' => '\r',
        'c' => Read(1)[0] % 32,
        'x' => Hex(Read(2)),
        'u' => Hex(Accept("{") ? ReadToBrace() : Read(4)),
        var other => other,
    };

    private int Hex(string digits) =>
        int.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out int value) && value is >= 0 and <= 0x10FFFF
            ? value
            : throw Invalid();

    private string ReadToBrace() => Read(pattern.IndexOf('}', _position) + 1 - _position)[..^1];

    private string Read(int length) =>
        length > 0 && _position + length <= pattern.Length ? pattern[_position..(_position += length)] : throw Invalid();

    private char Peek(int ahead) => _position + ahead < pattern.Length ? pattern[_position + ahead] : '\0';

    private bool Accept(string text)
    {
        bool isNext = string.CompareOrdinal(pattern, _position, text, 0, text.Length) == 0;
        _position += isNext ? text.Length : 0;
        return isNext;
    }

    private ArgumentException Invalid() => new($"The pattern '{pattern}' is not valid at offset {_position}.");
}
