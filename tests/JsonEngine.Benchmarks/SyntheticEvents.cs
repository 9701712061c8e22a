using System.Text.Json;

namespace JsonEngine.Benchmarks;

/// <summary>Endless, seeded traffic that looks like a service's: skewed models and routes, long-tailed latencies, short sessions.</summary>
internal static class SyntheticEvents
{
    private static readonly DateTimeOffset Start = new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private static readonly (string Name, double TypicalMs)[] Models = Weighted<(string, double)>(
        (("gpt-4.1", 990), 30), (("gpt-4.1-mini", 400), 25), (("gpt-4-turbo", 1340), 5), (("claude-sonnet", 900), 12),
        (("claude-haiku", 330), 10), (("llama-3-70b", 735), 8), (("mistral-large", 810), 5), (("gemini-flash", 300), 5));

    private static readonly string[] Routes = Weighted(
        ("chat", 40), ("rag", 25), ("summarize", 12), ("embed", 10), ("tools", 8), ("classify", 5));
    private static readonly string[] Errors = ["timeout", "rate_limit", "content_filter", "server_error"];
    private static readonly string[] Tags = ["prod", "canary", "eu", "us", "batch"];
    private static readonly string[] AwkwardWords = ["größe", "déjà", "请求", "🚀", "\"so-called\"", "D:\\logs", "<i>", "x&y", "two\nlines"];

    private static readonly string[] Words =
    [
        .. Weighted(
        [
            .. ("we can not an order if on you by at or this from have reply about would prompt refund invoice shipping describe "
                + "rewrite method result status number items column plan")
                .Split(' ')
                .Select(word => (word, 17)),
        ]),
        .. AwkwardWords,
    ];

    public static IEnumerable<LlmLog> Logs()
    {
        var random = new Random(1);
        for (long row = 0; ; row++)
        {
            var model = random.Pick(Models);
            bool failed = random.Next(25) == 0;
            yield return new LlmLog
            {
                Ts = Start.AddSeconds(row / 4),
                SessionId = $"s-{(uint)(((row / 8) + random.Next(200)) * 0x9E3779B9):x8}",
                Model = model.Name,
                LatencyMs = random.LongTailed(model.TypicalMs, 0.6),
                TokensInput = random.LongTailed(400, 1),
                TokensOutput = failed ? 0 : random.LongTailed(180, 0.9),
                Route = random.Pick(Routes),
                Status = failed ? "error" : "ok",
                ErrorType = failed ? random.Pick(Errors) : null,
                Tags = random.Next(10) < 3 ? random.GetItems(Tags, random.Next(1, 3)) : null,
            };
        }
    }

    public static IEnumerable<EngineExecution<string, string>> Executions()
    {
        var random = new Random(3);
        return Logs().Select(log => new EngineExecution<string, string>
        {
            TraceId = random.GetHexString(32, lowercase: true),
            TaskId = log.Route!,
            EngineId = log.Model!,
            Timestamp = log.Ts!.Value,
            Input = string.Join(' ', random.GetItems(Words, random.Next(10, 151))),
            Output = log.ErrorType is null ? string.Join(' ', random.GetItems(Words, random.Next(10, 221))) : "",
            Metrics = new()
            {
                LatencyMs = (long)log.LatencyMs!,
                Success = log.ErrorType is null,
                QualityScore = Math.Round(Math.Pow(random.NextDouble(), 0.25), 3),
            },
            Status = log.ErrorType is null ? "success" : "error",
        });
    }

    /// <summary>Lines of a user's own schema. Every other one has all its non-ASCII text escaped, as Python writes it.</summary>
    public static IEnumerable<string> Tickets()
    {
        var random = new Random(4);
        string[] cities = ["São Paulo", "Zürich", "東京", "Kraków", "Москва", "Oslo"];
        for (int row = 0; ; row++)
        {
            var ticket = new SupportTicket
            {
                TicketNumber = 7_000_000_000 + row,
                OpenedAt = Start.AddMilliseconds(row * 137L).ToOffset(TimeSpan.FromHours(2)),
                Customer = new() { City = random.Pick(cities), Paying = random.Next(3) == 0 },
                Message = string.Join(' ', random.GetItems(AwkwardWords, random.Next(3, 30))),
                Sentiment = (random.NextDouble() * 2) - 1,
            };
            yield return row % 2 == 0 ? ticket.ToJson() : JsonSerializer.Serialize(JsonElement.Parse(ticket.ToJson()));
        }
    }

    public static double Normal(this Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());

    private static long LongTailed(this Random random, double median, double spread) => (long)(median * Math.Exp(spread * random.Normal()));

    private static T Pick<T>(this Random random, T[] choices) => choices[random.Next(choices.Length)];

    private static T[] Weighted<T>(params (T Item, int Weight)[] items) =>
        [.. items.SelectMany(pair => Enumerable.Repeat(pair.Item, pair.Weight))];
}
