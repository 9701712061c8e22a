using System.Text;
using Google.Protobuf;
using JsonEngine.Privacy;
using JsonEngine.Tracing;

namespace JsonEngine.Otlp;

/// <summary>
/// Decodes an <c>ExportTraceServiceRequest</c> field by field, so that no tree of messages is built for a request, and no reflection
/// is linked. A tag is a field's number with its wire type, so a field of an unexpected type is skipped like an unknown one.
/// </summary>
internal sealed class ProtobufSpans
{
    private const uint Field = 8, Varint = 0, Fixed64 = 1, Bytes = 2;
    private const int StatusError = 2;

    private readonly ArraySegment<byte> _request;
    private readonly CodedInputStream _input;
    private readonly SpanSink _sink;

    private ProtobufSpans(ArraySegment<byte> request, SpanSink sink) =>
        (_request, _input, _sink) = (request, new CodedInputStream(request.Array ?? [], request.Offset, request.Count), sink);

    /// <summary>Where the request ends. Positions count from the start of its array.</summary>
    private long End => _request.Offset + _request.Count;

    /// <exception cref="InvalidDataException">It is not such a message.</exception>
    public static void Read(ArraySegment<byte> request, SpanSink sink)
    {
        try
        {
            new ProtobufSpans(request, sink).ReadRequest();
        }
        catch (InvalidProtocolBufferException error)
        {
            throw new InvalidDataException($"It is not an OTLP protobuf message. {error.Message}", error);
        }
    }

    private void ReadRequest()
    {
        while (Next(End, out uint tag))
        {
            if (tag == (1 * Field) + Bytes)
            {
                ReadResourceSpans(Enter(End));
            }
            else
            {
                _input.SkipLastField();
            }
        }
    }

    private void ReadResourceSpans(long end)
    {
        // The resource may follow its spans, so these are read afterwards.
        AttributeSet resource = [];
        List<ArraySegment<byte>> scopes = [];
        while (Next(end, out uint tag))
        {
            switch (tag)
            {
                case (1 * Field) + Bytes:
                    ReadMembers(Enter(end), resource, depth: 0);
                    break;

                // Before OTLP 0.19, scopes were instrumentation libraries.
                case (2 * Field) + Bytes or (1000 * Field) + Bytes:
                    scopes.Add(ReadBytes());
                    break;
                default:
                    _input.SkipLastField();
                    break;
            }
        }

        string? service = resource.Text("service.name");
        scopes.ForEach(scope => new ProtobufSpans(scope, _sink).ReadScopeSpans(service));
    }

    private void ReadScopeSpans(string? service)
    {
        while (Next(End, out uint tag))
        {
            if (tag == (2 * Field) + Bytes)
            {
                ReadSpan(Enter(End), new RawSpan { Service = service });
            }
            else
            {
                _input.SkipLastField();
            }
        }
    }

    private void ReadSpan(long end, RawSpan span)
    {
        ulong started = 0, ended = 0;
        while (Next(end, out uint tag))
        {
            switch (tag)
            {
                case (1 * Field) + Bytes:
                    span.TraceId = SpanSink.IdOf(ReadBytes(), 16) ?? "";
                    break;
                case (2 * Field) + Bytes:
                    span.SpanId = SpanSink.IdOf(ReadBytes(), 8) ?? "";
                    break;
                case (4 * Field) + Bytes:
                    span.ParentSpanId = SpanSink.IdOf(ReadBytes(), 8);
                    break;
                case (5 * Field) + Bytes:
                    span.Name = ReadText();
                    break;
                case (7 * Field) + Fixed64:
                    started = _input.ReadFixed64();
                    break;
                case (8 * Field) + Fixed64:
                    ended = _input.ReadFixed64();
                    break;
                case (9 * Field) + Bytes:
                    ReadMember(Enter(end), span.Attributes, depth: 0);
                    break;
                case (11 * Field) + Bytes:
                    ReadEvent(Enter(end), span);
                    break;
                case (15 * Field) + Bytes:
                    ReadStatus(Enter(end), span);
                    break;
                default:
                    _input.SkipLastField();
                    break;
            }
        }

        _sink.Add(span, started, ended);
    }

