using JsonEngine.Columns;

namespace JsonEngine.ClickHouse.Tables;

/// <summary>Lays a schema's columns out in a table: a new one, or one that an older or newer form of the schema made.</summary>
internal sealed class TableLayout
{
    private readonly StoredTable? _table;

    /// <exception cref="ClickHouseException">The table holds other events, or a field of another type.</exception>
    public TableLayout(TableSchema schema, StoredTable? table)
    {
        if (table is not null && table.Header.Schema != schema.Name)
        {
            throw StoredTable.Misfit(table.Name, $"holds {table.Header.Schema} events, not {schema.Name}.");
        }

        (_table, Schema) = (table, schema);
        Columns = Place(schema, [], depth: 0);
        var times = Columns.Where(place => place.Column.Type == ColumnType.Time);
        Time = table is null
            ? times.MinBy(place => place.Values.IsNullable)
            : times.FirstOrDefault(place => place.Values.Name == table.Header.Time);
        Header = table?.Header
            ?? new(TableHeader.CurrentVersion, schema.Name, Guid.NewGuid().ToString("N"), Time?.Values.Name,
                SortedByTime: Time is not null);
    }

    public TableSchema Schema { get; }

    public TableHeader Header { get; }

    /// <summary>By the index of the schema's column.</summary>
    public IReadOnlyList<Placement> Columns { get; }

    /// <summary>The time that the table is partitioned by.</summary>
    public Placement? Time { get; }

    public TableOrder Order => new(Header);

    public IEnumerable<StoredColumn> Stored => Shipped.Concat(Order.Computed);

    /// <summary>The columns that an insert gives.</summary>
    public IEnumerable<StoredColumn> Shipped =>
    [
        .. Columns.SelectMany(place => place.Stored),
        new(RowKey.Date, "Date"),
        new(RowKey.Source, "UInt64", Comments.Of(Header)),
        new(RowKey.Position, "UInt64"),
        new(RowKey.Hash, "UInt32"),
    ];

    public bool IsComplete => _table is not null && Stored.All(column => _table.Find(column.Name) is not null);

    /// <summary>Refuses a table that cannot take every event of the schema.</summary>
    public TableLayout ForWriting()
    {
        if (Columns.FirstOrDefault(place => !place.Values.IsNullable && !IsAlwaysPresent(place.Column)) is { } strict)
        {
            throw StoredTable.Misfit(
                _table!.Name,
                $"requires {strict.Column}, which the schema no longer does. Make its column Nullable, or ship to a new table.");
        }

        return Header.Time is not null && Time is null
            ? throw StoredTable.Misfit(
                _table!.Name, $"is partitioned by {Header.Time}, which the schema no longer has. Ship to a new table.")
            : this;
    }

    private static bool IsAlwaysPresent(ColumnInfo column) =>
        column is { Field: { IsRequired: true, AllowsNull: false }, Type: not ColumnType.Json }
            && (column.Parent is null || IsAlwaysPresent(column.Parent));

    private static string[] KeysOf(ColumnInfo? column) => column is null ? [] : [.. KeysOf(column.Parent), column.Field.Name];

    private static string InArrays(string type, int depth) => depth == 0 ? type : InArrays($"Array({type})", depth - 1);

    private static string TypeOf(ColumnType type) => type switch
    {
        ColumnType.Boolean or ColumnType.Object => "UInt8",
        ColumnType.Number => "Float64",
        ColumnType.Text or ColumnType.Json => "String",
        _ => "Int64",
    };

    private Placement[] Place(TableSchema schema, string[] outerPath, int depth) => [.. schema.Columns.Select(column =>
    {
        string[] path = [.. outerPath, .. KeysOf(column)];

        // The values of a plain list take its name, so that tags is the array that people expect.
        string stem = ColumnNames.Of(path.Where((key, index) => key.Length > 0 || index == 0));
        string name = column.Type != ColumnType.List ? stem : depth == 0 ? $"{stem}___length" : $"{stem}___length{depth + 1}";

        // Rows from before a column was added have no value in it, whatever the schema demands now.
        var found = _table?.Find(name);
        bool isNullable = found?.IsNullable ?? (_table is not null || depth > 0 || !IsAlwaysPresent(column));
        string type = InArrays(isNullable ? $"Nullable({TypeOf(column.Type)})" : TypeOf(column.Type), depth);
        if (found is not null && Comments.FieldIn(found.Comment)?.Type is var storedType
            && (storedType != column.Type || found.Type != type))
        {
            throw StoredTable.Misfit(
                _table!.Name,
                $"has {stem} as {storedType} ({found.Type}), and the schema as {column.Type} ({type}). "
                + "A field cannot change its type within a table.");
        }

        return new Placement(
            column,
            new StoredColumn(name, type, Comments.Of(FieldNote.Of(path, column.Field))),
            column.Type == ColumnType.Json ? new StoredColumn($"{stem}___json", InArrays("UInt8", depth)) : null,
            column.Elements is { } elements ? Place(elements, path, depth + 1) : [],
            Exists: found is not null);
    })];
}
