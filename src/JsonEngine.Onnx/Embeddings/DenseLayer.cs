using System.Numerics.Tensors;

namespace JsonEngine.Onnx;

/// <summary>A Dense module: a matrix, a bias and an activation, applied to the pooled vector.</summary>
internal sealed class DenseLayer
{
    private static readonly string[] Keys = ["in_features", "out_features", "bias", "activation_function"];

    private readonly string _path;
    private readonly float[] _weights;
    private readonly float[] _bias;
    private readonly Func<float, float> _activation;

    public DenseLayer(EmbeddingModelFiles files, string directory)
    {
        var config = files.Config(Path.Combine(directory, "config.json"));
        _path = (config.Exists ? files.Locate(Path.Combine(directory, "model.safetensors")) : null) ?? throw new JsonEngineException(
            $"{files.Model} is followed by a Dense module, which needs config.json and model.safetensors in {directory}. "
            + "pytorch_model.bin is not read: save the model again with a current Sentence Transformers.");
        foreach (var other in config.Members.ExceptBy(Keys, member => member.Key))
        {
            other.RequireAnyOf(other.Key is "module_input_name" or "module_output_name" ? "sentence_embedding" : "false");
        }

        int inputs = config["in_features"].Count ?? throw config["in_features"].Refuse("is not a count");
        Width = config["out_features"].Count is > 0 and int outputs ? outputs : throw config["out_features"].Refuse("is not a count");
        _weights = Safetensors.Read(_path, "linear.weight", Width, inputs);
        _bias = config["bias"].Flag == false ? new float[Width] : Safetensors.Read(_path, "linear.bias", Width);
        _activation = config["activation_function"].Text?.Split('.') switch
        {
            null or ["torch", .., "Tanh"] => MathF.Tanh,
            ["torch", .., "Identity"] => value => value,
            ["torch", .., "ReLU"] => value => Math.Max(value, 0),
            ["torch", .., "Sigmoid"] => value => 1 / (1 + MathF.Exp(-value)),
            _ => throw config["activation_function"].Refuse("is not supported. Tanh, Identity, ReLU and Sigmoid are"),
        };
    }

    public int Width { get; }

    public float[] Apply(float[] vector) => (long)vector.Length * Width == _weights.Length
        ? [.. _bias.Select((bias, row) => _activation(bias + TensorPrimitives.Dot<float>(Row(row, vector.Length), vector)))]
        : throw new JsonEngineException($"{_path} takes {_weights.Length / Width} dimensions, and the model gives it {vector.Length}.");

    private ReadOnlySpan<float> Row(int row, int length) => _weights.AsSpan(row * length, length);
}
