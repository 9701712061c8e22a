using System.Globalization;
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
    /// <summary>If the column is only ordered against values that the compiler could not know, how often it is.</summary>
    public int HiddenLimits { get; init; }

    public static ColumnRead Whole(ColumnInfo column) => new(column, new ColumnRef(column));
}

/// <summary>The terms of a lambda, as columns and expressions of one schema.</summary>
internal sealed class BoundFacts
{
    public BoundFacts(ItemLayout layout, LambdaFacts facts)
    {
        (Layout, IsIndivisible) = (layout, facts.IsIndivisible);
        var known = Trace(facts.Reads);
        IsComplete = known is not null;
        ReadsOnlyValues = IsComplete && facts.Reads!.SelectMany(read => layout.Trace(read)!)
            .All(read => read.Kind != TermKind.Column || Find(Schema, read.Keys, out _)?.Type != ColumnType.Object);
        Reads = (layout.IsTransparent ? known : null) ?? layout.Projection?.Reads ?? [.. Schema.Columns.Select(ColumnRead.Whole)];
        DecidingColumns = known ?? Reads;
        var parts = BindParts(facts.Parts);
        Deciding = parts ?? DecidingColumns;
        Columns = Reads.Select(read => read.Column.Index).ToHashSet();
        var term = facts.Formula is { } formula ? layout.Resolve(formula) : null;

        // What a projection of a projection computes would have to be traced through both.
        Term = term?.Kind == TermKind.Implies
            || (term?.Kind == TermKind.Members && layout.Projection is not null && !IsPlainProjection(term, layout))
            ? null
            : term;
        Formula = Term is null ? null : Formulas.Bind(Term, Schema);
        Decimals = Term is null || Formula is not null ? null : DecimalFormulas.Bind(Term, Schema);
        IsMonotone = facts.Has(LambdaTraits.Monotone) && layout.Projection is null && known?.All(read => read.Key is ColumnRef) == true;
        Implied = term is { Kind: TermKind.Implies } ? Formulas.Bind(term.Operands[0], Schema) : null;
        AreValuesDistinct = IsComplete && layout.IsTransparent
            && Reads.All(read => read is { Key: ColumnRef, Column.Type: not (ColumnType.Object or ColumnType.Json) });
        AreResultsDistinct = facts.Has(LambdaTraits.GivesParts) && IsComplete && layout.Projection is null
            && (parts is not null || facts.Parts is null)
            && Reads.All(read => read.Column.Type is not (ColumnType.Object or ColumnType.Json));
        WholePart = AreResultsDistinct && Formula is not null && facts.Parts is [_] ? Deciding[^1].Key : null;
    }

    /// <inheritdoc cref="LambdaFacts.IsIndivisible"/>
    public bool IsIndivisible { get; }

    public ItemLayout Layout { get; }

    /// <summary>The culture that formulas which ignore case were bound in.</summary>
    public CultureInfo Culture { get; } = CultureInfo.CurrentCulture;

    public TableSchema Schema => Layout.Schema;

    /// <summary>The formula over the table's rows, before it is bound.</summary>
    public Term? Term { get; }

    /// <summary>False when the row may go elsewhere, so that <see cref="Reads"/> are all of its columns.</summary>
    public bool IsComplete { get; }

    /// <summary>Whether no record, nor one inside it, is used but to read its properties.</summary>
    public bool ReadsOnlyValues { get; }

    /// <summary>What it takes to make the lambda's argument.</summary>
    public IReadOnlyList<ColumnRead> Reads { get; }

    /// <summary>What the lambda's result depends on. That is less when it reads only part of a projection that computes.</summary>
    public IReadOnlyList<ColumnRead> DecidingColumns { get; }

    /// <summary>The same, with formulas in place of the columns that are read only through those.</summary>
    public IReadOnlyList<ColumnRead> Deciding { get; }

    public IReadOnlySet<int> Columns { get; }

    public Expr? Formula { get; }

    /// <summary>In place of the formula, for a lambda that gives decimals.</summary>
    public PackedDecimals? Decimals { get; }

    /// <inheritdoc cref="LambdaTraits.Monotone"/>
    public bool IsMonotone { get; }

