using JsonEngine.CompilerServices;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Lambdas;

/// <summary>The facts of the lambdas that queries make themselves.</summary>
internal static class KnownFacts
{
    private const LambdaTraits Plain = LambdaTraits.Pure | LambdaTraits.CapturesNothing;

    public static LambdaFacts Nothing { get; } = new(LambdaTraits.None);

    /// <summary>Of one that gives a group's key and count as a pair.</summary>
    public static LambdaFacts KeyAndCount { get; } = new(
        Plain | LambdaTraits.GivesData | LambdaTraits.TakesGroup,
        formula: Term.Of(
            TermKind.Members,
            Term.Constant("Key"),
            Term.Of(TermKind.Computed, Term.Of(TermKind.Unknown)),
            Term.Constant("Value"),
            Term.Of(TermKind.Computed, Term.Of(TermKind.Figure, Term.Constant(0L)))),
        figures: 1);

    /// <summary>Of one that gives plain data of a group.</summary>
    public static LambdaFacts Data { get; } = new(Plain | LambdaTraits.GivesData);

    /// <summary>Of one that makes a whole record.</summary>
    public static LambdaFacts Record { get; } = new(Plain);

    /// <summary>Of one that reads nothing of its row.</summary>
    public static LambdaFacts Constant { get; } = new(Plain | LambdaTraits.GivesColumns, []);

    /// <summary>Of <c>item => item</c>.</summary>
    public static LambdaFacts Identity { get; } = new(Plain, [Term.Column()], Term.Column());

    /// <summary>The expression whose values the items themselves are, if there is one.</summary>
    public static Expr? IdentityOf(ItemLayout layout) =>
        layout.Projection is { } projection ? projection.Formula : Identity.For(layout).Formula;
}
