using Microsoft.ML.OnnxRuntime;
using Microsoft.ML.OnnxRuntime.Tensors;

namespace JsonEngine.Onnx;

/// <summary>Converts between the core's tensors and ONNX Runtime's.</summary>
internal static class OnnxTensors
{
    public static bool Supports(
        TensorElementType type) => type is TensorElementType.Float or TensorElementType.Double or TensorElementType.Int64
        or TensorElementType.Int32 or TensorElementType.UInt8 or TensorElementType.Bool or TensorElementType.String;

    public static OrtValue ToValue(ModelTensor tensor, string name)
    {
        long[] shape = [.. tensor.Shape.Select(length => (long)length)];
        return tensor.Values switch
        {
            float[] values => OrtValue.CreateTensorValueFromMemory(values, shape),
            double[] values => OrtValue.CreateTensorValueFromMemory(values, shape),
            long[] values => OrtValue.CreateTensorValueFromMemory(values, shape),
            int[] values => OrtValue.CreateTensorValueFromMemory(values, shape),
            byte[] values => OrtValue.CreateTensorValueFromMemory(values, shape),
            bool[] values => OrtValue.CreateTensorValueFromMemory(values, shape),
            string[] values => OrtValue.CreateFromStringTensor(new DenseTensor<string>(values, [.. tensor.Shape])),
            _ => throw new JsonEngineException($"The input {name} must hold float, double, long, int, byte, bool or string values."),
        };
    }

    public static ModelTensor FromValue(OrtValue value)
    {
        var info = value.GetTensorTypeAndShape();
        int[] shape = [.. info.Shape.Select(length => checked((int)length))];

        ModelTensor Copy<T>()
            where T : unmanaged => ModelTensor.Create(value.GetTensorDataAsSpan<T>().ToArray(), shape);

        return info.ElementDataType switch
        {
            TensorElementType.Float => Copy<float>(),
            TensorElementType.Double => Copy<double>(),
            TensorElementType.Int64 => Copy<long>(),
            TensorElementType.Int32 => Copy<int>(),
            TensorElementType.UInt8 => Copy<byte>(),
            TensorElementType.Bool => Copy<bool>(),
            _ => ModelTensor.Create(value.GetStringTensorAsArray(), shape),
        };
    }
}
