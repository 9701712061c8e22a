using System.Globalization;
using System.Text.Json;
using JsonEngine.Conversations;
using JsonEngine.Privacy;
using JsonEngine.Tracing;

namespace JsonEngine.Otlp;

/// <summary>Decodes OTLP's JSON, also as protobuf printers and trace stores write it: other keys, base64 ids, named enums.</summary>
internal static class JsonSpans
{
    /// <summary>Each level of an attribute takes up to four of JSON.</summary>
    public const int MaxDepth = (4 * SpanSink.MaxDepth) + 32;

    /// <returns>Whether it has the list of an OTLP request. An empty request does not.</returns>
    /// <exception cref="InvalidDataException">It is not JSON, or a member has the wrong type.</exception>
    public static bool Read(ReadOnlyMemory<byte> json, SpanSink sink)
    {
        try
        {
            using var document = JsonDocument.Parse(LooseJson.Mend(json), new JsonDocumentOptions { MaxDepth = MaxDepth });
            return ReadRequest(Object(document.RootElement), sink);
        }
        catch (JsonException error)
        {
            throw new InvalidDataException($"It is not JSON. {error.Message}", error);
        }
    }

    private static bool ReadRequest(JsonElement request, SpanSink sink)
    {
        // Tempo and Jaeger wrap the answers of their query APIs.
        request = request.Member("trace", "result") is { ValueKind: JsonValueKind.Object } wrapped ? wrapped : request;
        string[] names = ["resourceSpans", "resource_spans", "batches"];
        foreach (var resource in Objects(request, names))
        {
            string? service = ReadMembers(resource.Member("resource") ?? default, "attributes", [], depth: 0).Text("service.name");
            var scopes = Objects(resource, "scopeSpans", "scope_spans", "instrumentationLibrarySpans", "instrumentation_library_spans");
            foreach (var span in scopes.SelectMany(scope => Objects(scope, "spans")))
            {
                ReadSpan(span, service, sink);
            }
        }

        return request.Member(names) is not null;
    }

    private static void ReadSpan(JsonElement json, string? service, SpanSink sink)
    {
        var status = json.Member("status");
        var span = new RawSpan
        {
            TraceId = IdOf(json.TextOf("traceId", "trace_id"), 16) ?? "",
            SpanId = IdOf(json.TextOf("spanId", "span_id"), 8) ?? "",
            ParentSpanId = IdOf(json.TextOf("parentSpanId", "parent_span_id"), 8),
            Name = json.TextOf("name") ?? "",
            HasFailed = status?.Member("code")?.AsText() is "2" or "STATUS_CODE_ERROR",
            StatusMessage = status?.TextOf("message"),
            Service = service,
        };
        ReadMembers(json, "attributes", span.Attributes, depth: 0);
        span.Events.AddRange(Objects(json, "events").Select(told => new RawEvent(
            told.TextOf("name") ?? "",
            SpanSink.TimeOf(Nanoseconds(told, "timeUnixNano", "time_unix_nano")),
            ReadMembers(told, "attributes", [], depth: 0))));
        ulong started = Nanoseconds(json, "startTimeUnixNano", "start_time_unix_nano");
        sink.Add(span, started, Nanoseconds(json, "endTimeUnixNano", "end_time_unix_nano"));
    }

    private static AttributeSet ReadMembers(JsonElement owner, string list, AttributeSet members, int depth)
    {
        foreach (var member in Objects(owner, list))
        {
            members[member.TextOf("key") ?? ""] = member.Member("value") is { } value ? ReadValue(Object(value), depth) : null;
        }

        return members;
    }

    private static object? ReadValue(JsonElement any, int depth)
    {
        SpanSink.CheckDepth(depth);
        foreach (var member in any.EnumerateObject().Where(member => member.Value.ValueKind != JsonValueKind.Null))
        {
            JsonElement value = member.Value;
            object? read = member.Name switch
            {
                "stringValue" or "string_value" => value.AsText(),
                "boolValue" or "bool_value" => value.AsText() is "true" or "True",
                "intValue" or "int_value" when long.TryParse(value.AsText(), CultureInfo.InvariantCulture, out long whole) => whole,
                "intValue" or "int_value" or "doubleValue" or "double_value" =>
                    double.TryParse(value.AsText(), NumberStyles.Float, CultureInfo.InvariantCulture, out double real)
                        ? real
                        : throw new InvalidDataException($"An attribute's {member.Name} is not a number."),
                "arrayValue" or "array_value" => Objects(value, "values").Select(item => ReadValue(item, depth + 1)).ToList(),
                "kvlistValue" or "kvlist_value" => ReadMembers(value, "values", [], depth + 1),
                "bytesValue" or "bytes_value" => InlineData.Describe(mediaType: null, InlineData.SizeOf(value.AsText())),
                _ => null,
            };
            if (read is not null)
            {
                return read;
            }
        }

        return null;
    }

    /// <summary>Tempo drops leading zeros. The base64 of an id ends in '=', so it is never taken for hex.</summary>
    private static string? IdOf(string? text, int length)
    {
        Span<byte> bytes = stackalloc byte[length];
        return text is null ? null
            : text.Length <= 2 * length && text.All(char.IsAsciiHexDigit)
                ? SpanSink.IdOf(Convert.FromHexString(text.PadLeft(2 * length, '0')), length)
            : Convert.TryFromBase64String(text.Replace('-', '+').Replace('_', '/'), bytes, out int count)
                ? SpanSink.IdOf(bytes[..count], length)
            : null;
    }

    /// <summary>JavaScript and jq write a large number with an exponent.</summary>
    private static ulong Nanoseconds(JsonElement owner, params ReadOnlySpan<string> names) =>
        owner.Member(names) is not { } time ? 0
        : decimal.TryParse(time.AsText(), NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value)
            && value is >= 0 and <= ulong.MaxValue ? (ulong)value
        : throw new InvalidDataException($"A {names[0]} is not a count of nanoseconds.");

    private static IEnumerable<JsonElement> Objects(JsonElement owner, params ReadOnlySpan<string> names) => owner.Member(names) switch
    {
        null => [],
        { ValueKind: JsonValueKind.Array } list => list.EnumerateArray().Select(Object),
        _ => throw new InvalidDataException($"Its {names[0]} is not an array."),
    };

    private static JsonElement Object(JsonElement json) =>
        json.ValueKind == JsonValueKind.Object ? json : throw new InvalidDataException("It has another value where OTLP has an object.");
}
