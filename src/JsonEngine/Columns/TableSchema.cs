using JsonEngine.CompilerServices;

namespace JsonEngine.Columns;

/// <summary>
/// The columns of a table: its fields flattened depth first, an object before its children. A list is one column,
/// and its elements are a table of their own. Generated code relies on this numbering.
/// </summary>
internal sealed class TableSchema
{
    private readonly List<ColumnInfo> _columns = [];
    private readonly Dictionary<string, ColumnInfo> _byPath = [];

    public TableSchema(string name, IReadOnlyList<Field> fields)
    {
        Name = name;
        Fields = fields;
        Flatten(fields, parent: null);
    }

    /// <summary>The event schema's name, such as <c>llm_log</c>; empty when the columns were inferred.</summary>
    public string Name { get; }

    public IReadOnlyList<Field> Fields { get; }

    public IReadOnlyList<ColumnInfo> Columns => _columns;

    /// <summary>Whether this describes a list's elements that are no objects: one column with no name.</summary>
    public bool IsSingleValue => Fields is [{ Name: "" }];

    public ColumnInfo this[int index] => _columns[index];

    public ColumnInfo? Find(string path) => _byPath.GetValueOrDefault(path);

    public bool Contains(ColumnInfo column) => column.Index < _columns.Count && _columns[column.Index] == column;

    /// <summary>The column and, for an object, all that lie within it.</summary>
    public IEnumerable<ColumnInfo> WithDescendants(ColumnInfo column) => _columns.GetRange(column.Index, Width(column.Field));

    /// <summary>How many columns a field takes.</summary>
    public static int Width(Field field) => field.Type == ColumnType.Object ? 1 + field.Children.Sum(Width) : 1;

    private void Flatten(IReadOnlyList<Field> fields, ColumnInfo? parent)
    {
        foreach (var field in fields)
        {
            var column = new ColumnInfo(_columns.Count, field, parent);
            _columns.Add(column);
            _byPath.TryAdd(column.Path, column);
            if (field.Type == ColumnType.Object)
            {
                Flatten(field.Children, column);
            }
        }
    }
}
