using System.ComponentModel;
using JsonEngine.Querying.Lambdas;
using JsonEngine.Querying.Linq;
using JsonEngine.Querying.Plan;
using JsonEngine.Querying.Steps;

namespace JsonEngine.CompilerServices;

/// <summary>
/// What generated interceptors call in place of <see cref="Enumerable"/>'s operators. Each gives that operator's answer, and computes it on
/// columns when the source turns out to be a query or a group and the compiler has shown that the lambda allows it.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static partial class Operators
{
    /// <summary>The result of query syntax, made again with the facts of its clauses, in their order.</summary>
    public static TQuery WithClauses<TQuery>(TQuery query, params LambdaFacts[] clauses) =>
        query is IRemakable remakable ? (TQuery)remakable.Remade(clauses) : query;

    /// <summary>The source, for an operator that looks only at what <paramref name="facts"/> reads and passes no item on.</summary>
    public static IEnumerable<T> Reading<T>(IEnumerable<T> source, LambdaFacts facts) =>
        PlannedItems<T>.Of(source) is { } items ? items.Read(facts.For(items.Maker.Layout) is { IsComplete: true } reading ? reading : null)
            : source;

    /// <summary>
    /// The source, for an operator that will apply a lambda to it. Groups then compute its aggregates in their first pass.
    /// </summary>
    public static IEnumerable<T> Before<T, TResult>(IEnumerable<T> source, Func<T, TResult> lambda, LambdaFacts facts) =>
        ResultItems<T>.Of(source) is { } results ? results.Then(results.Source.Before(new(item => lambda(item), facts))) : source;

    /// <summary>The source, for an operator that at once applies a lambda to each item and passes none on.</summary>
    public static IEnumerable<T> Consumed<T, TResult>(IEnumerable<T> source, Func<T, TResult> lambda, LambdaFacts facts) =>
        facts.Has(LambdaTraits.Pure | LambdaTraits.GivesData) && ResultItems<T>.Of(source) is { } results
            ? results.Lend(new(item => lambda(item), facts))
            : Reading(Before(source, lambda, facts), facts);

    /// <summary>Stands for <see cref="Enumerable"/>'s <c>Where</c>.</summary>
    public static IEnumerable<T> Where<T>(IEnumerable<T> source, Func<T, bool> predicate, LambdaFacts facts)
    {
        if (ResultItems<T>.Of(source) is { } results)
        {
            return results.Then(results.Source.Where(predicate, facts));
        }

        return PlannedItems<T>.Of(source) is { Maker.Layout.IsTraceable: true } items
            && items.Maker.Express(predicate, facts) is { } condition
            && items.Where(condition, items.Plain.Where(predicate)) is { } kept
            ? kept
            : source.Where(predicate);
    }

    /// <summary>Stands for <see cref="Enumerable"/>'s <c>Select</c>.</summary>
    public static IEnumerable<TResult> Select<T, TResult>(IEnumerable<T> source, Func<T, TResult> selector, LambdaFacts facts)
    {
        var items = facts.Has(LambdaTraits.Pure) ? PlannedItems<T>.Of(source) : null;
        if (items is null || (items.Maker.Layout.Projection is not null && !facts.For(items.Maker.Layout).IsComplete))
        {
            return facts.Has(LambdaTraits.Pure) && ResultItems<T>.Of(source) is { } results
                ? results.Then(results.Source.Select(selector, facts))
                : Reading(Before(source, selector, facts), facts).Select(selector);
        }

        var (maker, same) = (items.Maker.Then(selector, facts), items.Plain.Select(selector));
        return items is QueryItems<T> query ? query.Then(query.Query.Plan, maker, same) : ((GroupItems<T>)items).Select(maker, same);
    }

    /// <summary>Stands for <see cref="Enumerable"/>'s <c>SelectMany</c>.</summary>
    public static IEnumerable<TResult> SelectMany<T, TResult>(
        IEnumerable<T> source, Func<T, IEnumerable<TResult>> selector, LambdaFacts facts)
    {
        // The formula of such a lambda is the array itself, where a missing one is taken as empty.
        if (typeof(TResult) == typeof(string) && PlannedItems<T>.Of(source) is QueryItems<T> items
            && facts.For(items.Maker.Layout).Formula is ColumnRef { Column.Elements: { IsSingleValue: true } elements } list)
        {
            var texts = new ItemMaker<TResult>(new(elements), static row => (TResult)(object)row.Text(0)!);
            return items.Then(new UnnestNode(items.Query.Plan, list.Column), texts, items.Plain.SelectMany(selector));
        }

        var same = Reading(Before(source, selector, facts), facts).SelectMany(selector);
        return facts.Has(LambdaTraits.CapturesNothing)
            && Picked(source, group => selector(group).Any(), facts) is { Items: ItemMaker<TResult> rows } picked
            ? new QueryItems<TResult>(picked.Query, rows, same)
            : same;
    }

    /// <summary>Stands for <see cref="Enumerable"/>'s <c>SelectMany</c> with a selector of results.</summary>
    /// <param name="source">The rows.</param>
    /// <param name="selector">The elements of a row.</param>
    /// <param name="facts">Of <paramref name="selector"/>.</param>
    /// <param name="result">Makes an item of a row and an element.</param>
    /// <param name="resultFacts">Of <paramref name="result"/>, as one over a row with the element beside it.</param>
    /// <param name="reads">What both read of a row.</param>
    public static IEnumerable<TResult> SelectMany<T, TElement, TResult>(
        IEnumerable<T> source,
        Func<T, IEnumerable<TElement>> selector,
        LambdaFacts facts,
        Func<T, TElement, TResult> result,
        LambdaFacts resultFacts,
        LambdaFacts reads)
    {
        var same = Reading(Before(source, selector, facts), reads).SelectMany(selector, result);
        if (typeof(TElement) != typeof(string) || resultFacts.Reads is null
            || PlannedItems<T>.Of(source) is not QueryItems<T> { Maker.Layout: { Projection: null, Schema.IsSingleValue: false } } items
            || facts.For(items.Maker.Layout).Formula is not ColumnRef { Column.Elements.IsSingleValue: true } list)
        {
            return same;
        }

        var (pairs, make) = (new ExpandNode(items.Query.Plan, list, nameOfValue: "\0element"), items.Maker.Make);
        var layout = new ItemLayout(pairs.Schema, resultFacts.For(new(pairs.Schema)));
        return items.Then(pairs, new ItemMaker<TResult>(layout, row => result(make(row.Nested(0)), (TElement)(object)row.Text(0)!)), same);
    }

    /// <summary>Stands for <see cref="Enumerable"/>'s <c>Skip</c>.</summary>
    public static IEnumerable<T> Skip<T>(IEnumerable<T> source, int count) =>
        ResultItems<T>.Of(source) is { } results ? results.Then(results.Source.Skip(count))
        : PlannedItems<T>.Of(source) is { } items && items.Slice(count, null, items.Plain.Skip(count)) is { } rest ? rest
        : source.Skip(count);

    /// <summary>Stands for <see cref="Enumerable"/>'s <c>Take</c>.</summary>
    public static IEnumerable<T> Take<T>(IEnumerable<T> source, int count) =>
        ResultItems<T>.Of(source) is { } results ? results.Then(results.Source.Take(count))
        : source is Reversed<T> reversed ? TakeLast(reversed.Source, count).Reverse()
        : PlannedItems<T>.Of(source) is { } items && items.Slice(0, count, items.Plain.Take(count)) is { } first ? first
        : source.Take(count);

    /// <summary>The item that <c>Last</c> gives, alone in a sequence, or else the source.</summary>
    public static IEnumerable<T> Last<T>(IEnumerable<T> source) => PlannedItems<T>.Of(source) switch
    {
        GroupItems<T> members => members.Last(),
        QueryItems<T> rows => rows.Last(1, source),
        _ => null,
    } ?? source;

    /// <summary>The item at an index, alone in a sequence, with the index that it has there; or else the source.</summary>
    public static IEnumerable<T> At<T>(IEnumerable<T> source, ref int index)
    {
        if (index < 0 || PlannedItems<T>.Of(source) is not { } items || items.Slice(index, 1, items.Plain.Skip(index)) is not { } only)
        {
            return source;
        }

        index = 0;
        return only;
    }

    /// <summary>Stands for <see cref="Enumerable"/>'s <c>TakeLast</c>.</summary>
    public static IEnumerable<T> TakeLast<T>(IEnumerable<T> source, int count) =>
        PlannedItems<T>.Of(source)?.AsQuery()?.Last(count, source.TakeLast(count)) ?? source.TakeLast(count);

    /// <summary>Stands for <see cref="Enumerable"/>'s <c>Reverse</c>.</summary>
    public static IEnumerable<T> Reverse<T>(IEnumerable<T> source) =>
        PlannedItems<T>.Of(source) is QueryItems<T> ? new Reversed<T>(source) : source.Reverse();

    /// <summary>The item that <c>MaxBy</c> or <c>MinBy</c> gives, alone in a sequence, or else the source.</summary>
    public static IEnumerable<T> Best<T, TKey>(IEnumerable<T> source, Func<T, TKey> key, LambdaFacts facts, bool greatest)
    {
        if (PlannedItems<T>.Of(source) is not { } items || items.Maker.Express(key, facts) is not { } value)
        {
            return Before(source, key, facts);
        }

        return items.Sort(greatest ? [new(value, Descending: true)] : LeastFirst.Keys(value), isFurtherKey: false, items.Plain)
            ?.Slice(0, 1, items.Plain) ?? source;
    }

    private static PickedRows<T>? Picked<T, TResult>(IEnumerable<T> source, Func<T, TResult> lambda, LambdaFacts facts) =>
        facts.Has(LambdaTraits.PicksRows) && ResultItems<T>.Of(source) is { } groups
            && groups.Source.Picked(new(item => lambda(item), facts)) is { } picked
            ? picked with { Query = picked.Query with { Settings = groups.Settings } }
            : null;

    /// <summary>The items that a lambda is applied to, with its facts. For groups, those are the rows that it picks.</summary>
    private static PlannedItems<T>? ItemsFor<T, TResult>(IEnumerable<T> source, Func<T, TResult> lambda, ref LambdaFacts facts)
    {
        if (Picked(source, lambda, facts) is not { } picked)
        {
            return PlannedItems<T>.Of(source);
        }

        facts = picked.Facts;
        return new QueryItems<T>(picked.Query, picked.Groups, source);
    }
}
