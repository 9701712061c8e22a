namespace JsonEngine.Arrow.Tests;

public sealed class DamagedFileTests : FileTest
{
    [Theory]
    [MemberData(nameof(Formats))]
    public void A_changed_byte_gives_rows_or_an_error_that_names_the_file(string format)
    {
        byte[] sound = File.ReadAllBytes(Save(SpecimenStore.FromRecords(RandomRows.Make(2, 40)).Export(), format));
        var random = new Random(1);
        int refused = 0;
        for (int trial = 0; trial < 400; trial++)
        {
            byte[] bytes = [.. sound];
            bytes[random.Next(bytes.Length)] ^= (byte)(1 << random.Next(8));
            string path = Temp.Write($"damaged.{format}", bytes);
            try
            {
                using var file = Open(path);
                var store = LogStore.From(file);
                Assert.Equal(store.BasicStats().RowCount, Lines(store).Length);
            }
            catch (InputException exception)
            {
                Assert.StartsWith(path, exception.Message, StringComparison.Ordinal);
                refused++;
            }
        }

        Assert.InRange(refused, 40, 400);
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void The_cause_is_named(string format)
    {
        byte[] sound = File.ReadAllBytes(Save("""{"n":1}""", format)), later = [.. sound];
        int key = sound.AsSpan().LastIndexOf("jsonengine.version"u8);
        later[format == "arrow" ? sound.AsSpan(..key).LastIndexOf("\u0001\0\0\01"u8) + 4 : key + sound.AsSpan(key).IndexOf((byte)'1')] =
            (byte)'2';

        Assert.Contains("cut short", Refusal(sound[..^9]), StringComparison.Ordinal);
        Assert.Contains("is not in the", Refusal([]), StringComparison.Ordinal);
        Assert.Contains("is not in the", Refusal("{\"n\":1}\n"u8.ToArray()), StringComparison.Ordinal);
        Assert.Contains("format version 2", Refusal(later), StringComparison.Ordinal);

        string Refusal(byte[] bytes) => Assert.Throws<InputException>(() => Open(Temp.Write($"bad.{format}", bytes))).Message;
    }
}
