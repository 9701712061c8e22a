using System.Diagnostics;
using System.Globalization;
using JsonEngine.Columns;
using JsonEngine.Json;

namespace JsonEngine.Querying.Plan;

/// <summary>Shows expressions in plans and messages, close to the text syntax.</summary>
internal static class ExprText
{
    public static string Of(Expr expr) => expr switch
    {
        ColumnRef { Column.Path: "" } => "item",
        ColumnRef e => e.Column.Path,
        Literal e => Of(e),
        Comparison e => $"{e.Left} {Symbol(e.Kind)} {e.Right}",
        And e => $"{e.Left} and {e.Right}",
        Or e => $"({e.Left} or {e.Right})",
        Not { Operand: Comparison { Kind: ComparisonKind.Equal } e } => $"{e.Left} != {e.Right}",
        Not { Operand: IsNull e } => $"{e.Operand} is not null",
        Not e => $"not ({e.Operand})",
        IsNull e => $"{e.Operand} is null",
        InSet e => $"{e.Operand} in ({Prose.List(e.Values, most: 10)})",
        TextMatch e => $"{e.Operand} {Word(e.Kind)} {Literal.Of(e.Pattern)}{(e.IgnoreCase ? " ignoring case" : "")}",
        AnyElement e => $"any({e.List}: {e.Condition})",
        Arithmetic e => $"({e.Left} {Symbol(e.Kind)} {e.Right})",
        TimeBucket e => $"bucket({e.Operand}, {TimeSpan.FromTicks(e.Ticks):c})",
        EpochTime e => $"time({e.Operand})",
        Length e => $"length({e.Operand})",
        EnumOrdinal e => $"ordinal({e.Operand})",
        Function e => e.Describe(),
        _ => throw new UnreachableException(),
    };

    public static string Symbol(ComparisonKind kind) => kind switch
    {
        ComparisonKind.Equal => "=",
        ComparisonKind.Less => "<",
        ComparisonKind.LessOrEqual => "<=",
        ComparisonKind.Greater => ">",
        _ => ">=",
    };

    public static char Symbol(ArithmeticKind kind) => kind switch
    {
        ArithmeticKind.Add => '+',
        ArithmeticKind.Subtract => '-',
        ArithmeticKind.Multiply => '*',
        ArithmeticKind.Divide => '/',
        _ => '%',
    };

    private static string Of(Literal literal) => (literal.Type, literal.Value) switch
    {
        (_, null) => "null",
        (_, string text) => $"'{text.Replace("'", "''", StringComparison.Ordinal)}'",
        (ColumnType.Boolean, long flag) => flag != 0 ? "true" : "false",
        (ColumnType.Time, long ticks) => $"'{ValueText.Time(ticks)}'",
        var (_, number) => string.Create(CultureInfo.InvariantCulture, $"{number}"),
    };

    private static string Word(TextMatchKind kind) => kind switch
    {
        TextMatchKind.Equals => "=",
        TextMatchKind.Contains => "contains",
        TextMatchKind.StartsWith => "starts_with",
        _ => "ends_with",
    };
}
