using JsonEngine;

namespace Quickstart;

/// <summary>Six hours of invented model calls, with a slow spell for one engine, in place of a real service.</summary>
internal sealed class MadeUpTraffic(DateTimeOffset end)
{
    private static readonly TimeSpan Period = TimeSpan.FromHours(6);

    private static readonly Engine[] Engines =
    [
        new("small", TypicalMs: 320, Quality: 0.72, DollarsPerMillionTokens: 0.4),
        new("medium", TypicalMs: 640, Quality: 0.80, DollarsPerMillionTokens: 2),
        new("large", TypicalMs: 1300, Quality: 0.88, DollarsPerMillionTokens: 9),
    ];

    private readonly Random _random = new(1);

    public IEnumerable<EngineExecution<string, string>> Calls(int count)
    {
        for (int number = 0; number < count; number++)
        {
            // Traffic swells and ebbs twice over the period.
            double share = (double)number / count;
            share += Math.Sin(share * 2 * Math.Tau) / 30;
            var engine = Engines[Math.Min(_random.Next(3), _random.Next(3))];
            bool isStruggling = engine.Name == "medium" && share is > 0.6 and < 0.7;
            bool succeeded = _random.NextDouble() > (isStruggling ? 0.15 : 0.01);
            long tokensIn = _random.Next(50, 2000), tokensOut = succeeded ? _random.Next(20, 600) : 0;
            yield return new()
            {
                TraceId = $"trace-{number}",
                TaskId = _random.Next(3) == 0 ? "summarize" : "chat",
                EngineId = engine.Name,
                Timestamp = end - (Period * (1 - share)),
                Input = $"Question {number}",
                Output = succeeded ? $"Answer {number}" : "",
                ErrorType = succeeded ? null : _random.Next(3) == 0 ? "rate_limit" : "timeout",
                Metrics = new()
                {
                    Success = succeeded,
                    LatencyMs = (long)(engine.TypicalMs * (isStruggling ? 2.5 : 1) * Math.Exp(Noise())),
                    TokensInput = tokensIn,
                    TokensOutput = tokensOut,
                    CostUsd = (tokensIn + tokensOut) * engine.DollarsPerMillionTokens / 1e6,
                },
            };
        }
    }

    public IEnumerable<ComparisonResult> Comparisons(int count)
    {
        for (int number = 0; number < count; number++)
        {
            var answers = Engines
                .Where((_, index) => index != number % 3)
                .Select(engine => (engine.Name, Score: Math.Round(Math.Clamp(engine.Quality + (Noise() / 5), 0, 1), 2)))
                .ToList();
            var best = answers.MaxBy(answer => answer.Score);
            yield return new()
            {
                ComparisonId = $"comparison-{number}",
                Query = $"Question {number}",
                Candidates = [.. answers.Select(answer => new ComparisonCandidate
                {
                    EngineId = answer.Name,
                    Output = $"The {answer.Name} engine's answer",
                })],
                Winner = new() { EngineId = best.Name, Score = best.Score, Tie = answers[0].Score == answers[1].Score },
            };
        }
    }

    private double Noise() => _random.NextDouble() + _random.NextDouble() + _random.NextDouble() - 1.5;

    private sealed record Engine(string Name, double TypicalMs, double Quality, double DollarsPerMillionTokens);
}
