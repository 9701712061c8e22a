using System.Globalization;
using System.Text;
using System.Text.Json;
using JsonEngine.Loading;
using JsonEngine.Simd;

namespace JsonEngine.Tests.Loading;

public sealed class EscapeTests
{
    [Fact]
    public void Any_byte_in_any_place_of_four_hex_digits_is_judged_as_the_framework_does()
    {
        foreach (var (place, value) in Enumerable.Range(0, 4).SelectMany(place => Enumerable.Range(1, 255).Select(value => (place, value))))
        {
            foreach (byte[] digits in new[] { "09aF"u8.ToArray(), "fA90"u8.ToArray(), "//``"u8.ToArray() })
            {
                digits[place] = (byte)value;
                int expected = int.TryParse(digits, NumberStyles.AllowHexSpecifier, null, out int parsed) ? parsed : -1;
                Assert.Equal(expected, JsonStrings.Hex(digits));
            }
        }
    }

    [Theory]
    [InlineData(128)]
    [InlineData(256)]
    [InlineData(512)]
    public void Texts_of_any_length_full_of_escapes_are_read_as_System_Text_Json_reads_them(int width)
    {
        var random = new Random(width);
        string[] pieces =
        [
            "\\n", "\\\"", "\\\\", "\\/", "\\u0000", "\\u007f", "\\u0080", "\\u07FF",
            "\\u0800", "\\uffff", "\\uD800\\uDC00", "\\udbff\\udfff", "é", "🙂",
        ];
        string Piece() => random.Next(3) == 0 ? new string('x', random.Next(70)) : pieces[random.Next(pieces.Length)];
        string[] texts =
            [.. Enumerable.Range(0, 200).Select(row => $"\"{string.Concat(Enumerable.Range(0, row * row / 20).Select(_ => Piece()))}\"")];
        var lines = new MemoryStream(Encoding.UTF8.GetBytes(string.Concat(texts.Select(text => $"{{\"model\":{text}}}\n"))));

        var store = LlmLogStore.FromJsonl(lines, new ReadOptions { VectorWidth = (VectorWidth)width });

        Assert.Equal(
            texts.Select(text => JsonElement.Parse(text).GetString()), store.Select(e => e.Model).ToList(), StringComparer.Ordinal);
    }
}
