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
    private Lexeme _lexeme;
    private int _operators;

    private Parser(string text)
    {
        _lexer = new Lexer(text);
        _lexeme = _lexer.Next();
    }

    public static Syntax Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        var parser = new Parser(text);
        var syntax = parser.Expression();
        return parser._lexeme.Kind == LexemeKind.End ? syntax : throw parser.Expected("an operator or the end");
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

        if (_lexeme.Is("like") || _lexeme.Is("ilike"))
        {
            throw _lexeme.Place.Error(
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

        if (_lexeme.Kind == LexemeKind.Number)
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
            var inside = _lexeme.Kind == LexemeKind.Symbol && !_lexeme.Is("-") ? null : Signed() as LiteralSyntax;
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
                    whole, _lexeme.Kind is LexemeKind.Word or LexemeKind.QuotedName ? Advance().Value : throw Expected("a key"), dot.Place);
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

        var lexeme = _lexeme.Kind is LexemeKind.Symbol or LexemeKind.End || Reserved.Any(_lexeme.Is)
            ? throw Expected("a column, a value or '('")
            : Advance();
        return lexeme.Kind switch
        {
            LexemeKind.Number => Number(lexeme.Place, lexeme.Value),
            LexemeKind.Text => new LiteralSyntax(lexeme.Place, Literal.Of(lexeme.Value)),
            LexemeKind.QuotedName => new NameSyntax(lexeme.Place, lexeme.Value, IsQuoted: true),
            _ when lexeme.Is("true") || lexeme.Is("false") => new LiteralSyntax(lexeme.Place, Literal.Of(lexeme.Is("true"))),
            _ when lexeme.Is("null") => new LiteralSyntax(lexeme.Place, Literal.Of((string?)null)),
            _ when lexeme.Is("case") && _lexeme.Is("when") => throw lexeme.Place.Error("There is no 'case'; write if(condition, a, b)"),
            _ when lexeme.Is("interval") && _lexeme.Kind is LexemeKind.Number or LexemeKind.Text =>
                throw lexeme.Place.Error("There is no 'interval'; write a duration such as 30m, 1h or 7d"),
            _ when (lexeme.Is("cast") || lexeme.Is("try_cast")) && _lexeme.Is("(") =>
                throw lexeme.Place.Error("To convert, write number(x), text(x) or time(x)"),
            _ when _lexeme.Is("(") || _lexeme.Is("where") => Call(lexeme),
            _ => new NameSyntax(lexeme.Place, lexeme.Value, IsQuoted: false),
        };
    }

    private Syntax Call(Lexeme name)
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
        while (Operator(spellings) is { } lexeme)
        {
            left = new OperatorSyntax(lexeme.Place, lexeme.Value, left, operand());
        }

        return left;
    }

    private Lexeme? Operator(params string[] spellings)
    {
        if (spellings.FirstOrDefault(_lexeme.Is) is not { } spelling)
        {
            return null;
        }

        CountOperator(_lexeme);
        return Advance() with { Value = spelling };
    }

    private void CountOperator(Lexeme lexeme)
    {
        if (++_operators > MostOperators)
        {
            throw lexeme.Place.Error($"An expression may have {MostOperators} operators; test many values with 'in (...)'");
        }
    }

    private Lexeme? Take(string spelling) => _lexeme.Is(spelling) ? Advance() : null;

    private void Expect(string spelling) => _ = Take(spelling) ?? throw Expected($"'{spelling}'");

    private QueryException Expected(string what) => _lexeme.Place.Error(
        $"Expected {what} but found {_lexeme}{(_lexeme.Is("as") ? "; 'as' names a whole key, selected column or metric" : "")}");

    private Lexeme Advance()
    {
        var lexeme = _lexeme;
        _lexeme = _lexer.Next();
        return lexeme;
    }
}
