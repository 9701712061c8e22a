using System.Buffers.Binary;
using System.Globalization;
using Microsoft.AspNetCore.Http;

namespace JsonEngine.Otlp;

/// <summary>OTLP over gRPC. One unary call is a frame each way and a trailer, so the application needs no gRPC services for it.</summary>
internal static class GrpcTransport
{
    public const string Path = "/opentelemetry.proto.collector.trace.v1.TraceService/Export";

    private const string ContentType = "application/grpc";
    private const int HeaderBytes = 5;

    public static async Task ServeAsync(HttpContext context, Receiver receiver)
    {
        HttpResponse response = context.Response;
        if (context.Request.ContentType?.Split(';')[0] is not (ContentType or ContentType + "+proto") || !response.SupportsTrailers())
        {
            response.StatusCode = StatusCodes.Status415UnsupportedMediaType;
            await response.WriteAsync($"gRPC needs HTTP/2 and {ContentType}. OTLP over HTTP goes to {HttpTransport.Path}.")
                .ConfigureAwait(false);
            return;
        }

        Reply reply = receiver.Admit(context) ?? await ReceiveAsync(context, receiver).ConfigureAwait(false);
        response.ContentType = ContentType;
        response.Headers.GrpcAcceptEncoding = "identity,gzip";
        if (!reply.IsAccepted)
        {
            // A reply with no message has its status among the headers.
            response.Headers.GrpcStatus = reply.GrpcStatus.ToString(CultureInfo.InvariantCulture);
            response.Headers.GrpcMessage = Uri.EscapeDataString(reply.Message!);
            return;
        }

        byte[] frame = [.. new byte[HeaderBytes], .. reply.ToProtobuf()];
        BinaryPrimitives.WriteInt32BigEndian(frame.AsSpan(1), frame.Length - HeaderBytes);
        await response.Body.WriteAsync(frame, context.RequestAborted).ConfigureAwait(false);
        response.AppendTrailer("grpc-status", "0");
    }

    private static async Task<Reply> ReceiveAsync(HttpContext context, Receiver receiver)
    {
        byte[] header = new byte[HeaderBytes];
        int count = await context.Request.Body.ReadAtLeastAsync(header, HeaderBytes, throwOnEndOfStream: false, context.RequestAborted)
            .ConfigureAwait(false);
        bool isPacked = header[0] == 1;
        long? length = isPacked ? null : BinaryPrimitives.ReadUInt32BigEndian(header.AsSpan(1));
        return count < HeaderBytes || header[0] > 1 ? new(StatusCodes.Status400BadRequest, "The request holds no gRPC message.")
            : isPacked && context.Request.Headers.GrpcEncoding != "gzip"
                ? new(StatusCodes.Status415UnsupportedMediaType, "The compression must be gzip or none.")
            : await receiver.ReceiveAsync(context, new BodyFormat(IsJson: false, isPacked, length)).ConfigureAwait(false);
    }
}
