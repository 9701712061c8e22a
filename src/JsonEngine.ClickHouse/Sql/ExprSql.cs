using JsonEngine.Columns;
using JsonEngine.Querying.Functions;
using JsonEngine.Querying.Plan;
using static JsonEngine.ClickHouse.Sql.SqlText;

namespace JsonEngine.ClickHouse.Sql;

/// <summary>Translates expressions over some rows or, given an owner, over the elements of a list in its rows.</summary>
internal sealed class ExprSql(TableSchema schema, IReadOnlyList<SqlColumn> columns, Aliases aliases, ExprSql? owner = null)
{
    /// <summary>An expression as a column of a result. An object is given as its JSON.</summary>
    public SqlColumn Column(Expr expr) => expr switch
    {
        ColumnRef { Type: ColumnType.Object } e => Find(e) with
        {
            Object = (schema, e.Column),
            Inner = [.. schema.WithDescendants(e.Column).Select(column => columns[column.Index])],
        },
        ColumnRef e => Find(e),
        _ => SqlColumn.Of(Value(expr)),
    };

    /// <summary>The column behind a value that has more to it than its <see cref="Scalar"/>: a list, or any JSON.</summary>
    public SqlColumn? Structured(Expr expr) => expr is ColumnRef { Type: ColumnType.List or ColumnType.Json } e ? Find(e) : null;

    public Scalar Value(Expr expr) => expr switch
    {
        ColumnRef e when Find(e).Object is not null =>
            throw Untranslatable.Because(e, "the server has an object's fields, not its JSON. Use the fields"),
        ColumnRef e => Find(e).ToScalar(e.Type),
        Literal { Value: null } => Scalar.Absent(expr.Type),
        Literal { Type: ColumnType.Number } e => new(e.Type, Number(e.AsDouble())) { IsComputed = true },
        Literal e => new(e.Type, e.Value is long ? $"toInt64({Constant(e)})" : Constant(e)),
        Arithmetic e => NumberSql.Calculate(e, Value(e.Left), Value(e.Right)),
        TimeBucket e => NumberSql.Bucket(Value(e.Operand), e.Ticks),
        EpochTime e => NumberSql.ToTime(Value(e.Operand)),
        Length e when Value(e.Operand) is var operand =>
            operand.Then(e.Type, operand.Type.IsText() ? TextSql.Utf16Length(operand.Value) : operand.Value),
        EnumOrdinal e when Value(e.Operand) is var name =>
            name.Then(e.Type, $"(toInt64(indexOf([{string.Join(", ", e.Names.Select(Quote))}], {name.Value})) - 1)"),
        Function e => FunctionSql.Translate(e, this),
        { Type: ColumnType.Boolean } => new(expr.Type, Condition(expr)),
        _ => throw Untranslatable.Unknown(expr),
    };

    /// <summary>SQL that is 0 or 1, never NULL, and needs no more parentheses.</summary>
    public string Condition(Expr expr) => expr switch
    {
        And => All(Flatten<And>(expr).Select(Condition))!,
        Or => Any(Flatten<Or>(expr).Select(Condition))!,
        Not e => Negate(Condition(e.Operand)),
        IsNull { Operand: ColumnRef e } => Find(e).ToScalar(e.Type).Missing ?? "0",
        IsNull e => Value(e.Operand).Missing ?? "0",
        Comparison e => Compare(e),
        InSet e => IsMember(e),
        TextMatch e when Value(e.Operand) is var text => All(text.Present, TextSql.Match(e, text.Value))!,
        AnyElement e => AnyElement(e),
        Literal e => e.Value is 1L ? "1" : "0",
        ColumnRef when Value(expr) is var flag => $"({flag.Value} = 1)",
        Function when Value(expr) is var flag => All(flag.Present, $"({flag.Value} = 1)")!,
        _ => throw Untranslatable.Unknown(expr),
    };

    /// <summary>A value of one element.</summary>
    public Scalar ValueOf(Element expr)
    {
        var (list, elements) = (Find(expr.List), expr.List.Column.Elements!);
        string length = list.ToScalar(ColumnType.List).Value;
        string position = expr.Index < 0 ? $"greatest({length} + {Integer(expr.Index + 1L)}, 1)" : Dense(Integer(expr.Index + 1L));
        var bound = list.Elements(elements, expr.Value.ColumnsOf(elements).ToHashSet(), array => $"arrayElement({array}, {position})");
        var value = new ExprSql(elements, bound, aliases, this).Value(expr.Value);
        string isPastEnd = $"({length} < {Digits(expr.Index < 0 ? -(long)expr.Index : expr.Index + 1L)})";
        return value with { Missing = Any(isPastEnd, value.Missing), IsZeroWhereMissing = false };
    }

