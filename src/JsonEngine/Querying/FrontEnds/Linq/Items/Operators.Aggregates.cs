using JsonEngine.Querying.Lambdas;
using JsonEngine.Querying.Linq;
using JsonEngine.Querying.Plan;

namespace JsonEngine.CompilerServices;

public static partial class Operators
{
    /// <summary>Computes <c>Count</c> or <c>LongCount</c>. On false, LINQ to Objects has to.</summary>
    public static bool TryCount<T, TResult>(IEnumerable<T> source, out TResult count)
    {
        var all = source is DistinctItems<T> distinct ? distinct.Source
            : source is ResultQuery<T> { Source.BeforeDistinct: { } before } query ? before.Planned(query.Settings, source)
            : null;
        if ((all is null ? null : ColumnOf(all)) is not { } value)
        {
            return ResultItems<T>.Of(source) is { } results
                ? Counted(results.Source.Count(results.Settings), out count)
                : TryFigure(PlannedItems<T>.Of(source), AggregateCall.CountRows, out count);
        }

        // LINQ counts null as a value.
        count = default!;
        return TryFigure(all, new(AggregateKind.CountDistinct, value), out long values)
            && TryFigure(all, new(AggregateKind.Count, Filter: new IsNull(value)), out long missing)
            && PlainValues.TryConvert(values + Math.Min(missing, 1), out count);
    }

    /// <summary>Computes <c>Count</c> or <c>LongCount</c> with a condition. On false, LINQ to Objects has to.</summary>
    public static bool TryCount<T, TResult>(IEnumerable<T> source, Func<T, bool> predicate, LambdaFacts facts, out TResult count)
    {
        count = default!;
        return ItemsFor(source, predicate, ref facts) is { } items
            ? items.Maker.Express(predicate, facts) is { } condition
                && TryFigure(items, new(AggregateKind.Count, Filter: condition), out count)
            : facts.Has(LambdaTraits.Pure) && ResultItems<T>.Of(source) is { } results
                && Counted(results.Source.Where(predicate, facts).Count(results.Settings), out count);
    }

    /// <summary>Computes <c>Any</c> or, with <paramref name="all"/>, <c>All</c>. On false, LINQ to Objects has to.</summary>
    public static bool TryAny<T>(IEnumerable<T> source, Func<T, bool> predicate, LambdaFacts facts, bool all, out bool answer)
    {
        answer = false;
        if (ItemsFor(source, predicate, ref facts) is not { } items || items.Maker.Express(predicate, facts) is not { } condition)
        {
            return false;
        }

        var found = items.Where(all ? Logic.Not(condition) : condition, []);
        bool isKnown = TryFigure(found is QueryItems<T> ? found.Slice(0, 1, []) : found, AggregateCall.CountRows, out long count);
        answer = count > 0 != all;
        return isKnown;
    }

    /// <summary>Computes <c>Sum</c>, <c>Average</c>, <c>Min</c> or <c>Max</c>, by its name. On false, LINQ to Objects has to.</summary>
    public static bool TryAggregate<T, TValue, TResult>(
        IEnumerable<T> source, Func<T, TValue> selector, LambdaFacts facts, string name, out TResult result)
    {
        result = default!;
        if (typeof(TValue) == typeof(string) && TryDistinct(source, selector, facts) is { } texts)
        {
            result = (TResult)(object?)(name == nameof(Enumerable.Min) ? texts.Min() : texts.Max())!;
            return true;
        }

        if (ItemsFor(source, selector, ref facts) is { } items)
        {
            var value = name is nameof(Enumerable.Sum) or nameof(Enumerable.Average)
                ? items.Maker.ExpressAddend(selector, facts)
                : items.Maker.Express(selector, facts);
            return value is { Type: not ColumnType.Boolean } && TryFigure(items, CallOf(name, value), out result);
        }

        var step = new SieveStep.Total(facts, value => value.Type == PlainValues.TypeOf<TValue>() ? CallOf(name, value) : null);
        return PlainValues.TypeOf<TValue>() is not (null or ColumnType.Boolean) && ResultItems<T>.Of(source) is { } results
            && results.Source.TryTotal(results.Settings, new(item => selector(item), facts), step) is { } total
            && PlainValues.TryRead(total, 0, out result);
    }

    /// <summary>The same of the items themselves.</summary>
    public static bool TryAggregate<T, TResult>(IEnumerable<T> source, string name, out TResult result) =>
        TryAggregate(source, static item => item, KnownFacts.Identity, name, out result);

    private static AggregateCall CallOf(string name, Expr value) => name switch
    {
        nameof(Enumerable.Sum) => Totals.Sum(value),
        nameof(Enumerable.Average) => new(AggregateKind.Average, value),
        nameof(Enumerable.Min) => new(AggregateKind.Min, value),
        _ => new(AggregateKind.Max, value),
    };

    private static bool Counted<TResult>(long items, out TResult count) =>
        PlainValues.TryConvert(items, out count) ? true : throw new OverflowException();

    private static bool TryFigure<T, TResult>(PlannedItems<T>? items, in AggregateCall call, out TResult result)
    {
        result = default!;
        return items is not null && items.TryCompute(call, out var figures, out int row) && PlainValues.TryRead(figures, row, out result);
    }
}
