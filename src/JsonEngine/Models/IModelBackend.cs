namespace JsonEngine;

/// <summary>Runs models of one format. The JsonEngine.Onnx package has one; set it as <see cref="ModelRuntime.Backend"/>.</summary>
public interface IModelBackend
{
    /// <summary>Loads a model from its bytes. The name is for messages. The caller disposes the result.</summary>
    /// <exception cref="JsonEngineException">The bytes are not a model that this backend can run.</exception>
    InferenceModel Load(byte[] model, string name);
}
