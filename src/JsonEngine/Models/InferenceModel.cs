namespace JsonEngine;

/// <summary>A model that a backend has loaded. Several threads may run it at once.</summary>
public abstract class InferenceModel : IDisposable
{
    /// <summary>The tensors that <see cref="Run"/> needs.</summary>
    public abstract IReadOnlyList<TensorInfo> Inputs { get; }

    /// <summary>The tensors that <see cref="Run"/> returns.</summary>
    public abstract IReadOnlyList<TensorInfo> Outputs { get; }

    /// <summary>Runs the model on inputs given by name, and returns its outputs by name.</summary>
    /// <exception cref="JsonEngineException">The inputs do not suit the model.</exception>
    public abstract IReadOnlyDictionary<string, ModelTensor> Run(
        IReadOnlyDictionary<string, ModelTensor> inputs, CancellationToken cancellationToken = default);

    /// <summary>Runs a model that has a single input of floats, and returns its first output. One open dimension is sized to fit.</summary>
    /// <exception cref="JsonEngineException">The values do not suit the model.</exception>
    public float[] Predict(ReadOnlySpan<float> values)
    {
        if (Inputs is not [var input] || input.ElementType != typeof(float)
            || Outputs is not [var output, ..] || output.ElementType != typeof(float))
        {
            throw new JsonEngineException("Predict needs a model with one input and a first output of floats. Use Run for this one.");
        }

        int[] shape = [.. input.Shape];
        long fixedSize = shape.Where(length => length >= 0).Aggregate(1L, (size, length) => size * length);
        int open = Array.IndexOf(shape, -1);
        if (shape.Count(-1) > 1 || fixedSize == 0 || (open < 0 ? values.Length != fixedSize : values.Length % fixedSize != 0))
        {
            throw new JsonEngineException(
                $"The input {input.Name} has the shape [{string.Join(", ", shape)}]: {values.Length} values do not fit it.");
        }

        if (open >= 0)
        {
            shape[open] = (int)(values.Length / fixedSize);
        }

        return Run(new Dictionary<string, ModelTensor> { [input.Name] = ModelTensor.Create(values.ToArray(), shape) })[output.Name]
            .As<float>();
    }

    /// <summary>Frees the model's memory. No run may be under way.</summary>
    public void Dispose()
    {
        Dispose(disposing: true);
        GC.SuppressFinalize(this);
    }

    /// <summary>Frees what the backend holds.</summary>
    protected abstract void Dispose(bool disposing);
}
