using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Handles;

/// <summary>
/// The handles of a query's rows, which turn a lambda into an expression. A lambda that branches on a condition is called once for
/// each way through it. One that cannot do without real values, as when an inner query refers to its row, is called for each row.
/// </summary>
internal sealed class HandleSet<TColumns>
{
    private const int MostCalls = 256;

    private readonly Func<ColumnScope, TColumns> _make;
    private readonly TColumns _columns;

    public HandleSet(TableSchema schema, Func<ColumnScope, TColumns> make) =>
        (Schema, _make, _columns) = (schema, make, make(new ColumnScope(schema)));

    public TableSchema Schema { get; }

    public Expr Describe<TColumn>(Func<TColumns, TColumn> lambda)
        where TColumn : IColumn
    {
        var facts = LambdaFacts.Take(lambda);
        if (facts is not null && (facts.Has(LambdaTraits.HasEffects) || facts.Has(LambdaTraits.MisusesHandles)))
        {
            throw facts.Has(LambdaTraits.HasEffects) ? Handle.HasEffects() : Handle.UsedAsValue();
        }

        // An inner query has handles of its own, so that those of the outer row can be told from them.
        ColumnScope? inner = HandleRun.IsActive ? new ColumnScope(Schema) : null;
        var run = HandleRun.Enter(isForOneRow: false);
        try
        {
            int calls = 0;
            Expr? value;
            try
            {
                value = Follow(lambda, inner is { } scope ? _make(scope) : _columns, run, [], ref calls).Use(TypeOf<TColumn>());
            }
            catch (Exception fault)
                when (run.NeedsRows || (run.QuestionCount > 0 && fault is not (QueryException or OperationCanceledException)))
            {
                // Whether C# would ever get to the fault depends on the rows.
                value = null;
            }

            return value is null || run.NeedsRows ? inner is null ? RowByRow(lambda) : RowByRowInside(lambda, run)
                : inner?.FindForeign(value) is { } foreign ? throw run.AskForOuterRows(foreign)
                : facts?.Has(LambdaTraits.PassesHandles) != true && run.FindUnused() is { } unused ? throw Handle.Unused(unused)
                : value;
        }
        finally
        {
            run.Leave();
        }
    }

    /// <summary>The array that a lambda picks.</summary>
    public ListColumn<TItem, TItemColumns, TItemRow> Pick<TItem, TItemColumns, TItemRow>(
        Func<TColumns, ListColumn<TItem, TItemColumns, TItemRow>> list)
    {
        var run = HandleRun.Enter(isForOneRow: false);
        try
        {
            var picked = list(_columns);
            return run.Branches(0).Count == 0
                ? picked
                : throw new QueryException(
                    "SelectMany takes the same array of every row. Call AsEnumerable() first to choose one by a condition.");
        }
        finally
        {
            run.Leave();
        }
    }

    private static ColumnType TypeOf<TColumn>()
        where TColumn : IColumn => default(TColumn)?.Type ?? ColumnType.Integer;

    private static Operand Follow<TColumn>(Func<TColumns, TColumn> lambda, TColumns columns, HandleRun run, int[] decisive, ref int calls)
        where TColumn : IColumn
    {
        if (++calls > MostCalls)
        {
            throw run.AskForRows();
        }

        run.Restart(decisive);
        var value = lambda(columns).Operand;
        if (run.QuestionCount == 0)
        {
            return value;
        }

        foreach (var (number, when) in run.Branches(decisive is [.., var last] ? last + 1 : 0).AsEnumerable().Reverse())
        {
            var other = Follow(lambda, columns, run, [.. decisive, number], ref calls);
            var choice =
                Logic.Choose(when, other.OrDefaultOf(value).Use(TypeOf<TColumn>()), value.OrDefaultOf(other).Use(TypeOf<TColumn>()));
            value = new(choice, value.IsRequired && other.IsRequired, value.IsSingle && other.IsSingle);
        }

        return value.IsSingle ? value with { Value = Functions.ToSingle.Of(value.Value!) } : value;
    }

    private RowByRow RowByRow<TColumn>(Func<TColumns, TColumn> lambda)
        where TColumn : IColumn => new(TypeOf<TColumn>(), Schema, row =>
    {
        var run = HandleRun.Enter(isForOneRow: true);
        try
        {
            return Constants.Fold(lambda(_make(new ColumnScope(row))).ToExpr());
        }
        finally
        {
            run.Leave();
        }
    });

    // It may refer to the outer row too, and no expression shows that. So that row must be a real one first.
    private RowByRow RowByRowInside<TColumn>(Func<TColumns, TColumn> lambda, HandleRun run)
        where TColumn : IColumn => run.IsInsideRealRows ? RowByRow(lambda) : throw run.AskForOuterRows(Literal.Of("outer row"));
}
