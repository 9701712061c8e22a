using JsonEngine.CompilerServices;

namespace JsonEngine.Columns;

/// <summary>A field at its place in a table.</summary>
internal sealed class ColumnInfo
{
    public ColumnInfo(int index, Field field, ColumnInfo? parent)
    {
        Index = index;
        Field = field;
        Parent = parent;
        Path = parent is null ? field.Name : $"{parent.Path}.{field.Name}";
        Elements = field.Type == ColumnType.List ? new TableSchema(Path, field.Children) : null;
    }

    public int Index { get; }

    public Field Field { get; }

    /// <summary>The object column that holds this one.</summary>
    public ColumnInfo? Parent { get; }

    /// <summary>The keys from the root down, joined by dots.</summary>
    public string Path { get; }

    public ColumnType Type => Field.Type;

    /// <summary>For a list, the table that has one row an element.</summary>
    public TableSchema? Elements { get; }

    public override string ToString() => Path;
}