    /// <summary>For a condition with no formula, one that holds wherever it does, which spares it the other rows.</summary>
    public Expr? Implied { get; }

    /// <summary>Whether rows that differ in their <see cref="Reads"/> also differ in the C# values of those.</summary>
    public bool AreValuesDistinct { get; }

    /// <summary>Whether rows that differ in what is <see cref="Deciding"/>, and miss none of it, give different results.</summary>
    public bool AreResultsDistinct { get; }

    /// <summary>The last of what is <see cref="Deciding"/>, if that is the result itself wherever the lambda does not throw.</summary>
    public Expr? WholePart { get; }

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

    private ColumnRead[]? Trace(IEnumerable<Term>? reads) =>
        Layout.IsTraceable && reads?.Select(Layout.Trace).ToList() is { } traced && !traced.Contains(null)
            ? Bind(traced.SelectMany(read => read!))
            : null;

    private ColumnRead[]? BindParts(Term[]? parts)
    {
        List<Term> formulas = [];
        foreach (var part in parts?.Where(part => part.Kind == TermKind.Computed) ?? [])
        {
            formulas.Add(WithoutThrowing(part.Operands[0]));
        }

        var keys = formulas.ConvertAll(formula => Layout.Resolve(formula) is { } term ? Formulas.Bind(term, Schema) : null);
        return keys.Count > 0 && keys.TrueForAll(key => key?.ColumnsOf(Schema).Any() == true && !Function.IsLiveRowsNeededBy(key))
            && Trace(parts!.Where(part => part.Kind != TermKind.Computed)) is { } others
            ? [.. others.Select(read => IsOnlyTested(read.Column) ? read with { Key = new IsNull(new ColumnRef(read.Column)) }
                    : read with { HiddenLimits = DecidingColumns.FirstOrDefault(all => all.Column == read.Column)?.HiddenLimits ?? 0 }),
                .. keys.Distinct().Select(key => new ColumnRead(Schema[key!.ColumnsOf(Schema).First()], key))]
            : null;

        bool IsOnlyTested(ColumnInfo column) => Layout.Projection is null && column.Type == ColumnType.Text
            && parts!.Any(part => part.Kind == TermKind.IsNull && Find(Schema, part.Operands[0].Keys, out _) == column)
            && column.Parent is null;

        // A part is computed for rows that the lambda may never compute it for. That it would throw there decides as much.
        Term WithoutThrowing(Term term) => term.Replace(piece =>
        {
            var operand = piece.Kind == TermKind.Value ? WithoutThrowing(piece.Operands[0]) : null;
            formulas.AddRange(operand is null ? [] : [Term.Of(TermKind.IsNull, operand)]);
            return operand;
        });
    }

    private ColumnRead[]? Bind(IEnumerable<Term> reads)
    {
        var keys = new SortedDictionary<int, ColumnRead>();
        foreach (var read in reads)
        {
            if (Find(Schema, (read.Kind == TermKind.Column ? read : read.Operands[0]).Keys, out bool isExact) is not { } column)
            {
                return null;
            }

            if (isExact && PartlyRead(read, column) is { } partly)
            {
                // Two members of an item may be one column, read in different ways.
                keys[column.Index] = keys.ContainsKey(column.Index) ? ColumnRead.Whole(column) : partly;
            }
            else
            {
                Schema.WithDescendants(column).ToList().ForEach(part => keys[part.Index] = ColumnRead.Whole(part));
            }

            for (var owner = column.Parent; owner is not null; owner = owner.Parent)
            {
                if (owner.Field is not { IsRequired: true, AllowsNull: false })
                {
                    keys[owner.Index] = ColumnRead.Whole(owner);
                }
            }
        }

        return [.. keys.Values];
    }

    private static ColumnRead? PartlyRead(Term read, ColumnInfo column) =>
        read is not { Kind: TermKind.Compared, Operands: [_, { Kind: TermKind.Unknown }, ..] }
            ? KeyOf(read, column) is { } key ? new(column, key) : null
            : column.Type is ColumnType.Integer or ColumnType.Number or ColumnType.Time
                ? ColumnRead.Whole(column) with { HiddenLimits = read.Operands.Length - 1 }
                : null;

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
