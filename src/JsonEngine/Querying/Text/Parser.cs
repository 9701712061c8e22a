using System.Globalization;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Text;

/// <summary>Parses the text syntax. From loosest to tightest: or, and, not, comparisons, + -, * / %, a sign.</summary>
internal sealed class Parser
{
    // Plans are walked by recursion, so the size of one is limited. The values of an "in" list do not count.
    private const int MostOperators = 300;

    private static readonly string[] Comparisons = ["=", "==", "!=", "<>", "<", "<=", ">", ">="];
    private static readonly string[] Searches = ["contains", "starts_with", "ends_with", "matches"];
    private static readonly string[] Reserved = ["and", "or", "not", "in", "between", "is", "where"];

    private readonly Lexer _lexer;
    private Token _token;
    private int _operators;

    private Parser(string text)
    {
        _lexer = new Lexer(text);
        _token = _lexer.Next();
    }

    public static Syntax Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        var parser = new Parser(text);
        var syntax = parser.Expression();
        return parser._token.Kind == TokenKind.End ? syntax : throw parser.Expected("an operator or the end");
    }

    private Syntax Expression() => Chain(() => Chain(Negation, "and"), "or");

    private Syntax Negation() => Operator("not") is { } not ? new OperatorSyntax(not.Place, "not", Negation()) : Comparison();

    private Syntax Comparison()
    {
        var left = Sum();
        if (Operator(Comparisons) is { } comparison)
        {
            return new OperatorSyntax(comparison.Place, comparison.Value, left, Sum());
        }

        if (Operator("is") is { } keyword)
        {
            bool isNegated = Take("not") is not null;
            Expect("null");
            return new OperatorSyntax(
                keyword.Place, isNegated ? "!=" : "=", left, new LiteralSyntax(keyword.Place, Literal.Of((string?)null)));
        }

        return Operator("not") is { } not
            ? new OperatorSyntax(
                not.Place, "not", Test(left) ?? throw Expected("'in', 'between', 'contains', 'starts_with', 'ends_with' or 'matches'"))
            : Test(left) ?? left;
    }

    private OperatorSyntax? Test(Syntax left)
    {
        if (Operator("in") is { } membership)
        {
            Expect("(");
            return new(membership.Place, "in", [left, .. List(Signed)]);
        }

        if (_token.Is("like") || _token.Is("ilike"))
        {
            throw _token.Place.Error(
                "There is no 'like'; write contains, starts_with or ends_with, with no % in the text, or matches '(?i)regex'");
        }

        if (Operator("between") is { } between)
        {
            var low = Sum();
            Expect("and");
            return new(
                between.Place,
                "and",
                new OperatorSyntax(between.Place, ">=", left, low),
                new OperatorSyntax(between.Place, "<=", left, Sum()));
        }

        return Operator(Searches) is { } search ? new(search.Place, search.Value, left, Sum()) : null;
    }

    private Syntax Sum() => Chain(() => Chain(Signed, "*", "/", "%"), "+", "-");

    private Syntax Signed()
    {
        if (Take("-") is not { } minus)
        {
            return Parts(Primary());
        }

        if (_token.Kind == TokenKind.Number)
        {
            return Number(minus.Place, "-" + Advance().Value);
        }

        CountOperator(minus);
        return new OperatorSyntax(minus.Place, "*", new LiteralSyntax(minus.Place, Literal.Of(-1)), Signed());
    }

    private Syntax Parts(Syntax whole)
    {
        while (Operator("[") is { } bracket)
        {
            var inside = _token.Kind == TokenKind.Symbol && !_token.Is("-") ? null : Signed() as LiteralSyntax;
            whole = inside?.Value switch
            {
                { Type: ColumnType.Integer, Value: long index } => new PartSyntax(bracket.Place, whole, int.CreateSaturating(index), null),
                { Value: string key } => Member(whole, key, bracket.Place),
                _ => throw bracket.Place.Error("An index is a whole number, as in a[0] or a[-1]; for all elements, use --unnest"),
            };
            Expect("]");
            if (Take(".") is { } dot)
            {
                whole = Member(
                    whole, _token.Kind is TokenKind.Word or TokenKind.QuotedName ? Advance().Value : throw Expected("a key"), dot.Place);
            }
        }

        return whole;
    }

    private static Syntax Member(Syntax whole, string key, Place place) => whole switch
    {
        NameSyntax name => name with { Path = $"{name.Path}.{key}", IsQuoted = true },
        PartSyntax part => part with { Path = part.Path is null ? key : $"{part.Path}.{key}" },
        _ => throw place.Error("Only a column has keys; to read a text as JSON, use --parse-json"),
    };

    private Syntax Primary()
    {
        if (Operator("(") is not null)
        {
            var inner = Expression();
            Expect(")");
            return inner;
        }

        var token = _token.Kind is TokenKind.Symbol or TokenKind.End || Reserved.Any(_token.Is)
            ? throw Expected("a column, a value or '('")
            : Advance();
        return token.Kind switch
        {
            TokenKind.Number => Number(token.Place, token.Value),
            TokenKind.Text => new LiteralSyntax(token.Place, Literal.Of(token.Value)),
            TokenKind.QuotedName => new NameSyntax(token.Place, token.Value, IsQuoted: true),
            _ when token.Is("true") || token.Is("false") => new LiteralSyntax(token.Place, Literal.Of(token.Is("true"))),
            _ when token.Is("null") => new LiteralSyntax(token.Place, Literal.Of((string?)null)),
            _ when token.Is("case") && _token.Is("when") => throw token.Place.Error("There is no 'case'; write if(condition, a, b)"),
            _ when token.Is("interval") && _token.Kind is TokenKind.Number or TokenKind.Text =>
                throw token.Place.Error("There is no 'interval'; write a duration such as 30m, 1h or 7d"),
            _ when (token.Is("cast") || token.Is("try_cast")) && _token.Is("(") =>
                throw token.Place.Error("To convert, write number(x), text(x) or time(x)"),
            _ when _token.Is("(") || _token.Is("where") => Call(token),
            _ => new NameSyntax(token.Place, token.Value, IsQuoted: false),
        };
    }

    private Syntax Call(Token name)
    {
        Syntax[] arguments = [];
        if (Operator("(") is not null && Take(")") is null)
        {
            if (Take("*") is null)
            {
                arguments = List(Expression);
            }
            else
            {
                Expect(")");
            }
        }

        string function = name.Value.ToLowerInvariant();
        return Searches.Contains(function) && arguments.Length == 2
            ? new OperatorSyntax(name.Place, function, arguments)
            : new CallSyntax(name.Place, function, arguments, Operator("where") is null ? null : Expression());
    }

    private Syntax[] List(Func<Syntax> item)
    {
        List<Syntax> items = [item()];
        while (Take(",") is not null)
        {
            items.Add(item());
        }

        Expect(")");
        return [.. items];
    }

    private static Syntax Number(Place place, string text) =>
        long.TryParse(
            text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long whole) ? new LiteralSyntax(place, Literal.Of(whole))
        : double.TryParse(
            text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? new LiteralSyntax(place, Literal.Of(number))
        : Durations.TryParse(text, out var duration) ? new DurationSyntax(place, duration)
        : throw place.Error($"'{text}' is neither a number nor a duration such as 30s, 5m, 1h or 1d; text and times go in single quotes");

    private Syntax Chain(Func<Syntax> operand, params string[] spellings)
    {
        var left = operand();
        while (Operator(spellings) is { } token)
        {
            left = new OperatorSyntax(token.Place, token.Value, left, operand());
        }

        return left;
    }

    private Token? Operator(params string[] spellings)
    {
        if (spellings.FirstOrDefault(_token.Is) is not { } spelling)
        {
            return null;
        }

        CountOperator(_token);
        return Advance() with { Value = spelling };
    }

    private void CountOperator(Token token)
    {
        if (++_operators > MostOperators)
        {
            throw token.Place.Error($"An expression may have {MostOperators} operators; test many values with 'in (...)'");
        }
    }

    private Token? Take(string spelling) => _token.Is(spelling) ? Advance() : null;

    private void Expect(string spelling) => _ = Take(spelling) ?? throw Expected($"'{spelling}'");

    private QueryException Expected(string what) => _token.Place.Error(
        $"Expected {what} but found {_token}{(_token.Is("as") ? "; 'as' names a whole key, selected column or metric" : "")}");

    private Token Advance()
    {
        var token = _token;
        _token = _lexer.Next();
        return token;
    }
}
