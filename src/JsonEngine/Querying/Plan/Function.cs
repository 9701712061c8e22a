using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;

namespace JsonEngine.Querying.Plan;

/// <summary>An expression that brings its own kernel and its own text, so that each function is one file.</summary>
internal abstract record Function(ColumnType Type) : Expr(Type)
{
    /// <summary>Whether it may throw or count, and so must see each <see cref="Evaluator.Live"/> row, and only once.</summary>
    public virtual bool NeedsLiveRows => false;

    /// <summary>Whether it counts nothing and changes nothing, so that a scan may compute it once more to choose rows.</summary>
    public virtual bool MayRunTwice => !NeedsLiveRows;

    public static bool IsLiveRowsNeededBy(Expr expr) => expr is Function { NeedsLiveRows: true } || expr.Operands.Any(IsLiveRowsNeededBy);

    /// <summary>Its value for every live row of a segment. A boolean is 0 or 1.</summary>
    public abstract Chunk Evaluate(Evaluator rows);

    /// <summary>Clears the rows for which a boolean function is false or missing. Override it to look only at those left.</summary>
    public virtual void Narrow(Evaluator rows, Span<ulong> mask) => Conditions.KeepRange(rows, this, ValueRange.Only(1), mask);

    /// <summary>How it reads in plans and messages.</summary>
    public abstract string Describe();
}
