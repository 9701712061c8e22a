using System.Text.Json;

namespace JsonEngine.Storage;

/// <summary>A small JSON object on disk that carries a version and is replaced as a whole.</summary>
internal static class StateFile
{
    public static void Write(string path, int version, Action<Utf8JsonWriter> writeProperties, Permissions? permissions = null)
    {
        string target = AtomicFile.Resolve(path);
        using var file = new PendingFile(target, Disk.Real, permissions);
        using (var writer = new Utf8JsonWriter(file.Stream, new JsonWriterOptions { Indented = true, NewLine = "\n" }))
        {
            writer.WriteStartObject();
            writer.WriteNumber("version", version);
            writeProperties(writer);
            writer.WriteEndObject();
        }

        file.Stream.WriteByte((byte)'\n');
        file.Commit(target);
    }

    /// <summary>Returns null when there is no such file.</summary>
    public static T? Read<T>(string path, int version, Func<JsonElement, T?> read)
        where T : class
    {
        if (Disk.ReadIfPresent(path) is not { } bytes)
        {
            return null;
        }

        try
        {
            using var document = JsonDocument.Parse(bytes);
            RequireVersion(document.RootElement, version, path);
            return read(document.RootElement);
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new JsonEngineException($"{path} is damaged: {error.Message}", error);
        }
    }

    public static void RequireVersion(JsonElement state, int version, string what)
    {
        int found = state.GetProperty("version").GetInt32();
        if (found != version)
        {
            throw new JsonEngineException($"{what} has format version {found}, and this release of JsonEngine reads version {version}.");
        }
    }
}
