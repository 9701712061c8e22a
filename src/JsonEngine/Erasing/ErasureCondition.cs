using System.Buffers;
using System.Text;
using System.Text.Json;
using JsonEngine.Columns;
using JsonEngine.Json;
using JsonEngine.Loading;
using JsonEngine.Querying.Plan;
using JsonEngine.Querying.Text;

namespace JsonEngine.Erasing;

/// <summary>One condition for channels with different columns. It keeps track of which of its names any of them has.</summary>
internal sealed class ErasureCondition
{
    private static readonly SearchValues<byte> NeverEscaped =
        SearchValues.Create(" -.0123456789:@ABCDEFGHIJKLMNOPQRSTUVWXYZ_abcdefghijklmnopqrstuvwxyz"u8);

    private readonly Syntax _syntax;
    private readonly HashSet<string> _names = [];
    private readonly HashSet<string> _found = [];
    private readonly Dictionary<string, string> _otherColumns = [];
    private readonly byte[][] _texts;

    public ErasureCondition(string condition, ReadOptions options)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(condition);
        (_syntax, Options) = (Parser.Parse(condition), options);

        // A table with one column that nothing can name makes every name unknown.
        new Binder(new TableSchema("", [new("\0", ColumnType.Text)])) { UnknownNames = _names }.Condition(_syntax);
        _texts = [.. condition.Split('\'').Where((text, index) => index % 2 == 1 && text != "").Select(Encoding.UTF8.GetBytes)];
        if (_names.Count == 0)
        {
            throw new QueryException("The condition names no column. To remove everything, delete the files.");
        }
    }

    public ReadOptions Options { get; }

    /// <summary>Null where the records have none of the columns, as every one of them would pass a test such as <c>a != 1</c>.</summary>
    public LineMatcher? For(ReadPlan inferred, string channel)
    {
        var schema = inferred.Schema;
        HashSet<string> unknown = [];
        Expr? test = schema.Columns.Count == 0 ? null : Bind(schema, unknown, channel);
        _found.UnionWith(test is null ? [] : _names.Except(unknown));
        foreach (var column in schema.Columns.ExceptBy(test?.ColumnsOf(schema) ?? [], column => column.Index))
        {
            _otherColumns.TryAdd(column.Path, channel);
        }

        return test is null || unknown.SetEquals(_names) ? null : new LineMatcher(inferred, test, Options);
    }

    /// <summary>Whether bytes that are no record may be of a matching one. Only a plain text in the condition rules it out.</summary>
    public bool MayConcern(ReadOnlySpan<byte> bytes)
    {
        foreach (byte[] text in _texts)
        {
            if (bytes.IndexOf(text) >= 0)
            {
                return true;
            }
        }

        return _texts is [] || _texts.Any(text => text.AsSpan().ContainsAnyExcept(NeverEscaped));
    }

    /// <summary>A slip of the pen must not pass for "there was nothing to erase".</summary>
    public void RequireKnownColumns()
    {
        if (_names.Except(_found).FirstOrDefault(name => !IsBuiltIn(name)) is { } name)
        {
            string advice = Spelling.Nearest(name, _otherColumns.Keys) is { } nearest ? $" Did you mean '{nearest}'?" : "";
            throw new QueryException($"No event in the directory has a column '{name}'.{advice}");
        }
    }

    /// <summary>Tells of <c>model_call.user_id</c> where the condition has only <c>user_id</c>, and of the like.</summary>
    public IEnumerable<string> Hints() =>
        from other in _otherColumns
        where _names.Any(name => LastKeyOf(name) == LastKeyOf(other.Key))
        select $"{other.Value} also has the column '{other.Key}', which the condition does not test.";

    private static string LastKeyOf(string path) => KeyNames.Fold(path[(path.LastIndexOf('.') + 1)..]);

    private static bool IsBuiltIn(string path) => EventSchemas.All.Any(schema => Declares(JsonElement.Parse(schema.Text), path.Split('.')));

    private static bool Declares(JsonElement schema, ReadOnlySpan<string> keys) => keys.IsEmpty
        || (schema.ValueKind == JsonValueKind.Object
            && (schema.TryGetProperty("x-expected", out var expected) ? Declares(expected, keys)
                : schema.TryGetProperty("properties", out var fields) && fields.TryGetProperty(keys[0], out var field)
                    && Declares(field, keys[1..])));

    private Expr Bind(TableSchema schema, HashSet<string> unknown, string channel)
    {
        try
        {
            return new Binder(schema) { UnknownNames = unknown }.Condition(_syntax);
        }
        catch (QueryException error)
        {
            throw new QueryException($"In {channel}: {error.Message}");
        }
    }
}
