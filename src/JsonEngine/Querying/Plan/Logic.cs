using JsonEngine.Querying.Functions;

namespace JsonEngine.Querying.Plan;

/// <summary>Builds conditions with what is constant in them worked out, so that a constant can be seen to decide.</summary>
internal static class Logic
{
    /// <summary>The truth of a constant, or null for anything else. A missing boolean is false.</summary>
    public static bool? TruthOf(Expr condition) => condition is Literal constant ? constant.Value is 1L : null;

    public static Expr Not(Expr condition) => TruthOf(condition) is { } truth ? Literal.Of(!truth)
        : condition is Not { Operand: IsNull or Comparison } twice ? twice.Operand
        : new Not(condition);

    public static Expr And(Expr left, Expr right) => (TruthOf(left), TruthOf(right)) switch
    {
        (false, _) => Literal.Of(false),
        (_, false) when !Function.IsLiveRowsNeededBy(left) => Literal.Of(false),
        (true, _) => right,
        (_, true) => left,
        _ => new And(left, right),
    };

    public static Expr Or(Expr left, Expr right) => (TruthOf(left), TruthOf(right)) switch
    {
        (true, _) => Literal.Of(true),
        (_, true) when !Function.IsLiveRowsNeededBy(left) => Literal.Of(true),
        (false, _) => right,
        (_, false) => left,
        _ => new Or(left, right),
    };

    public static Expr Choose(Expr condition, Expr whenTrue, Expr whenFalse)
    {
        if (TruthOf(condition) is { } truth)
        {
            return truth ? whenTrue : whenFalse;
        }

        // Plain logic lets segments be skipped. A missing boolean must come out as false, so a bare column takes the general way.
        return (whenTrue, whenFalse) switch
        {
            _ when condition is ColumnRef || whenTrue.Type != ColumnType.Boolean => new Conditional(condition, whenTrue, whenFalse),
            (Literal { Value: 1L }, Literal { Value: not null } or Comparison or Plan.And or Plan.Or or Plan.Not) =>
                Or(condition, whenFalse),
            (Literal { Value: not null } or Comparison or Plan.And or Plan.Or or Plan.Not, Literal { Value: 0L }) =>
                And(condition, whenTrue),
            (Literal { Value: 0L }, Literal { Value: not null } or Comparison or Plan.And or Plan.Or or Plan.Not) =>
                And(Not(condition), whenFalse),
            _ => new Conditional(condition, whenTrue, whenFalse),
        };
    }
}
