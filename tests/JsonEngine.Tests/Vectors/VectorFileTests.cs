using System.Runtime.InteropServices;
using System.Text;

namespace JsonEngine.Tests.Vectors;

public sealed class VectorFileTests : IDisposable
{
    private static readonly float[] Values = [1, -2, 0.5f, 4, 5, 6];
    private readonly TempDirectory _directory = new();

    public void Dispose() => _directory.Dispose();

    [Theory]
    [InlineData("<f2")]
    [InlineData("<f4")]
    [InlineData("<f8")]
    [InlineData(">f4")]
    [InlineData(">f8")]
    public void Npy_files_of_each_float_type_are_read(string type)
    {
        byte[] Encode(float value) => type[2] switch
        {
            '2' => BitConverter.GetBytes((Half)value),
            '4' => BitConverter.GetBytes(value),
            _ => BitConverter.GetBytes((double)value),
        };

        var file =
            VectorFile.Open(Npy(type, "(2, 3)", [.. Values.SelectMany(v => type[0] == '>' ? Enumerable.Reverse(Encode(v)) : Encode(v))]));

        Assert.Equal((2, 3), (file.Count, file.Dimension));
        Assert.Equal(Values, file.ReadAll());
    }

    [Fact]
    public void A_flat_npy_array_is_one_vector()
    {
        var file = VectorFile.Open(Npy("<f4", "(6,)", Bytes(Values)));

        Assert.Equal((1, 6), (file.Count, file.Dimension));
    }

    [Theory]
    [InlineData("<i4", "(2, 3)", "False", "must hold floats")]
    [InlineData("<f4", "(1, 2, 3)", "False", "one or two dimensions")]
    [InlineData("<f4", "(2, 3)", "True", "column by column")]
    [InlineData("<f4", "(3, 3)", "False", "cut short at row 2")]
    [InlineData("<f4", "(3, 0)", "False", "row 0 has 0 values")]
    public void An_unusable_npy_file_is_refused_with_the_cause(string type, string shape, string fortran, string cause) =>
        Assert.Contains(cause, Assert.Throws<JsonEngineException>(() => VectorFile.Open(Npy(type, shape, Bytes(Values), fortran))).Message);

    [Fact]
    public void An_fvecs_file_is_added_whole_or_not_at_all()
    {
        using var index = new IndexFlatL2(3);
        index.Add(Fvecs([1, 2, 3], [4, 5, 6]));

        Assert.Contains("Row 1 has NaN", Refusal(() => index.Add(Fvecs([1, 2, 3], [4, float.NaN, 6]))));
        Assert.Contains("row 1 has 7 values", Refusal(() => index.Add(Fvecs([1, 2, 3], new float[7]))));
        Assert.Contains("row 1 is cut short", Refusal(() => index.Add(Fvecs([1, 2, 3], [4]))));
        Assert.Contains("index has dimension 3", Refusal(() => index.Add(Fvecs([1, 2]))));
        Assert.Contains("neither", Refusal(() => VectorFile.Open(_directory.Write("vectors.csv", "1,2,3"))));
        Assert.Equal([new(1, 0), new(0, 27)], index.Search([4, 5, 6], 9)[0]);
    }

    private static string Refusal(Action action) => Assert.Throws<JsonEngineException>(action).Message;

    private static byte[] Bytes(float[] values) => MemoryMarshal.AsBytes(values.AsSpan()).ToArray();

    private VectorFile Fvecs(params float[][] rows) =>
        VectorFile.Open(_directory.Write("base.fvecs", [.. rows.SelectMany(row => BitConverter.GetBytes(row.Length).Concat(Bytes(row)))]));

    private string Npy(string type, string shape, byte[] data, string fortran = "False")
    {
        string header = $"{{'descr': '{type}', 'fortran_order': {fortran}, 'shape': {shape}, }}".PadRight(117) + "\n";
        return _directory.Write("vectors.npy", [0x93, .. "NUMPY"u8, 1, 0, 118, 0, .. Encoding.ASCII.GetBytes(header), .. data]);
    }
}
