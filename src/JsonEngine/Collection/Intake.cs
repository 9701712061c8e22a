using System.Text;
using System.Text.Json.Serialization.Metadata;
using JsonEngine.CompilerServices;
using JsonEngine.Storage;
using JsonEngine.Training;

namespace JsonEngine.Collection;

/// <summary>An event made ready for a buffer.</summary>
/// <param name="Channel">The channel of its schema.</param>
/// <param name="Line">A rented writer with its line, or with the record of its rejection.</param>
/// <param name="Errors">Why it is rejected, or null.</param>
/// <param name="Sample">The training sample that follows from it, if any.</param>
internal readonly record struct Submission(
    Channel Channel, EventWriter Line, IReadOnlyList<ValidationError>? Errors, TrainingSample? Sample);

/// <summary>Serialises, redacts and validates events, on the caller's thread and under no lock.</summary>
/// <remarks>Redaction comes before validation, because an error message quotes the value at fault.</remarks>
internal sealed class Intake(JsonEngineOptions options, CollectorContext context)
{
    private static readonly EventSchema AnyObject = new("object", """{"type":"object"}""");
    private static readonly ValidationError TooLong =
        new("", "json", $"The event is longer than the limit of {LineLimits.MaxBytes >> 20} MiB a line.");

    private static readonly ValidationError NotRedactable =
        new("", "json", "The text is not JSON, so it cannot be redacted, and the payload is not kept.");

    private readonly bool _validates = options.Validation.Enabled;
    private readonly Redactor? _redact = options.Redact;
    private readonly DecodedRedaction? _redaction = DecodedRedaction.Of(options.Redaction);
    private readonly IJsonTypeInfoResolver? _payloads = options.Payloads;
    private readonly TrainingOptions? _training =
        options.Training.AutoGenerateSamples && options.Output.Channels.TrainingSamples.Enabled ? options.Training.Copy() : null;

    private bool Redacts => _redact is not null || _redaction is not null;

    /// <summary>Whether anything comes of the channel's events. Comparisons that are not stored still give samples.</summary>
    public bool Wants(Channel channel) => channel.Plan.IsEnabled || GivesSamples(channel);

    public Submission Prepare<TEvent>(Channel channel, TEvent value)
        where TEvent : IEvent<TEvent>
    {
        var line = EventWriter.Rent(_payloads);
        line.WriteLine(value);
        if (Redacts)
        {
            string json = Encoding.UTF8.GetString(line.WrittenSpan[..^1]);
            line.Return();
            return Redact(channel, TEvent.Schema.Validator, json);
        }

        if (_validates && !value.IsProvenValid() && TEvent.Schema.Validator.Validate(line.WrittenSpan) is { Count: > 0 } errors)
        {
            return Reject(channel, errors, line.WrittenSpan[..^1]);
        }

        return Accept(channel, line, value as ComparisonResult);
    }

    public Submission Prepare(Channel channel, SchemaValidator validator, ReadOnlySpan<byte> json) =>
        Redacts ? Redact(channel, validator, Encoding.UTF8.GetString(json)) : Check(channel, validator, json);

    public Submission Prepare(Channel channel, SchemaValidator validator, string json) =>
        Redacts ? Redact(channel, validator, json) : Check(channel, validator, json);

    private bool GivesSamples(Channel channel) => _training is not null && channel.Plan.Schema == ChannelPlan.Comparisons;

    private Submission Redact(Channel channel, SchemaValidator validator, string json)
    {
        string? redacted;
        try
        {
            redacted = _redaction is null ? json : _redaction.Apply(json);
            if (redacted is not null && _redact is not null)
            {
                redacted = _redact(channel.Plan.Schema, redacted) ?? throw new InvalidOperationException();
            }
        }
        catch (Exception error)
        {
            // Its message may quote the very text that was to be removed.
            return Reject(channel, [new("", "redact", $"The redactor failed with {error.GetType()}, so the payload is not kept.")], []);
        }

        return redacted is null ? Reject(channel, [NotRedactable], []) : Check(channel, validator, redacted);
    }

    private Submission Check(Channel channel, SchemaValidator validator, string json)
    {
        using var utf8 = new Validation.PooledUtf8(json);
        return Check(channel, validator, utf8.Bytes);
    }

    private Submission Check(Channel channel, SchemaValidator validator, ReadOnlySpan<byte> payload)
    {
        ReadOnlySpan<byte> json = payload.StartsWith(Encoding.UTF8.Preamble) ? payload[Encoding.UTF8.Preamble.Length..] : payload;
        if ((_validates ? validator : AnyObject.Validator).Validate(json) is { Count: > 0 } errors)
        {
            return Reject(channel, errors, payload);
        }

        var line = EventWriter.Rent(payloads: null);
        json = json.Trim(" \t\r\n"u8);
        if (json.ContainsAny((byte)'\n', (byte)'\r'))
        {
            line.WriteCompact(json);
        }
        else
        {
            line.WriteRaw(json);
        }

        line.WriteRaw("\n"u8);
        return Accept(channel, line, comparison: null);
    }

    private Submission Accept(Channel channel, EventWriter line, ComparisonResult? comparison) =>
        line.Length - 1 > LineLimits.MaxBytes
            ? Reject(channel, [TooLong], line.WrittenSpan[..^1])
            : new Submission(channel, line, Errors: null, GivesSamples(channel) ? SampleOf(comparison, line.WrittenSpan) : null);

    private Submission Reject(Channel channel, IReadOnlyList<ValidationError> errors, ReadOnlySpan<byte> payload)
    {
        var record = EventWriter.Rent(payloads: null);
        RejectionRecord.Write(record, channel.Plan.Schema, context.Time.GetUtcNow(), errors, payload);
        channel.CountRejected();
        context.Logger.EventRejected(channel.Plan.Schema, string.Join(" ", errors));
        return new Submission(channel, record, errors, Sample: null);
    }

    private TrainingSample? SampleOf(ComparisonResult? comparison, ReadOnlySpan<byte> json)
    {
        try
        {
            return TrainingSamples.From(comparison ?? ComparisonResult.Parse(json), _training!, context.Time.GetUtcNow());
        }
        catch (JsonEngineException error)
        {
            context.Logger.NoSample(error.Message);
            return null;
        }
    }
}