    /// <summary>The operands of a chain of one operator. Nesting them would soon pass the server's limit on depth.</summary>
    public static IEnumerable<Expr> Flatten<TOperator>(Expr chain)
        where TOperator : Expr
    {
        for (var pending = new Stack<Expr>([chain]); pending.TryPop(out var expr);)
        {
            if (expr is not TOperator)
            {
                yield return expr;
                continue;
            }

            foreach (var operand in expr.Operands.Reverse())
            {
                pending.Push(operand);
            }
        }
    }

    private static string Constant(Literal literal) => literal.Value switch
    {
        string text => Quote(text),
        long ticks when literal.Type == ColumnType.Time => Digits(ticks - DateTime.UnixEpoch.Ticks),
        long whole => Digits(whole),
        _ => Number(literal.AsDouble()),
    };

    private SqlColumn Find(ColumnRef reference) => schema.Contains(reference.Column)
        ? columns[reference.Column.Index]
        : owner?.Find(reference)
            ?? throw new QueryException($"The column '{reference}' belongs to another query than the one it is used in.");

    private string Compare(Comparison expr)
    {
        Scalar left = Value(expr.Left), right = Value(expr.Right);
        var constant = expr.Right is Literal { Value: not null } literal ? literal : null;
        bool isOrdering = expr.Kind != ComparisonKind.Equal;

        // UTF-8 and UTF-16 order differ only between two texts that both have a character from U+D800 up.
        var (a, b) = expr.IsFloating ? (left.AsDouble, constant is null ? right.AsDouble : Number(constant.AsDouble()))
            : left.Type.IsText() && isOrdering && (constant?.Value as string)?.Any(character => character >= '\uD800') != false
                ? (TextSql.Sortable(left.Value), TextSql.Sortable(right.Value))
                : (left.Value, constant is null ? right.Value : Constant(constant));

        string holds = All(left.Present, right.Present, $"({a} {ExprText.Symbol(expr.Kind)} {b})")!;
        return isOrdering || left.Missing is null || right.Missing is null ? holds : Any(holds, All(left.Missing, right.Missing))!;
    }

    private string IsMember(InSet expr)
    {
        var operand = Value(expr.Operand);
        var byKind = expr.Values.ToLookup(member => member.Value is double || operand.Type == ColumnType.Number);
        string number =
            (operand.Then(ColumnType.Number, operand.AsDouble) with { Missing = null, IsComputed = operand.IsComputed }).Canonical;
        return All(operand.Present, Any(
            In(operand.Value, [.. byKind[false]]),
            In(number, [.. byKind[true].Select(member => Literal.Of(member.AsDouble() + 0.0))])))!;

        string? In(string value, Literal[] members)
        {
            string list = $"({string.Join(", ", members.Select(Constant))})";
            var stored = members.Select(member =>
                member is { Type: ColumnType.Time, Value: long ticks } ? ticks - DateTime.UnixEpoch.Ticks : member.Value!);
            return members.Length == 0 ? null : $"({Dense(value)} IN {aliases.Sets?.Add(list, stored) ?? list})";
        }
    }

    private string AnyElement(AnyElement expr)
    {
        var (list, elements) = (Find(expr.List), expr.List.Column.Elements!);
        var items = new AliasList(aliases);
        var bound = list.Elements(elements, expr.Condition.ColumnsOf(elements).ToHashSet(), items.Add);
        string condition = new ExprSql(elements, bound, aliases, this).Condition(expr.Condition);
        if (items.Count == 0)
        {
            return $"({list.ToScalar(ColumnType.List).Value} > 0 AND {condition})";
        }

        // Old servers do not read a column that is named only inside a lambda.
        string test = $"arrayExists(({string.Join(", ", items.Names)}) -> {Dense(condition)}, {string.Join(", ", items.Expressions)})";
        var captured = NamesIn(condition).Intersect(NamesInScope()).ToList();
        return captured.Count == 0 ? test : $"({test} OR ignore({string.Join(", ", captured)}))";
    }

    private IEnumerable<string> NamesInScope() =>
        columns.SelectMany(column => column.Parts).SelectMany(NamesIn).Concat(owner?.NamesInScope() ?? []);
}
