using JsonEngine.Columns;
using JsonEngine.Json;
using JsonEngine.Loading;

namespace JsonEngine.Querying.Text;

/// <summary>Finds the column that a name means, or says what it may have meant.</summary>
internal static class ColumnLookup
{
    /// <summary>The exact path or, failing that, the only one that differs from it just in case or convention.</summary>
    public static ColumnInfo? Find(TableSchema schema, string path)
    {
        if (schema.Find(path) is { } exact)
        {
            return exact;
        }

        string folded = KeyNames.Fold(path);
        return schema.Columns.Where(column => KeyNames.Fold(column.Path) == folded).ToList() is [var only] ? only : null;
    }

    public static string Unknown(TableSchema schema, string path)
    {
        string[] paths = [.. schema.Columns.Select(column => column.Path)];
        var lists = schema.Columns.Where(column => column.Type == ColumnType.List);
        if (lists.FirstOrDefault(column => path.StartsWith(column.Path + ".", StringComparison.Ordinal)) is { } list)
        {
            return $"'{path}' lies inside the array '{list}'; unnest that array to query its elements";
        }

        string? nearest = Array.Find(paths, other => other.EndsWith("." + path, StringComparison.OrdinalIgnoreCase))
            ?? Spelling.Nearest(path, paths);
        return $"Unknown column '{path}'; "
            + (nearest is not null ? $"did you mean '{nearest}'?" : $"the columns are {Prose.List(paths, most: 20)}");
    }
}
