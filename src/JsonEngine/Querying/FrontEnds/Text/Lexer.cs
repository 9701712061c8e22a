using System.Text;

namespace JsonEngine.Querying.Text;

internal enum LexemeKind
{
    /// <summary>A keyword, a function or a column's path.</summary>
    Word,

    /// <summary>A path with a part in double quotes, which is never a keyword.</summary>
    QuotedName,

    /// <summary>Starts with a digit: a number or a duration.</summary>
    Number,
    Text,
    Symbol,
    End,
}

internal readonly record struct Lexeme(LexemeKind Kind, string Value, Place Place)
{
    public bool Is(string spelling) =>
        Kind is LexemeKind.Word or LexemeKind.Symbol && Value.Equals(spelling, StringComparison.OrdinalIgnoreCase);

    public override string ToString() => Kind == LexemeKind.End ? "the end" : $"'{Value}'";
}

internal sealed class Lexer(string text)
{
    private const string DatePattern = "0000-00-00";

    private static readonly string[] Symbols =
        ["<=", ">=", "!=", "<>", "==", "=", "<", ">", "+", "-", "*", "/", "%", "(", ")", ",", "[", "]"];

    private int _position;

    private char Current => At(0);

    public Lexeme Next()
    {
        while (char.IsWhiteSpace(Current))
        {
            _position++;
        }

        var place = new Place(text, _position);
        if (_position == text.Length)
        {
            return new(LexemeKind.End, "", place);
        }

        if (IsAtDate())
        {
            // Read as a subtraction, it would be a time in 1970.
            throw place.Error($"A time goes in single quotes, as in '{text.AsSpan(_position, DatePattern.Length)}'");
        }

        if (Current == '.' && _position > 0 && At(-1) == ']')
        {
            _position++;
            return new(LexemeKind.Symbol, ".", place);
        }

        if (char.IsAsciiDigit(Current) || (Current == '.' && char.IsAsciiDigit(At(1))))
        {
            return new(
                LexemeKind.Number,
                ReadWhile(() => IsNamePart(Current) || Current == '.' || (Current is '+' or '-' && At(-1) is 'e' or 'E')),
                place);
        }

        if (Current == '\'')
        {
            return new(LexemeKind.Text, ReadQuoted(), place);
        }

        if (Current == '"' || IsNamePart(Current))
        {
            return ReadPath(place);
        }

        string symbol = Array.Find(Symbols, symbol => text.AsSpan(_position).StartsWith(symbol, StringComparison.Ordinal))
            ?? throw place.Error(Current switch
            {
                '~' => "For a regular expression, write x matches 'regex'",
                ':' when At(1) == ':' => "To convert, write number(x), text(x) or time(x)",
                '.' => "A name does not start with a dot; write a.b, or a[0].b",
                '&' or '|' or '!' => "Write 'and', 'or' and 'not' as words",
                '‘' or '’' or '“' or '”' => "Use straight quotes: 'text' for a value and \"name\" for a column",
                _ => $"Unexpected character '{Current}'; a column with such a name goes in double quotes",
            });
        _position += symbol.Length;
        return new(LexemeKind.Symbol, symbol, place);
    }

    private static bool IsNamePart(char character) => char.IsLetterOrDigit(character) || character is '_' or '@' or '$';

    private char At(int offset) => _position + offset < text.Length ? text[_position + offset] : '\0';

    private bool IsAtDate() =>
        DatePattern.Index().All(part => part.Item == '-' ? At(part.Index) == '-' : char.IsAsciiDigit(At(part.Index)))
        && !char.IsAsciiDigit(At(DatePattern.Length));

    private Lexeme ReadPath(Place place)
    {
        var path = new StringBuilder();
        var kind = LexemeKind.Word;
        while (true)
        {
            kind = Current == '"' ? LexemeKind.QuotedName : kind;
            path.Append(Current == '"' ? ReadQuoted() : ReadWhile(() => IsNamePart(Current)));
            if (Current != '.' || !(At(1) == '"' || IsNamePart(At(1))))
            {
                return new(kind, path.ToString(), place);
            }

            path.Append(text[_position++]);
        }
    }

    private string ReadWhile(Func<bool> belongs)
    {
        int start = _position;
        while (belongs())
        {
            _position++;
        }

        return text[start.._position];
    }

    // A quote inside is written twice, as in SQL.
    private string ReadQuoted()
    {
        var opening = new Place(text, _position);
        char quote = text[_position++];
        var value = new StringBuilder();
        while (Current != quote || At(1) == quote)
        {
            value.Append(_position < text.Length ? Current : throw opening.Error("This quote is never closed"));
            _position += Current == quote ? 2 : 1;
        }

        _position++;
        return value.ToString();
    }
}
