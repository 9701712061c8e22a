using System.Text.Json;

namespace JsonEngine.Onnx;

/// <summary>The files of an embedding model, found where Sentence Transformers exports put them.</summary>
internal sealed record EmbeddingModelFiles(string Model, string Vocabulary)
{
    public static EmbeddingModelFiles Find(string path, string? vocabulary)
    {
        string model = FirstExisting(path, Path.Combine(path, "model.onnx"), Path.Combine(path, "onnx", "model.onnx"))
            ?? throw new FileNotFoundException($"{path} is neither a model file nor a directory with model.onnx.", path);
        string directory = Path.GetDirectoryName(Path.GetFullPath(model))!;
        vocabulary ??= FirstExisting(Path.Combine(directory, "vocab.txt"), Path.Combine(directory, "..", "vocab.txt"))
            ?? throw new FileNotFoundException(
                $"An embedding model needs its WordPiece vocabulary, but there is no vocab.txt in {directory}.");
        return new EmbeddingModelFiles(Path.GetFullPath(model), Path.GetFullPath(vocabulary));
    }

    /// <summary>Nearly every export is called model.onnx, so that file goes by the name of its vocabulary's directory.</summary>
    public string Name => Path.GetFileName(Model) == "model.onnx"
        ? Path.GetFileName(Path.GetDirectoryName(Vocabulary))!
        : Path.GetFileNameWithoutExtension(Model);

    public string Stamp =>
        string.Join(' ', new FileInfo[] { new(Model), new(Vocabulary) }
            .Select(file => $"{file.FullName} {file.Length} {file.LastWriteTimeUtc.Ticks}"));

    public EmbeddingPooling ReadPooling()
    {
        string path = Path.Combine(Path.GetDirectoryName(Vocabulary)!, "1_Pooling", "config.json");
        if (!File.Exists(path))
        {
            return EmbeddingPooling.Mean;
        }

        try
        {
            var config = JsonElement.Parse(File.ReadAllText(path));
            bool IsOn(string mode) => config.TryGetProperty(mode, out var value) && value.ValueKind == JsonValueKind.True;
            return IsOn("pooling_mode_cls_token") ? EmbeddingPooling.FirstToken
                : IsOn("pooling_mode_mean_tokens") ? EmbeddingPooling.Mean
                : throw new JsonEngineException($"{path} asks for neither mean nor first-token pooling.");
        }
        catch (Exception exception) when (exception is JsonException or InvalidOperationException)
        {
            throw new JsonEngineException($"{path} is not a pooling configuration: {exception.Message}", exception);
        }
    }

    private static string? FirstExisting(params string[] paths) => paths.FirstOrDefault(File.Exists);
}
