using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace JsonEngine.Pricing;

/// <summary>Reads a price list in the form that pydantic/genai-prices publishes. Keys that are of no use here are passed over.</summary>
internal static class PriceFile
{
    public static ListedProvider[] Read(string path)
    {
        string place = "the top level, which must be an array of providers";
        try
        {
            using var file = JsonDocument.Parse(File.ReadAllText(path));
            return [.. file.RootElement.EnumerateArray().Select(Provider)];
        }
        catch (JsonException error)
        {
            throw new JsonEngineException($"{path}, line {error.LineNumber + 1}: a price list is JSON, and this is not.", error);
        }
        catch (Exception error) when (error is InvalidOperationException or FormatException or RegexParseException)
        {
            throw new JsonEngineException($"{path} is not a price list. The fault is in {place}: {error.Message}", error);
        }

        ListedProvider Provider(JsonElement provider)
        {
            string id = Text(Required(provider, "id"));
            string self = place = $"the provider '{id}'";
            ListedModel[] models = [.. Required(provider, "models").EnumerateArray().Select(model =>
            {
                place = $"the model '{Optional(model, "id")}' of {self}";
                return new ListedModel(Rule(Required(model, "match")), Tariffs(Required(model, "prices")));
            })];
            place = self;
            return new(id.ToLowerInvariant(), Optional(provider, "api_pattern")?.GetString() ?? "(?!)", () => models)
            {
                Names = Optional(provider, "provider_match") is { } names ? Rule(names) : null,
                Resells = [.. Optional(provider, "fallback_model_providers")?.EnumerateArray().Select(Text) ?? []],
            };
        }
    }

    private static NameRule Rule(JsonElement json)
    {
        var rule = json.EnumerateObject().Single();
        return rule.Name switch
        {
            "equals" => NameRules.Is(Text(rule.Value)),
            "starts_with" => NameRules.Starts(Text(rule.Value)),
            "ends_with" => NameRules.Ends(Text(rule.Value)),
            "contains" => NameRules.Has(Text(rule.Value)),
            "regex" => NameRules.Matches(Text(rule.Value)),
            "or" => NameRules.Any([.. rule.Value.EnumerateArray().Select(Rule)]),
            "and" => NameRules.All([.. rule.Value.EnumerateArray().Select(Rule)]),
            _ => throw new FormatException($"'{rule.Name}' is no rule for a name."),
        };
    }

    private static Tariff[] Tariffs(JsonElement json) => json.ValueKind != JsonValueKind.Array ? [Prices(json)]
        : json.GetArrayLength() == 0 ? throw new FormatException("It has no prices.")
        : [.. json.EnumerateArray().Select(entry => Limited(Prices(Required(entry, "prices")), Optional(entry, "constraint")))];

    private static Tariff Limited(Tariff tariff, JsonElement? constraint)
    {
        if (constraint is not { } json)
        {
            return tariff;
        }

        // Passing over a condition would apply its price to every call.
        return json.EnumerateObject().Select(member => member.Name).Where(name => name != "type").Order().ToArray() switch
        {
            ["start_date"] => tariff with { From = DateOnly.Parse(Text(json.GetProperty("start_date")), CultureInfo.InvariantCulture) },
            ["end_time", "start_time"] => tariff with { Daily = (Time("start_time"), Time("end_time")) },
            _ => throw new FormatException($"The constraint {json} is not known to this version."),
        };

        TimeOnly Time(string key) => TimeOnly.FromDateTime(DateTimeOffset
            .Parse($"2000-01-02T{Text(json.GetProperty(key))}", CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal).UtcDateTime);
    }

    private static Tariff Prices(JsonElement json)
    {
        return new(Rate("input_mtok"), Rate("output_mtok"), Rate("cache_read_mtok"), Rate("cache_write_mtok"), Rate("cache_write_1h_mtok"))
        {
            PerThousandCalls = Optional(json, "requests_kcount") is { } fee ? Price(fee) : 0,
        };

        Rate? Rate(string key) => Optional(json, key) switch
        {
            null => null,
            { ValueKind: JsonValueKind.Object } tiered => new(
                Price(Required(tiered, "base")),
                [.. Required(tiered, "tiers").EnumerateArray().Select(Tier)]),
            { } flat => new Rate(Price(flat)),
        };
    }

    private static (long Start, decimal Price) Tier(JsonElement json) =>
        (Required(json, "start").GetInt64(), Price(Required(json, "price")));

    private static decimal Price(JsonElement json) =>
        json.GetDecimal() is >= 0 and <= 1_000_000 and var price ? price : throw new FormatException($"{json} is no price.");

    private static string Text(JsonElement json) => json.GetString() ?? throw new FormatException("Text is expected, not null.");

    private static JsonElement Required(JsonElement json, string key) =>
        Optional(json, key) ?? throw new FormatException($"'{key}' is missing.");

    private static JsonElement? Optional(JsonElement json, string key) =>
        json.TryGetProperty(key, out var value) && value.ValueKind != JsonValueKind.Null ? value : null;
}
