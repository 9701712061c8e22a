using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using JsonEngine.Pricing;
using Microsoft.Extensions.Logging;

namespace JsonEngine.AI;

/// <summary>What a call cost, if that is known, and the cache writes that it was charged for.</summary>
internal readonly record struct Bill(decimal? Cost, long? CacheWrites);

/// <summary>Prices calls: by the application's own prices, or else by the list.</summary>
internal sealed partial class CallPricer(DataCollector collector, ModelCallOptions options, ILogger logger)
{
    // OpenAI caches no shorter prompt.
    private const int ShortestCachedPrompt = 1024;
    private const int MaxWarnings = 1000;

    // Pipelines may be built for each request, and a model is to be named once.
    private static readonly ConditionalWeakTable<DataCollector, ConcurrentDictionary<string, bool>> Warned = [];

    public Bill BillOf(PendingCall call)
    {
        var (answer, usage) = (call.Answer, call.Answer.Usage);
        if (call.IsCacheHit == true || usage.InputTokenCount is not (>= 0 and long input))
        {
            return new(call.IsCacheHit == true ? 0 : null, answer.CacheWrites);
        }

        var own = OwnPriceOf(answer.Model) ?? OwnPriceOf(call.RequestedModel);
        if ((own?.Tariff ?? (Listed(call, answer.Model) ?? Listed(call, call.RequestedModel))?.TariffAt(call.StartedAt)) is not { } tariff)
        {
            if (IsNews(call.Engine))
            {
                LogNoPrice(logger, call.Engine, call.Destination.Endpoint?.Host ?? call.Destination.Provider ?? "an unnamed provider");
            }

            return new(Cost: null, answer.CacheWrites);
        }

        // Neither of these counts is passed on by its adapter.
        long? writes = answer.CacheWrites ?? (tariff.CacheWrite is not null && input >= ShortestCachedPrompt
            && RawReply.IsOpenAI(answer.RawUsage) ? RawReply.Of(answer.RawUsage)?.CacheWrites : null);
        long forAnHour = writes > 0 && tariff.HourWrite is not null ? RawReply.Of(answer.RawUsage)?.CacheWritesForAnHour ?? 0 : 0;

        // Own prices have always been applied to whatever was reported.
        long reads = Math.Clamp(usage.CachedInputTokenCount ?? 0, 0, own is null ? long.MaxValue : input);
        var tokens = new TokenCounts(input, Math.Max(0, usage.OutputTokenCount ?? 0))
        {
            CacheRead = reads,
            CacheWrite = Math.Clamp(writes ?? 0, 0, own is null ? long.MaxValue : input - reads),
            CacheWriteForAnHour = forAnHour,
        };
        if (!tokens.AddsUp && IsNews(call.Engine))
        {
            LogContradiction(logger, call.Engine);
        }

        bool lacksOutput = usage.OutputTokenCount is null or < 0 && tariff.Output?.For(input) > 0;
        return new(tokens.AddsUp && !lacksOutput ? tariff.CostOf(tokens) : null, writes);
    }

    [LoggerMessage(
        LogLevel.Warning,
        "There is no price for {Model} at {Provider}, so its calls are recorded without a cost. "
        + "Add it to Prices, or name the Provider behind a gateway, or load a newer price list.")]
    private static partial void LogNoPrice(ILogger logger, string model, string provider);

    [LoggerMessage(LogLevel.Warning, "{Model} reports more cached tokens than input tokens. Such calls are recorded without a cost.")]
    private static partial void LogContradiction(ILogger logger, string model);

    private ModelPrice? OwnPriceOf(string? model) => model is not null && options.Prices.TryGetValue(model, out var price) ? price : null;

    private ListedModel? Listed(PendingCall call, string? model) =>
        collector.Prices.Find(call.Destination.Provider, call.Destination.Endpoint, model);

    private bool IsNews(string model)
    {
        var warned = Warned.GetOrAdd(collector, static _ => new());
        return !warned.ContainsKey(model) && warned.Count < MaxWarnings && warned.TryAdd(model, true);
    }
}
