using System.Globalization;
using System.Text;

namespace JsonEngine.Validation;

/// <summary>
/// Rewrites an ECMA-262 pattern so that .NET reads it the same way. They differ in that <c>\d</c> and <c>\w</c> are ASCII,
/// <c>$</c> does not match before a final newline, and a character is a code point rather than a UTF-16 unit.
/// </summary>
internal sealed class EcmaRegex(string pattern)
{
    private const string AnyPair = @"[\uD800-\uDBFF][\uDC00-\uDFFF]";
    private const string Surrogates = @"\uD800-\uDFFF";

    private int _position;

    public static string ToDotNet(string pattern) => new EcmaRegex(pattern).Translate();

    private static string? Shorthand(char letter) => char.ToLowerInvariant(letter) switch
    {
        'd' => "0-9",
        'w' => "0-9A-Z_a-z",
        's' => @"\t-\r \u00A0\u1680\u2000-\u200A\u2028\u2029\u202F\u205F\u3000\uFEFF",
        _ => null,
    };

    private static string AnyExcept(string members) => $"(?:[^{Surrogates}{members}]|{AnyPair})";

    private static string Unit(int unit) => $@"\u{unit:X4}";

    // The surrogate pairs from one code point to another, both beyond the basic plane.
    private static string Pairs(int first, int last)
    {
        string from = char.ConvertFromUtf32(first);
        string to = char.ConvertFromUtf32(last);
        if (from[0] == to[0])
        {
            return $"{Unit(from[0])}[{Unit(from[1])}-{Unit(to[1])}]";
        }

        string between = to[0] - from[0] > 1 ? $@"|[{Unit(from[0] + 1)}-{Unit(to[0] - 1)}][\uDC00-\uDFFF]" : "";
        return $@"{Unit(from[0])}[{Unit(from[1])}-\uDFFF]{between}|{Unit(to[0])}[\uDC00-{Unit(to[1])}]";
    }

    private static string Category(string name) => name[(name.IndexOf('=') + 1)..] switch
    {
        "Letter" => "L",
        "Uppercase_Letter" => "Lu",
        "Lowercase_Letter" => "Ll",
        "Mark" => "M",
        "Number" => "N",
        "Decimal_Number" or "digit" => "Nd",
        "Punctuation" or "punct" => "P",
        "Symbol" => "S",
        "Separator" => "Z",
        "Control" or "cntrl" => "Cc",
        var other => other,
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
            var single = new CharacterClass();
            ReadMember(single, allowRange: false);
            return single.ToString();
        }

        return pattern[_position++] switch
        {
            '$' => @"\z",
            '.' => AnyExcept(@"\n\r\u2028\u2029"),
            '[' => TranslateClass(),
            var other => other.ToString(),
        };
    }

    private string TranslateClass()
    {
        var members = new CharacterClass { IsNegated = Accept("^") };
        while (!Accept("]"))
        {
            ReadMember(members, allowRange: true);
        }

        return members.ToString();
    }

    private void ReadMember(CharacterClass members, bool allowRange)
    {
        if (Peek(0) == '\\' && Shorthand(Peek(1)) is { } set)
        {
            members.AddSet(set, isComplement: char.IsUpper(Peek(1)));
            _position += 2;
        }
        else if (Accept(@"\p{") || Accept(@"\P{"))
        {
            members.AddSet($@"\{pattern[_position - 2]}{{{Category(ReadToBrace())}}}", isComplement: false);
        }
        else
        {
            int first = ReadCodePoint();
            bool endsInSet = Peek(1) == '\\' && (Shorthand(Peek(2)) is not null || Peek(2) is 'p' or 'P');
            members.AddRange(first, allowRange && Peek(1) != ']' && !endsInSet && Accept("-") ? ReadCodePoint() : first);
        }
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

    /// <summary>A set of code points. What a .NET class cannot hold becomes an alternative beside it.</summary>
    private sealed class CharacterClass
    {
        private readonly List<string> _alternatives = [];
        private string _members = "";

        public bool IsNegated { get; init; }

        public void AddSet(string members, bool isComplement)
        {
            if (isComplement)
            {
                _alternatives.Add(AnyExcept(members));
            }
            else
            {
                _members += members;
            }
        }

        public void AddRange(int first, int last)
        {
            if (first <= char.MaxValue)
            {
                _members += $"{Unit(first)}-{Unit(Math.Min(last, char.MaxValue))}";
            }

            if (last > char.MaxValue)
            {
                _alternatives.Add(Pairs(Math.Max(first, char.MaxValue + 1), last));
            }
        }

        public override string ToString()
        {
            string alternatives = string.Join("|", _alternatives);
            if (IsNegated)
            {
                return _alternatives.Count == 0 ? AnyExcept(_members) : $"(?:(?!{alternatives}){AnyExcept(_members)})";
            }

            string members = _members.Length == 0 ? @"[^\s\S]" : $"[{_members}]";
            return _alternatives.Count == 0 ? members : $"(?:{members}|{alternatives})";
        }
    }
}
