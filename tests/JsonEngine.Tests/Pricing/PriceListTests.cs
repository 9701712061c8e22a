using System.Globalization;
using System.Text.Json;
using JsonEngine.Pricing;

namespace JsonEngine.Tests.Pricing;

public sealed class PriceListTests : IDisposable
{
    private static readonly DateTimeOffset Noon = new(2025, 11, 6, 12, 0, 0, TimeSpan.Zero);

    private readonly TempDirectory _temp = new();

    public void Dispose() => _temp.Dispose();

    [Fact]
    public void The_built_in_list_and_its_source_give_every_published_cost_exactly()
    {
        PriceList[] lists = [PriceList.BuiltIn, PriceList.FromFile(PublicData.PathOf("prices/data_slim.json"))];
        JsonElement[] known = [.. File.ReadLines(PublicData.PathOf("prices/known-answers.jsonl")).Select(line => JsonElement.Parse(line))];

        Assert.Equal(2377, known.Length);
        Assert.All(known, call =>
        {
            long Count(string key) => call.GetProperty(key).GetInt64();
            string Text(string key) => call.GetProperty(key).GetString()!;

            var tokens = new TokenCounts(Count("tokens_input"), Count("tokens_output"))
            {
                CacheRead = Count("tokens_cached"),
                CacheWrite = Count("tokens_cache_write"),
            };
            decimal cost = call.GetProperty("cost_usd").GetDecimal();
            Assert.All(lists, list => Assert.Equal(cost, list.CostOf(Text("provider"), Text("model"), tokens, Noon)));
        });
    }

    // The price of a million input tokens.
    [Theory]
    [InlineData("openai", null, "GPT-4o-2024-08-06", 2.5)]
    [InlineData("openai", "https://api.openai.com/v1", "gpt-4o", 2.5)]
    [InlineData("openai", "https://mine.openai.azure.com/", "gpt-4o", 2.5)]
    [InlineData("openai", "https://mine.services.ai.azure.com/", "claude-haiku-4-5", 1.0)]
    [InlineData("openai", "https://api.groq.com/openai/v1", "llama-3.1-8b-instant", 0.05)]
    [InlineData("groq.chat", null, "llama-3.1-8b-instant", 0.05)]
    [InlineData("azure.ai.openai", null, "claude-haiku-4-5", 1.0)]
    [InlineData("gcp.gemini", null, "models/gemini-2.5-flash", 0.3)]
    [InlineData("x_ai", null, "grok-3", 3.0)]
    [InlineData(null, null, "gpt-4o", 2.5)]
    [InlineData("openai", "http://localhost:8000/v1", "gpt-4o", null)]
    [InlineData("mistral", "http://127.0.0.1:8000", "mistral-large", null)]
    [InlineData("ollama", null, "deepseek-reasoner", null)]
    [InlineData(null, null, "deepseek-reasoner", null)]
    [InlineData(null, null, "gpt-oss-120b", null)]
    [InlineData("openai", null, "no-such-model", null)]
    public void The_address_tells_who_is_paid_and_a_name_alone_prices_no_open_model(
        string? provider, string? endpoint, string model, double? expected) => Assert.Equal(
        (decimal?)expected, PriceList.BuiltIn.CostOf(provider, model, new(1_000_000, 0), Noon, endpoint is null ? null : new(endpoint)));

    [Theory]
    [InlineData("tiered", 100, "2025-01-01T12:00Z", 100 * 1)]
    [InlineData("tiered", 101, "2025-01-01T12:00Z", 101 * 2)]
    [InlineData("tiered", 501, "2025-01-01T12:00Z", 501 * 3)]
    [InlineData("dated", 1, "2025-06-10T01:59+02:00", 10)]
    [InlineData("dated", 1, "2025-06-10T00:00Z", 2)]
    [InlineData("nightly", 1, "2025-01-01T23:00Z", 1)]
    [InlineData("nightly", 1, "2025-01-01T05:59Z", 1)]
    [InlineData("nightly", 1, "2025-01-01T06:00Z", 4)]
    [InlineData("fee", 1, "2025-01-01T12:00Z", 5000)]
    public void A_file_may_have_tiers_dates_hours_and_fees(string model, long input, string at, int millionths)
    {
        var list = PriceList.FromFile(_temp.Write("prices.json", """
            [{"id": "mine", "models": [
              {"match": {"equals": "Tiered"},
               "prices": {"input_mtok": {"base": 1, "tiers": [{"start": 500, "price": 3}, {"start": 100, "price": 2}]}}},
              {"match": {"and": [{"starts_with": "da"}, {"ends_with": "ed"}]},
               "prices": [{"prices": {"input_mtok": 10}}, {"constraint": {"start_date": "2025-06-10"}, "prices": {"input_mtok": 2}}]},
              {"match": {"regex": "night"},
               "prices": [{"prices": {"input_mtok": 4}},
                          {"constraint": {"start_time": "22:00:00Z", "end_time": "06:00:00Z"}, "prices": {"input_mtok": 1}}]},
              {"match": {"contains": "ee"}, "prices": {"requests_kcount": 5}}]}]
            """));

        Assert.Equal(millionths / 1e6m, list.CostOf("mine", model, new(input, 0), DateTimeOffset.Parse(at, CultureInfo.InvariantCulture)));
    }

    [Theory]
    [InlineData("", "line 1")]
    [InlineData("{}", "must be an array of providers")]
    [InlineData("""[{"id":"p"}]""", "the provider 'p': 'models' is missing")]
    [InlineData("""[{"id":"p","models":[{"id":"m","match":{"equals":"m"},"prices":{"input_mtok":-1}}]}]""", "model 'm' of the provider")]
    [InlineData("""[{"id":"p","models":[{"match":{"regex":"("},"prices":{}}]}]""", "Invalid pattern")]
    [InlineData("""[{"id":"p","models":[{"match":{"equals":""},"prices":[{"constraint":{"tier":1},"prices":{}}]}]}]""", "is not known")]
    public void A_file_that_is_no_price_list_is_refused_with_the_place(string text, string message) =>
        Assert.Contains(message, Assert.Throws<JsonEngineException>(() => PriceList.FromFile(_temp.Write("p.json", text))).Message);
}
