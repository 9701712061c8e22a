using JsonEngine.Onnx;
using Microsoft.ML.OnnxRuntime;

namespace JsonEngine;

/// <summary>Runs ONNX models on the processor. To register it: <c>ModelRuntime.Backend = new OnnxBackend();</c></summary>
public sealed class OnnxBackend : IModelBackend
{
    /// <summary>The threads that one run may use. The default is one for each core.</summary>
    public int MaxThreads
    {
        get;
        init =>
            field = value > 0 ? value : throw new ArgumentOutOfRangeException(nameof(MaxThreads), value, "At least one thread is needed.");
    } = Environment.ProcessorCount;

    /// <inheritdoc/>
    public InferenceModel Load(byte[] model, string name)
    {
        ArgumentNullException.ThrowIfNull(model);
        NativeRuntime.EnsureStarted();

        // Failures arrive as exceptions, so the native log would only repeat them. Spinning threads would take cores from the application.
        using var options = new SessionOptions
        {
            LogSeverityLevel = OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL,
            IntraOpNumThreads = MaxThreads,
        };
        options.AddSessionConfigEntry("session.intra_op.allow_spinning", "0");
        try
        {
            return new OnnxModel(new InferenceSession(model, options), name);
        }
        catch (OnnxRuntimeException exception)
        {
            throw new JsonEngineException(
                $"The model '{name}' is damaged or is not an ONNX model. ONNX Runtime says: {exception.Message.Trim()}", exception);
        }
    }
}
