using System.Text.Json;
using JsonEngine.Dashboard.Views;
using JsonEngine.Tracing;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace JsonEngine.Dashboard.Web;

internal sealed record NewScore(string? CallId, string? TraceId, string? Name, double? Value, string? Comment, string? CorrectedOutput);

/// <summary>The dashboard's only write. It is answered once the score is on disk.</summary>
internal static class ScoreWriter
{
    private const int MaxBodyBytes = 1 << 20;

    public static async Task AddAsync(HttpContext context, Site site)
    {
        if (!site.CanWrite)
        {
            throw new RequestException("This dashboard is read-only.", StatusCodes.Status403Forbidden);
        }

        var score = await ReadAsync(context);
        var running = site.RunningCollector() ?? site.OpenCollector?.Invoke();
        await using var opened = running is null ? DataCollector.Open(site.Directory.Path) : null;
        var collector = running ?? opened!;
        if (await collector.CollectAsync(score, context.RequestAborted) is { IsAccepted: false } result)
        {
            throw new RequestException(
                $"The score was not stored: {result.Status}. {string.Join(' ', result.Errors)}", StatusCodes.Status503ServiceUnavailable);
        }

        await collector.FlushAsync(context.RequestAborted);
        context.Response.StatusCode = StatusCodes.Status204NoContent;
    }

    private static async Task<CallScore> ReadAsync(HttpContext context)
    {
        if (!context.Request.HasJsonContentType())
        {
            throw new RequestException("A score is sent as application/json.", StatusCodes.Status415UnsupportedMediaType);
        }

        if (context.Features.Get<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } limit)
        {
            limit.MaxRequestBodySize = MaxBodyBytes;
        }

        NewScore? given;
        try
        {
            given = await JsonSerializer.DeserializeAsync(context.Request.Body, ViewJson.Default.NewScore, context.RequestAborted);
        }
        catch (JsonException exception)
        {
            throw new RequestException($"This is not a score: see {exception.Path}.");
        }

        return given is not ({ CallId.Length: > 0 } or { TraceId.Length: > 0 })
            ? throw new RequestException("A score needs a call or a trace.")
            : string.IsNullOrWhiteSpace(given.Name) ? throw new RequestException("A score needs a name.")
            : given.Value is not (>= 0 and <= 1) ? throw new RequestException("A score lies between 0 and 1.")
            : new CallScore
            {
                CallId = OrNull(given.CallId),
                TraceId = OrNull(given.TraceId),
                Name = given.Name.Trim(),
                Value = given.Value.Value,
                Timestamp = DateTimeOffset.UtcNow,
                Source = ScoreSource.User,
                Scorer = OrNull(context.User.Identity?.Name) ?? "dashboard",
                Comment = OrNull(given.Comment),
                CorrectedOutput = OrNull(given.CorrectedOutput),
            };

        static string? OrNull(string? text) => string.IsNullOrEmpty(text) ? null : text;
    }
}
