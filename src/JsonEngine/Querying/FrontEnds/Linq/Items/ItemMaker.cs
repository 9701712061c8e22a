using System.Numerics;
using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Handles;
using JsonEngine.Querying.Lambdas;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Linq;

/// <summary>Makes a record, or a projection, of a row.</summary>
internal sealed record ItemMaker<T>(ItemLayout Layout, Func<RowCursor, T> Make)
{
    /// <summary>
    /// The items of a query's rows, each made once and in order. Only what <paramref name="reading"/> names is filled in.
    /// </summary>
    public IEnumerable<T> Read(BoundQuery query, BoundFacts? reading)
    {
        reading ??= Layout.Projection;
        foreach (var batch in query.Run(reading?.Columns ?? query.Plan.AllColumns))
        {
            // A view may outlive the scan, and should not keep a whole segment alive for the sake of a few rows.
            var rows = query.Engine.Loaded is null && batch.Count < batch.Segment.RowCount / 16
                ? RowBatch.All(batch.Compact(query.Schema))
                : batch;
            var reader = new RowReader(query.Schema, rows.Segment.Owned(), Unread.Skipped, reading?.Reads);
            for (int word = 0; word < rows.Mask.Length; word++)
            {
                for (ulong bits = rows.Mask[word]; bits != 0; bits &= bits - 1)
                {
                    yield return Make(new RowCursor(reader, (word << 6) + BitOperations.TrailingZeroCount(bits)));
                }
            }
        }
    }

    public ItemMaker<TResult> Then<TResult>(Func<T, TResult> selector, LambdaFacts facts)
    {
        var make = Make;
        return new(new(Layout.Schema, facts.For(Layout)), row => selector(make(row)));
    }

    /// <summary>
    /// A pure lambda over the items as an expression. Null unless its values are booleans, numbers or times that the plan has.
    /// </summary>
    public Expr? Express<TValue>(Func<T, TValue> lambda, LambdaFacts facts)
    {
        if (!facts.Has(LambdaTraits.Pure) || PlainValues.TypeOf<TValue>() is not { } type)
        {
            return null;
        }

        var bound = facts.For(Layout);
        return bound.Formula is { } formula && (formula.Type == type || (formula.Type, type) is (ColumnType.Integer, ColumnType.Number))
            ? formula
            : Call(lambda, bound) is { } call ? Exprs.Both(bound.Implied, call) : null;
    }

    /// <summary>The same, by calling the lambda.</summary>
    public Function? Call<TValue>(Func<T, TValue> lambda, BoundFacts bound)
    {
        var type = PlainValues.TypeOf<TValue>() ?? ColumnType.Object;

        // The same lambda over another projection is another function.
        var (make, schema) = (Make, Layout.Schema);
        var identity = (lambda, Layout.Projection);
        return type switch
        {
            ColumnType.Boolean => new LambdaCall<byte>(type, schema, bound.Reads, bound.Deciding, row =>
                (byte?)PlainValues.ToWhole(lambda(make(row))), identity),
            ColumnType.Integer =>
                new LambdaCall<long>(type, schema, bound.Reads, bound.Deciding, row => PlainValues.ToWhole(lambda(make(row))), identity),
            ColumnType.Number =>
                new LambdaCall<double>(type, schema, bound.Reads, bound.Deciding, row => PlainValues.ToNumber(lambda(make(row))), identity),

            // A computed time may have an offset, which the plan would lose.
            _ => null,
        };
    }
}
