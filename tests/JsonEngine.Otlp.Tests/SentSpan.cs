using System.Text;
using System.Text.Json.Nodes;
using Google.Protobuf;

namespace JsonEngine.Testing;

/// <summary>A span to send, in either of OTLP's encodings. Times are milliseconds after <see cref="Origin"/>.</summary>
internal sealed record SentSpan(long Id, long Parent, string Name, params (string Key, object Value)[] Attributes)
{
    public static DateTimeOffset Origin { get; } = new(2025, 11, 6, 12, 0, 0, TimeSpan.Zero);

    public long Trace { get; init; } = 1;

    public long Start { get; init; }

    public long End { get; init; } = 1000;

    public bool HasFailed { get; init; }

    public (string Name, long Time, (string Key, object Value)[] Attributes)[] Events { get; init; } = [];

    public string TraceId => $"{Trace:x32}";

    public static SentSpan Chat(long id, long parent, long input = 1000, long output = 100, string name = "chat") => new(
        id, parent, name, ("gen_ai.operation.name", "chat"), ("gen_ai.provider.name", "openai"), ("gen_ai.request.model", "gpt-4.1"),
        ("gen_ai.usage.input_tokens", input), ("gen_ai.usage.output_tokens", output));

    public static SentSpan Agent(long id, long parent, long input, long output) =>
        Chat(id, parent, input, output, "agent").With(("gen_ai.operation.name", "invoke_agent"));

    public static SentSpan Tool(long id, long parent) =>
        new(id, parent, "tool", ("gen_ai.operation.name", "execute_tool"), ("gen_ai.tool.name", "search"));

    public static byte[] Protobuf(params IEnumerable<SentSpan> spans) => Field(1,
    [
        .. Field(2, [.. spans.SelectMany(span => Field(2, span.Encode()))]),
        .. Field(1, Field(1, Member(("service.name", "shop")))),
    ]);

    public static string Json(params IEnumerable<SentSpan> spans) =>
        $$"""{"resourceSpans":[{"resource":{"attributes":{{JsonOf([("service.name", "shop")]).ToJsonString()}}},"scopeSpans":[{"spans":["""
        + string.Join(',', spans.Select(span => span.ToJson().ToJsonString())) + "]}]}]}";

    public SentSpan With(params (string Key, object Value)[] more) =>
        this with { Attributes = [.. Attributes.ExceptBy(more.Select(one => one.Key), one => one.Key), .. more] };

    private static ulong Nanoseconds(long time) => (ulong)(Origin.ToUnixTimeMilliseconds() + time) * 1_000_000;

    private static byte[] Field(int number, WireFormat.WireType type, Action<CodedOutputStream> write)
    {
        var bytes = new MemoryStream();
        using (var output = new CodedOutputStream(bytes, bufferSize: 64))
        {
            output.WriteTag(number, type);
            write(output);
        }

        return bytes.ToArray();
    }

    private static byte[] Field(int number, byte[] bytes) =>
        Field(number, WireFormat.WireType.LengthDelimited, output => output.WriteBytes(ByteString.CopyFrom(bytes)));

    private static byte[] Text(int number, string text) => Field(number, Encoding.UTF8.GetBytes(text));

    private static byte[] Time(int number, long time) =>
        Field(number, WireFormat.WireType.Fixed64, output => output.WriteFixed64(Nanoseconds(time)));

    private static byte[] Whole(int number, long value) => Field(number, WireFormat.WireType.Varint, output => output.WriteInt64(value));

    private static byte[] Member((string Key, object Value) member) => [.. Text(1, member.Key), .. Field(2, Value(member.Value))];

    private static byte[] Value(object value) => value switch
    {
        string text => Text(1, text),
        bool truth => Whole(2, truth ? 1 : 0),
        double real => Field(4, WireFormat.WireType.Fixed64, output => output.WriteDouble(real)),
        object[] items => Field(5, [.. items.SelectMany(item => Field(1, Value(item)))]),
        _ => Whole(3, value as int? ?? (long)value),
    };

    private static JsonArray JsonOf((string Key, object Value)[] members) =>
        [.. members.Select(member => new JsonObject { ["key"] = member.Key, ["value"] = JsonValueOf(member.Value) })];

    private static JsonObject JsonValueOf(object value) => value switch
    {
        string text => new() { ["stringValue"] = text },
        bool truth => new() { ["boolValue"] = truth },
        double real => new() { ["doubleValue"] = real },
        object[] items => new() { ["arrayValue"] = new JsonObject { ["values"] = new JsonArray([.. items.Select(JsonValueOf)]) } },
        _ => new() { ["intValue"] = $"{value}" },
    };

    private byte[] Encode() =>
    [
        .. Field(1, Convert.FromHexString(TraceId)), .. Field(2, Convert.FromHexString($"{Id:x16}")),
        .. Parent == 0 ? [] : Field(4, Convert.FromHexString($"{Parent:x16}")),
        .. Text(5, Name), .. Whole(6, 3), .. Time(7, Start), .. Time(8, End),
        .. Attributes.SelectMany(member => Field(9, Member(member))),
        .. Events.SelectMany(told =>
            Field(11, [.. Time(1, told.Time), .. Text(2, told.Name), .. told.Attributes.SelectMany(member => Field(3, Member(member)))])),
        .. Field(15, Whole(3, HasFailed ? 2 : 0)),
    ];

    private JsonObject ToJson() => new()
    {
        ["traceId"] = TraceId,
        ["spanId"] = $"{Id:x16}",
        ["parentSpanId"] = Parent == 0 ? "" : $"{Parent:x16}",
        ["name"] = Name,
        ["startTimeUnixNano"] = $"{Nanoseconds(Start)}",
        ["endTimeUnixNano"] = $"{Nanoseconds(End)}",
        ["attributes"] = JsonOf(Attributes),
        ["events"] = new JsonArray([.. Events.Select(told => new JsonObject
        {
            ["name"] = told.Name,
            ["timeUnixNano"] = Nanoseconds(told.Time),
            ["attributes"] = JsonOf(told.Attributes),
        })]),
        ["status"] = new JsonObject { ["code"] = HasFailed ? 2 : 0 },
    };
}
