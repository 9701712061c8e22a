using Microsoft.ML.OnnxRuntime;

namespace JsonEngine.Onnx;

internal sealed class OnnxModel(InferenceSession session, string modelName) : InferenceModel
{
    private bool _disposed;

    public override IReadOnlyList<TensorInfo> Inputs { get; } = Describe(session.InputNames, session.InputMetadata);

    public override IReadOnlyList<TensorInfo> Outputs { get; } = Describe(session.OutputNames, session.OutputMetadata);

    public override IReadOnlyDictionary<string, ModelTensor> Run(
        IReadOnlyDictionary<string, ModelTensor> inputs, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(inputs);
        ObjectDisposedException.ThrowIf(_disposed, this);
        if (Inputs.FirstOrDefault(input => !inputs.ContainsKey(input.Name)) is { } missing)
        {
            throw new JsonEngineException($"The model '{modelName}' needs the input {missing.Name}.");
        }

        using var options = new RunOptions { LogSeverityLevel = OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL };
        using var stopping = cancellationToken.Register(() => options.Terminate = true);
        Dictionary<string, OrtValue> values = [];
        try
        {
            foreach (var (name, tensor) in inputs)
            {
                values[name] = OnnxTensors.ToValue(tensor, name);
            }

            using var results = session.Run(options, values, [.. Outputs.Select(output => output.Name)]);
            return Outputs.Zip(results).ToDictionary(pair => pair.First.Name, pair => OnnxTensors.FromValue(pair.Second));
        }
        catch (OnnxRuntimeException exception)
        {
            cancellationToken.ThrowIfCancellationRequested();
            throw new JsonEngineException(
                $"The model '{modelName}' could not run on these inputs. ONNX Runtime says: {exception.Message.Trim()}", exception);
        }
        finally
        {
            foreach (var value in values.Values)
            {
                value.Dispose();
            }
        }
    }

    protected override void Dispose(bool disposing)
    {
        _disposed = true;
        session.Dispose();
    }

    // Sequences, maps and rare element types have no ModelTensor, and are left out.
    private static TensorInfo[] Describe(IReadOnlyList<string> names, IReadOnlyDictionary<string, NodeMetadata> nodes) =>
    [
        .. names.Where(name => nodes[name].IsTensor && OnnxTensors.Supports(nodes[name].ElementDataType))
            .Select(name => new TensorInfo(name, nodes[name].ElementType, nodes[name].Dimensions)),
    ];
}
