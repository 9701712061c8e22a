using Google.Protobuf;
using JsonEngine.Conversations;
using Microsoft.AspNetCore.Http;

namespace JsonEngine.Otlp;

/// <summary>The answer to a request, whatever carries it.</summary>
/// <param name="HttpStatus">200 also when some spans were rejected.</param>
/// <param name="Message">Why the request, or the first rejected span, was turned away.</param>
/// <param name="RejectedSpans">How many spans of an accepted request were not stored.</param>
internal sealed record Reply(int HttpStatus, string? Message = null, long RejectedSpans = 0)
{
    public bool IsAccepted => HttpStatus == StatusCodes.Status200OK;

    /// <summary>Of these, clients retry only UNAVAILABLE.</summary>
    public int GrpcStatus => HttpStatus switch
    {
        StatusCodes.Status200OK => 0,
        StatusCodes.Status403Forbidden => 7,
        StatusCodes.Status413PayloadTooLarge => 8,
        StatusCodes.Status415UnsupportedMediaType => 12,
        StatusCodes.Status503ServiceUnavailable => 14,
        _ => 3,
    };

    private string QuotedMessage => LooseJson.OfText(Message ?? "").GetRawText();

    /// <summary>An <c>ExportTraceServiceResponse</c>, or for a refusal a <c>google.rpc.Status</c>.</summary>
    public byte[] ToProtobuf() =>
        !IsAccepted ? NumberAndMessage(GrpcStatus)
        : RejectedSpans == 0 ? []
        : Encode(output =>
        {
            output.WriteTag(1, WireFormat.WireType.LengthDelimited);
            output.WriteBytes(ByteString.CopyFrom(NumberAndMessage(RejectedSpans)));
        });

    /// <inheritdoc cref="ToProtobuf"/>
    public string ToJson() =>
        !IsAccepted ? $$"""{"code":{{GrpcStatus}},"message":{{QuotedMessage}}}"""
        : RejectedSpans == 0 ? "{}"
        : $$$"""{"partialSuccess":{"rejectedSpans":"{{{RejectedSpans}}}","errorMessage":{{{QuotedMessage}}}}}""";

    private static byte[] Encode(Action<CodedOutputStream> write)
    {
        var bytes = new MemoryStream();
        using (var output = new CodedOutputStream(bytes))
        {
            write(output);
        }

        return bytes.ToArray();
    }

    /// <summary>A status and a partial success have the same two fields.</summary>
    private byte[] NumberAndMessage(long number) => Encode(output =>
    {
        output.WriteTag(1, WireFormat.WireType.Varint);
        output.WriteInt64(number);
        output.WriteTag(2, WireFormat.WireType.LengthDelimited);
        output.WriteString(Message ?? "");
    });
}
