using System.Text;
using System.Text.Json;
using System.Text.Unicode;

namespace JsonEngine.Tests.Validation;

public class JsonSyntaxTests
{
    private static readonly SchemaValidator Anything = SchemaValidator.FromText("true");

    [Theory]
    [InlineData("", "column 1: expected a value but found the end of the text")]
    [InlineData("""{"a":1,}""", "column 8: expected a property name in double quotes but found '}'")]
    [InlineData("{'a':1}", "column 2: expected a property name in double quotes but found '''")]
    [InlineData("""{"é":NaN}""", "column 6: expected a value but found 'NaN'")]
    [InlineData("""{"a" 1}""", "column 6: expected ':' but found '1'")]
    [InlineData("[1,\r\n 2}", "line 2, column 3: expected ',' or ']' but found '}'")]
    [InlineData("[1.]", "column 2: expected a value but found '1.'")]
    [InlineData("{} {}", "column 4: expected the end of the text but found '{'")]
    [InlineData("\"abc", "column 5: a string is not closed")]
    [InlineData("\"C:\\dir\"", "column 4: a string has an invalid escape")]
    [InlineData("\"a\tb\"", "column 3: a string holds the control character U+0009, which must be escaped")]
    [InlineData("\uFEFF{}", "column 1: expected a value but found a byte order mark")]
    [InlineData("1\0", "column 2: expected the end of the text but found the character U+0000")]
    public void Malformed_text_is_refused_with_its_place_and_cause(string json, string cause) =>
        Assert.Equal([new ValidationError("", "json", $"The text is not valid JSON at {cause}.")], Anything.Validate(json));

    [Fact]
    public void Windows_1252_bytes_are_refused() =>
        Assert.Contains(
            "column 5: the byte 0xE9 is not valid UTF-8", Assert.Single(Anything.Validate([.. "\"caf"u8, 0xE9, .. "\""u8])).Message);

    [Fact]
    public void Nesting_stops_at_64_levels()
    {
        static string Nested(int depth) => new string('[', depth) + new string(']', depth);

        Assert.True(Anything.IsValid(Nested(64)));
        Assert.Contains("limit of 64 levels", Assert.Single(Anything.Validate(Nested(65))).Message);
        Assert.False(Anything.IsValid(Nested(1_000_000)));
    }

    [Fact]
    public void Damaged_documents_get_the_same_verdict_as_from_System_Text_Json()
    {
        byte[] original = """ {"a":[1,-0.5e+3,true,false,null,{}],"é\u00e9\ud83d\n":{"b":[[]],"":"a string that is longer than one vector \\ \" 😀"},"c":10} """u8
            .ToArray();
        byte[] alphabet = [.. "{}[]\",:\\u0123-+.eE tfn\r\n\t/\0\x1f\x7f"u8, 0xC3, 0x80, 0xFF];
        var random = new Random(1);
        int accepted = 0;
        for (int round = 0; round < 20_000; round++)
        {
            List<byte> bytes = [.. original];
            for (int edits = random.Next(1, 3); edits > 0; edits--)
            {
                int position = random.Next(bytes.Count);
                bytes.RemoveRange(position, Math.Min(random.Next(3), bytes.Count - position));
                bytes.InsertRange(position, random.GetItems(alphabet, random.Next(2)));
            }

            byte[] json = [.. random.Next(10) == 0 ? bytes[..random.Next(bytes.Count)] : bytes];
            bool expected = IsJson(json);
            Assert.True(expected == Anything.IsValid(json), Encoding.UTF8.GetString(json));
            accepted += expected ? 1 : 0;
        }

        Assert.InRange(accepted, 2_000, 18_000);
    }

    private static bool IsJson(byte[] json)
    {
        try
        {
            JsonDocument.Parse(json).Dispose();
            return Utf8.IsValid(json);
        }
        catch (JsonException)
        {
            return false;
        }
    }
}
