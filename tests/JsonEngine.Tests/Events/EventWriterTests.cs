using System.Globalization;
using System.Text;
using System.Text.Json;
using JsonEngine.CompilerServices;

namespace JsonEngine.Tests.Events;

/// <summary>The writer's own formatting against System.Text.Json and the framework's.</summary>
public sealed class EventWriterTests
{
    private readonly Random _random = new(11);

    [Fact]
    public void Any_text_reads_back_the_same_with_lone_surrogates_replaced()
    {
        const string Specials = "\"\\\n\r\t\0\u001f\u007f\u0080é\u0122日\u2028\ud83d\ude00";
        for (int i = 0; i < 20_000; i++)
        {
            char[] characters = _random.GetItems<char>("abc ~/", _random.Next(i % 10 == 0 ? 3000 : 80));
            for (int specials = _random.Next(4); specials > 0 && characters.Length > 0; specials--)
            {
                characters[_random.Next(characters.Length)] = Specials[_random.Next(Specials.Length)];
            }

            string text = new(characters);
            Assert.Equal(
                Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text)),
                JsonElement.Parse(Written(writer => writer.Write(text))).GetString());
        }
    }

    [Fact]
    public void An_integer_has_the_digits_that_the_framework_gives()
    {
        var powers = Enumerable.Range(0, 19).Select(exponent => (long)Math.Pow(10, exponent))
            .SelectMany(power => new[] { power - 1, power, -power });
        var everyHalf = Enumerable.Range(0, 10_000).Select(half => half * 10_001L);
        foreach (long value in powers.Concat(everyHalf).Concat([long.MinValue, long.MaxValue]))
        {
            Assert.Equal(value.ToString(CultureInfo.InvariantCulture), Written(writer => writer.Write(value)));
        }
    }

    [Fact]
    public void A_number_has_the_shortest_digits_that_read_back_the_same()
    {
        double[] edges = [0, 1e-6, 1e-7, 0.1 + 0.2, 999_999_999.999999, 1e9, 1e15, 1e21, -1.5, double.MaxValue, double.Epsilon];
        var measured = Enumerable.Range(0, 30_000).Select(i => Math.Round(_random.NextDouble() * Math.Pow(10, i % 12), i % 9));
        var arbitrary = Enumerable.Range(0, 5000).Select(_ => BitConverter.Int64BitsToDouble(_random.NextInt64())).Where(double.IsFinite);
        foreach (double value in edges.Concat(measured).Concat(arbitrary))
        {
            string json = Written(writer => writer.Write(value));
            Assert.True(
                JsonElement.DeepEquals(JsonElement.Parse(value.ToString(CultureInfo.InvariantCulture)), JsonElement.Parse(json)),
                json);
        }
    }

    [Fact]
    public void A_time_is_RFC_3339_with_its_offset_and_no_needless_decimals()
    {
        for (int i = 0; i < 20_000; i++)
        {
            long ticks = _random.NextInt64(TimeSpan.TicksPerDay, DateTime.MaxValue.Ticks - TimeSpan.TicksPerDay);
            var offset = TimeSpan.FromMinutes(i % 2 == 0 ? 0 : _random.Next(-840, 841));
            var time = new DateTimeOffset(ticks - (ticks % (long)Math.Pow(10, i % 9)), offset);

            string expected = time.ToString("yyyy-MM-ddTHH:mm:ss.FFFFFFFzzz", CultureInfo.InvariantCulture).Replace("+00:00", "Z");
            Assert.Equal($"\"{expected}\"", Written(writer => writer.Write(time)));
        }
    }

    [Fact]
    public void A_JSON_value_is_put_on_one_line_as_it_was_spelled()
    {
        var lenient = new JsonDocumentOptions { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true };
        var value = JsonElement.Parse("{\n \"a b\": [ 1.50, {}, [], ], // why\n \"c\": \"\\ud800 \\\"\" }", lenient);

        Assert.Equal("""{"a b":[1.50,{},[]],"c":"\ud800 \""}""", Written(writer => writer.Write(value)));
    }

    [Fact]
    public void Validating_and_writing_a_valid_event_allocates_nothing()
    {
        var writer = new EventWriter();
        var log = new LlmLog { Ts = DateTimeOffset.UnixEpoch, Model = "gpt-4.1 é\n", LatencyMs = 1.0 / 3, TokensInput = 5, Tags = ["eu"] };
        var execution = Executions.Of("ping", JsonElement.Parse("""{"a": [1]}"""));
        var comparison = new ComparisonResult
        {
            ComparisonId = "c",
            Query = "q",
            Candidates = [new() { EngineId = "a", Output = "1" }, new() { EngineId = "b", Output = "2" }],
            Winner = new() { EngineId = "b", Score = 1 },
        };

        Assert.Equal([0, 0, 0], new[] { Allocated(log), Allocated(execution), Allocated(comparison) });

        long Allocated<T>(T value)
            where T : IEvent<T>
        {
            long least = long.MaxValue;
            for (int round = 0; round < 3; round++)
            {
                long before = GC.GetAllocatedBytesForCurrentThread();
                writer.Clear();
                writer.WriteLine(value);
                int errors = value.ValidateWritten(writer.WrittenSpan).Count;
                least = Math.Min(least, GC.GetAllocatedBytesForCurrentThread() - before);
                Assert.Equal(0, errors);
            }

            return least;
        }
    }

    [Fact]
    public void A_line_that_cannot_be_written_leaves_nothing_behind()
    {
        var writer = new EventWriter();
        writer.WriteLine(new LlmLog());

        Assert.Throws<JsonEngineException>(() => writer.WriteLine(Executions.Of("ping", new Version())));
        Assert.Equal("{}\n"u8, writer.WrittenSpan);
    }

    private static string Written(Action<EventWriter> write)
    {
        var writer = new EventWriter();
        write(writer);
        return Encoding.UTF8.GetString(writer.WrittenSpan);
    }
}
