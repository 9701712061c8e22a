using JsonEngine.CompilerServices;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Lambdas;

/// <summary>The facts of the lambdas that queries make themselves.</summary>
internal static class KnownFacts
{
    private const LambdaTraits Plain = LambdaTraits.Pure | LambdaTraits.CapturesNothing;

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