    private void ReadEvent(long end, RawSpan span)
    {
        (ulong time, string name, AttributeSet attributes) = (0, "", []);
        while (Next(end, out uint tag))
        {
            switch (tag)
            {
                case (1 * Field) + Fixed64:
                    time = _input.ReadFixed64();
                    break;
                case (2 * Field) + Bytes:
                    name = ReadText();
                    break;
                case (3 * Field) + Bytes:
                    ReadMember(Enter(end), attributes, depth: 0);
                    break;
                default:
                    _input.SkipLastField();
                    break;
            }
        }

        if (name.Length > 0)
        {
            span.Events.Add(new RawEvent(name, SpanSink.TimeOf(time), attributes));
        }
    }

    private void ReadStatus(long end, RawSpan span)
    {
        while (Next(end, out uint tag))
        {
            switch (tag)
            {
                case (2 * Field) + Bytes:
                    span.StatusMessage = ReadText();
                    break;
                case (3 * Field) + Varint:
                    span.HasFailed = _input.ReadEnum() == StatusError;
                    break;
                default:
                    _input.SkipLastField();
                    break;
            }
        }
    }

    private AttributeSet ReadMembers(long end, AttributeSet members, int depth)
    {
        while (Next(end, out uint tag))
        {
            if (tag == (1 * Field) + Bytes)
            {
                ReadMember(Enter(end), members, depth);
            }
            else
            {
                _input.SkipLastField();
            }
        }

        return members;
    }

    private void ReadMember(long end, AttributeSet members, int depth)
    {
        (string key, object? value) = ("", null);
        while (Next(end, out uint tag))
        {
            switch (tag)
            {
                case (1 * Field) + Bytes:
                    key = ReadText();
                    break;
                case (2 * Field) + Bytes:
                    value = ReadValue(Enter(end), depth);
                    break;
                default:
                    _input.SkipLastField();
                    break;
            }
        }

        members[key] = value;
    }

    private object? ReadValue(long end, int depth)
    {
        SpanSink.CheckDepth(depth);
        object? value = null;
        while (Next(end, out uint tag))
        {
            value = tag switch
            {
                (1 * Field) + Bytes => ReadText(),
                (2 * Field) + Varint => _input.ReadBool(),
                (3 * Field) + Varint => _input.ReadInt64(),
                (4 * Field) + Fixed64 => _input.ReadDouble(),
                (5 * Field) + Bytes => ReadItems(Enter(end), depth + 1),
                (6 * Field) + Bytes => ReadMembers(Enter(end), [], depth + 1),
                (7 * Field) + Bytes => InlineData.Describe(mediaType: null, ReadBytes().Count),
                _ => Skip(value),
            };
        }

        return value;

        object? Skip(object? unchanged)
        {
            _input.SkipLastField();
            return unchanged;
        }
    }

    private List<object?> ReadItems(long end, int depth)
    {
        List<object?> items = [];
        while (Next(end, out uint tag))
        {
            if (tag == (1 * Field) + Bytes)
            {
                items.Add(ReadValue(Enter(end), depth));
            }
            else
            {
                _input.SkipLastField();
            }
        }

        return items;
    }

    private bool Next(long end, out uint tag)
    {
        tag = _input.Position < end ? _input.ReadTag() : 0;
        return _input.Position <= end ? tag != 0 : throw CutShort();
    }

    /// <summary>Steps into a message, and gives its end.</summary>
    private long Enter(long outerEnd) =>
        _input.ReadLength() is >= 0 and int length && _input.Position + length <= outerEnd ? _input.Position + length : throw CutShort();

    /// <summary>A field's bytes where they lie. The stream's own method would copy them.</summary>
    private ArraySegment<byte> ReadBytes()
    {
        int start = (int)_input.Position;
        _input.SkipLastField();
        ArraySegment<byte> field = new(_request.Array!, start, (int)_input.Position - start);
        return field[(field.AsSpan().IndexOfAnyInRange((byte)0, (byte)0x7F) + 1)..];
    }

    /// <summary>An exporter that cuts a long text can cut a character, which must not cost the request.</summary>
    private string ReadText() => Encoding.UTF8.GetString(ReadBytes());

    private InvalidDataException CutShort() =>
        new($"It is not an OTLP protobuf message. A field near byte {_input.Position} is longer than the message round it.");
}
