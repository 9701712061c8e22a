using JsonEngine.Tracing;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace JsonEngine.Otlp;

/// <summary>How a request's body is to be read.</summary>
/// <param name="IsJson">Else it is protobuf.</param>
/// <param name="IsGzip">Whether it is packed.</param>
/// <param name="Length">For a body that is neither packed nor may be cut short, its length.</param>
internal readonly record struct BodyFormat(bool IsJson, bool IsGzip, long? Length = null);

/// <summary>Takes a request from its body to the disk. The collector is not asked for until a request has been read.</summary>
internal sealed partial class Receiver(Func<DataCollector> openCollector, OtlpOptions options)
{
    private const int MaxSpans = 200_000;

    private readonly MemoryBudget _budget = new(2L * options.MaxRequestBytes);
    private readonly Lock _gate = new();
    private SpanIntake? _intake;

    /// <summary>To be called before the body is touched. Null if the request may go on.</summary>
    public Reply? Admit(HttpContext context)
    {
        // Packed data can be a little longer than what it holds.
        if (context.Features.Get<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } limit)
        {
            limit.MaxRequestBodySize = options.MaxRequestBytes + (options.MaxRequestBytes / 100) + 1024L;
        }

        return context.Request.Headers.Origin.Count > 0 ? new(StatusCodes.Status403Forbidden, "A web page may not send traces.") : null;
    }

    public async Task<Reply> ReceiveAsync(HttpContext context, BodyFormat format)
    {
        using var body = new RequestMemory(_budget, options.MaxRequestBytes);
        try
        {
            if (!await body.TryReadAsync(context.Request.Body, format.IsGzip, context.RequestAborted).ConfigureAwait(false))
            {
                return new(StatusCodes.Status503ServiceUnavailable, "Too many spans are waiting for the disk. Try again.");
            }

            return format.Length is { } length && length != body.Bytes.Count
                ? new(StatusCodes.Status400BadRequest, $"The message has {body.Bytes.Count} bytes, and its frame says {length}.")
                : await StoreAsync(body.Bytes, format.IsJson, context).ConfigureAwait(false);
        }
        catch (Exception error) when (error is InvalidDataException or RequestTooLargeException or BadHttpRequestException)
        {
            int status = error is RequestTooLargeException
                ? StatusCodes.Status413PayloadTooLarge
                : (error as BadHttpRequestException)?.StatusCode ?? StatusCodes.Status400BadRequest;
            return new(status, error.Message);
        }
    }

    [LoggerMessage(LogLevel.Warning, "Spans could not be stored, and their sender was asked to try again.")]
    private static partial void LogNotStored(ILogger logger, Exception error);

    private async Task<Reply> StoreAsync(ArraySegment<byte> body, bool isJson, HttpContext context)
    {
        var counts = new IntakeCounts();
        try
        {
            DataCollector collector = openCollector();
            var sink = new SpanSink(collector, options.RecordContent, counts) { MaxSpans = MaxSpans };
            if (!isJson)
            {
                ProtobufSpans.Read(body, sink);
            }
            else if (body.Count > 0)
            {
                JsonSpans.Read(body, sink);
            }

            await IntakeOf(collector).StoreAsync(sink.Spans, counts).ConfigureAwait(false);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ObjectDisposedException or JsonEngineException)
        {
            // The cause names paths, which are not the sender's business.
            if (context.RequestServices.GetService<ILoggerFactory>() is { } loggers)
            {
                LogNotStored(loggers.CreateLogger("JsonEngine.Otlp"), error);
            }

            return new(StatusCodes.Status503ServiceUnavailable, "The spans could not be written. Try again.");
        }

        return new(StatusCodes.Status200OK, counts.Rejected > 0 ? $"A span was rejected. {counts.FirstRejection}" : null, counts.Rejected);
    }

    private SpanIntake IntakeOf(DataCollector collector)
    {
        lock (_gate)
        {
            return _intake ??= new SpanIntake(collector);
        }
    }
}
