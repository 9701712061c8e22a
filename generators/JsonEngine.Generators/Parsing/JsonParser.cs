using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.Text;

namespace JsonEngine.Generators.Parsing;

/// <summary>A strict JSON parser that keeps every value's position. A generator cannot count on the compiler's host for one.</summary>
internal sealed class JsonParser
{
    private const int MaxDepth = 64;

    private static readonly Regex Scalar = new(@"\G(true|false|null|-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?)");

    private readonly SchemaFile _file;
    private readonly string _text;
    private int _position;

    private JsonParser(SchemaFile file)
    {
        _file = file;
        _text = file.Text;
        _position = _text.StartsWith("\uFEFF", StringComparison.Ordinal) ? 1 : 0;
    }

    private char Current => _position < _text.Length ? _text[_position] : '\0';

    public static ParsedFile Parse(SchemaFile file)
    {
        var parser = new JsonParser(file);
        try
        {
            var root = parser.ReadValue(parent: null, key: "", depth: 0);
            parser.SkipWhiteSpace();
            return parser._position == file.Text.Length ? new(file, root, null) : throw parser.Expected("the end of the file");
        }
        catch (FormatException error)
        {
            var span = new TextSpan(parser._position, parser._position < file.Text.Length ? 1 : 0);
            return new(file, null, Problem.At(file, span, Problems.NotJson, error.Message));
        }
    }

    private JsonValue ReadValue(JsonValue? parent, string key, int depth)
    {
        SkipWhiteSpace();
        int start = _position;
        var value = new JsonValue(_file, parent, key);
        if (Current is '{' or '[')
        {
            ReadChildren(value, depth + 1);
        }
        else if (Current == '"')
        {
            (value.Kind, value.Text) = (JsonKind.String, ReadString());
        }
        else
        {
            value.Text = Scalar.Match(_text, _position) is { Success: true } match ? match.Value : throw Expected("a JSON value");
            value.Kind = Current switch { 'n' => JsonKind.Null, 't' or 'f' => JsonKind.Boolean, _ => JsonKind.Number };
            _position += value.Text.Length;
        }

        value.Span = TextSpan.FromBounds(start, _position);
        return value;
    }

    private void ReadChildren(JsonValue container, int depth)
    {
        if (depth > MaxDepth)
        {
            throw new FormatException($"The schema is nested more than {MaxDepth} levels deep.");
        }

        (container.Kind, char close) = _text[_position++] == '{' ? (JsonKind.Object, '}') : (JsonKind.Array, ']');
        if (TryTake(close))
        {
            return;
        }

        HashSet<string> keys = [];
        do
        {
            string key = container.Kind == JsonKind.Object
                ? ReadKey(keys)
                : container.Children.Count.ToString(CultureInfo.InvariantCulture);
            container.Children.Add(ReadValue(container, key, depth));
        }
        while (TryTake(','));

        if (!TryTake(close))
        {
            throw Expected($"',' or '{close}'");
        }
    }

    private string ReadKey(HashSet<string> earlierKeys)
    {
        SkipWhiteSpace();
        int start = _position;
        string key = Current == '"' ? ReadString() : throw Expected("a key in double quotes");
        if (!earlierKeys.Add(key))
        {
            _position = start;
            throw new FormatException($"The key \"{key}\" appears twice in this object.");
        }

        return TryTake(':') ? key : throw Expected("':'");
    }

    private string ReadString()
    {
        var text = new StringBuilder();
        for (_position++; Current != '"'; _position++)
        {
            text.Append(Current switch { < ' ' => throw Expected("the closing quote"), '\\' => ReadEscape(), _ => Current });
        }

        _position++;

        // A lone surrogate becomes U+FFFD, as it does at run time.
        return Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text.ToString()));
    }

    private char ReadEscape()
    {
        _position++;
        if ("\"\\/bfnrt".IndexOf(Current) is >= 0 and int index)
        {
            return "\"\\/\b\f\n\r\t"[index];
        }

        if (Current == 'u'
            && _position + 4 < _text.Length
            && ushort.TryParse(
                _text.Substring(_position + 1, 4), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out ushort code))
        {
            _position += 4;
            return (char)code;
        }

        throw Expected(@"an escape such as \n, \\ or \u00e9");
    }

    private bool TryTake(char token)
    {
        SkipWhiteSpace();
        bool found = Current == token;
        _position += found ? 1 : 0;
        return found;
    }

    private void SkipWhiteSpace()
    {
        while (Current is ' ' or '\t' or '\r' or '\n')
        {
            _position++;
        }
    }

    private FormatException Expected(string what)
    {
        string found = _position >= _text.Length
            ? "the end of the file"
            : char.IsControl(Current) ? $"U+{(int)Current:X4}" : $"'{Current}'";
        return new FormatException($"Expected {what}, but found {found}.");
    }
}
