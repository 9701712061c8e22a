namespace JsonEngine;

/// <summary>
/// Loads models with the registered backend. With none, each method returns null and reads nothing, so that a model can be optional.
/// </summary>
public static class ModelRuntime
{
    internal const string PathVariable = "JSON_ENGINE_MODEL_PATH";

    /// <summary>The backend of this process, such as JsonEngine.Onnx's <c>OnnxBackend</c>. There is none by default.</summary>
    public static IModelBackend? Backend { get; set; }

    internal static string? ConfiguredPath => Environment.GetEnvironmentVariable(PathVariable) is { Length: > 0 } path ? path : null;

    /// <summary>Loads a stored model. The caller disposes it.</summary>
    /// <exception cref="JsonEngineException">There is no such model, or it is too large or damaged.</exception>
    public static InferenceModel? Load(ModelStore store, string name)
    {
        ArgumentNullException.ThrowIfNull(store);
        return Backend?.Load(store.Load(name), name);
    }

    /// <summary>Loads the model in a file. The caller disposes it.</summary>
    /// <exception cref="JsonEngineException">The model is too large or damaged.</exception>
    public static InferenceModel? LoadFile(string path) => Backend is { } backend ? LoadFile(backend, path) : null;

    /// <summary>
    /// Loads the file that <c>JSON_ENGINE_MODEL_PATH</c> names, or returns null when it is not set. The caller disposes it.
    /// </summary>
    /// <exception cref="JsonEngineException">There is no such file, or the model is too large or damaged.</exception>
    public static InferenceModel? LoadFromEnvironment() =>
        Backend is not { } backend || ConfiguredPath is not { } path ? null
        : File.Exists(path) ? LoadFile(backend, path)
        : throw new JsonEngineException($"{PathVariable} names {path}, which is not a file.");

    internal static InferenceModel LoadFile(IModelBackend backend, string path)
    {
        ModelStore.RequireWithinLimit(path, new FileInfo(path).Length, ModelStore.ConfiguredMaxBytes());
        return backend.Load(File.ReadAllBytes(path), path);
    }
}
