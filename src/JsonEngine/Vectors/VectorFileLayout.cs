using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace JsonEngine.Vectors;

/// <summary>Where the values lie in an .npy file (a header, then the rows) or an .fvecs file (each row led by its length).</summary>
internal sealed partial record VectorFileLayout(
    long Start, int Count, int Dimension, int ValueSize, int RowPrefix = 0, bool IsBigEndian = false)
{
    private const int MaxHeaderSize = 1 << 16;

    public int RowSize => RowPrefix + (Dimension * ValueSize);

    private static ReadOnlySpan<byte> NpyMagic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public static VectorFileLayout Read(FileStream stream, string path)
    {
        Span<byte> start = stackalloc byte[12];
        stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);

        // An .fvecs file has no mark of its own, and .ivecs and .bvecs files look just like it: only the name tells.
        return start.StartsWith(NpyMagic) ? ReadNpy(stream, path, start)
            : path.EndsWith(".fvecs", StringComparison.OrdinalIgnoreCase) ? ReadFvecs(stream, path, start)
            : throw new JsonEngineException($"{path} is neither a NumPy .npy file nor named .fvecs. Save a single array with numpy.save.");
    }

    private static VectorFileLayout ReadFvecs(FileStream stream, string path, ReadOnlySpan<byte> start)
    {
        int dimension = CheckDimension(BinaryPrimitives.ReadInt32LittleEndian(start), path);
        var (count, rest) = Math.DivRem(stream.Length, sizeof(int) + (dimension * sizeof(float)));
        return rest == 0 && count <= int.MaxValue
            ? new VectorFileLayout(0, (int)count, dimension, sizeof(float), RowPrefix: sizeof(int))
            : throw new JsonEngineException($"{path}: row {count} is cut short, or the rows do not all have {dimension} values.");
    }

    private static VectorFileLayout ReadNpy(FileStream stream, string path, ReadOnlySpan<byte> start)
    {
        bool isVersion1 = start[6] == 1;
        uint length = isVersion1
            ? BinaryPrimitives.ReadUInt16LittleEndian(start[8..])
            : BinaryPrimitives.ReadUInt32LittleEndian(start[8..]);
        stream.Position = isVersion1 ? 10 : 12;
        byte[] bytes = new byte[Math.Min(length, MaxHeaderSize)];
        if (stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) < length)
        {
            throw new JsonEngineException($"{path}: the .npy header is damaged.");
        }

        string header = Encoding.Latin1.GetString(bytes).Trim();
        if (FloatType().Match(header) is not { Success: true } type || Shape().Match(header) is not { Success: true } shape)
        {
            throw new JsonEngineException($"{path} must hold floats in one or two dimensions, as astype('float32') and reshape give.");
        }

        if (FortranOrder().IsMatch(header))
        {
            throw new JsonEngineException($"{path} is stored column by column. Save numpy.ascontiguousarray of it.");
        }

        var layout = new VectorFileLayout(
            stream.Position,
            shape.Groups["rows"].Success ? Number(shape, "rows") : 1,
            CheckDimension(Number(shape, "columns"), path),
            Number(type, "size"),
            IsBigEndian: type.Groups["order"].Value == ">");
        long completeRows = (stream.Length - layout.Start) / layout.RowSize;
        return completeRows >= layout.Count
            ? layout
            : throw new JsonEngineException($"{path} is cut short at row {completeRows} of {layout.Count}.");
    }

    private static int Number(Match match, string group) => int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture);

    private static int CheckDimension(int dimension, string path) => dimension is >= 1 and <= VectorIndex.MaxDimension
        ? dimension
        : throw new JsonEngineException($"{path}: row 0 has {dimension} values; a vector has 1 to {VectorIndex.MaxDimension}.");

    [GeneratedRegex("""descr['"]\s*:\s*['"](?<order>[<>=]?)f(?<size>[248])['"]""")]
    private static partial Regex FloatType();

    [GeneratedRegex("""shape['"]\s*:\s*\(\s*((?<rows>[0-9]{1,9})L?\s*,\s*)?(?<columns>[0-9]{1,9})L?\s*,?\s*\)""")]
    private static partial Regex Shape();

    [GeneratedRegex("""fortran_order['"]\s*:\s*True""")]
    private static partial Regex FortranOrder();
}
