using JsonEngine.Columns;
using JsonEngine.Json;
using JsonEngine.Loading;

namespace JsonEngine.Querying.Text;

/// <summary>Finds the column that a name means, or says what it may have meant.</summary>
internal static class ColumnLookup
{
    /// <summary>The exact path or, failing that, the only one that differs from it just in case or convention.</summary>
    public static ColumnInfo? Find(TableSchema schema, string path) => schema.Find(path) ?? Find(schema.Columns, path);

    /// <inheritdoc cref="Find(TableSchema, string)"/>
    public static ColumnInfo? Find(IEnumerable<ColumnInfo> columns, string path)
    {
        if (columns.FirstOrDefault(column => column.Path == path) is { } exact)
        {
            return exact;
        }

        string folded = KeyNames.Fold(path);
        return columns.Where(column => KeyNames.Fold(column.Path) == folded).ToList() is [var only] ? only : null;
    }

    public static string Unknown(TableSchema schema, string path) => Unknown(schema.Columns, path);

    public static string Unknown(IEnumerable<ColumnInfo> columns, string path)
    {
        var outer = columns.LastOrDefault(column => path.StartsWith(column.Path + ".", StringComparison.Ordinal));
        if (outer?.Type is ColumnType.List or ColumnType.Text)
        {
            return outer.Type == ColumnType.List
                ? $"'{path}' lies inside the array '{outer}'; unnest that array to query its elements (--unnest {outer}), " +
                    $"or take one as in {outer}[0]{path[outer.Path.Length..]}"
                : $"'{path}' lies inside '{outer}', which is text; to read it as JSON, add --parse-json {outer}";
        }

        string[] paths = [.. columns.Select(column => column.Path).Distinct()];
        string? nearest = Array.Find(paths, other => other.EndsWith("." + path, StringComparison.OrdinalIgnoreCase))
            ?? Spelling.Nearest(path, paths);
        return $"Unknown column '{path}'"
            + (columns.FirstOrDefault(column => column.Elements?.Find(path) is not null) is { } list
                ? $"; the elements of '{list}' have it: add --unnest {list}, or write {list}[0].{path}"
                : nearest is not null ? $"; did you mean '{nearest}'?"
                : paths.Length > 0 ? $"; the columns are {Prose.List(paths, most: 20)}"
                : "");
    }

    /// <summary>The folded keys of a record that these expressions could read, and some more.</summary>
    public static HashSet<string> KeysNamedIn(IEnumerable<string> texts) =>
    [
        .. from text in texts
           from path in NamesIn(text).Append(text)
           let keys = path.Split('.')
           from count in Enumerable.Range(1, keys.Length)
           select KeyNames.Fold(string.Join('.', keys[..count])),
    ];

    private static List<string> NamesIn(string text)
    {
        List<string> names = [];
        try
        {
            var lexer = new Lexer(text);
            for (var lexeme = lexer.Next(); lexeme.Kind != LexemeKind.End; lexeme = lexer.Next())
            {
                names.Add(lexeme.Value);
            }
        }
        catch (QueryException)
        {
            // Then all of the text is a name, or binding it will say what is wrong.
        }

        return names;
    }
}
