using System.Text.Json;
using JsonEngine.Storage;

namespace JsonEngine.Models;

/// <summary>The JSON file that describes a stored model and, by its hash, names the file with its bytes.</summary>
internal static class ModelManifest
{
    private const int Version = 1;

    public static ModelInfo? Read(string path) => StateFile.Read(path, Version, json => new ModelInfo
    {
        Name = json.GetProperty("name").ToString(),
        Size = json.GetProperty("size").GetInt64(),
        Sha256 = ReadHash(json.GetProperty("sha256")),
        SavedAt = json.GetProperty("saved_at").GetDateTimeOffset(),
        Metadata = json.GetProperty("metadata").EnumerateObject().ToDictionary(entry => entry.Name, entry => entry.Value.ToString()),
    });

    public static void Write(string path, ModelInfo model) => StateFile.Write(path, Version, writer =>
    {
        writer.WriteString("name", model.Name);
        writer.WriteNumber("size", model.Size);
        writer.WriteString("sha256", model.Sha256);
        writer.WriteString("saved_at", model.SavedAt);
        writer.WriteStartObject("metadata");
        foreach ((string key, string value) in model.Metadata)
        {
            writer.WriteString(key, value);
        }

        writer.WriteEndObject();
    });

    private static string ReadHash(JsonElement json) =>
        json.GetString() is { Length: 64 } hash && hash.All(char.IsAsciiHexDigitLower)
            ? hash
            : throw new FormatException("sha256 is not a hash.");
}
