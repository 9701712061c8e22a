using JsonEngine.ClickHouse.Tables;
using JsonEngine.Columns;

namespace JsonEngine.ClickHouse.Sql;

/// <summary>The expressions that give one column of a plan, laid out as a <see cref="Placement"/> is.</summary>
/// <param name="Sql">Null for a column with no value in any row: one that the table lacks, or that nothing asked for.</param>
/// <param name="IsNullable">Whether its type is.</param>
internal sealed record SqlColumn(string? Sql, bool IsNullable)
{
    public static SqlColumn Absent { get; } = new(null, IsNullable: true);

    public string? Embedded { get; init; }

    /// <summary>The arrays of a list's elements or, with <see cref="Object"/>, the object's column and all that lie within it.</summary>
    public IReadOnlyList<SqlColumn> Inner { get; init; } = [];

    /// <summary>The object whose JSON this is. That is put together once its fields have arrived.</summary>
    public (TableSchema Schema, ColumnInfo Column)? Object { get; init; }

    /// <inheritdoc cref="Scalar.IsComputed"/>
    public bool IsComputed { get; init; }

    public IEnumerable<string> Parts => new[] { Sql, Embedded }.OfType<string>().Concat(Inner.SelectMany(column => column.Parts));

    public static SqlColumn Of(Placement place) => !place.Exists ? Absent : new(SqlText.Name(place.Values.Name), place.Values.IsNullable)
    {
        Embedded = place.Embedded is null ? null : SqlText.Name(place.Embedded.Name),
        Inner = [.. place.Elements.Select(Of)],
    };

    public static SqlColumn Of(Scalar scalar) => scalar.Missing is null
        ? new(SqlText.Dense(scalar.Value), IsNullable: false) { IsComputed = scalar.IsComputed }
        : new(
            $"if({SqlText.Dense(scalar.Missing)}, NULL, {SqlText.Dense(scalar.Value)})",
            IsNullable: true)
        { IsComputed = scalar.IsComputed };

    public Scalar ToScalar(ColumnType type) => Sql is null ? Scalar.Absent(type)
        : !IsNullable ? new(type, Sql) { IsComputed = IsComputed }
        : new(type, $"ifNull({Sql}, {Scalar.ZeroOf(type)})", $"isNull({Sql})") { IsComputed = IsComputed, IsZeroWhereMissing = true };

    /// <summary>The same column with each of its expressions replaced.</summary>
    public SqlColumn Map(Func<string, string> replace) => this with
    {
        Sql = Sql is null ? null : replace(Sql),
        Embedded = Embedded is null ? null : replace(Embedded),
        Inner = [.. Inner.Select(column => column.Map(replace))],
    };

    /// <summary>
    /// The wanted columns of this list's elements, each array replaced by the name that <paramref name="bind"/> gives one of its items.
    /// An array is empty in rows from before its column was added, so all are brought to the list's length.
    /// </summary>
    public SqlColumn[] Elements(TableSchema elements, IReadOnlySet<int> wanted, Func<string, string> bind)
    {
        bool isPlain = elements is { IsSingleValue: true, Columns: [{ Type: not ColumnType.List }] };
        string length = ToScalar(ColumnType.List).Value;
        return
        [
            .. elements.Columns.Select(column => Sql is null || !wanted.Contains(column.Index)
                ? Absent
                : Inner[column.Index].Map(array => bind(isPlain ? array : $"arrayResize({array}, {length})"))),
        ];
    }

    /// <summary>An array with the index of each of this list's elements.</summary>
    public string Indexes() => $"range(toUInt64({ToScalar(ColumnType.List).Value}))";
}
