using System.Buffers.Binary;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using JsonEngine.Vectors;

namespace JsonEngine;

/// <summary>
/// Vectors in a NumPy <c>.npy</c> file (float16, float32 or float64) or in an <c>.fvecs</c> file.
/// Pass it to <see cref="VectorIndex.Add(VectorFile)"/>, or read queries from it. It holds no file open.
/// </summary>
public sealed class VectorFile
{
    private readonly VectorFileLayout _layout;

    private VectorFile(string path, VectorFileLayout layout)
    {
        Path = path;
        _layout = layout;
    }

    /// <summary>The path that the file was opened with.</summary>
    public string Path { get; }

    /// <summary>The number of values in each vector.</summary>
    public int Dimension => _layout.Dimension;

    /// <summary>The number of vectors.</summary>
    public int Count => _layout.Count;

    /// <summary>Reads the header of a file.</summary>
    /// <exception cref="JsonEngineException">The file is of another kind, or is cut short.</exception>
    public static VectorFile Open(string path)
    {
        using var stream = File.OpenRead(path);
        return new VectorFile(path, VectorFileLayout.Read(stream, path));
    }

    /// <summary>Reads all vectors, row after row.</summary>
    /// <exception cref="JsonEngineException">A row has another dimension, or the values do not fit in one array.</exception>
    public float[] ReadAll()
    {
        if ((long)Count * Dimension > Array.MaxLength)
        {
            throw new JsonEngineException($"{Path} has too many values for one array. Pass the file to VectorIndex.Add instead.");
        }

        float[] values = new float[Count * Dimension];
        foreach (var (row, vector) in ReadRows().Index())
        {
            vector.CopyTo(values, row * Dimension);
        }

        return values;
    }

    /// <summary>Yields the same array for every row.</summary>
    internal IEnumerable<float[]> ReadRows()
    {
        using var stream = new FileStream(Path, FileMode.Open, FileAccess.Read, FileShare.Read, bufferSize: 1 << 16);
        stream.Position = _layout.Start;
        byte[] bytes = new byte[_layout.RowSize];
        float[] vector = new float[Dimension];
        for (int row = 0; row < Count; row++)
        {
            stream.ReadExactly(bytes);
            if (_layout.RowPrefix > 0 && BinaryPrimitives.ReadInt32LittleEndian(bytes) is int length && length != Dimension)
            {
                throw new JsonEngineException($"{Path}: row {row} has {length} values, but the rows before it have {Dimension}.");
            }

            Convert(bytes.AsSpan(_layout.RowPrefix), vector);
            yield return vector;
        }
    }

    private void Convert(Span<byte> bytes, Span<float> vector)
    {
        for (int i = 0; _layout.IsBigEndian && i < bytes.Length; i += _layout.ValueSize)
        {
            bytes.Slice(i, _layout.ValueSize).Reverse();
        }

        switch (_layout.ValueSize)
        {
            case sizeof(double):
                TensorPrimitives.ConvertTruncating<double, float>(MemoryMarshal.Cast<byte, double>(bytes), vector);
                break;
            case sizeof(float):
                MemoryMarshal.Cast<byte, float>(bytes).CopyTo(vector);
                break;
            default:
                TensorPrimitives.ConvertToSingle(MemoryMarshal.Cast<byte, Half>(bytes), vector);
                break;
        }
    }
}
