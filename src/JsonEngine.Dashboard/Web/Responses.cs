using System.Text;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace JsonEngine.Dashboard.Web;

/// <summary>What every response has in common: the check of access, the headers, and a failure as one plain message.</summary>
internal static partial class Responses
{
    public static async Task GuardAsync(HttpContext context, Site site, RequestDelegate serve)
    {
        var headers = context.Response.Headers;
        headers.CacheControl = "no-store";
        headers.ContentSecurityPolicy = "default-src 'none'; frame-ancestors 'none'; sandbox";
        headers.XContentTypeOptions = "nosniff";
        headers["Referrer-Policy"] = "same-origin";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
        try
        {
            await site.Admit(context);
            await serve(context);
        }
        catch (Exception) when (context.RequestAborted.IsCancellationRequested)
        {
            // The viewer has gone on to something else.
        }
        catch (Exception exception) when (!context.Response.HasStarted)
        {
            (context.Response.StatusCode, string message) = exception switch
            {
                RequestException refusal => (refusal.Status, refusal.Message),
                QueryException => (StatusCodes.Status400BadRequest, exception.Message),
                BadHttpRequestException bad => (bad.StatusCode, bad.Message),
                JsonEngineException or IOException or UnauthorizedAccessException or InvalidDataException =>
                    (StatusCodes.Status500InternalServerError, site.Directory.WithoutPath(exception.Message)),
                _ => (StatusCodes.Status500InternalServerError, $"Unexpected {exception.GetType().Name}. The server's log has more."),
            };
            if (context.Response.StatusCode == StatusCodes.Status500InternalServerError
                && context.RequestServices.GetService<ILoggerFactory>() is { } loggers)
            {
                RequestFailed(loggers.CreateLogger("JsonEngine.Dashboard"), context.Request.Path, exception);
            }

            await SendAsync(context, "text/plain", Encoding.UTF8.GetBytes(message));
        }
    }

    public static Task SendAsync(HttpContext context, string mediaType, byte[] body)
    {
        context.Response.ContentType = $"{mediaType}; charset=utf-8";
        context.Response.ContentLength = body.Length;
        return context.Response.Body.WriteAsync(body, context.RequestAborted).AsTask();
    }

    [LoggerMessage(LogLevel.Warning, "The dashboard could not answer {Path}.")]
    private static partial void RequestFailed(ILogger logger, PathString path, Exception exception);
}
