using System.Text;
using Microsoft.AspNetCore.Http;

namespace JsonEngine.Otlp;

/// <summary>OTLP over HTTP. A web page cannot send either content type to another site without asking, and nothing here agrees.</summary>
internal static class HttpTransport
{
    public const string Path = "/v1/traces";

    private const string Json = "application/json";
    private const string Protobuf = "application/x-protobuf";

    public static async Task ServeAsync(HttpContext context, Receiver receiver)
    {
        string? type = context.Request.ContentType?.Split(';')[0].Trim().ToLowerInvariant();
        string encoding = context.Request.Headers.ContentEncoding.ToString().ToLowerInvariant();
        Reply reply = receiver.Admit(context) ?? (
            type is not (Json or Protobuf or "application/protobuf") ? Unsupported($"The content type must be {Protobuf} or {Json}.")
            : encoding is not ("" or "identity" or "none" or "gzip") ? Unsupported("The content encoding must be gzip or none.")
            : await receiver.ReceiveAsync(context, new BodyFormat(type == Json, encoding == "gzip")).ConfigureAwait(false));

        bool answersInJson = type is not (Protobuf or "application/protobuf");
        byte[] body = answersInJson ? Encoding.UTF8.GetBytes(reply.ToJson()) : reply.ToProtobuf();
        HttpResponse response = context.Response;
        (response.StatusCode, response.ContentType, response.ContentLength) = (reply.HttpStatus, answersInJson ? Json : type, body.Length);
        if (reply.HttpStatus == StatusCodes.Status503ServiceUnavailable)
        {
            response.Headers.RetryAfter = "1";
        }

        await response.Body.WriteAsync(body, context.RequestAborted).ConfigureAwait(false);
    }

    private static Reply Unsupported(string message) => new(StatusCodes.Status415UnsupportedMediaType, message);
}
