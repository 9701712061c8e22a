using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Querying.Functions;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Lambdas;

/// <summary>
/// One column that a lambda reads, and a key that is equal for two rows only if the lambda cannot tell their values apart.
/// </summary>
internal sealed record ColumnRead(ColumnInfo Column, Expr Key)
{
    public static ColumnRead Whole(ColumnInfo column) => new(column, new ColumnRef(column));
}

/// <summary>The terms of a lambda, as columns and expressions of one schema.</summary>
internal sealed class BoundFacts
{
    public BoundFacts(ItemLayout layout, Term[]? reads, Term? formula)
    {
        Layout = layout;
        var traced = layout.IsTraceable ? reads?.Select(layout.Trace).ToList() : null;
        var known = traced?.Contains(null) == false ? Bind(traced.SelectMany(read => read!)) : null;
        IsComplete = known is not null;
        Reads = (layout.IsTransparent ? known : null) ?? layout.Projection?.Reads ?? [.. Schema.Columns.Select(ColumnRead.Whole)];
        Deciding = known ?? Reads;
        Columns = Reads.Select(read => read.Column.Index).ToHashSet();
        var term = formula is null ? null : layout.Resolve(formula);

        // What a projection of a projection computes would have to be traced through both.
        Term = term?.Kind == TermKind.Implies
            || (term?.Kind == TermKind.Members && layout.Projection is not null && !IsPlainProjection(term, layout))
            ? null
            : term;
        Formula = Term is null ? null : Formulas.Bind(Term, Schema);
        Implied = term is { Kind: TermKind.Implies } ? Formulas.Bind(term.Operands[0], Schema) : null;
        AreValuesDistinct = IsComplete && layout.IsTransparent
            && Reads.All(read => read is { Key: ColumnRef, Column.Type: not (ColumnType.Object or ColumnType.Json) });
    }

    public ItemLayout Layout { get; }

    public TableSchema Schema => Layout.Schema;

    /// <summary>The formula over the table's rows, before it is bound.</summary>
    public Term? Term { get; }

    /// <summary>False when the row may go elsewhere, so that <see cref="Reads"/> are all of its columns.</summary>
    public bool IsComplete { get; }

    /// <summary>What it takes to make the lambda's argument.</summary>
    public IReadOnlyList<ColumnRead> Reads { get; }

    /// <summary>What the lambda's result depends on. That is less when it reads only part of a projection that computes.</summary>
    public IReadOnlyList<ColumnRead> Deciding { get; }

    public IReadOnlySet<int> Columns { get; }

    public Expr? Formula { get; }

    /// <summary>For a condition with no formula, one that holds wherever it does, which spares it the other rows.</summary>
    public Expr? Implied { get; }

    /// <summary>Whether rows that differ in their <see cref="Reads"/> also differ in the C# values of those.</summary>
    public bool AreValuesDistinct { get; }

    /// <summary>Follows keys as far as there are columns: what lies inside a JSON column is part of that.</summary>
    public static ColumnInfo? Find(TableSchema schema, string[] keys, out bool isExact)
    {
        keys = keys.Length == 0 && schema.IsSingleValue ? [""] : keys;
        ColumnInfo? column = null;
        int depth = 0;
        for (; depth < keys.Length && column is null or { Type: ColumnType.Object }; depth++)
        {
            var (parent, key) = (column, keys[depth]);
            if ((column = schema.Columns.FirstOrDefault(child => child.Parent == parent && child.Field.Name == key)) is null)
            {
                break;
            }
        }

        isExact = depth == keys.Length;
        return column;
    }

    private static bool IsPlainProjection(Term members, ItemLayout layout) =>
        layout.IsTransparent && members.Operands.All(member => member.Kind is TermKind.Constant or TermKind.Column);

    private ColumnRead[]? Bind(IEnumerable<Term> reads)
    {
        var keys = new SortedDictionary<int, Expr>();
        foreach (var read in reads)
        {
            if (Find(Schema, (read.Kind == TermKind.Column ? read : read.Operands[0]).Keys, out bool isExact) is not { } column)
            {
                return null;
            }

            if (isExact && KeyOf(read, column) is { } key)
            {
                // Two members of an item may be one column, read in different ways.
                keys[column.Index] = keys.ContainsKey(column.Index) ? new ColumnRef(column) : key;
            }
            else
            {
                Schema.WithDescendants(column).ToList().ForEach(part => keys[part.Index] = new ColumnRef(part));
            }

            for (var owner = column.Parent; owner is not null; owner = owner.Parent)
            {
                if (owner.Field is not { IsRequired: true, AllowsNull: false })
                {
                    keys[owner.Index] = new ColumnRef(owner);
                }
            }
        }

        return [.. keys.Select(pair => new ColumnRead(Schema[pair.Key], pair.Value))];
    }

    private static Expr? KeyOf(Term read, ColumnInfo column) => (read.Kind, column.Type) switch
    {
        (TermKind.IsNull, ColumnType.Object) => new ColumnRef(column),
        (TermKind.IsNull, ColumnType.Integer or ColumnType.Number or ColumnType.Time) => new Bands(new ColumnRef(column), []),
        (TermKind.Period, ColumnType.Time) => new TimeBucket(new ColumnRef(column), (long)read.Operands[1].Value!),
        (TermKind.Compared, ColumnType.Integer or ColumnType.Number) =>
            Bands.TryCreate(
                new ColumnRef(column), read.Operands[1..].Select(limit => limit.Value is long whole ? whole : (double)limit.Value!)),
        _ => null,
    };
}
