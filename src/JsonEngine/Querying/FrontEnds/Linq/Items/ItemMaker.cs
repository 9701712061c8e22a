using System.Numerics;
using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Functions;
using JsonEngine.Querying.Handles;
using JsonEngine.Querying.Lambdas;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Linq;

/// <summary>Makes a record, or a projection, of a row.</summary>
internal sealed record ItemMaker<T>(ItemLayout Layout, Func<RowCursor, T> Make)
{
    /// <summary>Overwrites a record with another row, which is several times quicker than making one.</summary>
    public Func<RowCursor, T?, T>? Refill { get; init; }

    private Func<Func<RowCursor, T?, T>>? LendProjected { get; init; }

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
        var (make, bound) = (Make, facts.For(Layout));
        return new(new(Layout.Schema, bound), row => selector(make(row)))
        {
            LendProjected = () =>
            {
                var (refill, item) = (Lender(bound), default(T));
                return (row, _) => selector(item = refill(row, item));
            },
        };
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
    public Function? Call<TValue>(Func<T, TValue> lambda, BoundFacts bound) => PlainValues.TypeOf<TValue>() switch
    {
        ColumnType.Boolean => Call<TValue, byte>(ColumnType.Boolean, lambda, bound),
        ColumnType.Integer => Call<TValue, long>(ColumnType.Integer, lambda, bound),
        ColumnType.Number => Call<TValue, double>(ColumnType.Number, lambda, bound),
        ColumnType.Time => Call<TValue, long>(ColumnType.Time, lambda, bound),
        _ => null,
    };

    /// <summary>For one thread: makes the item of a row, of the item before if the lambda that gets it cannot tell.</summary>
    public Func<RowCursor, T?, T> Lender(BoundFacts bound)
    {
        var make = Make;
        return LendProjected?.Invoke() ?? (bound.ReadsOnlyValues ? Refill : null) ?? ((row, _) => make(row));
    }

    /// <summary>Like <see cref="Express"/>, for a sum or an average, which can take more.</summary>
    public Expr? ExpressAddend<TValue>(Func<T, TValue> lambda, LambdaFacts facts)
    {
        var bound = facts.For(Layout);
        if (PlainValues.IsDecimal<TValue>() && facts.Has(LambdaTraits.Pure))
        {
            return bound.Decimals ?? new PackedDecimals(Call<TValue, long>(ColumnType.Integer, lambda, bound));
        }

        var value = Express(lambda, facts);
        return value is LambdaCall<double> call && facts.Has(LambdaTraits.Linear) && lambda is Func<T, double> number
            && Layout.Projection is null && bound.Reads.All(read => read.Key is ColumnRef column && column.Type.IsNumeric())
            ? new WeightedSum(call, bound, row => number(Make(row)))
            : value;
    }

    // The same lambda over another projection is another function.
    private LambdaCall<TStored> Call<TValue, TStored>(ColumnType type, Func<T, TValue> lambda, BoundFacts bound)
        where TStored : unmanaged, INumber<TStored>, IMinMaxValue<TStored> => new(
        type, Layout.Schema, bound.Reads, bound.Deciding, () => new RowFunction<T, TValue, TStored>(Lender(bound), lambda),
        identity: (lambda, Layout.Projection))
        {
            IsMonotone = bound is { IsMonotone: true, Reads: [_] } && PlainValues.TypeOf<TValue>() == ColumnType.Integer,
        };
}
