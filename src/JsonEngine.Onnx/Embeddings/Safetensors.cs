using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace JsonEngine.Onnx;

/// <summary>Reads a .safetensors file: the length of a JSON header, the header, and then the tensors' bytes.</summary>
internal static class Safetensors
{
    public static float[] Read(string path, string name, params int[] shape)
    {
        ReadOnlySpan<byte> file = File.ReadAllBytes(path);
        try
        {
            int headerBytes = checked((int)BinaryPrimitives.ReadInt64LittleEndian(file));
            var tensor = JsonElement.Parse(file.Slice(sizeof(long), headerBytes)).GetProperty(name);
            var range = tensor.GetProperty("data_offsets");
            var bytes = file[(sizeof(long) + headerBytes)..][range[0].GetInt32()..range[1].GetInt32()];
            float[] values = tensor.GetProperty("dtype").GetString() switch
            {
                "F32" => MemoryMarshal.Cast<byte, float>(bytes).ToArray(),
                "F64" => Widen<double>(bytes, value => (float)value),
                "F16" => Widen<Half>(bytes, value => (float)value),
                "BF16" => Widen<ushort>(bytes, upperHalf => BitConverter.Int32BitsToSingle(upperHalf << 16)),
                var type => throw new JsonEngineException($"{path} holds {name} as {type}, which is not supported."),
            };
            return tensor.GetProperty("shape").EnumerateArray().Select(size => size.GetInt32()).SequenceEqual(shape)
                && values.Length == shape.Aggregate(1L, (count, size) => count * size)
                ? values
                : throw new JsonEngineException($"{path} does not hold {name} as {string.Join(" by ", shape)}, as its configuration says.");
        }
        catch (Exception exception) when (exception is JsonException or ArgumentException or OverflowException or KeyNotFoundException
            or InvalidOperationException or FormatException or IndexOutOfRangeException)
        {
            throw new JsonEngineException($"{path} is damaged, or has no tensor {name}.", exception);
        }
    }

    private static float[] Widen<T>(ReadOnlySpan<byte> bytes, Converter<T, float> convert)
        where T : struct => Array.ConvertAll(MemoryMarshal.Cast<byte, T>(bytes).ToArray(), convert);
}
