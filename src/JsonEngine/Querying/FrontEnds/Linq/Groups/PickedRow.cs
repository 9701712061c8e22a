using System.Diagnostics;
using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Lambdas;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Linq;

/// <summary>
/// The rows that a lambda picks from each group, as a query. A lambda that uses nothing else gives the same for a group of just that row,
/// so it is a projection of these, which the plan can filter, sort and aggregate.
/// </summary>
/// <param name="Query">The rows, group after group.</param>
/// <param name="Items">An <see cref="ItemMaker{T}"/> of the groups' members.</param>
/// <param name="Groups">Makes a group of one row.</param>
/// <param name="Facts">Of the lambda, as one over a row.</param>
internal sealed record PickedRows<TGroup>(BoundQuery Query, object Items, ItemMaker<TGroup> Groups, LambdaFacts Facts)
{
    public ItemMaker<TResult> Select<TResult>(Func<TGroup, TResult> selector) =>
        Facts.Formula is { Kind: TermKind.Column, Keys: [] } && Items is ItemMaker<TResult> rows ? rows : Groups.Then(selector, Facts);
}

/// <summary>What stands behind a group of one row.</summary>
internal sealed class PickedRow(RowCursor cursor) : GroupFigures
{
    /// <summary>The facts of a lambda that picks a row, with what the group's key is and reads written into them.</summary>
    public static LambdaFacts FactsOf(LambdaFacts lambda, LambdaFacts key)
    {
        var traits = LambdaTraits.Pure | (lambda.Has(LambdaTraits.GivesIdentities) ? LambdaTraits.GivesIdentities : 0);
        return new(traits, lambda.Reads is { } reads ? [.. reads, .. key.Reads!] : null, lambda.Formula?.Replace(WithKey))
        {
            IsIndivisible = true,
        };

        Term? WithKey(Term term) => term.Kind switch
        {
            TermKind.Key => ItemLayout.Resolve(term.Operands[0], key.Formula) is { Kind: not TermKind.Members } part
                ? part
                : Term.Of(TermKind.Unknown),
            TermKind.Computed => Term.Of(TermKind.Computed, [term.Operands[0].Replace(WithKey), .. term.Operands[1..], .. key.Reads!]),
            _ => null,
        };
    }

    public override IList<T> TryItems<T>(int group, MemberChoice choice, BoundFacts? reading, Func<RowCursor, T> make) => [make(cursor)];

    public override Chunk Get(in AggregateCall call, int group, out int row) => throw new UnreachableException();

    public override Chunk? TryShared(in AggregateCall call, int group) => throw new UnreachableException();

    public override GroupMembers? TryMembers(MemberChoice choice, IReadOnlySet<int>? columns, int group) =>
        throw new UnreachableException();

    public override BoundQuery QueryOf(int group, IReadOnlySet<int>? columns) => throw new UnreachableException();
}
