using System.Text.Json;
using System.Text.Json.Serialization;
using JsonEngine.CompilerServices;

namespace JsonEngine.ClickHouse.Tables;

/// <summary>What a table says of itself, in the comment of its <see cref="RowKey.Source"/> column.</summary>
/// <param name="Version">Of the layout.</param>
/// <param name="Schema">The name of its events' schema.</param>
/// <param name="Id">Tells it from another table of the same name.</param>
/// <param name="Time">The column that <see cref="RowKey.Date"/> is the day of.</param>
/// <param name="SortedByTime">Whether its key starts with <see cref="RowKey.Time"/> and not with the day.</param>
internal sealed record TableHeader(int Version, string Schema, string Id, string? Time = null, bool SortedByTime = false)
{
    public const int CurrentVersion = 1;
}

/// <summary>The field that a column holds, in its comment, so that the table can be queried with no schema at hand.</summary>
internal sealed record FieldNote(
    string[] Path, [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] ColumnType Type,
    bool Required = false, bool UnixTime = false, bool Date = false)
{
    public static FieldNote Of(string[] path, Field field) => new(path, field.Type, field.IsRequired, field.IsUnixTime, field.IsDate);

    public Field ToField(IReadOnlyList<Field> children) =>
        new(Path[^1], Type) { IsRequired = Required, IsUnixTime = UnixTime, IsDate = Date, Children = children };
}

internal static class Comments
{
    public static string Of(TableHeader header) => JsonSerializer.Serialize(header, CommentJson.Default.TableHeader);

    public static string Of(FieldNote note) => JsonSerializer.Serialize(note, CommentJson.Default.FieldNote);

    public static TableHeader? HeaderIn(string comment) =>
        OrNull(() => JsonSerializer.Deserialize(comment, CommentJson.Default.TableHeader));

    public static FieldNote? FieldIn(string comment) => OrNull(() => JsonSerializer.Deserialize(comment, CommentJson.Default.FieldNote));

    // People may add columns of their own, with any comment.
    private static T? OrNull<T>(Func<T?> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (JsonException)
        {
            return null;
        }
    }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault,
    UseStringEnumConverter = true,
    RespectRequiredConstructorParameters = true,
    RespectNullableAnnotations = true)]
[JsonSerializable(typeof(TableHeader))]
[JsonSerializable(typeof(FieldNote))]
internal sealed partial class CommentJson : JsonSerializerContext;
