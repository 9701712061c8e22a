using System.Buffers;
using System.Text;
using System.Text.Json;

namespace JsonEngine.Arrow;

/// <summary>What our files say beyond the format's own schema: our version, and the traits of fields that it has no type for.</summary>
internal static class FileMetadata
{
    public const string ExtensionKey = "ARROW:extension:name";
    public const string JsonExtension = "arrow.json";

    private const string VersionKey = "jsonengine.version";
    private const string Version = "1";
    private const string TraitsKey = "jsonengine.traits";

    [Flags]
    private enum Traits
    {
        None = 0,
        Json = 1,
        UnixTime = 2,
        Required = 4,
        Number = 8,
    }

    public static Dictionary<string, string> For(IReadOnlyList<Field> fields)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            Write(json, "", fields);
            json.WriteEndObject();
        }

        return new() { [VersionKey] = Version, [TraitsKey] = Encoding.UTF8.GetString(buffer.WrittenSpan) };
    }

    /// <summary>Checks the version, and gives the fields their traits. A file of another program has neither.</summary>
    public static IReadOnlyList<Field> Apply(string path, IReadOnlyDictionary<string, string>? metadata, IReadOnlyList<Field> fields)
    {
        if (metadata?.GetValueOrDefault(VersionKey) is not { } version)
        {
            return fields;
        }

        return version == Version
            ? Read(JsonElement.Parse(metadata.GetValueOrDefault(TraitsKey, "{}")), "", fields)
            : throw new InputException(
                path, $"{path} has format version {version}, and this JsonEngine reads version {Version}. Upgrade it.");
    }

    private static void Write(Utf8JsonWriter json, string parent, IReadOnlyList<Field> fields)
    {
        foreach (var field in fields)
        {
            var traits = (field.Type == ColumnType.Json ? Traits.Json : 0)
                | (field.Type == ColumnType.Number ? Traits.Number : 0)
                | (field.IsUnixTime ? Traits.UnixTime : 0)
                | (field.IsRequired ? Traits.Required : 0);
            if (traits != Traits.None)
            {
                json.WriteString(Pointer(parent, field), traits.ToString());
            }

            Write(json, Pointer(parent, field), field.Children);
        }
    }

    private static Field[] Read(JsonElement json, string parent, IReadOnlyList<Field> fields) => [.. fields.Select(field =>
    {
        var traits = json.TryGetProperty(Pointer(parent, field), out var names) ? Enum.Parse<Traits>(names.GetString()!) : Traits.None;
        return field with
        {
            Type = field.Type switch
            {
                ColumnType.Text when traits.HasFlag(Traits.Json) => ColumnType.Json,
                ColumnType.Integer when traits.HasFlag(Traits.Number) => ColumnType.Number,
                _ => field.Type,
            },
            IsUnixTime = field.Type == ColumnType.Time && traits.HasFlag(Traits.UnixTime),
            IsRequired = traits.HasFlag(Traits.Required),
            Children = Read(json, Pointer(parent, field), field.Children),
        };
    })];

    private static string Pointer(string parent, Field field) =>
        $"{parent}/{field.Name.Replace("~", "~0", StringComparison.Ordinal).Replace("/", "~1", StringComparison.Ordinal)}";
}
