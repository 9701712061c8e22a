using JsonEngine.Columns;
using JsonEngine.CompilerServices;

namespace JsonEngine.Querying.Plan;

/// <summary>One step of a query. LINQ and the text syntax both build these, and every engine runs them.</summary>
internal abstract class PlanNode(PlanNode? input, TableSchema schema)
{
    public PlanNode? Input { get; } = input;

    /// <summary>The columns of the rows that this step gives.</summary>
    public TableSchema Schema { get; } = schema;

    public IReadOnlySet<int> AllColumns => Enumerable.Range(0, Schema.Columns.Count).ToHashSet();

    /// <summary>The columns that this step needs of its input in order to give <paramref name="wanted"/>.</summary>
    public virtual IReadOnlySet<int> InputColumns(IReadOnlySet<int> wanted) => wanted;

    protected HashSet<int> ReadBy(IEnumerable<Expr> exprs) => [.. exprs.SelectMany(expr => expr.ColumnsOf(Input!.Schema))];
}

/// <summary>All rows of the source, in its order.</summary>
internal sealed class ScanNode(TableSchema schema) : PlanNode(null, schema);

internal sealed class FilterNode(PlanNode input, Expr condition) : PlanNode(input, input.Schema)
{
    public Expr Condition { get; } = condition;

    public static FilterNode Over(PlanNode input, Expr condition) =>
        input is FilterNode earlier ? new(earlier.Input!, new And(earlier.Condition, condition)) : new(input, condition);

    public override IReadOnlySet<int> InputColumns(IReadOnlySet<int> wanted) => ReadBy([Condition]).Union(wanted).ToHashSet();

    public override string ToString() => $"Filter {Condition}";
}

/// <summary>The elements of a list, as rows.</summary>
internal sealed class UnnestNode(PlanNode input, ColumnInfo list) : PlanNode(input, list.Elements!)
{
    public ColumnInfo List { get; } = list;

    public override IReadOnlySet<int> InputColumns(IReadOnlySet<int> wanted) => new HashSet<int> { List.Index };

    public override string ToString() => $"Unnest {List}";
}

internal sealed record SortKey(Expr Value, bool Descending)
{
    public override string ToString() => Descending ? $"{Value} desc" : $"{Value}";
}

/// <summary>A stable sort. A missing value is less than any other.</summary>
internal sealed class SortNode(PlanNode input, IReadOnlyList<SortKey> keys) : PlanNode(input, input.Schema)
{
    public IReadOnlyList<SortKey> Keys { get; } = keys;

    public SortNode ThenBy(SortKey key) => new(Input!, [.. Keys, key]);

    public override IReadOnlySet<int> InputColumns(IReadOnlySet<int> wanted) =>
        ReadBy(Keys.Select(key => key.Value)).Union(wanted).ToHashSet();

    public override string ToString() => $"Sort by {string.Join(", ", Keys)}";
}

/// <summary>
/// Of each distinct combination of keys, the first <paramref name="count"/> rows in a stable sort; with no sort key, in the input's order.
/// They come group after group, and the groups in order of first appearance in the input.
/// </summary>
internal sealed class FirstOfGroupsNode(PlanNode input, IReadOnlyList<Expr> keys, IReadOnlyList<SortKey> sortKeys, int count)
    : PlanNode(input, input.Schema)
{
    public IReadOnlyList<Expr> Keys { get; } = keys;

    public IReadOnlyList<SortKey> SortKeys { get; } = sortKeys;

    /// <summary>A negative count is zero, as in LINQ.</summary>
    public int Count { get; } = Math.Max(count, 0);

    /// <summary>Whether the rows stay where they are instead of coming group after group. Only for a loaded table.</summary>
    public bool KeepsRowOrder { get; init; }

    /// <summary>Whether the last of equal rows comes first. Only for a count of one.</summary>
    public bool PrefersLater { get; init; }

    public override IReadOnlySet<int> InputColumns(IReadOnlySet<int> wanted) =>
        ReadBy(Keys.Concat(SortKeys.Select(key => key.Value))).Union(wanted).ToHashSet();

    public override string ToString() => FormattableString.Invariant($"First {Count} of each {string.Join(", ", Keys)}")
        + (SortKeys.Count == 0 ? "" : $" by {string.Join(", ", SortKeys)}") + (PrefersLater ? ", from the end" : "");
}

internal sealed class SliceNode(PlanNode input, long skip, long? take) : PlanNode(input, input.Schema)
{
    public long Skip { get; } = skip;

    public long? Take { get; } = take;

    /// <summary>
    /// Joins a slice of a slice into one, so that a sort below sees the whole limit. Negative counts are zero, as in LINQ.
    /// </summary>
    public static SliceNode Over(PlanNode input, long skip, long? take)
    {
        (skip, take) = (Math.Max(skip, 0), take < 0 ? 0 : take);
        if (input is not SliceNode earlier)
        {
            return new(input, skip, take);
        }

        long? left = earlier.Take is { } limit ? Math.Max(limit - skip, 0) : null;
        return new(earlier.Input!, earlier.Skip + skip, left is null || take < left ? take : left);
    }

    public override string ToString() => FormattableString.Invariant($"Skip {Skip}, take {Take ?? (object)"all"}");
}

internal sealed class ProjectNode(PlanNode input, IReadOnlyList<Expr> values, IReadOnlyList<string> names)
    : PlanNode(input, new TableSchema("", [.. values.Zip(names, Fields.For)]))
{
    /// <summary>An object is given as its JSON, so that there is one column a value.</summary>
    public IReadOnlyList<Expr> Values { get; } = values;

    public override IReadOnlySet<int> InputColumns(IReadOnlySet<int> wanted) =>
        ReadBy(Values).SelectMany(column => Input!.Schema.WithDescendants(Input.Schema[column])).Select(column => column.Index).ToHashSet();

    public override string ToString() => $"Select {string.Join(", ", Values)}";
}

/// <summary>
/// One row a distinct combination of keys, in order of first appearance: the keys, then the aggregates.
/// With no key there is exactly one row. An object as a key only tells whether it is present.
/// </summary>
internal sealed class AggregateNode(PlanNode input, IReadOnlyList<Expr> keys, IReadOnlyList<AggregateCall> calls)
    : PlanNode(input, SchemaOf(keys, calls))
{
    public IReadOnlyList<Expr> Keys { get; } = keys;

    /// <summary>Whether the keys may come back as missing values, since nothing reads them.</summary>
    public bool IgnoresKeys { get; init; }

    public IReadOnlyList<AggregateCall> Calls { get; } = calls;

    public override IReadOnlySet<int> InputColumns(IReadOnlySet<int> wanted) =>
        ReadBy(Keys.Concat(Calls.SelectMany(call => call.Operands)));

    public override string ToString() =>
        (Keys.Count == 0 ? "Aggregate" : $"Group by {string.Join(", ", Keys)}") + (Calls.Count == 0 ? "" : $": {string.Join("; ", Calls)}");

    private static TableSchema SchemaOf(IReadOnlyList<Expr> keys, IReadOnlyList<AggregateCall> calls) => new("",
    [
        .. keys.Select((key, i) => key.Type == ColumnType.Object ? new Field($"k{i}", key.Type) : Fields.For(key, $"k{i}")),
        .. calls.Select((call, i) => new Field($"a{i}", call.Type)),
    ]);
}
